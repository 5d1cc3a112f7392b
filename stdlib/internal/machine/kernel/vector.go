package kernel

import "math"

// A Scaled is a vector times a factor.
type Scaled struct {
	Factor float64
	Values []float64
}

func combineGo(dst []float64, terms []Scaled, from, to int) float64 {
	var partial quad
	p := from
	for ; p+8 <= to; p += 8 {
		var left, right quad
		for i := range terms {
			x, f := eight(terms[i].Values, p), terms[i].Factor
			left, right = left.plus(load(x[:4]).scale(f)), right.plus(load(x[4:]).scale(f))
		}
		out := eight(dst, p)
		left.store(out[:4])
		right.store(out[4:])
		partial = partial.plus(left.times(left)).plus(right.times(right))
	}
	squares := partial.sum()
	for ; p < to; p++ {
		s := 0.0
		for i := range terms {
			s += terms[i].Factor * terms[i].Values[p]
		}
		dst[p] = s
		squares += s * s
	}
	return squares
}

func dotGo(x, y []float64) float64 {
	var partial quad
	p := 0
	for ; p+4 <= len(x); p += 4 {
		partial = partial.plus(load(four(x, p)[:]).times(load(four(y, p)[:])))
	}
	sum := partial.sum()
	for ; p < len(x); p++ {
		sum += x[p] * y[p]
	}
	return sum
}

func rangeGo(x []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return lo, hi
}
