package step

import (
	"errors"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// An Energy accounts for the change of ‖v‖², in the P-norm, over one step. If
// the terms add up to the system, then to the tolerance of the solver
//
//	After − Before = Σ Work − Damping.
type Energy struct {
	// The step had size Dt and ended at Time.
	Time, Dt      float64
	Before, After float64
	// Work is 2Δt⟨v, term(v)⟩ for each term, summed over the stages with their weights.
	Work []float64
	// Damping is what the method itself removed. For backward Euler it is ‖vⁿ⁺¹ − vⁿ‖².
	Damping float64
	// C is the constant of the stability theorem: 2⟨v, Av⟩ ≤ C‖v‖² for every v,
	// at the time of the last stage.
	C float64
}

// Budget returns an observer that gives do the energy of each step, before any
// filter. Each term is a part of the system that is being solved, with the same
// split into Rate and Stiff; one that is empty does no work.
func Budget(terms []System, do func(Energy) error) Observer {
	b := &budget{terms: slices.Clone(terms), do: do}
	return Observer{begin: b.begin, eachStep: b.account}
}

type budget struct {
	terms []System
	do    func(Energy) error
	// shares holds, for each part of the stepper and each term, what they have in common.
	shares       [][]*canon.Matrix
	stage, slope []float64
}

func (b *budget) begin(r *runner) error {
	if r.space == nil || b.do == nil {
		return errors.New("an energy budget needs a function to call, and a system with derivatives to take its norm from")
	}
	s := r.stepper
	b.stage, b.slope, b.shares = make([]float64, len(s.sum)), make([]float64, len(s.sum)), nil
	for _, p := range s.parts {
		shares := make([]*canon.Matrix, len(b.terms))
		for k, term := range b.terms {
			if share := s.scheme.share(term, p.tableau); share != nil {
				form.SameGrid(r.grid, share.Grid())
				var err error
				if shares[k], err = canon.New((*form.Operator)(share), r.components, s.now().time); err != nil {
					return err
				}
			}
		}
		b.shares = append(b.shares, shares)
	}
	return nil
}

// share returns what one of the scheme's tableaux steps of a system.
func (s *scheme) share(system System, t *tableau) *operator.Operator {
	switch {
	case t == nil:
		return nil
	case s.implicit == nil || s.explicit == nil:
		return operator.Sum(system.Rate, system.Stiff)
	case t == s.implicit:
		return system.Stiff
	}
	return system.Rate
}

func (b *budget) account(r *runner, dt float64) error {
	s, weights := r.stepper, r.space.Weights()
	inner := func(x, y []float64) float64 { return form.Inner(weights, x, y) }
	before, after := s.now().values, s.result.values
	e := Energy{
		Time: s.result.time, Dt: dt, Before: inner(before, before), After: inner(after, after),
		Work: make([]float64, len(b.terms)), C: r.guard.growthConstant(),
	}
	s.work.Combine(b.stage, vector.Times(1, after), vector.Times(-1, before))
	e.Damping = -inner(b.stage, b.stage)
	for i := range s.scheme.c {
		s.combine(b.stage, dt, func(p *part) []float64 { return p.a[i] })
		for n, p := range s.parts {
			weight := 2 * dt * p.b[i]
			if weight == 0 {
				continue
			}
			s.work.Combine(b.slope, vector.Times(1, b.stage), vector.Times(-1, before))
			e.Damping += weight * inner(b.slope, p.slopes[i])
			for k, m := range b.shares[n] {
				if m == nil {
					continue
				}
				if err := m.SetTime(s.stageTime(i, dt)); err != nil {
					return err
				}
				m.Apply(b.slope, b.stage)
				m.AddForcing(b.slope, 1)
				e.Work[k] += weight * inner(b.stage, b.slope)
			}
		}
	}
	return b.do(e)
}
