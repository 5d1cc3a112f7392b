package reflecting

import (
	"bytes"
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/mirror"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

var jsonDecoding = &mirror.Dialect{
	StandIn:    jsonInputFor,
	KeyStandIn: textInputFor,
	Flattens:   hasNoJSONName,
}

func jsonInputFor(t reflect.Type) reflect.Type {
	switch {
	case t.Kind() == reflect.Interface && len(twin.Methods(t)) > 0:
		return reflect.TypeFor[jsonInterface]()
	case offers[unmarshaler](t, "UnmarshalJSON"):
		return reflect.TypeFor[jsonInput]()
	}
	return textInputFor(t)
}

func unmarshalJSON(data []byte, target any) error {
	return decodeJSON(target, func(mirrored any) error { return json.Unmarshal(data, mirrored) })
}

func decodeJSON(target any, decode func(any) error) error {
	m := mirror.New(jsonDecoding)
	err := m.Decode(target, decode)
	mismatch, ok := err.(*json.UnmarshalTypeError)
	if !ok || target == nil {
		return err
	}
	for _, step := range m.Trail {
		mismatch.Struct = m.Trail[0].Struct.Name()
		mismatch.Field = strings.TrimSuffix(jsonKey(step.Field)+"."+mismatch.Field, ".")
	}
	search := typeSearch{m, mismatch.Type, strings.Split(mismatch.Field, "."), map[reflect.Type]bool{}}
	mismatch.Type = cmp.Or(search.within(reflect.TypeOf(twin.Of(target))), mismatch.Type)
	return mismatch
}

func jsonKey(field reflect.StructField) string { return cmp.Or(jsonName(field), field.Name) }

// A typeSearch looks for the script's type of which an error names the mirror.
type typeSearch struct {
	mirror *mirror.Mirror
	wanted reflect.Type
	path   []string // the names of the fields that lead to it
	seen   map[reflect.Type]bool
}

// within returns the type, if it is t or a part of t, and otherwise nil.
func (s typeSearch) within(t reflect.Type) (found reflect.Type) {
	if s.seen[t] {
		return nil
	}
	s.seen[t] = true
	if s.mirror.Type(t) == s.wanted {
		return t
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return s.within(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if found == nil && slices.Contains(s.path, jsonKey(field)) {
				found = s.within(field.Type)
			}
		}
	}
	return found
}

// A jsonInput stands in for a type with UnmarshalJSON.
type jsonInput struct{ mirror.Delegate }

func (j *jsonInput) UnmarshalJSON(data []byte) error {
	return unmarshalWith(&j.Delegate, "UnmarshalJSON", data)
}

// A jsonInterface stands in for an interface with methods. It takes null, or what the pointer that it holds takes.
type jsonInterface struct{ mirror.Delegate }

var jsonKinds = map[byte]string{'{': "object", '[': "array", '"': "string", 't': "bool", 'f': "bool"}

func (j *jsonInterface) UnmarshalJSON(data []byte) error {
	data = bytes.Clone(data)
	return j.Decode(func(v reflect.Value) error {
		held := twin.Open(v)
		switch {
		case string(data) == "null":
			v.SetZero()
			return nil
		case held.Kind() == reflect.Pointer && !held.IsNil():
			return unmarshalJSON(data, held.Interface())
		}
		j.Fail(&json.UnmarshalTypeError{Value: cmp.Or(jsonKinds[data[0]], "number"), Type: v.Type()})
		return nil
	})
}
