//go:build !noasm

package kernel

import "github.com/alfven-go/alfven/stdlib/internal/machine/simd"

// chunk is the number of values that the vector loops take at a time.
const chunk = 16

// Run does so many successive rows, of n points each, from point start.
func (r *Row) Run(start, n, rows int) {
	if !simd.AVX2 || n < BlockSize {
		r.runGo(start, n, rows)
		return
	}
	switch from, to := r.span(start, n, rows); {
	case simd.AVX512 && to-from >= 32:
		span32AVX512(&r.Out, from, to)
	case to-from >= 16:
		span16AVX2(&r.Out, from, to)
	case to-from >= MinSpan:
		span8AVX2(&r.Out, from, to)
	}
	for i := 0; i < rows; {
		if rows < Bundle || i == rows-1 {
			blocks1AVX2(&r.Out, start+i*n, n)
			i++
		} else {
			blocks4AVX2(&r.Out, start+min(i, rows-Bundle)*n, n)
			i += Bundle
		}
	}
}

// Combine sets dst to the sum of the terms in [from, to), and returns the sum
// of the squares of what it wrote. There is at least one term, and any may be dst.
func Combine(dst []float64, terms []Scaled, from, to int) (squares float64) {
	if whole := from + (to-from)/chunk*chunk; simd.AVX2 && whole > from {
		squares, from = combineAVX2(dst, &terms[0].Factor, len(terms), from, whole), whole
	}
	return squares + combineGo(dst, terms, from, to)
}

// Dot returns the sum of x[p]·y[p].
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	if whole := len(x) / chunk * chunk; simd.AVX2 && whole > 0 {
		sum, x, y = dotAVX2(x[:whole], y), x[whole:], y[whole:]
	}
	return sum + dotGo(x, y)
}

type byComponents [MaxComponents]func(*[]float64)

var (
	sweepsAVX2    = byComponents{sweep1AVX2, sweep2AVX2, sweep3AVX2}
	sweepsAVX512  = byComponents{sweep1AVX512, sweep2AVX512, sweep3AVX512}
	singlesAVX2   = byComponents{productSingle1AVX2, productSingle2AVX2, productSingle3AVX2}
	singlesAVX512 = byComponents{productSingle1AVX512, productSingle2AVX512, productSingle3AVX512}
	doublesAVX2   = byComponents{productDouble1AVX2, productDouble2AVX2, productDouble3AVX2}
	doublesAVX512 = byComponents{productDouble1AVX512, productDouble2AVX512, productDouble3AVX512}
)

// Run does the sweep. The vector forms flush denormal results to zero.
func (s *Sweep) Run() {
	switch {
	case simd.AVX512:
		sweepsAVX512[s.Components-1](&s.Dst)
	case simd.AVX2:
		sweepsAVX2[s.Components-1](&s.Dst)
	default:
		s.runGo()
	}
}

// Transpose sets dst[j·dstStride + i] = src[i·srcStride + j] for i < rows, j < columns.
func Transpose(dst []float64, dstStride int, src []float64, srcStride, rows, columns int) {
	r, c := rows&^3, columns&^3
	if !simd.AVX2 || r == 0 || c == 0 {
		transposeGo(dst, dstStride, src, srcStride, rows, columns)
		return
	}
	transposeAVX2(dst, dstStride, src, srcStride, r, c)
	if r < rows {
		transposeGo(dst[r:], dstStride, src[r*srcStride:], srcStride, rows-r, columns)
	}
	if c < columns {
		transposeGo(dst[c*dstStride:], dstStride, src[c:], srcStride, r, columns-c)
	}
}

// Run computes the product.
func (m *Product[T]) Run() {
	_, single := any(m).(*Product[float32])
	switch {
	case !simd.AVX2:
		m.runGo()
	case single && simd.AVX512:
		singlesAVX512[m.Components-1](&m.Y)
	case single:
		singlesAVX2[m.Components-1](&m.Y)
	case simd.AVX512:
		doublesAVX512[m.Components-1](&m.Y)
	default:
		doublesAVX2[m.Components-1](&m.Y)
	}
}

// RunSteps does the steps, in order.
func RunSteps(slots []float64, steps []Step) {
	if simd.AVX2 && len(steps) > 0 {
		stepsAVX2(slots, (*int32)(&steps[0].op), len(steps))
	} else {
		runStepsGo(slots, steps)
	}
}

// Narrow writes the slots with the given numbers to dst, with zero for denormals.
func Narrow(dst []float32, slots []float64, order []int32) {
	if simd.AVX2 {
		narrowAVX2(dst, slots, order)
	} else {
		narrowGo(dst, slots, order)
	}
}

// Range returns the least and the greatest value of x, which has no NaN.
func Range(x []float64) (lo, hi float64) {
	whole := len(x) / chunk * chunk
	if !simd.AVX2 || whole == 0 {
		return rangeGo(x)
	}
	var lanes [8]float64
	rangeAVX2(x[:whole], &lanes)
	lo, hi = rangeGo(x[whole:])
	least, greatest := rangeGo(lanes[:])
	return min(lo, least), max(hi, greatest)
}
