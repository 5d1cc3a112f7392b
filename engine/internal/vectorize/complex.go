package vectorize

import (
	"math"
	"math/cmplx"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A complex number is a record of its two parts.
func complexOf(re, im rows.Node) value { return &record{[]value{re, im}} }

func (tr *tracer) complexParts(z value) (re, im rows.Node) {
	return tr.number(tr.part(z, 0)), tr.number(tr.part(z, 1))
}

func partType(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Complex64 {
		return reflect.TypeFor[float32]()
	}
	return reflect.TypeFor[float64]()
}

const notFinite = "a complex number here is not finite"

// divideComplex is Smith's algorithm (Commun. ACM 5(8), 435, 1962), which Go uses too.
func (tr *tracer) divideComplex(x, y value) value {
	a, b := tr.complexParts(x)
	c, d := tr.complexParts(y)
	sum := func(op *rows.Op, p, q, r rows.Node) rows.Node { return tr.Apply(op, p, tr.Apply(rows.Mul, q, r)) }
	realLarger := tr.Apply(rows.LessEqual, tr.Apply(rows.Abs, d), tr.Apply(rows.Abs, c))
	large, small := tr.Select(realLarger, c, d), tr.Select(realLarger, d, c)
	ratio := tr.Apply(rows.Div, small, large)
	denominator := sum(rows.Add, large, ratio, small)
	re := tr.Select(realLarger, sum(rows.Add, a, b, ratio), sum(rows.Add, b, a, ratio))
	im := tr.Select(realLarger, sum(rows.Sub, b, a, ratio), tr.Apply(rows.Sub, tr.Apply(rows.Mul, b, ratio), a))
	re, im = tr.Apply(rows.Div, re, denominator), tr.Apply(rows.Div, im, denominator)
	// Go has further rules for when neither part is a number.
	tr.require(tr.Or(tr.equal(re, re), tr.equal(im, im)), notFinite)
	return complexOf(re, im)
}

// rect returns r·exp(iθ).
func (tr *tracer) rect(r, theta rows.Node) []value {
	return []value{complexOf(tr.Apply(rows.Mul, r, tr.Apply(rows.Cos, theta)), tr.Apply(rows.Mul, r, tr.Apply(rows.Sin, theta)))}
}

// complexFunction returns f, which is called at each point once for each part.
func complexFunction(f func(complex128) complex128) nativeFunction {
	realPart := rows.Binary(func(re, im float64) float64 { return real(f(complex(re, im))) })
	imagPart := rows.Binary(func(re, im float64) float64 { return imag(f(complex(re, im))) })
	return func(tr *tracer, args []value) []value {
		re, im := tr.complexParts(args[0])
		return []value{complexOf(tr.Apply(realPart, re, im), tr.Apply(imagPart, re, im))}
	}
}

// ofParts returns the function of one complex number that has a result for each of ops.
func ofParts(ops ...*rows.Op) nativeFunction {
	return func(tr *tracer, args []value) []value { return operations(ops...)(tr, as[*record](tr, args[0]).parts) }
}

func (l library) addComplex() {
	for _, f := range []func(complex128) complex128{
		cmplx.Acos, cmplx.Acosh, cmplx.Asin, cmplx.Asinh, cmplx.Atan, cmplx.Atanh, cmplx.Cos, cmplx.Cosh, cmplx.Cot,
		cmplx.Log, cmplx.Log10, cmplx.Sin, cmplx.Sinh, cmplx.Sqrt, cmplx.Tan, cmplx.Tanh,
	} {
		l.add(f, complexFunction(f))
	}
	modulus, phase := rows.Binary(math.Hypot), rows.Binary(func(re, im float64) float64 { return math.Atan2(im, re) })
	l.add(cmplx.Abs, ofParts(modulus))
	l.add(cmplx.Phase, ofParts(phase))
	l.add(cmplx.Polar, ofParts(modulus, phase))
	l.add(cmplx.IsNaN, ofParts(rows.Binary(func(re, im float64) float64 { return rows.Truth(cmplx.IsNaN(complex(re, im))) })))
	l.add(cmplx.IsInf, ofParts(rows.Binary(func(re, im float64) float64 { return rows.Truth(cmplx.IsInf(complex(re, im))) })))
	l.add(cmplx.Rect, func(tr *tracer, args []value) []value { return tr.rect(tr.number(args[0]), tr.number(args[1])) })
	l.add(cmplx.Conj, func(tr *tracer, args []value) []value {
		re, im := tr.complexParts(args[0])
		return []value{complexOf(re, tr.Apply(rows.Neg, im))}
	})
	l.add(cmplx.Exp, func(tr *tracer, args []value) []value {
		re, im := tr.complexParts(args[0])
		tr.require(tr.within(re, -math.MaxFloat64, math.MaxFloat64), notFinite)
		return tr.rect(tr.Apply(rows.Exp, re), im)
	})
	l.add(cmplx.Pow, func(tr *tracer, args []value) []value {
		re, im := tr.complexParts(args[1])
		if tr.Varies(re) || tr.Varies(im) {
			panic(tr.refuse("this complex exponent differs from point to point"))
		}
		exponent := complex(tr.Pin(re), tr.Pin(im))
		return complexFunction(func(z complex128) complex128 { return cmplx.Pow(z, exponent) })(tr, args)
	})
}
