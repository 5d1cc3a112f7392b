package linear

import (
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
)

const (
	// resolventTolerance is the relative residual of a solve, where rounding allows it.
	resolventTolerance = 1e-12
	// refinements is how many iterations may make up for a dissection's lack of pivoting.
	refinements = usualRestart
)

// A Resolvent applies (I − γA)⁻¹ for a steady A, many times with one γ. That may be
// far longer than any step, or negative: I − γA is −γ(A − σI), with the shift σ = 1/γ.
// It uses factors of all of A where they fit, and otherwise the kind Krylov.
type Resolvent struct {
	solver *Solver
	kind   Kind
	cost   estimate

	factors *dissect.Factors[float64]
	gamma   float64 // of the factors
}

// NewResolvent chooses the factors that are cheapest for so many solves. It computes none yet.
func NewResolvent(m *canon.Matrix, solves int, interrupted func() bool) (*Resolvent, error) {
	s, err := New(m, Settings{Kind: Krylov}, interrupted)
	if err != nil {
		return nil, err
	}
	r := &Resolvent{solver: s, kind: Krylov, cost: estimate{setUp: math.Inf(1)}}
	if agree.Shared() {
		return r, nil
	}
	consider := func(kind Kind, c estimate) {
		if c.each(float64(solves)) < r.cost.each(float64(solves)) && s.fits(c.bytes) {
			r.kind, r.cost = kind, c
		}
	}
	system := s.model.system(cost.Dissection, 0)
	system.Single = false
	consider(Band, s.model.estimate(cost.Band, system))
	consider(Dissection, s.model.estimate(cost.Dissection, system))
	return r, nil
}

// Time returns the nanoseconds that factors and so many solves should take, or +∞ if there can be no factors.
func (r *Resolvent) Time(solves int) float64 { return r.cost.setUp + float64(solves)*r.cost.solve }

// Solve sets x = (I − γA)⁻¹b. They must not overlap.
func (r *Resolvent) Solve(x, b []float64, gamma float64) error {
	s := r.solver
	clear(x)
	size := s.gmres.work.Norm(b)
	if size == 0 {
		return nil
	}
	if r.kind == Band {
		return r.solveBand(x, b, gamma)
	}
	want := goal{tolerance: resolventTolerance, lenient: true, limit: refinements}
	var o outcome
	if r.kind == Dissection {
		o = s.gmres.solve(x, b, size, gamma, r.dissection(gamma), want)
	} else {
		s.choose(gamma)
		want.tolerance, want.limit = DefaultTolerance, defaultLimit
		o = s.gmres.solve(x, b, size, gamma, s.preconditioner(gamma), want)
	}
	switch {
	case s.gmres.interrupted():
		return host.ErrInterrupted
	case o.converged:
		return nil
	case r.kind == Dissection && s.fits(s.model.of(cost.Band, 0).bytes):
		r.kind, r.factors = Band, nil
		return r.solveBand(x, b, gamma)
	}
	return fmt.Errorf("%w: the relative residual is %.3g after %d iterations", ErrResolvent, o.residual, o.iterations)
}

// Estimate is Solve by the factors alone, with no check of the residual, for a caller
// that iterates by itself. Where there are no factors it is Solve.
func (r *Resolvent) Estimate(x, b []float64, gamma float64) error {
	if r.kind != Dissection {
		return r.Solve(x, b, gamma)
	}
	r.dissection(gamma).Solve(x, b)
	if r.solver.gmres.interrupted() {
		return host.ErrInterrupted
	}
	return nil
}

// ErrResolvent is wrapped by the error of a solve that fails.
var ErrResolvent = errors.New("a linear solve failed")

func (r *Resolvent) solveBand(x, b []float64, gamma float64) error {
	s := r.solver
	if s.gmres.interrupted() {
		return host.ErrInterrupted
	}
	if s.band == nil {
		s.band = newBandSolver(s.m, s.model.ordering)
	}
	if err := s.band.factor(gamma); err != nil {
		return fmt.Errorf("%w: %w", ErrResolvent, err)
	}
	s.band.solve(x, b)
	return nil
}

func (r *Resolvent) dissection(gamma float64) preconditioner {
	if r.factors == nil {
		r.factors = dissect.New[float64](r.solver.m, true, r.solver.gmres.interrupted)
	}
	if r.gamma != gamma {
		r.factors.Factor(gamma)
		r.gamma = gamma
	}
	return r.factors
}
