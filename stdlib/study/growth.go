package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// GrowthOptions steer [GrowthRates]. The zero value finds the leading mode of a steady flow.
type GrowthOptions struct {
	// Count is how many modes to find; by default 1. A conjugate pair counts once.
	Count int
	// Period is that of a flow that depends on time.
	Period float64
	// Steps is the least number of time steps in a period; by default 64. Raise
	// it for a flow that changes abruptly.
	Steps int
	// Tolerance is the relative residual of each mode; by default 1e-6.
	Tolerance float64
}

// A Mode is a field that goes as the real part of (Real + i·Imag)·exp((Rate + i·Frequency)t).
// In a periodic flow that holds at whole periods, and Frequency is at most π/Period.
type Mode struct {
	// Rate is the growth rate of B; that of its energy is twice as much.
	Rate, Frequency float64
	// Real and Imag have P-norms whose squares add up to 1.
	Real, Imag *field.Field
	// Divergence is ‖div B‖/‖∇B‖, which is as small as the grid's error for a physical mode.
	Divergence float64
	// Spurious marks a mode that is not solenoidal, or is a neutral mean field.
	Spurious bool
}

// String summarises the mode in one line.
func (m Mode) String() string {
	s := fmt.Sprintf("growth rate %.6g", m.Rate)
	if m.Frequency != 0 {
		s += fmt.Sprintf(" ± %.6gi", m.Frequency)
	}
	if m.Spurious {
		s += " (spurious: a mean field, or not solenoidal)"
	}
	return s
}

// GrowthRates returns the fastest-growing modes of a problem's flow, the
// fastest first: eigenvalues for a steady flow, Floquet exponents for a periodic
// one. Boundary data and sources are ignored. The problem needs no initial
// field; if it has one, B has as many components.
//
// It runs Arnoldi's iteration on the map that advances B by a fixed time. Where
// the walls conserve div B or the mean field (periodic axes, conducting and
// normal-field walls), fields that have either are left out of the search.
// Elsewhere such modes are marked, and a warning says if the first is one. A
// repeated eigenvalue may be found once or several times.
func GrowthRates(p induction.Problem, o GrowthOptions) (modes []Mode, err error) {
	defer host.Catch(&err)
	switch {
	case o.Count < 0 || o.Steps < 0:
		return nil, fmt.Errorf("the Count and Steps must not be negative, got %d and %d", o.Count, o.Steps)
	case !(o.Period >= 0) || math.IsInf(o.Period, 0):
		return nil, fmt.Errorf("the Period must be positive and finite, got %g", o.Period)
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return nil, fmt.Errorf("the Tolerance must be between 0 and 1, got %g", o.Tolerance)
	}
	o.Count, o.Steps, o.Tolerance = cmp.Or(o.Count, 1), cmp.Or(o.Steps, 64), cmp.Or(o.Tolerance, 1e-6)
	search := task.Begin(context.Background(), "growth rates")
	defer search.End()
	e, err := newPropagator(p, o, search)
	if err != nil {
		return nil, err
	}
	start := field.New(p.Grid, e.components)
	if err := memory.Check("the search for modes", 8*float64(e.components*p.Grid.Len())*float64(arnoldi.Vectors(o.Count))); err != nil {
		return nil, err
	}
	e.matrix.Slab.Noise(start.Local(), 0)
	if start, err = e.restrict(start); err != nil {
		return nil, err
	}
	done := 0.0
	pairs, err := arnoldi.Problem{
		Apply: e.apply, Start: start.Local(), Count: o.Count, Tolerance: o.Tolerance,
		Progress: func(residual float64) {
			done = max(done, min(1, math.Log(residual)/math.Log(o.Tolerance)))
			search.Progress(done)
		},
	}.Solve()
	if err != nil {
		if p.Resistivity == 0 && p.ResistivityField == nil && !errors.Is(err, host.ErrInterrupted) {
			err = fmt.Errorf("%w. Without resistivity there may be no leading mode", err)
		}
		return nil, err
	}
	for _, pair := range pairs {
		mode, err := e.mode(pair)
		if err != nil {
			return nil, err
		}
		modes = append(modes, mode)
	}
	if modes[0].Spurious {
		search.Warnf("the leading mode is a neutral mean field, or is not solenoidal (‖div B‖/‖∇B‖ = %.2g): ask for more modes, or refine the grid", modes[0].Divergence)
	}
	return modes, nil
}

// mode turns an eigenpair of the propagator into a mode of the equation.
func (e *propagator) mode(pair arnoldi.Pair) (Mode, error) {
	d := e.d
	norm := math.Hypot(d.Norm(e.field(pair.Real, 1)), d.Norm(e.field(pair.Imag, 1)))
	m := Mode{Real: e.field(pair.Real, 1/norm), Imag: e.field(pair.Imag, 1/norm)}
	exponent := cmplx.Log(pair.Value)
	m.Rate, m.Frequency = real(exponent)/e.options.Until, imag(exponent)/e.options.Until
	if e.steady {
		// The propagator knows the phase only to within whole turns; A itself tells how many.
		n := len(pair.Real)
		re, im := make([]float64, n), make([]float64, n)
		e.matrix.Apply(re, m.Real.Local())
		e.matrix.Apply(im, m.Imag.Local())
		rough, turn := d.Inner(m.Real, e.field(im, 1))-d.Inner(m.Imag, e.field(re, 1)), 2*math.Pi/e.options.Until
		if m.Frequency += turn * math.Round((rough-m.Frequency)/turn); m.Frequency < 0 {
			m.Frequency, m.Imag = -m.Frequency, e.field(m.Imag.Local(), -1)
		}
	}
	// The search projects, so what the equation itself does to div B shows only before that.
	later, err := e.advance(m.Real)
	if err != nil {
		return m, err
	}
	gradient := 0.0
	for k := range d.Grid().Dims() {
		slope, err := d.D(k).Apply(later, 0)
		if err != nil {
			return m, err
		}
		gradient = math.Hypot(gradient, d.Norm(slope))
	}
	size := d.Norm(later)
	m.Divergence = d.Norm(d.Divergence(later)) / (gradient + 1e-3*size/e.length)
	mean, magnitude := d.Mean(later), d.Mean(later.Magnitude())[0]
	neutral := cmplx.Abs(exponent) < 1e-3 && floats.Norm(mean, 2) > 0.1*magnitude
	m.Spurious = m.Divergence > 0.1 || neutral
	return m, nil
}
