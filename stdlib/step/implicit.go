package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A solveError is the failure of a linear solve, which a shorter step may cure.
type solveError struct{ error }

func (e solveError) Unwrap() error { return e.error }

// solve solves (I − γA) y = rhs, from the guess in y.
func (s *stepper) solve(y, rhs []float64, gamma float64) (err error) {
	if s.forIncrement {
		err = s.solveForIncrement(y, rhs, gamma)
	} else {
		err = s.solver.Solve(y, rhs, gamma)
	}
	switch {
	case err == nil || errors.Is(err, host.ErrInterrupted):
		return err
	case s.mayRest && s.atRest(rhs, gamma):
		copy(y, s.now().values())
		return nil
	}
	return solveError{err}
}

// findResidual sets s.residual to rhs − (I − γA)vⁿ.
func (s *stepper) findResidual(rhs []float64, gamma float64) {
	if s.residual == nil {
		s.residual = memory.Make[float64](len(rhs))
	}
	s.implicit.matrix.Fused(s.residual, gamma, s.now().values(), -1, 1, rhs)
}

// solveForIncrement finds y from (I − γA)(y − vⁿ) = rhs − (I − γA)vⁿ.
func (s *stepper) solveForIncrement(y, rhs []float64, gamma float64) error {
	v := s.now().values()
	s.findResidual(rhs, gamma)
	s.work.Combine(y, vector.Times(1, y), vector.Times(-1, v))
	err := s.solver.Solve(y, s.residual, gamma)
	s.work.Combine(y, vector.Times(1, y), vector.Times(1, v))
	return err
}

// atRest reports whether vⁿ itself solves (I − γA) y = rhs to within rounding, in each component. No solver
// could do better. So a steady state takes steps of any length, although iterations fail once γ‖A‖ is huge.
func (s *stepper) atRest(rhs []float64, gamma float64) bool {
	s.findResidual(rhs, gamma)
	rounding := roundingError * (1 + gamma*s.normBound())
	for c := range s.components {
		size := s.work.Norm(s.component(s.now().values(), c))
		solved := s.work.Norm(s.component(s.residual, c)) <= rounding*size // False for NaN.
		if !solved {
			return false
		}
	}
	return true
}
