package vectorize

import (
	"math"
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A watch holds a trace to the present contents of a variable that refers to
// something: a pointer, slice, string, map, func or interface.
type watch struct {
	live, seen reflect.Value
}

// changed compares the two word for word, which is the only way to compare
// funcs. Since seen keeps its target alive, no other can take that address.
func (w watch) changed() bool {
	bytes := func(v reflect.Value) string { return unsafe.String((*byte)(addressOf(v)), v.Type().Size()) }
	return bytes(w.live) != bytes(w.seen)
}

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
	if v.Kind() == reflect.Struct || v.Kind() == reflect.Array {
		return stored{v}
	}
	seen := machine.Copy(v)
	tr.watches = append(tr.watches, watch{v, seen})
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return text(seen.String())
	case kind == reflect.Interface:
		return tr.unbox(seen)
	case kind == reflect.Complex64 || kind == reflect.Complex128:
		tr.watches = tr.watches[:len(tr.watches)-1]
		return complexNumber
	case seen.IsZero():
		return null{}
	case kind == reflect.Pointer:
		return &pointer{place{host: seen.Elem()}}
	case kind == reflect.Slice:
		return &slice{place{host: seen}, 0, seen.Len()}
	case kind == reflect.Func:
		return tr.inspect(seen)
	}
	if entries, ok := seen.Interface().(map[string]float64); ok {
		return &dictionary{entries}
	}
	return opaque("this line uses a channel, or a map other than map[string]float64")
}

const complexNumber opaque = "this line uses complex numbers"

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

func (tr *tracer) unbox(iface reflect.Value) value {
	switch x := machine.Dynamic(iface).(type) {
	case nil:
		return &boxed{value: null{}}
	case box.Box:
		return &boxed{x.Type.(*machine.Type).Go, tr.load(machine.Copy(reflect.ValueOf(x.Value)))}
	}
	return opaque("this line uses a library's value through an interface")
}

// lookUp returns element lo+index of an array or slice of numbers in the script's
// memory. It returns false if the elements are not numbers.
func (tr *tracer) lookUp(array reflect.Value, lo int, index rows.Node) (rows.Node, bool) {
	read := numberReader(array.Index(lo))
	if read == nil {
		return 0, false
	}
	n := tr.Apply(rows.Reader(func(i float64) float64 {
		if i >= 0 && i < float64(array.Len()-lo) {
			return read(array.Index(lo + int(i)))
		}
		return math.NaN() // at a point that does not come this way
	}), index)
	if !array.Index(lo).CanFloat() {
		tr.require(tr.within(n, -maxInteger, maxInteger), tooLarge)
	}
	return n, true
}
