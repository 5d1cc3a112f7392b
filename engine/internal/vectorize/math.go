package vectorize

import (
	"math"
	"reflect"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A nativeFunction traces a call of a compiled function.
type nativeFunction func(tr *tracer, args []value) []value

type library struct {
	byName map[string]nativeFunction
	byCode map[uintptr]nativeFunction // for a func variable that holds one
}

func (l library) add(name string, compiled any, native nativeFunction) {
	l.byName[name], l.byCode[reflect.ValueOf(compiled).Pointer()] = native, native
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

// mathLibrary holds the functions of package math, but for those that deal in bit patterns.
var mathLibrary = sync.OnceValue(func() library {
	l := library{map[string]nativeFunction{}, map[uintptr]nativeFunction{}}
	kernels := map[string]*rows.Op{"Abs": rows.Abs, "Cos": rows.Cos, "Exp": rows.Exp, "Floor": rows.Floor, "Sin": rows.Sin, "Sqrt": rows.Sqrt}
	for name, f := range map[string]func(float64) float64{
		"Abs": math.Abs, "Acos": math.Acos, "Acosh": math.Acosh, "Asin": math.Asin, "Asinh": math.Asinh, "Atan": math.Atan,
		"Atanh": math.Atanh, "Cbrt": math.Cbrt, "Ceil": math.Ceil, "Cos": math.Cos, "Cosh": math.Cosh, "Erf": math.Erf,
		"Erfc": math.Erfc, "Erfcinv": math.Erfcinv, "Erfinv": math.Erfinv, "Exp": math.Exp, "Exp2": math.Exp2,
		"Expm1": math.Expm1, "Floor": math.Floor, "Gamma": math.Gamma, "J0": math.J0, "J1": math.J1, "Log": math.Log,
		"Log10": math.Log10, "Log1p": math.Log1p, "Log2": math.Log2, "Logb": math.Logb, "Round": math.Round,
		"RoundToEven": math.RoundToEven, "Sin": math.Sin, "Sinh": math.Sinh, "Sqrt": math.Sqrt, "Tan": math.Tan,
		"Tanh": math.Tanh, "Trunc": math.Trunc, "Y0": math.Y0, "Y1": math.Y1,
	} {
		if kernels[name] == nil {
			kernels[name] = rows.Unary(f)
		}
		l.add(name, f, operations(kernels[name]))
	}
	for name, f := range map[string]func(a, b float64) float64{
		"Atan2": math.Atan2, "Copysign": math.Copysign, "Dim": math.Dim, "Hypot": math.Hypot, "Max": math.Max,
		"Min": math.Min, "Mod": math.Mod, "Nextafter": math.Nextafter, "Remainder": math.Remainder,
	} {
		l.add(name, f, operations(rows.Binary(f)))
	}
	unary := func(fs ...func(float64) float64) nativeFunction {
		var ops []*rows.Op
		for _, f := range fs {
			ops = append(ops, rows.Unary(f))
		}
		return operations(ops...)
	}
	l.add("Pow", math.Pow, power)
	l.add("Jn", math.Jn, bessel(math.Jn))
	l.add("Yn", math.Yn, bessel(math.Yn))
	l.add("Sincos", math.Sincos, operations(rows.Sin, rows.Cos))
	l.add("FMA", math.FMA, operations(rows.Ternary(math.FMA)))
	l.add("NaN", math.NaN, unary(func(float64) float64 { return math.NaN() }))
	l.add("Inf", math.Inf, unary(func(sign float64) float64 { return math.Inf(int(sign)) }))
	l.add("Pow10", math.Pow10, unary(func(n float64) float64 { return math.Pow10(int(n)) }))
	l.add("IsNaN", math.IsNaN, unary(func(x float64) float64 { return rows.Truth(math.IsNaN(x)) }))
	l.add("Signbit", math.Signbit, unary(func(x float64) float64 { return rows.Truth(math.Signbit(x)) }))
	l.add("IsInf", math.IsInf, operations(rows.Binary(func(x, sign float64) float64 { return rows.Truth(math.IsInf(x, int(sign))) })))
	l.add("Ldexp", math.Ldexp, operations(rows.Binary(func(x, n float64) float64 { return math.Ldexp(x, int(n)) })))
	l.add("Modf", math.Modf, unary(math.Trunc, func(x float64) float64 { _, fraction := math.Modf(x); return fraction }))
	l.add("Frexp", math.Frexp, unary(results(math.Frexp)))
	l.add("Lgamma", math.Lgamma, unary(results(math.Lgamma)))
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
