package scatter

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const maxTerms = 10

// A basis is the monomials in so many coordinates, up to the degree 1 or 2.
type basis struct{ dims, degree int }

func (b basis) terms() int {
	if b.degree == 1 {
		return b.dims + 1
	}
	return (b.dims + 1) * (b.dims + 2) / 2
}

// at returns 1, x, y, x², xy, y², or their like.
func (b basis) at(x vector) (monomials [maxTerms]float64) {
	monomials[0] = 1
	n := 1 + copy(monomials[1:], x[:b.dims])
	for i := range b.dims {
		for j := range i + 1 {
			monomials[n] = x[i] * x[j]
			n++
		}
	}
	return monomials
}

// gram returns the Cholesky factor of Σ w m mᵀ over the points, for the monomials m, and its least pivot over its first.
// That is how far, as a root mean square, one monomial is from all combinations of those before it.
func (b basis) gram(points []vector, weight func(vector) float64) (factor blas64.Triangular, pivot float64) {
	n := b.terms()
	sums := make([]float64, n*n)
	for _, p := range points {
		m, w := b.at(p), weight(p)
		for i := range n {
			for j := i; j < n; j++ {
				sums[i*n+j] += w * m[i] * m[j]
			}
		}
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: sums})
	if !ok {
		return factor, 0
	}
	pivot = 1
	for i := range n {
		pivot = min(pivot, factor.Data[i*n+i]/factor.Data[0])
	}
	return factor, pivot
}

func evenly(vector) float64 { return 1 }

// byDistance has fallen to 1% at the distance 1, and then falls faster than the error of a quadratic grows.
func byDistance(p vector) float64 {
	s := 1 + 4*p.dot(p)
	return 1 / (s * s * s)
}

const (
	// singular is the pivot below which rounding would spoil a fit.
	singular = 1e-5
	// maxGain is the most by which a fit may magnify errors in the values: its Lebesgue constant.
	maxGain = 3
)

// stencil returns the c for which Σ cᵢ fᵢ is the value at the origin of the polynomial that fits the fᵢ at the points,
// by weighted least squares. It returns nil if the points do not determine that value well.
func (b basis) stencil(points []vector) []float64 {
	factor, pivot := b.gram(points, byDistance)
	if pivot < singular {
		return nil
	}
	row := make([]float64, b.terms()) // the first of the inverse
	row[0] = 1
	lapack64.Potrs(factor, blas64.General{Rows: len(row), Cols: 1, Stride: 1, Data: row})
	c := make([]float64, len(points))
	gain := 0.0
	for i, p := range points {
		m := b.at(p)
		for k := range row {
			c[i] += row[k] * m[k]
		}
		c[i] *= byDistance(p)
		gain += math.Abs(c[i])
	}
	if gain > maxGain {
		return nil
	}
	return c
}
