//go:build !amd64 || noasm

package kernel

// Run does so many successive rows, of n points each, from point start.
func (r *Row) Run(start, n, rows int) { r.runGo(start, n, rows) }

// Combine sets dst to the sum of the terms in [from, to), and returns the sum
// of the squares of what it wrote. There is at least one term, and any may be dst.
func Combine(dst []float64, terms []Scaled, from, to int) float64 {
	return combineGo(dst, terms, from, to)
}

// Dot returns the sum of x[p]·y[p].
func Dot(x, y []float64) float64 { return dotGo(x, y) }

// Run does the sweep.
func (s *Sweep) Run() { s.runGo() }

// Transpose sets dst[j·dstStride + i] = src[i·srcStride + j] for i < rows, j < columns.
func Transpose(dst []float64, dstStride int, src []float64, srcStride, rows, columns int) {
	transposeGo(dst, dstStride, src, srcStride, rows, columns)
}

// Run computes the product.
func (m *Product[T]) Run() { m.runGo() }

// RunSteps does the steps, in order.
func RunSteps(slots []float64, steps []Step) { runStepsGo(slots, steps) }

// Narrow writes the slots with the given numbers to dst, with zero for denormals.
func Narrow(dst []float32, slots []float64, order []int32) { narrowGo(dst, slots, order) }

// Range returns the least and the greatest value of x, which has no NaN.
func Range(x []float64) (lo, hi float64) { return rangeGo(x) }
