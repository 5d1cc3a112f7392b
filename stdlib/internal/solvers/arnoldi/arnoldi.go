// Package arnoldi finds the eigenvalues of largest magnitude of a real linear
// map, by Arnoldi's iteration with thick restarts.
package arnoldi

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A Pair is an eigenvalue and its eigenvector. Of two conjugate pairs only the
// one in the upper half plane is given.
type Pair struct {
	Value      complex128
	Real, Imag []float64
}

// A Problem is a map, and what is wanted of it.
type Problem struct {
	// Apply returns a new vector, the image of x.
	Apply func(x []float64) ([]float64, error)
	Start []float64
	Count int
	// Tolerance bounds ‖Ax − μx‖/(|μ|‖x‖).
	Tolerance float64
	// Progress learns the worst such residual so far.
	Progress func(residual float64)
}

// maxRestarts bounds the work on a spectrum that has no gap to find.
const maxRestarts = 20

// Vectors returns how many vectors a search for count pairs holds at most.
func Vectors(count int) int { return basisSize(count)*3/2 + 2*count + 2 }

func basisSize(count int) int { return 26 + 6*count }

// A ritz is an eigenvalue of the small matrix, with its vector.
type ritz struct {
	value      complex128
	real, imag []float64
	residual   float64
}

// An iteration keeps A·basis[:k] = basis[:k+1]·h[:k+1, :k], with k = len(basis) − 1.
type iteration struct {
	basis [][]float64
	h     *mat.Dense
	work  vector.Work
}

// Solve returns the leading pairs, the largest first. There are fewer than
// Count only if the start vector reaches no more.
func (p Problem) Solve() ([]Pair, error) {
	size := basisSize(p.Count)
	it := &iteration{basis: [][]float64{slices.Clone(p.Start)}, h: mat.NewDense(size+1, size, nil)}
	it.work.Combine(it.basis[0], vector.Times(1/vector.Norm(p.Start), p.Start))
	for restarts := 0; ; {
		w, err := p.Apply(it.basis[len(it.basis)-1])
		if err != nil {
			return nil, err
		}
		exhausted := it.extend(w)
		values, err := it.ritzValues()
		if err != nil {
			return nil, err
		}
		wanted, worst := values[:min(p.Count, len(values))], 0.0
		for _, r := range wanted {
			worst = max(worst, r.residual/cmplx.Abs(r.value))
		}
		p.Progress(worst)
		if exhausted || worst <= p.Tolerance && len(wanted) == p.Count {
			pairs := make([]Pair, len(wanted))
			for i, r := range wanted {
				pairs[i] = Pair{r.value, it.expand(r.real), it.expand(r.imag)}
			}
			return pairs, nil
		}
		if len(it.basis) <= size {
			continue
		}
		if restarts++; restarts > maxRestarts {
			return nil, fmt.Errorf("the eigenvalues did not converge: the residual is still %.2g", worst)
		}
		it.restart(values, size/2)
	}
}

// extend adds w to the basis, and reports whether nothing new was left of it.
func (it *iteration) extend(w []float64) (exhausted bool) {
	k, before := len(it.basis)-1, it.work.Norm(w)
	products, rest := make([]float64, k+1), 0.0
	for range 2 { // Twice is enough for Gram–Schmidt.
		it.work.Dots(products, w, it.basis...)
		terms := []vector.Term{vector.Times(1, w)}
		for j, v := range products {
			it.h.Set(j, k, it.h.At(j, k)+v)
			terms = append(terms, vector.Times(-v, it.basis[j]))
		}
		rest = it.work.CombineNorm(w, terms...)
	}
	it.h.Set(k+1, k, rest)
	if exhausted = rest <= 1e-12*before; !exhausted {
		it.work.Combine(w, vector.Times(1/rest, w))
	}
	it.basis = append(it.basis, w)
	return exhausted
}

func (it *iteration) ritzValues() (values []ritz, err error) {
	k := len(it.basis) - 1
	var eigen mat.Eigen
	if !eigen.Factorize(it.h.Slice(0, k, 0, k), mat.EigenRight) {
		return nil, errors.New("the dense eigenvalue problem did not converge")
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	for j, value := range eigen.Values(nil) {
		if imag(value) < 0 {
			continue
		}
		r := ritz{value: value, real: make([]float64, k), imag: make([]float64, k)}
		for i := range k {
			r.real[i], r.imag[i] = real(vectors.At(i, j)), imag(vectors.At(i, j))
		}
		r.residual = math.Abs(it.h.At(k, k-1)) * cmplx.Abs(vectors.At(k-1, j))
		values = append(values, r)
	}
	slices.SortStableFunc(values, func(a, b ritz) int { return cmp.Compare(cmplx.Abs(b.value), cmplx.Abs(a.value)) })
	return values, nil
}

// expand returns the combination of the basis with the given weights.
func (it *iteration) expand(weights []float64) []float64 {
	terms := make([]vector.Term, len(weights))
	for j, w := range weights {
		terms[j] = vector.Times(w, it.basis[j])
	}
	x := make([]float64, len(it.basis[0]))
	it.work.Combine(x, terms...)
	return x
}

// restart shrinks the basis to the span of about keep leading Ritz vectors.
func (it *iteration) restart(values []ritz, keep int) {
	k := len(it.basis) - 1
	var span []float64
	for _, r := range values {
		if len(span) >= keep*k {
			break
		}
		if span = append(span, r.real...); imag(r.value) != 0 {
			span = append(span, r.imag...)
		}
	}
	keep = len(span) / k
	var qr mat.QR
	var full, image, small mat.Dense
	qr.Factorize(mat.NewDense(keep, k, span).T())
	qr.QTo(&full)
	q := full.Slice(0, k, 0, keep)
	image.Mul(it.h.Slice(0, k+1, 0, k), q)
	small.Mul(q.T(), image.Slice(0, k, 0, keep))

	var basis [][]float64
	for j := range keep {
		basis = append(basis, it.expand(mat.Col(nil, j, q)))
	}
	it.basis = append(basis, it.basis[k])
	it.h.Zero()
	it.h.Copy(&small)
	copy(it.h.RawRowView(keep), image.RawRowView(k))
}
