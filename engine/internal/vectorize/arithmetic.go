package vectorize

import (
	"go/token"
	"math"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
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

func truth(b bool) rows.Node {
	if b {
		return rows.One
	}
	return rows.Zero
}

func (tr *tracer) within(n rows.Node, lo, hi float64) rows.Node {
	return tr.And(tr.Apply(rows.LessEqual, tr.Constant(lo), n), tr.Apply(rows.LessEqual, n, tr.Constant(hi)))
}

// fit returns the exact result n as a value of type t.
func (tr *tracer) fit(n rows.Node, t reflect.Type) rows.Node {
	switch {
	case t.Kind() == reflect.Float32:
		return tr.Apply(toFloat32, n)
	case !ir.IsInteger(t):
		return n
	}
	count := math.Ldexp(1, t.Bits())
	lo, hi := -count/2, count/2-1
	if ir.IsUnsigned(t) {
		lo, hi = 0, count-1
	}
	tr.require(tr.within(n, max(lo, -maxInteger), min(hi, maxInteger)), tooLarge)
	return tr.Apply(rows.Add, n, rows.Zero) // turns −0 into 0
}

func (tr *tracer) unary(op token.Token, x value, t reflect.Type) rows.Node {
	switch op {
	case token.NOT:
		return tr.Not(tr.number(x))
	case token.XOR:
		return tr.arithmetic(token.SUB, tr.Constant(-1), x, t)
	}
	return tr.fit(tr.Apply(rows.Neg, tr.number(x)), t)
}

func (tr *tracer) arithmetic(op token.Token, a, b value, t reflect.Type) rows.Node {
	if t.Kind() == reflect.String {
		panic(tr.refuse("this line builds a string"))
	}
	ops := floatOps
	if ir.IsInteger(t) {
		ops = integerOps
	}
	return tr.fit(tr.Apply(ops[op], tr.number(a), tr.number(b)), t)
}

func (tr *tracer) convert(v value, from, to reflect.Type) rows.Node {
	n := tr.number(v)
	if ir.IsFloat(from) && ir.IsInteger(to) {
		n = tr.Apply(truncate, n)
	}
	return tr.fit(n, to)
}
