// Package arnoldi finds a few eigenvalues of a real linear map M, by Arnoldi's iteration
// with the Krylov–Schur restarts of Stewart, SIAM J. Matrix Anal. Appl. 23 (2001) 601–614.
package arnoldi

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A Pair is an approximate eigenvalue μ and its eigenvector x. Of two conjugate
// pairs only the one in the upper half plane is given.
type Pair struct {
	Value complex128
	// Residual is ‖Mx − μx‖, for ‖x‖ = 1.
	Residual float64
	// Condition is that of μ as an eigenvalue of M within the Krylov space: 1/|y*x|, with y
	// the unit left eigenvector. The error of μ is about Condition times Residual.
	Condition float64
	// Share is the size of x's term when the unit start vector is written as a sum of eigenvectors.
	Share float64
	// Real and Imag are the parts of Mx/μ, which is free of what M damps.
	Real, Imag []float64
}

// A Problem is a map, and what is wanted of it.
type Problem struct {
	// Apply returns a new vector, the image of x.
	Apply func(x []float64) ([]float64, error)
	Start []float64
	// Merit orders the pairs, the greatest first. It is not shown their vectors.
	// A pair whose merit is −∞ is never returned.
	Merit func(Pair) float64
	// Tolerance returns the residual that a well-conditioned pair with this value may have.
	Tolerance func(value complex128) float64
	// Basis is how many vectors to hold before a restart, besides those for each wanted pair.
	Basis int
	// Stride is how many times to apply M between two looks at the pairs.
	Stride int
	// Progress, if not nil, learns the worst ratio of a residual to its tolerance.
	Progress func(excess float64)
}

const (
	// vectorsPerPair is how much the basis grows with each wanted pair.
	vectorsPerPair = 6
	// rounding is the share of ‖M‖ below which no residual means anything.
	rounding = 1e-14
	// breakdown is the share of a new vector that counts as nothing.
	breakdown = 1e-13
	// A pair whose condition exceeds benignCondition must have a residual smaller in proportion.
	benignCondition = 10
	// A long basis is looked at only when it has grown by one part in lookShare.
	lookShare = 16
)

// Vectors returns how many vectors a search for count pairs holds at most, with the given Basis.
func Vectors(basis, count int) int { return (basis+vectorsPerPair*count)*3/2 + 2*count + 2 }

// An Iteration keeps M·basis[:k] = basis[:k+1]·h, with an orthonormal basis of k + 1 vectors.
type Iteration struct {
	// Applications counts those of M so far.
	Applications int
	// Exhausted tells that the start vector reaches no further eigenvalue.
	Exhausted bool

	problem Problem
	basis   [][]float64
	h       *mat.Dense
	start   []float64 // the projection of the start vector, in the basis
	work    vector.Work
}

// New begins an iteration.
func New(p Problem) *Iteration {
	it := &Iteration{problem: p, basis: [][]float64{slices.Clone(p.Start)}, start: []float64{1}}
	it.work.Combine(it.basis[0], vector.Times(1/vector.Norm(p.Start), p.Start))
	return it
}

// Converge iterates until the count best pairs meet their tolerance, and returns them, the best first.
// It stops no sooner than at least Applications, and gives up at most. There are fewer pairs
// than count if the iteration is Exhausted. A later call goes on where this one ended.
func (it *Iteration) Converge(count, least, most int) (pairs []Pair, converged bool, err error) {
	size := it.problem.Basis + vectorsPerPair*count
	for {
		if it.h != nil {
			values, err := it.ritzPairs()
			if err != nil {
				return nil, false, err
			}
			wanted := best(values, count)
			met := it.meetTolerance(wanted) && len(wanted) == count
			converged = it.Exhausted || met && it.Applications >= least
			if converged || it.Applications >= most {
				return it.withVectors(wanted), converged, nil
			}
			if it.size() >= size {
				if err := it.restart(values, size/2); err != nil {
					return nil, false, err
				}
			}
		}
		stride := max(1, it.problem.Stride, it.size()/lookShare, least-it.Applications)
		for range min(stride, size-it.size()) {
			if err := it.extend(); err != nil {
				return nil, false, err
			}
		}
	}
}

// size returns k, the dimension of the Krylov space.
func (it *Iteration) size() int { return len(it.basis) - 1 }

// best returns the first count of the pairs that have any merit.
func best(values []ritz, count int) []ritz {
	n := 0
	for n < min(count, len(values)) && !math.IsInf(values[n].merit, -1) {
		n++
	}
	return values[:n]
}

// meetTolerance reports whether all the pairs are accurate enough, or as accurate as rounding allows.
func (it *Iteration) meetTolerance(wanted []ritz) bool {
	floor := rounding * mat.Norm(it.h, 1)
	excess := 0.0
	for _, r := range wanted {
		allowed := it.problem.Tolerance(r.Value) / max(1, r.Condition/benignCondition)
		excess = max(excess, r.Residual/max(allowed, floor))
	}
	if it.problem.Progress != nil {
		it.problem.Progress(excess)
	}
	return excess <= 1
}

// extend adds the image of the last vector to the basis, unless the iteration is exhausted.
func (it *Iteration) extend() error {
	if it.Exhausted {
		return nil
	}
	k := it.size()
	w, err := it.problem.Apply(it.basis[k])
	if err != nil {
		return err
	}
	it.Applications++
	before := it.work.Norm(w)
	if math.IsNaN(before) || math.IsInf(before, 0) {
		return errors.New("the field has overflowed")
	}

	h := mat.NewDense(k+2, k+1, nil)
	if k > 0 {
		h.Copy(it.h)
	}
	products, rest := make([]float64, k+1), 0.0
	for range 2 { // Twice is enough for Gram–Schmidt.
		it.work.Dots(products, w, it.basis...)
		terms := []vector.Term{vector.Times(1, w)}
		for j, v := range products {
			h.Set(j, k, h.At(j, k)+v)
			terms = append(terms, vector.Times(-v, it.basis[j]))
		}
		rest = it.work.CombineNorm(w, terms...)
	}
	it.Exhausted = rest <= breakdown*before
	if !it.Exhausted {
		h.Set(k+1, k, rest)
		it.work.Combine(w, vector.Times(1/rest, w))
	}
	it.h, it.basis, it.start = h, append(it.basis, w), append(it.start, 0)
	return nil
}

// expand returns the combination of the basis with the given weights.
func (it *Iteration) expand(weights []float64) []float64 {
	terms := make([]vector.Term, len(weights))
	for j, w := range weights {
		terms[j] = vector.Times(w, it.basis[j])
	}
	x := make([]float64, len(it.basis[0]))
	it.work.Combine(x, terms...)
	return x
}
