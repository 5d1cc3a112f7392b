package vectorize

import (
	"math"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// eval returns the value of an operand. It works by value, since an element that differs from point to point has no place.
func (tr *tracer) eval(x ir.Operand) value {
	switch x := x.(type) {
	case *ir.Constant:
		return tr.constant(x.Value)
	case *ir.Zero:
		return tr.zero(x.Of)
	case *ir.Field:
		return tr.part(tr.eval(x.Struct), x.Index)
	case *ir.Part:
		return tr.part(tr.eval(x.Complex), x.Index)
	case *ir.Element:
		return tr.element(tr.eval(x.List), tr.number(tr.eval(x.Index)))
	case *ir.Pointee:
		p := tr.eval(x.Pointer)
		if p, ok := p.(remotePointer); ok {
			tr.require(tr.Apply(rows.Less, rows.Zero, p.address), "a pointer here is nil")
			return tr.fetch(p.remote)
		}
		return tr.read(as[*pointer](tr, p).place)
	}
	return tr.read(tr.locate(x))
}

func (tr *tracer) evalAll(list []ir.Operand) []value {
	values := make([]value, len(list))
	for i, x := range list {
		values[i] = tr.eval(x)
	}
	return values
}

// constant returns a value that never changes.
func (tr *tracer) constant(v reflect.Value) value {
	if read := numberReader(v); read != nil {
		if !v.CanFloat() && math.Abs(read(v)) > maxInteger {
			return opaque(tooLarge)
		}
		return tr.Constant(read(v))
	}
	switch kind := v.Kind(); {
	case v.CanComplex():
		return &record{[]value{tr.Constant(real(v.Complex())), tr.Constant(imag(v.Complex()))}}
	case kind == reflect.Array:
		return tr.constantParts(v, v.Len())
	case kind == reflect.Struct: // only as the zero element of a list
		return tr.zero(v.Type())
	}
	return tr.reference(v)
}

func (tr *tracer) constantParts(list reflect.Value, n int) *record {
	r := tr.repeat(nil, n)
	for i := range r.parts {
		r.parts[i] = tr.constant(list.Index(i))
	}
	return r
}

// locate returns the place of an operand that is assigned, or whose address is taken.
func (tr *tracer) locate(x ir.Operand) place {
	switch x := x.(type) {
	case *ir.Field:
		return tr.locate(x.Struct).part(x.Index)
	case *ir.Pointee:
		return as[*pointer](tr, tr.eval(x.Pointer)).place
	case *ir.Element:
		var s *slice
		if t := x.List.Type(); t.Kind() == reflect.Array {
			s = &slice{tr.locate(x.List), 0, t.Len()}
		} else {
			s = tr.asSlice(tr.eval(x.List))
		}
		i := tr.number(tr.eval(x.Index))
		tr.checkIndex(i, tr.Constant(float64(s.hi-s.lo)))
		return s.array.part(s.lo + tr.integer(i))
	}
	return place{cell: &tr.frame.variables[x.(*ir.Variable).Index]}
}

func (tr *tracer) address(x ir.Operand) value {
	if r, ok := tr.eval(x).(remote); ok && r.isPlace(x) {
		return remotePointer{r}
	}
	return &pointer{tr.locate(x)}
}

func (tr *tracer) asSlice(v value) *slice {
	if v == (null{}) {
		return new(slice)
	}
	return as[*slice](tr, v)
}

func (tr *tracer) checkIndex(i, length rows.Node) {
	tr.require(tr.And(tr.Apply(rows.LessEqual, rows.Zero, i), tr.Apply(rows.Less, i, length)), "an index here is out of range")
}

// maxChoices is the length of the longest list of the function's own that may have an index which differs between points.
const maxChoices = 64

// element returns list[i].
func (tr *tracer) element(list value, i rows.Node) value {
	lo, n := 0, size(list)
	switch l := list.(type) {
	case remote:
		return tr.remoteElement(l, i)
	case *record, stored:
	default:
		s := tr.asSlice(list)
		lo, n = s.lo, s.hi-s.lo
		if list = (stored{s.array.host}); s.array.cell != nil {
			list = tr.read(s.array)
		}
	}
	tr.checkIndex(i, tr.Constant(float64(n)))
	if n == 0 {
		panic(tr.refuse("an index here is out of range"))
	}
	// A number whose index changes from run to run is looked up too, which spares tracing again.
	if s, ok := list.(stored); ok && (tr.Varies(i) || !tr.IsConstant(i) && numberReader(s.Index(lo)) != nil) {
		return tr.storedElement(s.Index(lo), n, i)
	}
	if !tr.Varies(i) {
		return tr.part(list, lo+tr.integer(i))
	}
	if n > maxChoices {
		panic(tr.refuse("this index differs from point to point, and picks among more than %d values that are not captured", maxChoices))
	}
	v := tr.part(list, lo)
	for k := 1; k < n; k++ {
		v = tr.merge(tr.equal(i, tr.Constant(float64(k))), tr.part(list, lo+k), v)
	}
	return v
}
