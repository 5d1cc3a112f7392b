package vectorize

// An index into the script's memory may differ from point to point, and so may all
// that is reached through it: table[i][j], cells[i].centre.x. Its address is then a number
// like any other, since a float64 holds one exactly. Where there is none, because the
// point does not come this way or is about to be trapped, the address is NaN and is not read.

import (
	"math"
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

type (
	// A remote is a struct, an array or a slice in the script's memory, at an address that varies.
	remote struct {
		address rows.Node
		typ     reflect.Type
	}
	// A remotePointer points to such a place, of any type, or is nil.
	remotePointer struct{ remote }
)

// isPlace reports whether x, whose value is r, is that very memory and not a local copy of it.
func (r remote) isPlace(x ir.Operand) bool {
	element, ok := x.(*ir.Element)
	return ok && element.List.Type().Kind() == reflect.Slice
}

// reader returns the operation that reads a T at an address.
func reader[T any](number func(T) float64) *rows.Op {
	return rows.Reader(func(address float64) float64 {
		if address > 0 {
			return number(*(*T)(ir.Pointer(uintptr(address))))
		}
		return math.NaN()
	})
}

func readerOf[T int | int8 | int16 | int32 | int64 | uint | uint8 | uint16 | uint32 | uint64 | float32 | float64]() *rows.Op {
	return reader(func(x T) float64 { return float64(x) })
}

var (
	readers = map[reflect.Kind]*rows.Op{
		reflect.Bool: reader(rows.Truth), reflect.Float32: readerOf[float32](), reflect.Float64: readerOf[float64](),
		reflect.Int: readerOf[int](), reflect.Int8: readerOf[int8](), reflect.Int16: readerOf[int16](),
		reflect.Int32: readerOf[int32](), reflect.Int64: readerOf[int64](),
		reflect.Uint: readerOf[uint](), reflect.Uint8: readerOf[uint8](), reflect.Uint16: readerOf[uint16](),
		reflect.Uint32: readerOf[uint32](), reflect.Uint64: readerOf[uint64](),
	}
	readAddress = reader(func(p uintptr) float64 {
		if p == 0 {
			return math.NaN()
		}
		return float64(p)
	})
)

// fetch returns the value at a remote place.
func (tr *tracer) fetch(r remote) value {
	switch kind := r.typ.Kind(); {
	case readers[kind] != nil:
		n := tr.Apply(readers[kind], r.address)
		if ir.IsInteger(r.typ) {
			tr.require(tr.within(n, -maxInteger, maxInteger), tooLarge)
		}
		return n
	case ir.IsComplex(r.typ):
		part := partType(r.typ)
		return &record{[]value{tr.fetch(remote{r.address, part}), tr.fetch(tr.beyond(r, part.Size(), part))}}
	case kind == reflect.Pointer:
		return remotePointer{remote{tr.Apply(readAddress, r.address), r.typ.Elem()}}
	case kind == reflect.Struct, kind == reflect.Array, kind == reflect.Slice:
		return r
	}
	return opaque("a function, map, interface or string used here differs from point to point")
}

// beyond returns the place, of type t, that starts so many bytes into r.
func (tr *tracer) beyond(r remote, bytes uintptr, t reflect.Type) remote {
	return remote{tr.Apply(rows.Add, r.address, tr.Constant(float64(bytes))), t}
}

// remotePart returns a field of a struct or an element of an array.
func (tr *tracer) remotePart(r remote, i int) value {
	if r.typ.Kind() == reflect.Struct {
		return tr.fetch(tr.beyond(r, r.typ.Field(i).Offset, r.typ.Field(i).Type))
	}
	return tr.fetch(tr.beyond(r, uintptr(i)*r.typ.Elem().Size(), r.typ.Elem()))
}

func (tr *tracer) remoteLength(r remote) rows.Node {
	if r.typ.Kind() == reflect.Array {
		return tr.Constant(float64(r.typ.Len()))
	}
	return tr.Apply(readers[reflect.Int], tr.beyond(r, unsafe.Sizeof(uintptr(0)), nil).address)
}

func (tr *tracer) remoteElement(list remote, i rows.Node) value {
	first, length := list.address, tr.remoteLength(list)
	if list.typ.Kind() == reflect.Slice {
		first = tr.Apply(readAddress, first)
	}
	tr.checkIndex(i, length)
	return tr.elementAt(first, length, i, list.typ.Elem())
}

// storedElement returns element i of the n that start at first.
func (tr *tracer) storedElement(first reflect.Value, n int, i rows.Node) value {
	address := rows.Reader(func(float64) float64 { return float64(first.UnsafeAddr()) }) // This keeps the list alive.
	return tr.elementAt(tr.Apply(address), tr.Constant(float64(n)), i, first.Type())
}

func (tr *tracer) elementAt(first, length, i rows.Node, t reflect.Type) value {
	size := float64(t.Size())
	address := rows.Ternary(func(first, length, i float64) float64 {
		if 0 <= i && i < length {
			return first + i*size
		}
		return math.NaN()
	})
	return tr.fetch(remote{tr.Apply(address, first, length, i), t})
}

// holdsOnlyFloats reports whether reading all of a value of type t needs no trap.
func holdsOnlyFloats(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return holdsOnlyFloats(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if !holdsOnlyFloats(field.Type) {
				return false
			}
		}
		return true
	}
	return ir.IsFloat(t) || ir.IsComplex(t)
}
