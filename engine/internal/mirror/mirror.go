// Package mirror lets an encoder call a script's methods.
//
// An encoder such as package json looks for methods with package reflect, which finds
// none on a twin. So it is given a mirror: a copy of the value in which each part with
// such a method is a compiled stand-in that calls it, and each box has been opened.
// A value that has neither is its own mirror, and is not copied.
package mirror

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A Dialect tells what one encoder or decoder looks for. Only StandIn is required.
type Dialect struct {
	// StandIn returns the type that takes the place of a twin, or nil. It is a struct of one [Delegate].
	StandIn func(t reflect.Type) reflect.Type
	// KeyStandIn takes the place of StandIn for the keys of a map.
	KeyStandIn func(t reflect.Type) reflect.Type
	// Flattens reports whether the fields of an embedded struct count as those of the outer one.
	Flattens func(field reflect.StructField) bool
	// Omits returns the test by which an encoder leaves a field out, or nil if it never does.
	// The mirror of such a field is a pointer, which is nil where the test holds.
	Omits func(field reflect.StructField) func(reflect.Value) bool
	// Envelopes tells that the encoder knows what an interface holds by its type.
	Envelopes bool
}

// A Mirror makes the copies for one call of an encoder or decoder.
type Mirror struct {
	*Dialect
	// Trail lists the fields, innermost first, within which [Delegate.Decode] failed after the decoder had returned.
	Trail []Step

	failure  error // the first error of a delegate that waited
	decodes  bool  // the copy is to be written to, and not read
	plans    map[reflect.Type]string
	copies   map[reference]reflect.Value
	restored map[reference]bool
	later    []func() // the work that could lead back to a type in progress
}

// A Step is a field of a struct.
type Step struct {
	Struct reflect.Type
	Field  reflect.StructField
}

// New returns a mirror in the given dialect.
func New(d *Dialect) *Mirror {
	return &Mirror{
		Dialect:  d,
		plans:    map[reflect.Type]string{},
		copies:   map[reference]reflect.Value{},
		restored: map[reference]bool{},
	}
}

// plan lists what makes the mirror of t differ from t. It is empty if nothing does.
func (m *Mirror) plan(t reflect.Type) string {
	plan, ok := m.plans[t]
	if !ok {
		var b strings.Builder
		m.writePlan(&b, t, map[reflect.Type]bool{})
		plan = b.String()
		m.plans[t] = plan
	}
	return plan
}

func (m *Mirror) writePlan(b *strings.Builder, t reflect.Type, seen map[reflect.Type]bool) {
	if seen[t] {
		return
	}
	seen[t] = true
	standIn := m.standIn(t)
	if standIn != nil || t.Kind() == reflect.Interface {
		fmt.Fprintln(b, t, standIn)
	}
	if t.Name() != "" && twin.Script(t) == nil { // A library's own type is left to the encoder.
		return
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array:
		m.writePlan(b, t.Elem(), seen)
	case reflect.Map:
		if m.keyStandIn(t.Key()) != nil {
			fmt.Fprintln(b, t, m.keyStandIn(t.Key()))
		}
		m.writePlan(b, t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if m.omits(field) != nil {
				fmt.Fprintln(b, t, field.Name)
			}
			if isVisible(field) {
				m.writePlan(b, field.Type, seen)
			}
		}
	}
}

// isVisible reports whether an encoder may find something in a field. A lock has nothing, and must not be copied.
func isVisible(field reflect.StructField) bool {
	return (field.IsExported() || field.Anonymous) && field.Type.PkgPath() != "sync"
}

func (m *Mirror) standIn(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer || t.Kind() != reflect.Interface && twin.Script(t) == nil {
		return nil
	}
	return m.StandIn(t)
}

func (m *Mirror) keyStandIn(t reflect.Type) reflect.Type {
	if m.KeyStandIn == nil {
		return m.standIn(t)
	}
	return m.KeyStandIn(t)
}

func (m *Mirror) omits(field reflect.StructField) func(reflect.Value) bool {
	if m.Omits == nil || !field.IsExported() || twin.Script(field.Type) == nil || m.flattens(field) {
		return nil
	}
	return m.Omits(field)
}

func (m *Mirror) flattens(field reflect.StructField) bool {
	t := field.Type
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return field.Anonymous && t.Kind() == reflect.Struct && m.Flattens != nil && m.Flattens(field)
}
