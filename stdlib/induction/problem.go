package induction

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A Problem is a flow, a field for it to act on, and a scheme. It needs a Grid;
// a Velocity, unless it has another term; and Initial, Potential or MeanField.
//
// B has a component for each axis, or more, up to three: see [field.Stack].
// The velocity has one for each axis, or as many as B; those it lacks are zero.
// On a sphere's surface B is its radial component alone, and the velocity has all three.
type Problem struct {
	Grid *grid.Grid
	// Order is that of the differences: 2, 4, 6 or 8. The default is 4.
	Order    int
	Velocity field.Source
	Initial  field.Source
	// Potential gives the initial field as its curl, so that the discrete div B is
	// zero to rounding. It is a scalar A_z on a 2-D grid, or a vector.
	Potential field.Source
	// Boundary is the data g, which acts where the flow enters, and on Dirichlet
	// walls. Nil is g = 0.
	Boundary field.Source
	// Penalty is θ ≥ ½, the strength with which g is imposed at inflow. 0 means 1, which is upwinding.
	Penalty float64
	// Resistivity is η.
	Resistivity float64
	// Walls tells how resistivity meets each face. Faces not listed are Dirichlet.
	Walls map[grid.Face]Wall
	// Source is the term S, if any.
	Source field.Source
	// Dissipation damps the shortest waves, for rough data: see [sbp.Operators.Dissipation].
	// It is a speed, and that of the flow is a good choice.
	Dissipation float64
	// CleanEvery projects B onto the fields without divergence after every so many steps.
	CleanEvery int

	// Form is that of the equation. Leave it out to have it chosen: see [Form].
	Form Form
	// ResistivityField is a scalar that is added to Resistivity. The sum must not be negative.
	ResistivityField field.Source
	// Alpha is the α effect: a scalar, the three diagonal entries of a tensor, or all
	// nine, row by row. B must then have three components.
	Alpha field.Source
	// MeanField is a uniform field that is added to the initial one. On periodic
	// axes no Potential can give it. It has x, y and z components, in a cylinder or a sphere too.
	MeanField []float64

	// Quenching is the field B_eq at which α is halved: α becomes α/(1 + B²/B_eq²). 0 is none.
	Quenching float64
	// Hall is h, and Ambipolar is γ, in the electromotive force −h J × B + γ (J × B) × B.
	Hall, Ambipolar float64
}

// System returns the equation, for package step or study. Its stiff part is all that holds the current.
// Without an initial field, B has as many components as the velocity, or three with α.
// The choice of its form looks at data that depends on time between t = 0 and 1.
func (p Problem) System() (s step.System, err error) {
	defer host.Catch(&err)
	e, err := newEquation(p)
	if err != nil {
		return s, err
	}
	form := e.chooseForm(0, 1, func() (*field.Field, error) { return e.initialField(0) })
	return e.system(e.terms(form)), nil
}

// InitialField returns B at time t as a run would start from it. It is zero if the problem gives none.
func (p Problem) InitialField(t float64) (b *field.Field, err error) {
	defer host.Catch(&err)
	e, err := newEquation(p)
	if err != nil {
		return nil, err
	}
	return e.initialField(t)
}

// Solve advances the initial field. The run tells which Form it used.
func (p Problem) Solve(o step.Options) (run *step.Run, err error) {
	defer host.Catch(&err)
	e, err := newEquation(p)
	if err != nil {
		return nil, err
	}
	return e.solve(o, func(terms) []step.Observer { return o.Observers })
}

// solve runs the problem, with the observers that go with the terms of its form.
func (e *equation) solve(o step.Options, observers func(terms) []step.Observer) (*step.Run, error) {
	start, err := e.newStart(o)
	if err != nil {
		return nil, err
	}
	if e.Alpha != nil && !e.resistive() {
		host.From(o.Context).Warn("with Alpha and no resistivity the shortest waves grow fastest, " +
			"so the result depends on the grid: give a Resistivity")
	}
	run := func(form Form, initial field.Source) (*step.Run, error) {
		t := e.terms(form)
		o := o
		o.Observers = observers(t)
		return step.Solve(e.system(t), initial, o)
	}
	form := e.chooseForm(o.Start, o.Until, start.sample)
	if o.Checkpoint == "" {
		return run(form, start.source())
	}

	// A checkpoint goes on in the form that wrote it, if the problem allows that.
	initial, err := start.sample()
	if err != nil {
		return nil, err
	}
	result, refusal := run(form, initial)
	if !errors.Is(refusal, step.ErrOtherProblem) {
		return result, refusal
	}
	for _, other := range e.otherForms(form) {
		result, err := run(other, initial)
		if !errors.Is(err, step.ErrOtherProblem) {
			return result, err
		}
	}
	return nil, refusal
}
