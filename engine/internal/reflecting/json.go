package reflecting

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/mirror"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

func jsonTable() table {
	return table{
		"encoding/json.Marshal": func(x any) ([]byte, error) {
			data, err := json.Marshal(mirror.New(jsonEncoding).Of(x))
			return data, blameScript(err)
		},
		"encoding/json.MarshalIndent": func(x any, prefix, indent string) ([]byte, error) {
			data, err := json.MarshalIndent(mirror.New(jsonEncoding).Of(x), prefix, indent)
			return data, blameScript(err)
		},
		"encoding/json.Encoder.Encode": func(e *json.Encoder, x any) error {
			return blameScript(e.Encode(mirror.New(jsonEncoding).Of(x)))
		},
		"encoding/json.Unmarshal":      unmarshalJSON,
		"encoding/json.Decoder.Decode": func(d *json.Decoder, target any) error { return decodeJSON(target, d.Decode) },
	}
}

// JSON encodes a twin for an outer encoder, and leaves it to that to escape HTML.
func JSON(v reflect.Value) ([]byte, error) {
	return innerJSON(mirror.New(jsonEncoding).Of(v.Interface()))
}

func innerJSON(mirrored any) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(mirrored)
	return bytes.TrimSuffix(b.Bytes(), []byte("\n")), blameScript(err)
}

var jsonEncoding = &mirror.Dialect{
	StandIn:    jsonOutputFor,
	KeyStandIn: jsonKeyFor,
	Flattens:   hasNoJSONName,
	Omits:      jsonOmits,
}

func jsonOutputFor(t reflect.Type) reflect.Type {
	switch {
	case offers[marshaler](t, "MarshalJSON"):
		return reflect.TypeFor[jsonOutput]()
	case twin.Has[marshaler](t, "MarshalText") && t.Kind() != reflect.Interface:
		return reflect.TypeFor[jsonText]()
	case offers[marshaler](t, "MarshalText"):
		return reflect.TypeFor[jsonOutput]()
	}
	return nil
}

func jsonKeyFor(t reflect.Type) reflect.Type {
	if t.Kind() != reflect.String && twin.Has[marshaler](t, "MarshalText") {
		return reflect.TypeFor[jsonText]()
	}
	return nil
}

func jsonName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return name
}

func hasNoJSONName(field reflect.StructField) bool { return jsonName(field) == "" }

func jsonOmits(field reflect.StructField) func(reflect.Value) bool {
	tag := field.Tag.Get("json")
	omitEmpty, omitZero := hasOption(tag, "omitempty"), hasOption(tag, "omitzero")
	if !omitEmpty && !omitZero {
		return nil
	}
	return func(v reflect.Value) bool { return omitEmpty && isEmpty(v) || omitZero && isZero(v) }
}

// isZero is the test of the option omitzero.
func isZero(v reflect.Value) bool {
	if (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && v.IsNil() {
		return true
	}
	method := twin.Method[func() bool](addressable(v), "IsZero")
	if method != nil {
		return method()
	}
	return v.IsZero()
}

// A jsonText stands in for a type with MarshalText.
type jsonText struct{ mirror.Delegate }

func (j jsonText) MarshalText() ([]byte, error) {
	text, err := twin.Method[marshaler](j.Value(), "MarshalText")()
	return text, failureOf(j.Value().Type(), err)
}

// A jsonOutput stands in for a type with MarshalJSON, and for one of which only a pointer has MarshalText.
type jsonOutput struct{ mirror.Delegate }

func (j jsonOutput) MarshalJSON() ([]byte, error) {
	v := j.Value()
	marshal := twin.Method[marshaler](v, "MarshalJSON")
	if marshal != nil {
		data, err := marshal()
		if err == nil {
			err = json.Compact(new(bytes.Buffer), data)
		}
		return data, failureOf(v.Type(), err)
	}
	var mirrored any = jsonText(j)
	if twin.Method[marshaler](v, "MarshalText") == nil { // The methods take a pointer, and v is not in a variable.
		mirrored = mirror.New(jsonEncoding).Structure(v).Interface()
	}
	data, err := innerJSON(mirrored)
	return data, failureOf(nil, err)
}

// A failure is the error of a stand-in, with the type whose method returned it, or nil if none did.
type failure struct {
	error
	culprit reflect.Type
}

func failureOf(culprit reflect.Type, err error) error {
	if err == nil {
		return nil
	}
	return failure{err, culprit}
}

// blameScript makes an error that names a stand-in name the script's type.
func blameScript(err error) error {
	outer, ok := err.(*json.MarshalerError)
	if !ok {
		return err
	}
	inner, ok := outer.Err.(failure)
	switch {
	case !ok:
		return err
	case inner.culprit == nil:
		return inner.error
	case outer.Type.Kind() == reflect.Pointer:
		outer.Type = reflect.PointerTo(inner.culprit)
	default:
		outer.Type = inner.culprit
	}
	outer.Err = inner.error
	return outer
}
