package mirror

// Package gob knows what an interface holds by its type, and one stand-in serves
// many of a script's types. So there a stand-in goes in an envelope: a struct of
// one field, which is a different type for each.

import (
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

const envelopeTag = `alfven:"envelope"`

// Held returns the mirror of a twin or a compiled value that is in an interface.
func (m *Mirror) Held(v reflect.Value) reflect.Value {
	t := v.Type()
	switch {
	case !m.Envelopes:
	case t.Kind() == reflect.Pointer && m.standIn(t.Elem()) != nil:
		t = reflect.PointerTo(envelope(t.Elem()))
	case m.standIn(t) != nil:
		t = envelope(t)
	}
	return m.copyAs(m.Type(t), twin.As(t, v))
}

func envelope(t reflect.Type) reflect.Type {
	return reflect.StructOf([]reflect.StructField{{Name: "Value", Type: t, Tag: envelopeTag}})
}

// unwrap returns the variable v without its envelope, if it has one.
func unwrap(v reflect.Value) reflect.Value {
	t := v.Type()
	switch {
	case t.Kind() == reflect.Pointer && isEnvelope(t.Elem()):
		return v.Elem().Field(0).Addr()
	case isEnvelope(t):
		return v.Field(0)
	}
	return v
}

func isEnvelope(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 1 && t.Field(0).Tag == envelopeTag
}
