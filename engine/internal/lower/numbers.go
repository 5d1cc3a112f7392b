package lower

// Arithmetic and conversions of numbers. Complex numbers are taken apart here, so
// that no back end needs to know their rules.

import (
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

func (f *function) arithmetic(x value, op token.Token, y value, pos token.Pos) value {
	x, y = f.operand(x), f.operand(y)
	switch {
	case is(x.typ, types.IsComplex):
		return f.complexArithmetic(x, op, y)
	case y.form == constantForm && !y.ref.(*ir.Constant).Value.IsZero():
	case (op == token.QUO || op == token.REM) && is(x.typ, types.IsInteger):
		f.failIf(f.compare(y, token.EQL, f.zero(y.typ), pos), pos, "runtime error: integer divide by zero")
	case (op == token.SHL || op == token.SHR) && !is(y.typ, types.IsUnsigned):
		f.failIf(f.compare(y, token.LSS, f.zero(y.typ), pos), pos, "runtime error: negative shift amount")
	}
	return f.operation(ir.Instruction{Op: ir.Binary, Token: op}, x.typ, x, y)
}

func (f *function) negate(op token.Token, x value) value {
	if is(x.typ, types.IsComplex) {
		re, im := f.parts(x)
		return f.complex(f.negate(op, re), f.negate(op, im), x.typ)
	}
	return f.operation(ir.Instruction{Op: ir.Unary, Token: op}, x.typ, x)
}

// partType returns the type of the parts of a complex type.
func partType(t types.Type) types.Type {
	if t.Underlying().(*types.Basic).Kind() == types.Complex64 {
		return types.Typ[types.Float32]
	}
	return float64Type
}

func (f *function) parts(z value) (re, im value) {
	z = f.operand(z)
	return placeAt(&ir.Part{Complex: z.ref}, partType(z.typ)), placeAt(&ir.Part{Complex: z.ref, Index: 1}, partType(z.typ))
}

// complex returns re + i·im, of type t.
func (f *function) complex(re, im value, t types.Type) value {
	re = f.operand(f.convert(re, partType(t)))
	return f.operation(ir.Instruction{Op: ir.Complex}, t, re, f.convert(im, partType(t)))
}

func divideComplex(x, y complex128) complex128 { return x / y }

// complexArithmetic multiplies and divides in double precision, as Go's compiler does.
func (f *function) complexArithmetic(x value, op token.Token, y value) value {
	t := x.typ
	if op == token.MUL || op == token.QUO {
		x = f.operand(f.convert(x, types.Typ[types.Complex128]))
		y = f.operand(f.convert(y, types.Typ[types.Complex128]))
	}
	if op == token.QUO {
		return f.convert(f.callOperator(ir.ComplexDivision, reflect.ValueOf(divideComplex), x.typ, x, y), t)
	}
	apply := func(p value, op token.Token, q value) value { return f.operand(f.arithmetic(p, op, q, token.NoPos)) }
	a, b := f.parts(x)
	c, d := f.parts(y)
	if op != token.MUL {
		return f.complex(apply(a, op, c), apply(b, op, d), t)
	}
	re := apply(apply(a, token.MUL, c), token.SUB, apply(b, token.MUL, d))
	im := apply(apply(a, token.MUL, d), token.ADD, apply(b, token.MUL, c))
	return f.complex(re, im, t)
}

// callOperator calls a compiled function that stands for an operator.
func (f *function) callOperator(name string, fn reflect.Value, result types.Type, args ...value) value {
	call := ir.Instruction{Op: ir.Call, Name: name, Quick: true}
	return f.perform1(call, result, append([]value{hostConstant(fn, nil)}, args...)...)
}

// convertNumber converts between two numerical types that differ at run time.
func (f *function) convertNumber(v value, t types.Type) value {
	if is(t, types.IsComplex) {
		re, im := f.parts(v)
		return f.complex(re, im, t)
	}
	through := types.Int64 // the widest type of v's kind
	switch {
	case is(v.typ, types.IsFloat):
		through = types.Float64
	case is(v.typ, types.IsUnsigned) && f.erase(v.typ).Size() == 8:
		through = types.Uint64
	}
	to := t.Underlying().(*types.Basic)
	if compiled, ok := conversions[[2]types.BasicKind{through, to.Kind()}]; ok {
		return f.convert(f.callOperator(ir.Conversion, compiled, to, f.convert(v, types.Typ[through])), t)
	}
	if is(v.typ, types.IsFloat) && is(t, types.IsInteger) {
		v = f.convert(v, float64Type)
	}
	return f.operation(ir.Instruction{Op: ir.Convert}, t, v)
}

// conversions holds those whose rounding, or result out of range, is best left to the compiler.
var conversions = map[[2]types.BasicKind]reflect.Value{
	{types.Float64, types.Int8}:    reflect.ValueOf(func(x float64) int8 { return int8(x) }),
	{types.Float64, types.Int16}:   reflect.ValueOf(func(x float64) int16 { return int16(x) }),
	{types.Float64, types.Int32}:   reflect.ValueOf(func(x float64) int32 { return int32(x) }),
	{types.Float64, types.Uint}:    reflect.ValueOf(func(x float64) uint { return uint(x) }),
	{types.Float64, types.Uint8}:   reflect.ValueOf(func(x float64) uint8 { return uint8(x) }),
	{types.Float64, types.Uint16}:  reflect.ValueOf(func(x float64) uint16 { return uint16(x) }),
	{types.Float64, types.Uint32}:  reflect.ValueOf(func(x float64) uint32 { return uint32(x) }),
	{types.Float64, types.Uint64}:  reflect.ValueOf(func(x float64) uint64 { return uint64(x) }),
	{types.Float64, types.Uintptr}: reflect.ValueOf(func(x float64) uintptr { return uintptr(x) }),
	{types.Int64, types.Float32}:   reflect.ValueOf(func(n int64) float32 { return float32(n) }),
	{types.Uint64, types.Float32}:  reflect.ValueOf(func(n uint64) float32 { return float32(n) }),
	{types.Uint64, types.Float64}:  reflect.ValueOf(func(n uint64) float64 { return float64(n) }),
}
