package induction

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A Budget accounts for the change of ‖B‖², in the P-norm, over one step, in the
// terms of the proof of the stability theorem. Each term includes its factor 2Δt:
//
//	After − Before = Boundary + Commutator + Stretching + Resistive + Source − Damping
type Budget struct {
	// The step had size Dt and ended at Time.
	Time, Dt      float64
	Before, After float64
	// Boundary is what the flow and the inflow penalty carry across the faces.
	// With g = 0 it is never positive.
	Boundary float64
	// Commutator is the rest of −u·∇B, from D(u∘B) − u∘DB: the discrete (div u)|B|².
	Commutator float64
	// Stretching is from (∇u − (div u) I) B.
	Stretching float64
	// Resistive is from η∇²B with its walls, and from artificial dissipation.
	Resistive float64
	// Source is from S.
	Source float64
	// Damping is what the time step itself removed: ‖Bⁿ⁺¹ − Bⁿ‖² for backward Euler.
	Damping float64
	// C is the theorem's c: Commutator + Stretching ≤ CΔt‖B‖², whatever B.
	C float64
	// Bound is the theorem's limit on After, for backward Euler with g = 0 and
	// S = 0: ‖B⁰‖² divided by 1 − CΔt for each step so far. It is +Inf once CΔt ≥ 1.
	Bound float64
}

// Residual returns by how much the budget fails to close.
func (b Budget) Residual() float64 {
	return b.After - b.Before - (b.Boundary + b.Commutator + b.Stretching + b.Resistive + b.Source - b.Damping)
}

// SolveWithBudget is Solve, and also returns the budget of each step.
func (p Problem) SolveWithBudget(o step.Options) (run *step.Run, budgets []Budget, err error) {
	defer host.Catch(&err)
	t, err := p.terms()
	if err != nil {
		return nil, nil, err
	}
	flux := sat.Flux(t.d, t.velocity)
	parts := []step.System{
		{Rate: operator.Sum(flux, t.inflow)},
		{Rate: operator.Sum(t.transport, flux.Scale(-1))},
		{Rate: t.stretching},
		{Rate: t.dissipation, Stiff: t.resistive},
		{Rate: t.source},
	}
	o.Observers = append(slices.Clip(o.Observers), step.Budget(parts, func(e step.Energy) error {
		bound := e.Before
		if len(budgets) > 0 {
			bound = budgets[len(budgets)-1].Bound
		}
		if bound /= 1 - e.C*e.Dt; e.C*e.Dt >= 1 {
			bound = math.Inf(1)
		}
		budgets = append(budgets, Budget{
			Time: e.Time, Dt: e.Dt, Before: e.Before, After: e.After, Damping: e.Damping, C: e.C, Bound: bound,
			Boundary: e.Work[0], Commutator: e.Work[1], Stretching: e.Work[2], Resistive: e.Work[3], Source: e.Work[4],
		})
		return nil
	}))
	run, err = p.solve(t, o)
	return run, budgets, err
}
