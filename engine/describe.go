package engine

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/reflecting"
)

const (
	maxShownElements = 200 // of a slice or array
	shownAtEachEnd   = 5   // of a longer one
	maxShownPointers = 3   // followed one after another, which ends a cycle
)

// A description is the text of a value. It is what fmt prints, but that structs have their
// field names, pointers to them are followed, and long lists are cut short.
type description struct {
	strings.Builder
	m        *machine.Machine
	pointers int // followed on the way to the part being written
}

func describe(m *machine.Machine, t types.Type, v reflect.Value) string {
	d := &description{m: m}
	d.value(t, v)
	return d.String()
}

func (d *description) value(t types.Type, v reflect.Value) {
	if d.Len() > maxShownText {
		return
	}
	x := d.m.TypeOf(t).Wrap(v)
	if b, ok := x.(box.Box); ok {
		t, v = b.Type.(*machine.Type).Go, reflect.ValueOf(b.Value)
	}
	if x == nil || d.printsItself(t, x) {
		fmt.Fprint(d, x)
		return
	}
	switch inner := t.Underlying().(type) {
	case *types.Signature:
		if v.IsNil() {
			d.WriteString("<nil>")
		} else {
			d.WriteString(machine.TypeString(t))
		}
	case *types.Slice:
		d.list(inner.Elem(), v)
	case *types.Array:
		d.list(inner.Elem(), v)
	case *types.Struct:
		d.fields(inner, v, x)
	case *types.Pointer:
		d.pointer(inner, v, x)
	case *types.Map:
		d.entries(inner, v)
	default:
		fmt.Fprintf(d, "%+v", x)
	}
}

// printsItself reports whether x, of type t, has a method that package fmt would call.
func (d *description) printsItself(t types.Type, x any) bool {
	switch x.(type) {
	case box.Box:
		hasMethod := func(name string) bool { return d.m.TypeOf(t).Route(name) != nil }
		return slices.ContainsFunc([]string{"Format", "Error", "String"}, hasMethod)
	case fmt.Formatter, error, fmt.Stringer:
		return true
	}
	return false
}

func (d *description) list(element types.Type, v reflect.Value) {
	isLong := v.Len() > maxShownElements
	d.WriteString("[")
	for i := 0; i < v.Len(); i++ {
		if i > 0 {
			d.WriteString(" ")
		}
		if isLong && i == shownAtEachEnd {
			d.WriteString("… ")
			i = v.Len() - shownAtEachEnd
		}
		d.value(element, v.Index(i))
	}
	d.WriteString("]")
	if isLong {
		fmt.Fprintf(d, " (%d elements)", v.Len())
	}
}

// fields writes a struct. Of a library's it writes the exported fields, if it has any.
func (d *description) fields(t *types.Struct, v reflect.Value, x any) {
	isVisible := func(f *types.Var) bool { return f.Exported() || machine.IsScript(f) }
	if t.NumFields() > 0 && !slices.ContainsFunc(slices.Collect(t.Fields()), isVisible) {
		fmt.Fprintf(d, "%+v", x)
		return
	}
	separator := ""
	d.WriteString("{")
	for i := range t.NumFields() {
		if field := t.Field(i); isVisible(field) {
			d.WriteString(separator + field.Name() + ":")
			d.value(field.Type(), v.Field(i))
			separator = " "
		}
	}
	d.WriteString("}")
}

func (d *description) pointer(t *types.Pointer, v reflect.Value, x any) {
	_, toStruct := t.Elem().Underlying().(*types.Struct)
	switch {
	case v.IsNil():
		d.WriteString("<nil>")
	case !toStruct:
		fmt.Fprintf(d, "%+v", x)
	case d.pointers == maxShownPointers:
		d.WriteString("&{…}")
	default:
		d.WriteString("&")
		d.pointers++
		d.value(t.Elem(), v.Elem())
		d.pointers--
	}
}

// entries writes a map in the order of its keys.
func (d *description) entries(t *types.Map, v reflect.Value) {
	type entry struct{ key, value reflect.Value }
	var entries []entry
	for key, value := range v.Seq2() {
		entries = append(entries, entry{key, value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return reflecting.CompareKeys(a.key, b.key) })
	d.WriteString("map[")
	for i, e := range entries {
		if i > 0 {
			d.WriteString(" ")
		}
		d.value(t.Key(), e.key)
		d.WriteString(":")
		d.value(t.Elem(), e.value)
	}
	d.WriteString("]")
}
