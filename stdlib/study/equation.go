package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/propagate"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// An equation is dv/dt = A(t) v, with what is known of the fields that matter.
type equation struct {
	task    *task.Task
	matrix  *canon.Matrix
	space   *form.Space // nil if A has no derivatives
	weights []float64   // of the P-norm, at each point
	// period is 0 for a steady A. Otherwise mesh holds steps that follow A through it.
	period float64
	mesh   propagate.Mesh
	// reference is the least rate by which errors are measured.
	reference float64

	// restrict projects a vector, in place, onto the fields among which modes are sought. It may be nil.
	restrict func(x []float64) error
	// magnetic is nil unless v is a magnetic field.
	magnetic *magnetic
}

// A jump in time is located until what the steps miss of it is jumpShare of the Tolerance.
const jumpShare = 0.01

func newEquation(system step.System, components int, t *task.Task) (*equation, error) {
	a, err := rightHandSide(system)
	if err != nil {
		return nil, err
	}
	if components < 1 {
		return nil, fmt.Errorf("a field needs at least 1 component, got %d", components)
	}
	e := &equation{task: t, space: a.Space()}
	e.matrix, err = canon.New(a.Linear(), components, 0, t.Host())
	if err != nil {
		return nil, err
	}
	if err := e.checkWeakLimit(a); err != nil {
		return nil, err
	}
	e.reference = referenceRate(e.matrix)
	if e.space != nil {
		e.weights = e.space.Weights()
	} else {
		e.weights = slices.Repeat([]float64{1}, e.matrix.Slab.Len())
	}
	return e, nil
}

// checkWeakLimit returns an error unless the matrix is what becomes of a for weak fields.
func (e *equation) checkWeakLimit(a *form.Operator) error {
	if !a.Expand(e.matrix.Components).ReadsState() {
		return nil
	}
	whole, err := canon.ForApplying(a, e.matrix.Components, 0, e.task.Host())
	if err != nil {
		return err
	}
	return whole.CheckWeakLimit()
}

func rightHandSide(system step.System) (*form.Operator, error) {
	a := operator.Sum(system.Rate, system.Stiff)
	if a == nil {
		return nil, errors.New("the system has neither a Rate nor a Stiff part")
	}
	return (*form.Operator)(a), nil
}

func systemEquation(system step.System, components int) equationMaker {
	return func(o GrowthOptions, t *task.Task) (*equation, error) {
		e, err := newEquation(system, components, t)
		if err != nil {
			return nil, err
		}
		if system.Form != "" && e.space != nil {
			e.magnetic = newMagnetic(sbp.New(e.matrix.Grid, e.space.Order), components)
		}
		if system.Filter != nil {
			e.restrict = func(x []float64) error { return e.filter(x, system.Filter) }
		}
		e.restrictToOneWave()
		return e, e.followPeriod(o)
	}
}

// filter replaces x by what a function of fields makes of it.
func (e *equation) filter(x []float64, f func(*field.Field) (*field.Field, error)) error {
	b, err := f(e.field(x, 1))
	if err != nil {
		return err
	}
	if b == nil || !b.Grid().Equal(e.matrix.Grid) || b.Components() != e.matrix.Components {
		return errors.New("the Filter must return a field with the grid and the components of the one it is given")
	}
	copy(x, b.Local())
	return nil
}

// followPeriod checks that A has the period of the options, and lays out the steps for it.
func (e *equation) followPeriod(o GrowthOptions) (err error) {
	if e.matrix.Steady() {
		return nil
	}
	if o.Period == 0 {
		return errors.New("the system depends on time: give its Period, or write it without t")
	}
	e.period = o.Period
	e.reference = cmp.Or(e.reference, 1/e.period)
	e.mesh, err = propagate.Survey(e.matrix, e.period, o.Steps, jumpShare*o.Tolerance, e.task.Interrupted)
	if err != nil {
		return err
	}
	return e.checkRepeats()
}

// checkRepeats compares A in each piece of the mesh with A a period later.
func (e *equation) checkRepeats() error {
	const (
		allowed = 1e-6  // of what A changes in a period
		place   = 0.382 // in each piece: no round number, at which data might jump
	)
	var work vector.Work
	probe, first := e.noise(), make([]float64, e.matrix.Len())
	now, later := slices.Clone(first), slices.Clone(first)
	e.matrix.Apply(first, probe)
	mismatch, change := 0.0, 0.0
	for _, piece := range e.mesh {
		for i, image := range [][]float64{now, later} {
			if err := e.matrix.SetTime(piece.Start + place*piece.Length + float64(i)*e.period); err != nil {
				return err
			}
			e.matrix.Apply(image, probe)
		}
		mismatch += piece.Length * work.CombineNorm(later, vector.Times(1, later), vector.Times(-1, now))
		change += piece.Length * work.CombineNorm(now, vector.Times(1, now), vector.Times(-1, first))
	}
	if mismatch > allowed*change+rounding*e.period*work.Norm(first) {
		return fmt.Errorf("the equation does not repeat after the Period %g: it changes by %.2g of what it varies",
			e.period, mismatch/max(change, mismatch))
	}
	return nil
}

// rounding is the share of a number that a few operations leave in doubt.
const rounding = 1e-14

// noise returns fixed values that hold every mode.
func (e *equation) noise() []float64 {
	x := make([]float64, e.matrix.Len())
	e.matrix.Slab.Noise(x, 0)
	return x
}

// field returns the values, times a factor, as a field.
func (e *equation) field(values []float64, factor float64) *field.Field {
	b := field.New(e.matrix.Grid, e.matrix.Components)
	new(vector.Work).Combine(b.Local(), vector.Times(factor, values))
	return b
}

// norm returns the P-norm of a complex vector.
func (e *equation) norm(v complexVector) float64 {
	return math.Hypot(vector.WeightedNorm(e.weights, v[0]), vector.WeightedNorm(e.weights, v[1]))
}

// diffusionRate returns about four times that at which the longest wave diffuses, or 0 if nothing diffuses.
func diffusionRate(m *canon.Matrix) float64 {
	var slowest, ofModes float64
	for k, n := range m.Grid.Shape() {
		// The damping is about 5η/h², so this is about 40η/L².
		rate := 8 * m.Rates().Damping[k] / float64(n*n)
		switch {
		case m.Grid.Axis(k).IsMode():
			ofModes += m.Rates().Damping[k]
		case rate > 0 && (slowest == 0 || rate < slowest):
			slowest = rate
		}
	}
	return cmp.Or(slowest, ofModes)
}

// naturalRate returns the rate at which the leading modes of a steady A part from the rest:
// that at which the flow crosses the domain, or the longest wave diffuses.
func naturalRate(m *canon.Matrix) float64 {
	const stretchings = 20 // in the time that the rate stands for
	rates := m.Rates()
	rate := max(diffusionRate(m), rates.Pointwise/stretchings)
	for k, n := range m.Grid.Shape() {
		rate = max(rate, rates.Transport[k]/float64(n))
	}
	if rate == 0 {
		return rates.Bound
	}
	return rate
}

// referenceRate returns the r in a Residual. It is the natural
// rate, unless a strong shear makes that far greater than the rates of the modes.
func referenceRate(m *canon.Matrix) float64 {
	const diffusions = 10
	natural := naturalRate(m)
	return min(natural, cmp.Or(diffusions*diffusionRate(m), natural))
}

// unit returns the rate by which errors in an exponent are measured.
func (e *equation) unit(exponent complex128) float64 {
	return min(cmplx.Abs(exponent)+e.reference, 1/e.period)
}

// advise adds to the error of a search what the user can do about it.
func (e *equation) advise(err error) error {
	switch {
	case !isFailureOfMethod(err):
		return err
	case e.matrix.Rates().TotalDamping() == 0:
		return fmt.Errorf("%w. Without resistivity there may be no leading mode", err)
	case errors.Is(err, propagate.ErrSolve) && e.period > 0:
		return fmt.Errorf("%w: give more Steps", err)
	}
	return fmt.Errorf("%w. Many modes may have nearly the same rate: raise the Tolerance, or change the Count", err)
}
