package arnoldi

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

var errDense = errors.New("the dense eigenvalue problem did not converge")

// A ritz is an eigenpair of the small matrix.
type ritz struct {
	Pair
	merit float64
	// weights give its vector in the basis.
	weights []complex128
}

// ritzPairs returns those in the upper half plane, the best first.
func (it *Iteration) ritzPairs() (values []ritz, err error) {
	k := it.size()
	var eigen mat.Eigen
	if !eigen.Factorize(it.h.Slice(0, k, 0, k), mat.EigenBoth) {
		return nil, errDense
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	for j, value := range eigen.Values(nil) {
		if imag(value) < 0 {
			continue
		}
		r := ritz{weights: make([]complex128, k)}
		var alignment, share complex128
		for i := range k {
			r.weights[i] = right.At(i, j)
			alignment += cmplx.Conj(left.At(i, j)) * r.weights[i]
			share += cmplx.Conj(left.At(i, j)) * complex(it.start[i], 0)
		}
		r.Value = value
		r.Residual = cmplx.Abs(it.remainder(r.weights))
		r.Condition = 1 / max(cmplx.Abs(alignment), rounding*rounding)
		r.Share = cmplx.Abs(share) * r.Condition
		if imag(value) != 0 {
			r.Share *= math.Sqrt2 // The conjugate holds as much.
		}
		r.merit = math.Inf(-1)
		if value != 0 {
			r.merit = it.problem.Merit(r.Pair)
		}
		values = append(values, r)
	}
	slices.SortStableFunc(values, func(a, b ritz) int { return cmp.Compare(b.merit, a.merit) })
	return values, nil
}

// remainder returns the ρ in Mx − μx = ρ·basis[k], for the Ritz vector x with these weights.
func (it *Iteration) remainder(weights []complex128) complex128 {
	k := it.size()
	return complex(it.h.At(k, k-1), 0) * weights[k-1]
}

// withVectors returns the pairs, each with Mx/μ for its vector.
func (it *Iteration) withVectors(values []ritz) (pairs []Pair) {
	for _, r := range values {
		var re, im []float64
		for _, w := range append(r.weights, it.remainder(r.weights)/r.Value) {
			re, im = append(re, real(w)), append(im, imag(w))
		}
		r.Real, r.Imag = it.expand(re), it.expand(im)
		pairs = append(pairs, r.Pair)
	}
	return pairs
}

// restart shrinks the basis to the Schur vectors of the best values, about keep in number.
// Unlike eigenvectors, those span an invariant subspace accurately however far M is from normal.
func (it *Iteration) restart(values []ritz, keep int) error {
	k := it.size()
	t, z, err := schur(it.h.Slice(0, k, 0, k))
	if err != nil {
		return err
	}
	wanted := 0
	for dimension := 0; dimension < keep; wanted++ {
		dimension++
		if imag(values[wanted].Value) != 0 {
			dimension++
		}
	}
	keep = moveToTop(t, z, keep+1, func(value complex128) bool { return nearest(values, value) < wanted })

	h := mat.NewDense(keep+1, keep, nil)
	h.Copy(t.Slice(0, keep, 0, keep))
	var basis [][]float64
	var start []float64
	for j := range keep {
		h.Set(keep, j, it.h.At(k, k-1)*z.At(k-1, j))
		basis = append(basis, it.expand(mat.Col(nil, j, z)))
		start = append(start, mat.Dot(z.ColView(j), mat.NewVecDense(k, it.start[:k])))
	}
	it.h, it.basis, it.start = h, append(basis, it.basis[k]), append(start, 0)
	return nil
}

// nearest returns the index of the Ritz value that is nearest to the given one.
func nearest(values []ritz, value complex128) (index int) {
	for i, r := range values {
		if cmplx.Abs(r.Value-value) < cmplx.Abs(values[index].Value-value) {
			index = i
		}
	}
	return index
}

// schur returns the real Schur form a = Z T Zᵀ.
func schur(a mat.Matrix) (t, z *mat.Dense, err error) {
	var impl gonum.Implementation
	t = mat.DenseCopyOf(a)
	n, _ := t.Dims()
	tau, work := make([]float64, n-1), make([]float64, n*n)
	impl.Dgehrd(n, 0, n-1, t.RawMatrix().Data, n, tau, work, len(work))
	z = mat.DenseCopyOf(t)
	impl.Dorghr(n, 0, n-1, z.RawMatrix().Data, n, tau, work, len(work))
	for i := 2; i < n; i++ {
		clear(t.RawRowView(i)[:i-1])
	}
	re, im := make([]float64, n), make([]float64, n)
	unconverged := impl.Dhseqr(lapack.EigenvaluesAndSchur, lapack.SchurOrig, n, 0, n-1,
		t.RawMatrix().Data, n, re, im, z.RawMatrix().Data, n, work, len(work))
	if unconverged > 0 {
		return nil, nil, errDense
	}
	return t, z, nil
}

// moveToTop reorders a Schur form so that the wanted eigenvalues come first, and
// returns how many rows they fill. It stops once that is limit.
func moveToTop(t, z *mat.Dense, limit int, wanted func(complex128) bool) (top int) {
	n, _ := t.Dims()
	var impl gonum.Implementation
	work := make([]float64, n)
	isPair := func(i int) bool { return i+1 < n && t.At(i+1, i) != 0 }
	for i := 0; i < n && top < limit; {
		rows, value := 1, complex(t.At(i, i), 0)
		if isPair(i) {
			rows = 2
			value += complex(0, math.Sqrt(math.Abs(t.At(i, i+1)*t.At(i+1, i))))
		}
		if wanted(value) {
			// Blocks that are too close to swap stay as they are, and then either will do.
			impl.Dtrexc(lapack.UpdateSchur, n, t.RawMatrix().Data, n, z.RawMatrix().Data, n, i, top, work)
			top += rows
		}
		i += rows
	}
	top = max(top, 1)
	if isPair(top - 1) {
		top++
	}
	return top
}
