package kernel

import "math"

// A Scaled is a vector times a factor.
type Scaled struct {
	Factor float64
	Values []float64
}

func combineGo(dst []float64, terms []Scaled, from, to int) (squares float64) {
	for p := from; p < to; p++ {
		s := 0.0
		for i := range terms {
			s += terms[i].Factor * terms[i].Values[p]
		}
		dst[p] = s
		squares += s * s
	}
	return squares
}

func dotGo(x, y []float64) (sum float64) {
	for p, v := range x {
		sum += v * y[p]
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
