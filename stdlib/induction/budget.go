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
//	After − Before = Boundary + Commutator + Stretching + Alpha + Resistive + Source − Damping
//
// In the conservative form all the work of curl(u × B) stands as Stretching.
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
	// Resistive is from resistivity with its walls, from the Hall and ambipolar terms, and from artificial dissipation.
	Resistive float64
	// Source is from S.
	Source float64
	// Damping is what the time step itself removed: ‖Bⁿ⁺¹ − Bⁿ‖² for backward Euler.
	Damping float64
	// C is the theorem's c: with g = 0 and S = 0, the terms add up to at most CΔt‖B‖², whatever B.
	// In the paper's form Commutator + Stretching alone do.
	C float64
	// Bound is the theorem's limit on After, for backward Euler with g = 0 and
	// S = 0: ‖B⁰‖² divided by 1 − CΔt for each step so far. It is +Inf once CΔt ≥ 1.
	Bound float64
	// Alpha is from curl(αB).
	Alpha float64
}

// Residual returns by how much the budget fails to close.
func (b Budget) Residual() float64 {
	return b.After - b.Before - (b.Boundary + b.Commutator + b.Stretching + b.Alpha + b.Resistive + b.Source - b.Damping)
}

// SolveWithBudget is Solve, and also returns the budget of each step.
func (p Problem) SolveWithBudget(o step.Options) (run *step.Run, budgets []Budget, err error) {
	defer host.Catch(&err)
	e, err := newEquation(p)
	if err != nil {
		return nil, nil, err
	}
	record := func(energy step.Energy) error {
		bound := energy.Before
		if len(budgets) > 0 {
			bound = budgets[len(budgets)-1].Bound
		}
		budgets = append(budgets, newBudget(energy, bound))
		return nil
	}
	run, err = e.solve(o, func(t terms) []step.Observer {
		return append(slices.Clip(o.Observers), step.Budget(e.budgetTerms(t), record))
	})
	return run, budgets, err
}

// budgetTerms returns the terms in the order in which newBudget reads their work.
func (e *equation) budgetTerms(t terms) []step.System {
	var boundary, commutator *operator.Operator
	if t.transport != nil {
		flux := sat.Flux(e.d, e.u)
		boundary, commutator = operator.Sum(flux, t.inflow), minus(t.transport, flux)
	}
	return []step.System{
		{Rate: boundary},
		{Rate: commutator},
		{Rate: t.stretching},
		{Rate: t.alpha},
		{Rate: t.dissipation, Stiff: t.resistive},
		{Rate: t.source},
	}
}

// newBudget returns the budget of a step, given the theorem's bound before it.
func newBudget(e step.Energy, bound float64) Budget {
	bound /= 1 - e.C*e.Dt
	if e.C*e.Dt >= 1 {
		bound = math.Inf(1)
	}
	return Budget{
		Time: e.Time, Dt: e.Dt, Before: e.Before, After: e.After,
		Boundary:   e.Work[0],
		Commutator: e.Work[1],
		Stretching: e.Work[2],
		Alpha:      e.Work[3],
		Resistive:  e.Work[4],
		Source:     e.Work[5],
		Damping:    e.Damping, C: e.C, Bound: bound,
	}
}
