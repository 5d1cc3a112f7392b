package step

import (
	"errors"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/anderson"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

const (
	// innerTolerance is that of each linear solve within the iteration.
	innerTolerance = 1e-3
	mostIterations = 60
	// The error of a component is held against at most weakChange times its change in the stage.
	weakChange = 1e3
)

// A stageIteration solves an implicit stage whose coefficients read the state,
//
//	y = known + γF(t, y),
//
// by defect correction, y ← y + (I − γM)⁻¹ (known + γF(t, y) − y), with Anderson's
// acceleration. M is the matrix of F at y, or its part that ignores the state.
type stageIteration struct {
	m                  *canon.Matrix
	tolerance          float64
	defect, correction []float64
	mixer              anderson.Mixer
}

func newStageIteration(implicit *canon.Matrix, tolerance float64) (*stageIteration, error) {
	m, err := implicit.ForSolving()
	n := implicit.Len()
	return &stageIteration{
		m: m, tolerance: tolerance, defect: memory.Make[float64](n), correction: memory.Make[float64](n),
	}, err
}

// nonlinear reports whether some coefficient reads the state.
func (s *stepper) nonlinear() bool {
	for _, p := range s.parts {
		if p.matrix.Nonlinear() {
			return true
		}
	}
	return false
}

// followState brings the matrices to the current state and its time.
func (s *stepper) followState() error {
	for _, p := range s.parts {
		if err := p.matrix.SetState(s.now().time, s.now().values()); err != nil {
			return err
		}
	}
	return nil
}

// solveNonlinearStage is solveStage for a part that reads the state.
func (s *stepper) solveNonlinearStage(i int, t, gamma float64, y []float64) error {
	known := s.scratch
	s.work.Combine(known, s.terms...)
	s.guess(y, known, i, t, gamma)
	if err := s.iterateStage(y, known, t, gamma); err != nil {
		return err
	}
	if slope := s.implicit.slopes[i]; slope != nil {
		s.work.Combine(slope, vector.Times(1/gamma, y), vector.Times(-1/gamma, known))
	}
	return nil
}

// iterateStage finds the value y of a nonlinear stage, from the guess in it.
func (s *stepper) iterateStage(y, known []float64, t, gamma float64) error {
	it := s.iteration
	it.mixer.Reset()
	previous := math.Inf(1)
	for round := range mostIterations {
		err := s.findCorrection(y, known, t, gamma)
		if round > 0 && errors.Is(err, linear.ErrOverflow) {
			break
		}
		if err != nil {
			return err
		}
		size, whole := s.work.Norm(it.correction), s.work.Norm(y)
		atRounding := size <= roundingError*whole || size > previous/2 && size <= it.tolerance*whole
		if atRounding || s.isConverged(y) {
			s.work.Combine(y, vector.Times(1, y), vector.Times(1, it.correction))
			return nil
		}
		it.mixer.Advance(y, it.correction)
		previous = size
	}
	return solveError{errors.New("the iteration on the terms that depend on the field did not converge: shorten the step")}
}

func (s *stepper) findCorrection(y, known []float64, t, gamma float64) error {
	it := s.iteration
	if err := evaluate(s.implicit.matrix, it.defect, y, t); err != nil {
		return err
	}
	s.work.Combine(it.defect, vector.Times(gamma, it.defect), vector.Times(1, known), vector.Times(-1, y))
	if err := it.m.SetTime(t); err != nil {
		return err
	}
	clear(it.correction)
	err := s.solver.Solve(it.correction, it.defect, gamma)
	if err == nil || errors.Is(err, host.ErrInterrupted) {
		return err
	}
	return solveError{err}
}

// isConverged reports whether the correction is within the tolerance in each component, however weak.
func (s *stepper) isConverged(y []float64) bool {
	it := s.iteration
	for c := range s.components {
		values, change := s.component(y, c), s.component(it.defect, c)
		moved := s.work.CombineNorm(change, vector.Times(1, values), vector.Times(-1, s.component(s.now().values(), c)))
		scale := min(s.work.Norm(values), weakChange*moved)
		within := s.work.Norm(s.component(it.correction, c)) <= it.tolerance*scale // False for NaN.
		if !within {
			return false
		}
	}
	return true
}
