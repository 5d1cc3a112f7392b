package vectorize

import (
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A value is what the tracer knows of a Go value. It is a [rows.Node] for a
// number or a bool, a *function, a remote or a remotePointer, or one of the types below. None is ever changed.
type value any

type (
	// A record is a struct, an array or a complex number.
	record struct{ parts []value }
	// A stored is a struct or an array in the script's memory, read as it is needed.
	stored struct{ reflect.Value }
	// A pointer is not nil.
	pointer struct{ place }
	// A slice is not nil.
	slice struct {
		array  place
		lo, hi int
	}
	// A dictionary is a map in the script's memory.
	dictionary struct{ entries map[string]float64 }
	// A boxed is an interface from the script's memory that is not nil.
	boxed struct{ reflect.Value }
	// A text is a string.
	text string
	// A null is nil.
	null struct{}
	// An opaque can be passed about, but any use of it is refused, for this reason.
	opaque string
)

// A place is a variable, or a part of one: in the script's memory if host is
// valid, and otherwise within a cell.
type place struct {
	host reflect.Value
	cell *cell
	path []int
}

// part returns the place of a field or an element.
func (p place) part(i int) place {
	if p.host.IsValid() {
		return place{host: hostPart(p.host, i)}
	}
	return place{cell: p.cell, path: append(slices.Clip(p.path), i)}
}

// as returns v as a T, or refuses it.
func as[T value](tr *tracer, v value) T {
	switch v := v.(type) {
	case T:
		return v
	case opaque:
		panic(tr.refuse("%s", v))
	case null:
		panic(tr.refuse("a value here is nil"))
	}
	panic(tr.refuse("this use of a value cannot be translated"))
}

func (tr *tracer) number(v value) rows.Node { return as[rows.Node](tr, v) }

// integer returns an int that must be the same at all points.
func (tr *tracer) integer(v value) int {
	n := tr.number(v)
	if tr.Varies(n) {
		panic(tr.refuse("this index or length differs from point to point"))
	}
	return int(tr.Pin(n))
}

func (tr *tracer) zero(t reflect.Type) value {
	switch kind := t.Kind(); {
	case kind == reflect.Bool || ir.IsInteger(t) || ir.IsFloat(t):
		return rows.Zero
	case ir.IsComplex(t):
		return complexOf(rows.Zero, rows.Zero)
	case kind == reflect.String:
		return text("")
	case kind == reflect.Array:
		return tr.repeat(tr.zero(t.Elem()), t.Len())
	case kind == reflect.Struct:
		r := new(record)
		for field := range t.Fields() {
			r.parts = append(r.parts, tr.zero(field.Type))
		}
		return r
	}
	return null{}
}

func (tr *tracer) repeat(v value, n int) *record {
	tr.spend(n / 8)
	return &record{slices.Repeat([]value{v}, n)}
}

// allocate returns a new variable that lives to the end of the trace.
func (tr *tracer) allocate(v value) place {
	c := new(cell)
	tr.now.cells[c] = v
	return place{cell: c}
}

// size returns the number of parts of a struct or an array, and otherwise -1.
func size(v value) int {
	switch v := v.(type) {
	case *record:
		return len(v.parts)
	case stored:
		if v.Kind() == reflect.Struct {
			return v.NumField()
		}
		return v.Len()
	case remote:
		if v.typ.Kind() == reflect.Struct {
			return v.typ.NumField()
		} else if v.typ.Kind() == reflect.Array {
			return v.typ.Len()
		}
	}
	return -1
}

// part returns a field of a struct or an element of an array.
func (tr *tracer) part(v value, i int) value {
	switch v := v.(type) {
	case stored:
		return tr.load(hostPart(v.Value, i))
	case remote:
		return tr.remotePart(v, i)
	}
	return as[*record](tr, v).parts[i]
}

func (tr *tracer) read(p place) value {
	if p.host.IsValid() {
		return tr.load(p.host)
	}
	v := tr.now.cells[p.cell]
	for _, i := range p.path {
		v = tr.part(v, i)
	}
	return v
}

func (tr *tracer) write(p place, v value) {
	if p.host.IsValid() {
		panic(tr.refuse("this line changes a variable that outlives the call"))
	}
	tr.now.cells[p.cell] = tr.replaced(tr.now.cells[p.cell], p.path, v)
}

// replaced returns whole with v at the end of path.
func (tr *tracer) replaced(whole value, path []int, v value) value {
	if len(path) == 0 {
		return v
	}
	v = tr.replaced(tr.part(whole, path[0]), path[1:], v)
	r := tr.repeat(nil, size(whole))
	for i := range r.parts {
		r.parts[i] = tr.part(whole, i)
	}
	r.parts[path[0]] = v
	return r
}

// merge returns a where the condition holds and b elsewhere. It never refuses,
// since the points of other branches would be lost.
func (tr *tracer) merge(condition rows.Node, a, b value) value {
	if a == b {
		return a
	}
	if x, ok := a.(rows.Node); ok {
		if y, ok := b.(rows.Node); ok {
			return tr.Select(condition, x, y)
		}
	}
	x, aIsRemote := a.(remote)
	y, bIsRemote := b.(remote)
	if aIsRemote && bIsRemote {
		return remote{tr.Select(condition, x.address, y.address), x.typ}
	}
	n, mayTrap := size(a), aIsRemote && !holdsOnlyFloats(x.typ) || bIsRemote && !holdsOnlyFloats(y.typ)
	if n < 0 || n != size(b) || tr.steps+n > maxSteps || mayTrap {
		return opaque("a function, slice, pointer or string used here differs from point to point")
	}
	tr.steps += n
	r := &record{make([]value, n)}
	for i := range r.parts {
		r.parts[i] = tr.merge(condition, tr.part(a, i), tr.part(b, i))
	}
	return r
}
