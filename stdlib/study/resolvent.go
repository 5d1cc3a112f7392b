package study

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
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
	// shift is σ. It is home, except while it looks into high frequencies.
	shift, home float64
	// cleared is the frequency above which no mode can lead.
	cleared float64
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
	r.shift = math.Sqrt(slowest) * math.Sqrt(max(slowest, r.matrix.Frequency()))
	r.home, r.cleared = r.shift, 2*max(slowest, rates.TotalTransport()+rates.Pointwise)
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

// merit is the growth rate. But M crowds all modes of a high frequency together, so that one Ritz value stands
// for many at first, and lies well behind the best of them. Such a value is ranked by the most that its
// residual allows. So the search cannot end until it has been found to lead, or shown not to.
func (r *resolvent) merit(pair arnoldi.Pair) float64 {
	const margin = 2 // for a Ritz value that is still on its way
	lambda := r.exponent(pair.Value)
	if !(cmplx.Abs(lambda) <= margin*r.matrix.Rates().Bound) {
		return math.Inf(-1)
	}
	if frequency := math.Abs(imag(lambda)); frequency >= r.cleared || frequency < (r.shift-real(lambda))/2 {
		return real(lambda)
	}
	size := cmplx.Abs(pair.Value)
	return real(lambda) + pair.Residual*r.shift/(size*size)
}

// allowance follows from ‖Ay − λy‖ = |σ|·‖Mx − μx‖/|μ|², for y = Mx/μ.
func (r *resolvent) allowance(mu complex128) float64 {
	size := cmplx.Abs(mu)
	return r.unit(r.exponent(mu)) * size * size / math.Abs(r.shift)
}

// adapt moves the shift to suit the leading pair.
func (r *resolvent) adapt(pairs []eigenpair, state progress) (bool, error) {
	if len(pairs) == 0 {
		return false, nil
	}
	first, last := pairs[0].exponent, pairs[len(pairs)-1].exponent
	rate, frequency := real(first), math.Abs(imag(first))
	highest := 0.0
	for _, p := range pairs {
		highest = max(highest, math.Abs(imag(p.exponent)))
	}
	nearer := (r.shift - rate) / approach
	switch stuck := state == unconverged; {
	case r.shift > r.home && highest < r.shift/4:
		// No mode of a high frequency leads, so the shift can return.
		r.cleared, r.shift = r.shift/2, r.home
	case r.cleared > 0 && rate > r.shift/2 && r.shift < r.matrix.Rates().Bound:
		// Modes beyond the shift would be hard to find.
		r.shift = min(3*rate, approach*r.shift)
		r.home = r.shift
	case stuck && highest > 2*r.shift && highest < r.cleared:
		// A mode of a high frequency may lead, and a shift of that size tells soonest.
		r.shift = highest
	case stuck && frequency <= nearer && cmplx.Abs(last-first) <= approach*nearer:
		// A cluster of slow modes is too far off to be told apart. No oscillating mode is in doubt, or it would lead.
		r.shift = rate + nearer
		r.home, r.cleared = r.shift, 0
	default:
		return false, nil
	}
	return true, nil
}

func (r *resolvent) effort() effort {
	return effort{basis: 100, stride: 10, patience: usualSolves, rounds: 12, margin: 0.01, confirm: true}
}
