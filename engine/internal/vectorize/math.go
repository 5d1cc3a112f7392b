package vectorize

import (
	"math"
	"reflect"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A nativeFunction traces a call of a compiled function.
type nativeFunction func(tr *tracer, args []value) []value

// A library holds compiled functions by the address of their code, which also serves a func variable that holds one.
type library map[uintptr]nativeFunction

func (l library) add(compiled any, native nativeFunction) {
	l[reflect.ValueOf(compiled).Pointer()] = native
}

// operations returns the function that has a result for each of ops.
func operations(ops ...*rows.Op) nativeFunction {
	return func(tr *tracer, args []value) (results []value) {
		var nodes []rows.Node
		for _, arg := range args {
			nodes = append(nodes, tr.number(arg))
		}
		for _, op := range ops {
			results = append(results, tr.Apply(op, nodes...))
		}
		return results
	}
}

// mathLibrary holds the functions of packages math and cmplx, but for those that deal in bit patterns.
var mathLibrary = sync.OnceValue(func() library {
	l := library{}
	l.addComplex()
	l.add(math.Abs, operations(rows.Abs))
	l.add(math.Cos, operations(rows.Cos))
	l.add(math.Exp, operations(rows.Exp))
	l.add(math.Floor, operations(rows.Floor))
	l.add(math.Sin, operations(rows.Sin))
	l.add(math.Sqrt, operations(rows.Sqrt))
	for _, f := range []func(float64) float64{
		math.Acos, math.Acosh, math.Asin, math.Asinh, math.Atan, math.Atanh, math.Cbrt, math.Ceil, math.Cosh, math.Erf,
		math.Erfc, math.Erfcinv, math.Erfinv, math.Exp2, math.Expm1, math.Gamma, math.J0, math.J1, math.Log, math.Log10,
		math.Log1p, math.Log2, math.Logb, math.Round, math.RoundToEven, math.Sinh, math.Tan, math.Tanh, math.Trunc,
		math.Y0, math.Y1,
	} {
		l.add(f, operations(rows.Unary(f)))
	}
	for _, f := range []func(a, b float64) float64{
		math.Atan2, math.Copysign, math.Dim, math.Hypot, math.Max, math.Min, math.Mod, math.Nextafter, math.Remainder,
	} {
		l.add(f, operations(rows.Binary(f)))
	}
	unary := func(fs ...func(float64) float64) nativeFunction {
		var ops []*rows.Op
		for _, f := range fs {
			ops = append(ops, rows.Unary(f))
		}
		return operations(ops...)
	}
	l.add(math.Pow, power)
	l.add(math.Jn, bessel(math.Jn))
	l.add(math.Yn, bessel(math.Yn))
	l.add(math.Sincos, operations(rows.Sin, rows.Cos))
	l.add(math.FMA, operations(rows.Ternary(math.FMA)))
	l.add(math.NaN, unary(func(float64) float64 { return math.NaN() }))
	l.add(math.Inf, unary(func(sign float64) float64 { return math.Inf(int(sign)) }))
	l.add(math.Pow10, unary(func(n float64) float64 { return math.Pow10(int(n)) }))
	l.add(math.IsNaN, unary(func(x float64) float64 { return rows.Truth(math.IsNaN(x)) }))
	l.add(math.Signbit, unary(func(x float64) float64 { return rows.Truth(math.Signbit(x)) }))
	l.add(math.IsInf, operations(rows.Binary(func(x, sign float64) float64 { return rows.Truth(math.IsInf(x, int(sign))) })))
	l.add(math.Ldexp, operations(rows.Binary(func(x, n float64) float64 { return math.Ldexp(x, int(n)) })))
	l.add(math.Modf, unary(math.Trunc, func(x float64) float64 { _, fraction := math.Modf(x); return fraction }))
	l.add(math.Frexp, unary(results(math.Frexp)))
	l.add(math.Lgamma, unary(results(math.Lgamma)))
	return l
})

func results(f func(float64) (float64, int)) (first, second func(float64) float64) {
	return func(x float64) float64 { y, _ := f(x); return y }, func(x float64) float64 { _, n := f(x); return float64(n) }
}

var generalPower = operations(rows.Binary(math.Pow))

// power multiplies out small powers, in the order that math.Pow does.
func power(tr *tracer, args []value) []value {
	x, exponent := tr.number(args[0]), tr.number(args[1])
	square := tr.Apply(rows.Mul, x, x)
	for i, product := range []rows.Node{square, tr.Apply(rows.Mul, x, square), tr.Apply(rows.Mul, square, square)} {
		if !tr.Varies(exponent) && tr.Pin(tr.equal(exponent, tr.Constant(float64(2+i)))) != 0 {
			return []value{product}
		}
	}
	return generalPower(tr, args)
}

// bessel bounds the order, since the time taken grows with it, and points that
// do not come this way may hold any number.
func bessel(f func(int, float64) float64) nativeFunction {
	const maxOrder = 10_000
	call := operations(rows.Binary(func(n, x float64) float64 {
		if math.Abs(n) <= maxOrder {
			return f(int(n), x)
		}
		return math.NaN()
	}))
	return func(tr *tracer, args []value) []value {
		tr.require(tr.within(tr.number(args[0]), -maxOrder, maxOrder), "the order of this Bessel function is very high")
		return call(tr, args)
	}
}
