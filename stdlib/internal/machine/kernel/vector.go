package kernel

import "math"

// A Scaled is a vector times a factor.
type Scaled struct {
	Factor float64
	Values []float64
}

// combineGo takes as many terms in a pass as stay in registers. Further ones it first sums, piece by piece, in a buffer.
func combineGo(dst []float64, terms []Scaled, from, to int) (squares float64) {
	if from == to {
		return 0
	}
	if len(terms) <= termsInAPass {
		return combinePass(dst[from:to], terms, from)
	}
	var buffer [256]float64
	for p := from; p < to; p += len(buffer) {
		sum := buffer[:min(len(buffer), to-p)]
		combinePass(sum, terms[:termsInAPass], p)
		for rest := terms[termsInAPass:]; len(rest) > 0; {
			pass, count := [termsInAPass]Scaled{{1, sum}}, 1
			for ; count < termsInAPass && len(rest) > 0; count, rest = count+1, rest[1:] {
				pass[count] = Scaled{rest[0].Factor, rest[0].Values[p:]}
			}
			if len(rest) > 0 {
				combinePass(sum, pass[:count], 0)
			} else {
				squares += combinePass(dst[p:][:len(sum)], pass[:count], 0)
			}
		}
	}
	return squares
}

const termsInAPass = 4

// combinePass sets out to the sum of up to termsInAPass terms, from value p on, and returns the sum of its squares.
func combinePass(out []float64, terms []Scaled, p int) (squares float64) {
	term := func(k int) (float64, []float64) { return terms[k].Factor, terms[k].Values[p:][:len(out)] }
	f0, x0 := term(0)
	switch len(terms) {
	case 1:
		for i := range out {
			out[i] = f0 * x0[i]
			squares += out[i] * out[i]
		}
	case 2:
		f1, x1 := term(1)
		for i := range out {
			out[i] = f0*x0[i] + f1*x1[i]
			squares += out[i] * out[i]
		}
	case 3:
		f1, x1 := term(1)
		f2, x2 := term(2)
		for i := range out {
			out[i] = f0*x0[i] + f1*x1[i] + f2*x2[i]
			squares += out[i] * out[i]
		}
	default:
		f1, x1 := term(1)
		f2, x2 := term(2)
		f3, x3 := term(3)
		for i := range out {
			out[i] = f0*x0[i] + f1*x1[i] + f2*x2[i] + f3*x3[i]
			squares += out[i] * out[i]
		}
	}
	return squares
}

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	var partial quad
	p := 0
	for ; p < len(x)-3; p += 4 {
		partial = partial.plus(quad{x[p] * y[p], x[p+1] * y[p+1], x[p+2] * y[p+2], x[p+3] * y[p+3]})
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
