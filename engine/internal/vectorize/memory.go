package vectorize

import (
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A watch reports whether something that shaped a trace has changed.
type watch func() (changed bool)

// watchReference holds the trace to the present contents of a pointer, slice, string, map, func or
// interface, and returns those. They are compared word for word, which is the only way to compare
// funcs. Since the copy keeps its target alive, no other can take that address.
func (tr *tracer) watchReference(live reflect.Value) (seen reflect.Value) {
	seen = machine.Copy(live)
	tr.watches = append(tr.watches, func() bool { return bytesOf(live) != bytesOf(seen) })
	return seen
}

func bytesOf(v reflect.Value) string { return unsafe.String((*byte)(addressOf(v)), v.Type().Size()) }

func addressOf(v reflect.Value) unsafe.Pointer { return unsafe.Pointer(v.UnsafeAddr()) }

type address struct {
	pointer unsafe.Pointer
	typ     reflect.Type
}

func hostPart(v reflect.Value, i int) reflect.Value {
	if v.Kind() == reflect.Struct {
		return v.Field(i)
	}
	return v.Index(i)
}

// load returns the value of a variable in the script's memory. Translated code
// never writes there, so it stays the same throughout a run.
func (tr *tracer) load(v reflect.Value) value {
	key := address{addressOf(v), v.Type()}
	if _, ok := tr.loaded[key]; !ok {
		// NewAt lifts the ban on reading through an unexported field.
		tr.loaded[key] = tr.loadAnew(reflect.NewAt(key.typ, key.pointer).Elem())
	}
	return tr.loaded[key]
}

func (tr *tracer) loadAnew(v reflect.Value) value {
	if read := numberReader(v); read != nil {
		return tr.exact(v, tr.Apply(rows.Reader(func(float64) float64 { return read(v) })))
	}
	switch {
	case v.Kind() == reflect.Struct || v.Kind() == reflect.Array:
		return stored{v}
	case v.CanComplex():
		parts := reflect.NewAt(reflect.ArrayOf(2, partType(v.Type())), addressOf(v)).Elem()
		return &record{[]value{tr.load(parts.Index(0)), tr.load(parts.Index(1))}}
	}
	return tr.reference(tr.watchReference(v))
}

// reference returns a pointer, slice, string, map, func, channel or interface that does not change.
func (tr *tracer) reference(v reflect.Value) value {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return text(v.String())
	case v.IsNil():
		return null{}
	case kind == reflect.Interface:
		return boxed{v}
	case kind == reflect.Pointer:
		return &pointer{place{host: v.Elem()}}
	case kind == reflect.Slice:
		return &slice{place{host: v}, 0, v.Len()}
	case kind == reflect.Func:
		return tr.inspect(v)
	}
	if entries, ok := v.Interface().(map[string]float64); ok {
		return &dictionary{entries}
	}
	return opaque("this line uses a channel, or a map other than map[string]float64")
}

// numberReader returns what reads a number or a bool of the same kind as v, or nil if v is neither.
func numberReader(v reflect.Value) func(reflect.Value) float64 {
	switch {
	case v.CanFloat():
		return reflect.Value.Float
	case v.CanInt():
		return func(v reflect.Value) float64 { return float64(v.Int()) }
	case v.CanUint():
		return func(v reflect.Value) float64 { return float64(v.Uint()) }
	case v.Kind() == reflect.Bool:
		return func(v reflect.Value) float64 { return rows.Truth(v.Bool()) }
	}
	return nil
}

// exact returns n, which was read from v, unless that is an integer too large for a float64.
func (tr *tracer) exact(v reflect.Value, n rows.Node) value {
	if (v.CanInt() || v.CanUint()) && tr.Pin(tr.within(n, -maxInteger, maxInteger)) == 0 {
		return opaque(tooLarge)
	}
	return n
}
