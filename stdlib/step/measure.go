package step

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// This file holds what a stepper can tell of its states and its equation.

// component returns the part of a vector that holds component c.
func (s *stepper) component(x []float64, c int) []float64 {
	n := len(x) / s.components
	return x[c*n : (c+1)*n]
}

// embeddedError returns the norm, in component c, of the difference between the last attempt and its embedded result.
func (s *stepper) embeddedError(c int, dt float64) float64 {
	s.terms = s.terms[:0]
	for _, p := range s.parts {
		for j := range p.b {
			weight := p.b[j] - p.embedded[j]
			if weight != 0 {
				s.terms = append(s.terms, vector.Times(dt*weight, s.component(p.slopes[j], c)))
			}
		}
	}
	return s.work.CombineNorm(s.component(s.scratch, c), s.terms...)
}

// change returns the norm of what the last attempt added to component c.
func (s *stepper) change(c int) float64 {
	return s.distance(s.component(s.result.values(), c), s.component(s.now().values(), c))
}

// normBound returns a bound on ‖A‖∞, at the time that the matrices are at.
func (s *stepper) normBound() (bound float64) {
	for _, p := range s.parts {
		bound += p.matrix.Rates().Bound
	}
	return bound
}

// ratesOf returns the rates at which component c is carried and damped along each axis.
func (s *stepper) ratesOf(c int) (transport, damping [3]float64) {
	for _, p := range s.parts {
		rates := p.matrix.RatesOf(c)
		for k := range transport {
			transport[k] += rates.Transport[k]
			damping[k] += rates.Damping[k]
		}
	}
	return transport, damping
}

func (s *stepper) distance(x, y []float64) float64 {
	return s.work.CombineNorm(s.scratch[:len(x)], vector.Times(1, x), vector.Times(-1, y))
}

func (s *stepper) norm(at snapshot) float64 { return s.work.Norm(at.values()) }

// checkFinite returns an error if a state has overflowed.
func (s *stepper) checkFinite(at snapshot) error {
	if !float.Finite(s.norm(at)) {
		return s.overflowError(at.time)
	}
	return nil
}

func (s *stepper) overflowError(t float64) error {
	return fmt.Errorf("%w by t = %.6g", linear.ErrOverflow, t)
}
