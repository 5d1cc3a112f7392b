package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/step"
)

// GrowthOptions steer [GrowthRates]. The zero value finds the leading mode of a steady flow.
type GrowthOptions struct {
	// Count is how many modes to find; by default 1. A conjugate pair counts once, and so does a repeated rate.
	Count int
	// Period is that of a flow that depends on time.
	Period float64
	// Steps is the least number of time steps in a period; by default 64. An event that lasts a
	// ten-thousandth of the period gets steps of its own. For a shorter one, give the period over its length.
	Steps int
	// Tolerance is the Residual that each mode should reach; by default 1e-6.
	Tolerance float64
	// Context, if not nil, interrupts the search when it is cancelled. The error then wraps
	// [host.ErrInterrupted] and the cause. If it carries a host, progress and warnings go there.
	Context context.Context
}

const (
	defaultSteps     = 64
	defaultTolerance = 1e-6
)

// withDefaults returns the options with their zero values filled in, or what is wrong with them.
func (o GrowthOptions) withDefaults() (GrowthOptions, error) {
	switch {
	case o.Count < 0 || o.Steps < 0:
		return o, fmt.Errorf("the Count and Steps must not be negative, got %d and %d", o.Count, o.Steps)
	case !(o.Period >= 0) || math.IsInf(o.Period, 0):
		return o, fmt.Errorf("the Period must be positive and finite, got %g", o.Period)
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return o, fmt.Errorf("the Tolerance must be between 0 and 1, got %g", o.Tolerance)
	}
	o.Count = cmp.Or(o.Count, 1)
	o.Steps = cmp.Or(o.Steps, defaultSteps)
	o.Tolerance = cmp.Or(o.Tolerance, defaultTolerance)
	return o, agree.Same("an option of the search", float64(o.Count), o.Period, float64(o.Steps), o.Tolerance)
}

// GrowthRates returns the fastest-growing modes of a problem's flow, the
// fastest first: eigenvalues for a steady flow, Floquet exponents for a periodic
// one. Boundary data and sources are ignored. The problem needs no initial
// field; if it has one, B has as many components.
//
// Each mode is checked against the equation, and carries its Residual. Waves of the grid's
// own scale are passed over. Where the walls conserve div B and the flux (periodic axes,
// and conducting or normal-field walls that no flow crosses), so are fields that have
// either. Elsewhere such modes are marked Spurious. A warning tells if the first mode
// is one, if there are fewer than Count, if a rate is uncertain, or if the grid does not resolve a mode.
func GrowthRates(p induction.Problem, o GrowthOptions) ([]Mode, error) {
	return growthRates(o, cheapestFirst, problemEquation(p))
}

// SystemGrowthRates is [GrowthRates] for any equation dv/dt = A(t) v + f, where v has
// so many components. It ignores f. Neutral modes are returned like any others.
//
// The system's Filter, if it has one, must be a projection: only modes that it leaves
// alone are sought. Divergence is judged only in a system that has a Form.
func SystemGrowthRates(system step.System, components int, o GrowthOptions) ([]Mode, error) {
	return growthRates(o, cheapestFirst, systemEquation(system, components))
}

// An equationMaker makes the equation whose modes are sought.
type equationMaker func(GrowthOptions, *task.Task) (*equation, error)

func growthRates(o GrowthOptions, choose transformChooser, newEquation equationMaker) (modes []Mode, err error) {
	defer host.Catch(&err)
	o, err = o.withDefaults()
	if err != nil {
		return nil, err
	}
	work := task.Begin(o.Context, "growth rates")
	defer work.End()
	e, err := newEquation(o, work)
	if err == nil {
		modes, err = findModes(e, o, choose)
	}
	if errors.Is(err, host.ErrInterrupted) {
		return nil, work.Cause(fmt.Errorf("the search for modes was %w", host.ErrInterrupted))
	}
	return modes, err
}

// findModes tries each transform in turn, until one succeeds.
func findModes(e *equation, o GrowthOptions, choose transformChooser) ([]Mode, error) {
	transforms, err := choose(e, o)
	if err != nil {
		return nil, err
	}
	for _, t := range transforms {
		s := newSearch(e, t, o)
		var found []eigenpair
		found, err = s.run()
		if err == nil {
			return s.report(found), nil
		}
		if !isFailureOfMethod(err) {
			break
		}
	}
	return nil, e.advise(err)
}
