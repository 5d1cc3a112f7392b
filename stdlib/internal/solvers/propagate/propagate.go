// Package propagate advances dv/dt = A(t) v over a given mesh of times. Unlike a run,
// whose steps follow its solution, it is one linear map, which can be applied again
// and again with nothing to set up. That is what a search for eigenvalues needs.
package propagate

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// ErrSolve is wrapped by the error of an implicit step that fails.
var ErrSolve = errors.New("an implicit step failed")

// The L-stable method of order 4 in Hairer and Wanner, Solving Ordinary Differential
// Equations II, section IV.6. Its last stage is the result.
var (
	sdirkTimes   = [...]float64{1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1}
	sdirkWeights = [...][]float64{
		{},
		{1.0 / 2},
		{17.0 / 50, -1.0 / 25},
		{371.0 / 1360, -137.0 / 2720, 15.0 / 544},
		{25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12},
	}
)

const (
	sdirkDiagonal = 1.0 / 4
	// Vectors is about how many a Stepper holds, with its solver.
	Vectors = 20
)

// A Stepper takes steps of fourth order with one matrix.
type Stepper struct {
	m           *canon.Matrix
	interrupted func() bool
	solver      *linear.Solver // made by the first implicit step
	slopes      [len(sdirkTimes)][]float64
	stage       []float64
	work        vector.Work
}

// New returns a stepper, which gives up once interrupted returns true.
func New(m *canon.Matrix, interrupted func() bool) *Stepper {
	s := &Stepper{m: m, interrupted: interrupted, stage: make([]float64, m.Len())}
	for i := range s.slopes {
		s.slopes[i] = make([]float64, m.Len())
	}
	return s
}

// Advance takes v through a piece of a mesh.
func (s *Stepper) Advance(v []float64, p Piece) error {
	dt := p.Length / float64(p.Steps)
	if !p.Implicit && s.m.Steady() {
		return s.polynomial(v, dt, p.Steps)
	}
	step := s.rungeKutta
	if p.Implicit {
		step = s.sdirk
	}
	for i := range p.Steps {
		if s.interrupted() {
			return host.ErrInterrupted
		}
		if err := step(v, p.Start+float64(i)*dt, dt); err != nil {
			return err
		}
	}
	return nil
}

// steadyFactors give the step with a steady A, by Horner's rule. With z = ΔtA it is
//
//	R(z) = 1 + z + z²/2 + z³/6 + z⁴/24 + z⁵/128 + z⁶/1152.
//
// The last two terms make |R(iy)|² = 1 − O(y¹⁰), where the classical step has y⁶. So a mode that
// oscillates fast is hardly damped, and keeps its place among the others, even with steps near the stable limit.
var steadyFactors = [...]float64{128.0 / 1152, 24.0 / 128, 1.0 / 4, 1.0 / 3, 1.0 / 2, 1}

// polynomial takes such steps.
func (s *Stepper) polynomial(v []float64, dt float64, steps int) error {
	now, next, inner := v, s.slopes[0], s.slopes[1]
	for range steps {
		if s.interrupted() {
			return host.ErrInterrupted
		}
		from := now
		for k := 0; k < len(steadyFactors); k += 2 {
			s.m.Fused(inner, steadyFactors[k]*dt, from, 0, 1, now)
			s.m.Fused(next, steadyFactors[k+1]*dt, inner, 0, 1, now)
			from = next
		}
		now, next = next, now
	}
	copy(v, now)
	return nil
}

// rungeKutta is the classical step.
func (s *Stepper) rungeKutta(v []float64, t, dt float64) error {
	k := s.slopes
	for i, share := range [...]float64{0, 0.5, 0.5, 1} {
		if err := s.m.SetTime(t + share*dt); err != nil {
			return err
		}
		stage := v
		if i > 0 {
			stage = s.stage
			s.work.Combine(stage, vector.Times(1, v), vector.Times(share*dt, k[i-1]))
		}
		s.m.Apply(k[i], stage)
	}
	s.work.Combine(v, vector.Times(1, v),
		vector.Times(dt/6, k[0]), vector.Times(dt/3, k[1]), vector.Times(dt/3, k[2]), vector.Times(dt/6, k[3]))
	return nil
}

// sdirk is the implicit step. Each stage solves (I − γA) y = v + Δt Σ aᵢⱼ kⱼ.
func (s *Stepper) sdirk(v []float64, t, dt float64) (err error) {
	if s.solver == nil {
		s.solver, err = linear.New(s.m, linear.Settings{}, s.interrupted)
		if err != nil {
			return err
		}
	}
	s.solver.Begin(len(sdirkTimes), true)
	gamma, y := sdirkDiagonal*dt, s.stage
	copy(y, v)
	for i, weights := range sdirkWeights {
		if err := s.m.SetTime(t + sdirkTimes[i]*dt); err != nil {
			return err
		}
		terms := []vector.Term{vector.Times(1, v)}
		for j, a := range weights {
			terms = append(terms, vector.Times(a*dt, s.slopes[j]))
		}
		known := s.slopes[i]
		s.work.Combine(known, terms...)
		err := s.solver.Solve(y, known, gamma)
		if errors.Is(err, host.ErrInterrupted) {
			return err
		}
		if err != nil {
			return fmt.Errorf("%w at t = %.6g", ErrSolve, t)
		}
		s.work.Combine(s.slopes[i], vector.Times(1/gamma, y), vector.Times(-1/gamma, known))
	}
	copy(v, y)
	return nil
}
