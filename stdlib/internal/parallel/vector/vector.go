// Package vector does arithmetic on whole grid functions. Every sum over the
// grid is made here, in an order that does not depend on the number of threads.
package vector

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
)

// piece is the number of values in each partial sum.
const piece = 4096

// A Term is a vector times a factor.
type Term = kernel.Scaled

// Times returns the term factor·values.
func Times(factor float64, values []float64) Term { return Term{Factor: factor, Values: values} }

// A Work holds what the operations need, so that they stop allocating after
// the first calls. The zero value is ready; one goroutine uses it at a time.
type Work struct {
	x       []float64
	terms   []Term
	others  [][]float64
	partial []float64

	combine, dots func(thread, i int)
}

// run calls body on each piece of x, with room for so many sums from each.
func (w *Work) run(x []float64, sums int, body func(thread, i int)) {
	pieces := (len(x) + piece - 1) / piece
	w.x, w.partial = x, slices.Grow(w.partial[:0], pieces*sums)[:pieces*sums]
	team.For(team.Size(len(x)), pieces, body)
}

// Combine sets dst to the sum of the terms, any of which may be dst itself.
func (w *Work) Combine(dst []float64, terms ...Term) {
	if w.combine == nil {
		w.combine = func(_, i int) {
			w.partial[i] = kernel.Combine(w.x, w.terms, i*piece, min(len(w.x), (i+1)*piece))
		}
	}
	w.terms = append(w.terms[:0], terms...)
	w.run(dst, 1, w.combine)
}

// CombineNorm is Combine, and returns the norm of the result at no extra cost.
func (w *Work) CombineNorm(dst []float64, terms ...Term) float64 {
	w.Combine(dst, terms...)
	var squares [1]float64
	w.add(squares[:])
	return root(squares[0], dst)
}

// Dots sets out[k] to the inner product of x with others[k].
func (w *Work) Dots(out, x []float64, others ...[]float64) {
	if w.dots == nil {
		w.dots = func(_, i int) {
			x := w.x[i*piece : min(len(w.x), (i+1)*piece)]
			for k, y := range w.others {
				w.partial[i*len(w.others)+k] = kernel.Dot(x, y[i*piece:])
			}
		}
	}
	w.others = append(w.others[:0], others...)
	w.run(x, len(others), w.dots)
	w.add(out[:len(others)])
}

// add totals the partial sums.
func (w *Work) add(out []float64) {
	clear(out)
	for i := 0; i < len(w.partial); i += len(out) {
		for k := range out {
			out[k] += w.partial[i+k]
		}
	}
	ranks.SumAll(out)
}

// Dot returns the inner product of x and y.
func (w *Work) Dot(x, y []float64) float64 {
	var out [1]float64
	w.Dots(out[:], x, y)
	return out[0]
}

// Norm returns the square root of the sum of squares, without overflow or underflow.
func (w *Work) Norm(x []float64) float64 { return root(w.Dot(x, x), x) }

// Norm is [Work.Norm] for occasional use.
func Norm(x []float64) float64 { return new(Work).Norm(x) }

// Total returns the sum over all processes of what each has summed over its own points.
func Total(own float64) float64 { return ranks.Sum(own) }

// Totals is Total for several sums, which it replaces.
func Totals(own []float64) { ranks.SumAll(own) }

// inRange reports whether a sum of squares is clear of underflow and overflow.
func inRange(squares float64) bool { return squares > 1e-280 && squares < 1e280 }

// root returns the norm of x from the sum of its squares, if that is in range.
func root(squares float64, x []float64) float64 {
	if inRange(squares) || math.IsNaN(squares) {
		return math.Sqrt(squares)
	}
	largest := MaxAbs(x)
	if largest == 0 || math.IsInf(largest, 0) {
		return largest
	}
	squares = 0
	for _, v := range x {
		squares += (v / largest) * (v / largest)
	}
	return largest * math.Sqrt(ranks.Sum(squares))
}

// Range returns the least and the greatest value of x, which has no NaN.
func Range(x []float64) (lo, hi float64) {
	lo, hi = kernel.Range(x)
	return -ranks.Max(-lo), ranks.Max(hi)
}

// MaxAbs returns the largest magnitude in x, which has no NaN.
func MaxAbs(x []float64) float64 {
	lo, hi := kernel.Range(x)
	return ranks.Max(max(0, -lo, hi))
}
