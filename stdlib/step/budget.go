package step

import (
	"errors"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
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
	// at the time of the last stage. It is never negative. For terms like those of the
	// paper's scheme it comes from Gershgorin's discs. For all others it is found by
	// Lanczos's iteration, to about 1 %, which takes as long as many steps if they depend on time.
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
	// shares holds, for each part of the stepper and each term, what they have in common, or nil.
	shares         [][]*canon.Matrix
	stage, scratch []float64
	weights        []float64 // of the norm
	whole          *canon.Matrix
	growth         *canon.Growth // of the whole
}

func (b *budget) begin(run runView) (err error) {
	if run.domain.space == nil || b.do == nil {
		return errors.New("an energy budget needs a function to call, " +
			"and a system with derivatives to take its norm from")
	}
	s := run.stepper
	b.weights = run.domain.space.Weights()
	b.stage = make([]float64, len(s.scratch))
	b.scratch = make([]float64, len(s.scratch))
	b.shares = nil
	for _, p := range s.parts {
		shares := make([]*canon.Matrix, len(b.terms))
		for k, term := range b.terms {
			m, err := run.domain.matrix(s.scheme.share(term, p.tableau), s.now().time)
			if err != nil {
				return err
			}
			shares[k] = m
		}
		b.shares = append(b.shares, shares)
	}
	b.whole, err = run.domain.matrix(operator.Sum(run.system.Rate, run.system.Stiff).Linear(), s.now().time)
	if err != nil {
		return err
	}
	b.growth, err = canon.NewStrictGrowth(b.whole, run.task.Interrupted)
	return err
}

func (b *budget) growthConstant(t float64, v []float64) (float64, error) {
	if err := b.whole.SetState(t, v); err != nil {
		return 0, err
	}
	return b.growth.Constant()
}

func (b *budget) inner(x, y []float64) float64 { return vector.Inner(b.weights, x, y) }

// account gives the energy of the last attempt to b.do. With stages Yᵢ and slopes Kᵢ,
//
//	Damping = 2Δt Σ bᵢ ⟨Yᵢ − vⁿ, Kᵢ⟩ − ‖vⁿ⁺¹ − vⁿ‖².
func (b *budget) account(run runView, dt float64) error {
	s := run.stepper
	c, err := b.growthConstant(s.stageTime(s.scheme.lastWeightedStage(), dt), s.result.values())
	if err != nil {
		return err
	}
	before, after := s.now().values(), s.result.values()
	e := Energy{
		Time:   s.result.time,
		Dt:     dt,
		Before: b.inner(before, before),
		After:  b.inner(after, after),
		Work:   make([]float64, len(b.terms)),
		C:      c,
	}
	s.work.Combine(b.scratch, vector.Times(1, after), vector.Times(-1, before))
	e.Damping = -b.inner(b.scratch, b.scratch)
	for i := range s.scheme.stages() {
		s.combine(b.stage, dt, func(p *part) []float64 { return p.a[i] })
		for n, p := range s.parts {
			weight := 2 * dt * p.b[i]
			if weight == 0 {
				continue
			}
			s.work.Combine(b.scratch, vector.Times(1, b.stage), vector.Times(-1, before))
			e.Damping += weight * b.inner(b.scratch, p.slopes[i])
			if err := b.addWork(e.Work, b.shares[n], weight, s.stageTime(i, dt)); err != nil {
				return err
			}
		}
	}
	return b.do(e)
}

// addWork adds weight·⟨Y, term(Y)⟩ to the work of each term, for the stage Y in b.stage, at time t.
func (b *budget) addWork(work []float64, terms []*canon.Matrix, weight, t float64) error {
	for k, m := range terms {
		if m == nil {
			continue
		}
		if err := evaluate(m, b.scratch, b.stage, t); err != nil {
			return err
		}
		work[k] += weight * b.inner(b.stage, b.scratch)
	}
	return nil
}
