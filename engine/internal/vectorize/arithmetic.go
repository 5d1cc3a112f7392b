package vectorize

import (
	"go/constant"
	"go/token"
	"go/types"
	"math"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// Integers are held as float64 values, which is exact up to maxInteger. One that
// goes beyond that, or would wrap around in its own type, springs a trap.
const (
	maxInteger = 1<<53 - 1
	tooLarge   = "an integer here overflows, or exceeds 2⁵³"
)

var (
	floatOps = map[token.Token]*rows.Op{token.ADD: rows.Add, token.SUB: rows.Sub, token.MUL: rows.Mul, token.QUO: rows.Div}
	// An operation that would panic in Go gives NaN, which no integer type holds.
	integerOps = map[token.Token]*rows.Op{
		token.ADD: rows.Add, token.SUB: rows.Sub, token.MUL: rows.Mul,
		token.QUO:     integerOp(func(a, b int64) int64 { return a / b }, func(b int64) bool { return b != 0 }),
		token.REM:     integerOp(func(a, b int64) int64 { return a % b }, func(b int64) bool { return b != 0 }),
		token.SHR:     integerOp(func(a, b int64) int64 { return a >> b }, func(b int64) bool { return b >= 0 }),
		token.AND:     integerOp(func(a, b int64) int64 { return a & b }, nil),
		token.OR:      integerOp(func(a, b int64) int64 { return a | b }, nil),
		token.XOR:     integerOp(func(a, b int64) int64 { return a ^ b }, nil),
		token.AND_NOT: integerOp(func(a, b int64) int64 { return a &^ b }, nil),
		token.SHL: rows.Binary(func(a, b float64) float64 {
			if b >= 0 {
				return math.Ldexp(a, int(min(b, 64)))
			}
			return math.NaN()
		}),
	}
	toFloat32  = rows.Unary(func(a float64) float64 { return float64(float32(a)) })
	truncate   = rows.Unary(math.Trunc)
	builtinMin = rows.Binary(func(a, b float64) float64 { return min(a, b) })
	builtinMax = rows.Binary(func(a, b float64) float64 { return max(a, b) })
)

func integerOp(f func(a, b int64) int64, allows func(b int64) bool) *rows.Op {
	return rows.Binary(func(a, b float64) float64 {
		if allows != nil && !allows(int64(b)) {
			return math.NaN()
		}
		return float64(f(int64(a), int64(b)))
	})
}

// is reports whether t is a basic type with any of the given properties.
func is(t types.Type, properties types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&properties != 0
}

func isFloat32(t types.Type) bool { return t.Underlying() == types.Typ[types.Float32] }

func (tr *tracer) literal(v constant.Value, t types.Type) value {
	switch {
	case is(t, types.IsComplex):
		return complexNumber
	case v.Kind() == constant.String:
		return text(constant.StringVal(v))
	case v.Kind() == constant.Bool:
		return truth(constant.BoolVal(v))
	}
	x, _ := constant.Float64Val(constant.ToFloat(v))
	if isFloat32(t) {
		single, _ := constant.Float32Val(constant.ToFloat(v))
		x = float64(single)
	}
	if is(t, types.IsInteger) && math.Abs(x) > maxInteger {
		return opaque(tooLarge)
	}
	if x == 0 { // no constant is −0
		return rows.Zero
	}
	return tr.Constant(x)
}

func truth(b bool) rows.Node {
	if b {
		return rows.One
	}
	return rows.Zero
}

func (tr *tracer) within(n rows.Node, lo, hi float64) rows.Node {
	return tr.And(tr.Apply(rows.LessEqual, tr.Constant(lo), n), tr.Apply(rows.LessEqual, n, tr.Constant(hi)))
}

var sizes = types.SizesFor("gc", "amd64")

// fit returns the exact result n as a value of type t.
func (tr *tracer) fit(n rows.Node, t types.Type) rows.Node {
	switch {
	case is(t, types.IsComplex):
		panic(tr.refuse("%s", complexNumber))
	case isFloat32(t):
		return tr.Apply(toFloat32, n)
	case !is(t, types.IsInteger):
		return n
	}
	count := math.Ldexp(1, 8*int(sizes.Sizeof(types.Default(t))))
	lo, hi := -count/2, count/2-1
	if is(t, types.IsUnsigned) {
		lo, hi = 0, count-1
	}
	tr.require(tr.within(n, max(lo, -maxInteger), min(hi, maxInteger)), tooLarge)
	return tr.Apply(rows.Add, n, rows.Zero) // turns −0 into 0
}

func (tr *tracer) arithmetic(op token.Token, a, b value, t types.Type) rows.Node {
	if is(t, types.IsString) {
		panic(tr.refuse("this line builds a string"))
	}
	ops := floatOps
	if is(t, types.IsInteger) {
		ops = integerOps
	}
	return tr.fit(tr.Apply(ops[op], tr.number(a), tr.number(b)), t)
}

func (tr *tracer) compare(op token.Token, a, b value) rows.Node {
	switch op {
	case token.EQL:
		return tr.equal(a, b)
	case token.NEQ:
		return tr.Not(tr.equal(a, b))
	case token.GTR, token.GEQ:
		a, b = b, a
	}
	if op == token.LSS || op == token.GTR {
		return tr.Apply(rows.Less, tr.number(a), tr.number(b))
	}
	return tr.Apply(rows.LessEqual, tr.number(a), tr.number(b))
}

func (tr *tracer) equal(a, b value) rows.Node {
	if b == (null{}) {
		a, b = b, a
	}
	switch a := a.(type) {
	case text:
		return truth(a == as[text](tr, b))
	case null:
		switch b := b.(type) {
		case null:
			return rows.One
		case *boxed:
			return truth(b.dynamic == nil)
		case *pointer, *slice, *function, *dictionary:
			return rows.Zero
		}
	}
	return tr.Apply(rows.Equal, tr.number(b), tr.number(a))
}

func (tr *tracer) convert(v value, from, to types.Type) value {
	switch {
	case is(from, types.IsFloat) && is(to, types.IsInteger):
		return tr.fit(tr.Apply(truncate, tr.number(v)), to)
	case is(from, types.IsNumeric) && is(to, types.IsNumeric):
		return tr.fit(tr.number(v), to)
	case types.IdenticalIgnoreTags(types.Default(from).Underlying(), to.Underlying()):
		return v
	}
	panic(tr.refuse("this conversion cannot be translated"))
}
