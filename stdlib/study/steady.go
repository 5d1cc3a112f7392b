package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/step"
)

// SteadyOptions steer [SteadyState]. The zero value is a good choice.
type SteadyOptions struct {
	// Tolerance is the relative error of the field; by default 1e-8.
	Tolerance float64
	// Context is as in [GrowthOptions].
	Context context.Context
}

const (
	defaultSteadyTolerance = 1e-8
	// The first γ is firstReach over the rate of diffusion. It grows by the factor widening whenever an
	// iteration leaves more than slowContraction of the error, until γ‖A‖ is mostStiffness.
	firstReach, widening, slowContraction, mostStiffness = 100, 30, 0.3, 1e9
	// usualIterations and mostIterations count the solves for a steady state.
	usualIterations, mostIterations = 10, 100
	// fluxDrift is how far a conserved flux may move, as a share of the field.
	fluxDrift = 1e-3
)

// SteadyState returns the field that a problem leaves unchanged, without stepping in time. Where the
// walls conserve fluxes, it has those of the initial field, which is zero if the problem gives none.
// A run ends in this state if all modes decay, which [GrowthRates] tells.
func SteadyState(p induction.Problem, o SteadyOptions) (b *field.Field, err error) {
	defer host.Catch(&err)
	system, err := p.System()
	if err != nil {
		return nil, err
	}
	a, err := rightHandSide(system)
	if err != nil {
		return nil, err
	}
	components, _ := a.Components()
	m, err := magneticOf(p, components)
	if err != nil {
		return nil, err
	}
	initial, err := p.InitialField(0)
	if err != nil {
		return nil, err
	}
	system.Filter = nil // Cleaning is for what steps leave behind.
	b, err = SystemSteadyState(system, initial, o)
	if err != nil {
		return nil, err
	}
	if p.Source == nil && !m.sameFluxes(b, initial) {
		return nil, fmt.Errorf("the %s form does not keep this problem's flux, so its steady state is wrong: "+
			"set Form to induction.Conservative", system.Form)
	}
	if divergence := m.divergence(b, field.New(p.Grid, components)); divergence > mostDivergence {
		host.From(o.Context).Warn(fmt.Sprintf("the steady state is not solenoidal (‖div B‖/‖∇B‖ = %.2g): "+
			"use more points, and see that the Boundary and the Source allow a field without divergence", divergence))
	}
	return b, nil
}

// sameFluxes reports whether b has the conserved fluxes of the initial field.
func (m *magnetic) sameFluxes(b, initial *field.Field) bool {
	weights := m.d.Weights().Local()
	change := field.Difference(b, initial).Local()
	for _, h := range m.fluxes() {
		allowed := fluxDrift*math.Abs(vector.Inner(weights, h, initial.Local())) +
			fluxDrift*fluxDrift*vector.WeightedNorm(weights, h)*m.d.Norm(initial)
		if math.Abs(vector.Inner(weights, h, change)) > allowed {
			return false
		}
	}
	return true
}

// SystemSteadyState is [SteadyState] for any equation dv/dt = Av + f that ignores time. Of the solutions
// of Av + f = 0 it returns the one in which all that the equation conserves has its initial value.
func SystemSteadyState(system step.System, initial field.Source, o SteadyOptions) (b *field.Field, err error) {
	defer host.Catch(&err)
	if !(o.Tolerance >= 0 && o.Tolerance < 1) {
		return nil, fmt.Errorf("the Tolerance must be between 0 and 1, got %g", o.Tolerance)
	}
	if system.Filter != nil {
		return nil, errors.New("a Filter acts between steps, and a steady state is found without any: leave it out")
	}
	a, err := rightHandSide(system)
	if err != nil {
		return nil, err
	}
	if err := field.Check("the initial field", initial, a.Grid()); err != nil {
		return nil, err
	}
	work := task.Begin(o.Context, "steady state")
	defer work.End()
	b = field.Sample(a.Grid(), initial, 0).Clone()
	m, err := canon.New(a, b.Components(), 0, work.Host())
	if err != nil {
		return nil, err
	}
	if m.Nonlinear() {
		return nil, errors.New("a steady state is found directly only for a linear equation: step to this one, with Solve")
	}
	if !m.Autonomous() {
		return nil, errors.New("a steady state needs a flow and data that ignore time: write them without t")
	}
	err = relax(m, b.Local(), cmp.Or(o.Tolerance, defaultSteadyTolerance), work)
	switch {
	case errors.Is(err, host.ErrInterrupted):
		return nil, work.Cause(fmt.Errorf("the search for a steady state was %w", host.ErrInterrupted))
	case errors.Is(err, linear.ErrResolvent):
		return nil, fmt.Errorf("%w. Step to the steady state instead, with Solve", err)
	case err != nil:
		return nil, err
	}
	if space := a.Space(); space != nil {
		if verdict := unresolved("the steady state", m, space.Order, b.Local()); verdict != "" {
			work.Warnf("%s", verdict)
		}
	}
	return b, nil
}

// relax takes v to a solution of Av + f = 0, by inverse iteration with a shift 1/γ near zero:
//
//	v ← v + γ (I − γA)⁻¹ (Av + f).
//
// That divides the error in each mode by 1 − γλ. A conserved quantity is a
// left null vector of A, so it keeps its value, and need not be known.
func relax(m *canon.Matrix, v []float64, tolerance float64, t *task.Task) error {
	solver, err := linear.NewResolvent(m, usualIterations, t.Interrupted)
	if err != nil {
		return err
	}
	bound := m.Rates().Bound
	if bound == 0 {
		return errors.New("with neither flow nor resistivity there is no state to settle in")
	}
	longest := mostStiffness / bound
	gamma := min(longest, firstReach/cmp.Or(diffusionRate(m), naturalRate(m)))

	var work vector.Work
	rate, change := make([]float64, len(v)), make([]float64, len(v))
	start, previous := work.Norm(v), 0.0
	for range mostIterations {
		m.Apply(rate, v)
		m.AddForcing(rate, 1)
		if err := solver.Solve(change, rate, gamma); err != nil {
			return err
		}
		size := work.CombineNorm(v, vector.Times(1, v), vector.Times(gamma, change))
		moved := gamma * work.Norm(change)
		if size <= rounding*start {
			clear(v) // The field decays altogether.
			return nil
		}
		// What rounding in Av alone moves v by.
		const epsilon = 0x1p-52
		noise := epsilon * gamma * bound * size
		contraction := moved / previous
		if moved <= noise || contraction < 1 && moved <= (1-contraction)*tolerance*size {
			return nil
		}
		slow := previous > 0 && contraction > slowContraction
		previous = moved
		if slow && gamma < longest {
			gamma, previous = min(longest, widening*gamma), 0
		}
	}
	return errors.New("there is no steady state: a source feeds a field that does not decay, " +
		"or a mode is too nearly neutral to settle")
}
