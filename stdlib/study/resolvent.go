package study

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// A resolvent is the transform (I − A/σ)⁻¹ of a steady equation, with μ = σ/(σ − λ).
//
// It takes the line through the leading λ to a circle that holds all the rest of the spectrum. So the
// leading mode is an outer eigenvalue of M, which Arnoldi's iteration finds, though it need not be the
// largest. See Meerbergen and Roose, IMA J. Numer. Anal. 16 (1996) 297–346.
type resolvent struct {
	*equation
	solver *linear.Resolvent
	shift  float64
	// approaching tells that the shift has been moved toward a cluster.
	approaching bool
}

const (
	// usualSolves is about how many a search takes.
	usualSolves = 150
	// Nanoseconds: to orthogonalise one unknown of a new vector, and for all the dense eigenvalue problems.
	orthogonalisationTime, denseTime = 40, 5e7
	// A shift that is moved toward a cluster comes approach times nearer.
	approach = 20
)

func newResolvent(e *equation) (*resolvent, error) {
	solver, err := linear.NewResolvent(e.matrix, usualSolves, e.task.Interrupted)
	return &resolvent{equation: e, solver: solver}, err
}

// time returns the nanoseconds that a search for so many modes should take.
func (r *resolvent) time(count int) float64 {
	solves := usualSolves + applicationsPerMode*count
	return r.solver.Time(solves) + orthogonalisationTime*float64(solves*r.matrix.Len()) + denseTime
}

// prepare puts the shift at the geometric mean of the slowest decay and the highest frequency. A mode of
// frequency ω ≫ σ emerges in about √(ω/σ) iterations, and modes a gap g ≪ σ apart separate in about √(σ/g).
func (r *resolvent) prepare() ([]float64, error) {
	rates := r.matrix.Rates()
	slowest := diffusionRate(r.matrix)
	highest := max(slowest, rates.TotalTransport()+rates.Pointwise)
	r.shift = math.Sqrt(slowest) * math.Sqrt(highest)
	return r.noise(), nil
}

func (r *resolvent) apply(x []float64, restricted bool) error {
	if err := r.solver.Solve(x, slices.Clone(x), 1/r.shift); err != nil {
		return err
	}
	if restricted && r.restrict != nil {
		return r.restrict(x)
	}
	return nil
}

func (r *resolvent) exponent(mu complex128) complex128 { return complex(r.shift, 0) * (1 - 1/mu) }

func (r *resolvent) merit(mu complex128) float64 {
	const margin = 2 // for a Ritz value that is still on its way
	lambda := r.exponent(mu)
	if !(cmplx.Abs(lambda) <= margin*r.matrix.Rates().Bound) {
		return math.Inf(-1)
	}
	return real(lambda)
}

// allowance follows from ‖Ay − λy‖ = |σ|·‖Mx − μx‖/|μ|², for y = Mx/μ.
func (r *resolvent) allowance(mu complex128) float64 {
	size := cmplx.Abs(mu)
	return r.unit(r.exponent(mu)) * size * size / math.Abs(r.shift)
}

// adapt keeps the shift well to the right of the spectrum, unless
// it is too far from a cluster of slowly turning modes to tell them apart.
func (r *resolvent) adapt(pairs []eigenpair, state progress) (bool, error) {
	if len(pairs) == 0 {
		return false, nil
	}
	first, last := pairs[0].exponent, pairs[len(pairs)-1].exponent
	if !r.approaching && real(first) > r.shift/2 && r.shift < r.matrix.Rates().Bound {
		r.shift = min(3*real(first), approach*r.shift)
		return true, nil
	}
	distance := (r.shift - real(first)) / approach
	if state != unconverged || math.Abs(imag(first)) > distance || cmplx.Abs(last-first) > approach*distance {
		return false, nil
	}
	r.shift, r.approaching = real(first)+distance, true
	return true, nil
}

func (r *resolvent) effort() effort {
	return effort{basis: 100, stride: 10, patience: usualSolves, rounds: 6, margin: 0.01, confirm: true}
}
