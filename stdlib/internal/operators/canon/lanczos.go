package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// The iteration ends once doubling its length has moved the estimate by less than this share.
	// That must be small, since the estimate can linger between two eigenvalues that lie close.
	lanczosTolerance = 1e-4
	// The result is raised by lanczosMargin.
	lanczosMargin = 1.005
	// lanczosRounding is the share of ‖A + A*‖ that cannot be told from zero.
	lanczosRounding = 1e-12
	// The iteration takes between so many steps.
	leastLanczosSteps, mostLanczosSteps = 32, 1 << 14
)

// An abscissa finds the largest eigenvalue of A + A*, with the adjoint under P, by the
// iteration of Lanczos (J. Res. Natl. Bur. Stand. 45 (1950) 255–282). That is the
// fastest that the energy of any field can grow.
type abscissa struct {
	a, transpose *Matrix
	// These are the diagonals of P and of its inverse.
	weights, reciprocals []float64
	interrupted          func() bool
	// The last result, and the version of A that it is for.
	value   float64
	version int
}

func newAbscissa(o *form.Operator, like *Matrix, interrupted func() bool) (*abscissa, error) {
	a, err := New(o.Linear(), like.Components, like.clock.time, like.host)
	if err != nil {
		return nil, err
	}
	transpose, err := ForApplying(o.Transpose(), like.Components, like.clock.time, like.host)
	if err != nil {
		return nil, err
	}
	s := &abscissa{a: a, transpose: transpose, weights: o.Space().Weights(), interrupted: interrupted, version: -1}
	for _, w := range s.weights {
		s.reciprocals = append(s.reciprocals, 1/w)
	}
	return s, nil
}

// at returns the eigenvalue at the time and the state of another matrix, with its estimated error added, or 0 if that is greater.
func (s *abscissa) at(like *Matrix) (float64, error) {
	for _, m := range []*Matrix{s.a, s.transpose} {
		if err := m.follow(like); err != nil {
			return 0, err
		}
	}
	if s.version == s.a.Version {
		return s.value, nil
	}
	value, err := s.iterate()
	if err == nil {
		s.value, s.version = value, s.a.Version
	}
	return value, err
}

// symmetricPart sets out = (A + A*) x, where A* = P⁻¹ Aᵀ P.
func (s *abscissa) symmetricPart(out, x []float64, scratch [2][]float64) {
	n := len(s.weights)
	for start := 0; start < len(x); start += n {
		for p, w := range s.weights {
			scratch[0][start+p] = w * x[start+p]
		}
	}
	s.transpose.Apply(scratch[1], scratch[0])
	for start := 0; start < len(x); start += n {
		for p, w := range s.reciprocals {
			scratch[1][start+p] *= w
		}
	}
	s.a.Fused(out, 1, x, 0, 1, scratch[1])
}

// iterate relies on the estimate rising toward the eigenvalue at least as 1/steps²
// (Kuczyński and Woźniakowski, SIAM J. Matrix Anal. Appl. 13 (1992) 1094–1122).
// So what it gains in the second half of its steps exceeds its error.
func (s *abscissa) iterate() (float64, error) {
	vectors := columns(5, s.a.Len())
	previous, current, next := vectors[0], vectors[1], vectors[2]
	scratch := [2][]float64(vectors[3:])
	rounding := lanczosRounding * s.a.Rates().Bound
	var work vector.Work
	var diagonal, offDiagonal []float64

	s.a.Slab.Noise(next, 0)
	beta := vector.WeightedNorm(s.weights, next)
	for steps, nextCheck := 1, leastLanczosSteps; !s.interrupted(); steps++ {
		previous, current, next = current, next, previous
		work.Combine(current, vector.Times(1/beta, current))
		s.symmetricPart(next, current, scratch)
		alpha := vector.Inner(s.weights, next, current)
		work.Combine(next, vector.Times(1, next), vector.Times(-alpha, current), vector.Times(-beta, previous))
		beta = vector.WeightedNorm(s.weights, next)
		diagonal, offDiagonal = append(diagonal, alpha), append(offDiagonal, beta)

		exhausted := !(beta > rounding)
		if !exhausted && steps < nextCheck {
			continue
		}
		nextCheck += nextCheck / 4
		estimate := largestEigenvalue(diagonal, offDiagonal)
		gain := 0.0
		if !exhausted {
			gain = estimate - largestEigenvalue(diagonal[:steps/2], offDiagonal)
		}
		if estimate+gain <= rounding {
			return 0, nil
		}
		if gain <= lanczosTolerance*estimate+rounding || exhausted || steps >= mostLanczosSteps {
			return lanczosMargin*estimate + max(gain, rounding), nil
		}
	}
	return 0, host.ErrInterrupted
}

// largestEigenvalue returns that of a symmetric tridiagonal matrix T, by bisection: x lies above it if all the pivots of x − T
// are positive, by Sylvester's law of inertia. LAPACK's dsterf would take longer than the iteration.
func largestEigenvalue(diagonal, offDiagonal []float64) float64 {
	isAbove := func(x float64) bool {
		pivot := x - diagonal[0]
		for i := 1; i < len(diagonal) && pivot > 0; i++ {
			pivot = x - diagonal[i] - offDiagonal[i-1]*(offDiagonal[i-1]/pivot)
		}
		return pivot > 0
	}
	low := slices.Max(diagonal)
	high := low + 2*slices.Max(offDiagonal) // by Gershgorin's theorem
	const bits = 53
	for range bits {
		if middle := (low + high) / 2; isAbove(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
