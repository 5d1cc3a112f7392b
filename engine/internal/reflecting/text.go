package reflecting

// What the encoders share.

import (
	"bytes"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/mirror"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

// The types of most methods that encode and decode.
type (
	marshaler   = func() ([]byte, error)
	unmarshaler = func([]byte) error
)

// offers reports whether a variable of the twin type t has a method of the given name and of type F.
func offers[F any](t reflect.Type, name string) bool { return twin.Has[F](reflect.PointerTo(t), name) }

// unmarshalWith has the script's variable decode data with the method of the given name.
func unmarshalWith(d *mirror.Delegate, name string, data []byte) error {
	data = bytes.Clone(data)
	return d.Decode(func(v reflect.Value) error { return twin.Method[unmarshaler](v, name)(data) })
}

// A textInput stands in for a type with UnmarshalText.
type textInput struct{ mirror.Delegate }

func (t *textInput) UnmarshalText(text []byte) error {
	return unmarshalWith(&t.Delegate, "UnmarshalText", text)
}

func textInputFor(t reflect.Type) reflect.Type {
	if offers[unmarshaler](t, "UnmarshalText") {
		return reflect.TypeFor[textInput]()
	}
	return nil
}

// hasOption reports whether a tag such as "name,omitempty" has the option.
func hasOption(tag, option string) bool { return slices.Contains(strings.Split(tag, ",")[1:], option) }

// isEmpty is the test of the option omitempty.
func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Array, reflect.Map, reflect.Slice, reflect.String:
		return v.Len() == 0
	case reflect.Struct, reflect.Func, reflect.Chan, reflect.Complex64, reflect.Complex128:
		return false
	}
	return v.IsZero()
}

// addressable returns v, or a copy of it in a variable.
func addressable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v
	}
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}
