// Package induction solves the magnetic induction equation for a given flow u,
//
//	∂B/∂t + (u·∇)B = (∇u − (div u) I) B + η ∇²B + S,
//
// by the energy-stable SBP-SAT scheme of U. Koley, "Implicit finite difference
// schemes for the Magnetic Induction equations". It is written with the
// primitives of packages sbp, sat, operator and step, and nothing else.
package induction

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A Problem is a flow, a field for it to act on, and a scheme. It needs a Grid,
// a Velocity, and Initial or Potential.
//
// B has a component for each axis, or more, up to three: see [field.Stack].
// The velocity has one for each axis, or as many as B; those it lacks are zero.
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
}

// terms are the parts of the right-hand side. Those that are absent are nil.
type terms struct {
	d                                                             *sbp.Operators
	velocity                                                      []*operator.Coefficient
	transport, inflow, stretching, resistive, dissipation, source *operator.Operator
}

func (p Problem) terms() (t terms, err error) {
	components, err := p.check()
	if err != nil {
		return t, err
	}
	for _, v := range []float64{p.Resistivity, p.Penalty, p.Dissipation, float64(p.Order), float64(p.Grid.Len())} {
		if err := ranks.Same("a number of the problem", v); err != nil {
			return t, err
		}
	}
	d := sbp.New(p.Grid, cmp.Or(p.Order, 4))
	u := operator.Coefficients("the velocity", p.Grid, p.Velocity)

	gradient := make([][]*operator.Coefficient, components) // ∂u_i/∂x_k
	for i := range gradient {
		gradient[i] = make([]*operator.Coefficient, components)
	}
	divergence := operator.Constant(p.Grid, 0)
	for k := range p.Grid.Dims() {
		derivative := d.D(k)
		t.transport = operator.Sum(t.transport, derivative.Times(u[k]).Scale(-1))
		for i := range u {
			gradient[i][k] = derivative.Of(u[i])
		}
		divergence = divergence.Plus(gradient[k][k])
	}
	t.stretching = operator.Sum(operator.Matrix(gradient), operator.Identity(p.Grid).Times(divergence).Scale(-1))
	t.d, t.velocity, t.inflow = d, u, sat.Inflow(d, u, cmp.Or(p.Penalty, 1), p.Boundary)

	if p.Resistivity > 0 {
		t.resistive = operator.Sum(d.Laplacian(), p.walls(d, components)).Scale(p.Resistivity)
	}
	if p.Dissipation != 0 {
		t.dissipation = d.Dissipation(p.Dissipation)
	}
	if p.Source != nil {
		t.source = operator.Source(p.Grid, p.Source)
	}
	return t, nil
}

func (t terms) system(cleanEvery int) step.System {
	s := step.System{Rate: operator.Sum(t.transport, t.inflow, t.stretching, t.dissipation, t.source), Stiff: t.resistive}
	if cleanEvery > 0 {
		s.Filter = func(b *field.Field) (*field.Field, error) { return t.d.Project(b) }
		s.FilterEvery = cleanEvery
	}
	return s
}

// check returns the number of components of B, or what is wrong with the problem.
func (p Problem) check() (components int, err error) {
	if p.Grid == nil {
		return 0, errors.New("the Grid is missing")
	}
	if err := field.Check("the Velocity", p.Velocity, p.Grid); err != nil {
		return 0, err
	}
	dims, flow := p.Grid.Dims(), p.Velocity.Signature().Components
	components = max(dims, flow)
	switch {
	case p.Initial != nil && p.Potential != nil:
		return 0, errors.New("both Initial and Potential are set: give one")
	case p.Initial != nil:
		if err := field.Check("the Initial field", p.Initial, p.Grid); err != nil {
			return 0, err
		}
		components = p.Initial.Signature().Components
	case p.Potential != nil:
		if err := field.Check("the Potential", p.Potential, p.Grid); err != nil {
			return 0, err
		}
		if components = p.Potential.Signature().Components; components == 1 && dims == 2 {
			components = 2
		} else if components != 3 {
			return 0, fmt.Errorf("the Potential needs 3 components, or 1 on a 2-D grid; got %d", components)
		}
	}
	switch {
	case components < dims || components > 3:
		return 0, fmt.Errorf("the field B on a %d-D grid needs at least %d components and at most 3, got %d", dims, dims, components)
	case flow < dims || flow > components:
		return 0, fmt.Errorf("the Velocity has %d components, but the grid is %d-D and B has %d", flow, dims, components)
	case !(p.Resistivity >= 0) || math.IsInf(p.Resistivity, 0):
		return 0, fmt.Errorf("the Resistivity must be finite and not negative, got %g", p.Resistivity)
	case p.CleanEvery < 0:
		return 0, fmt.Errorf("CleanEvery must not be negative, got %d", p.CleanEvery)
	}
	return components, p.checkWalls()
}

// System returns the equation, for package step or study. Its stiff part is
// resistivity. Without an initial field, B has as many components as the velocity.
func (p Problem) System() (s step.System, err error) {
	defer host.Catch(&err)
	t, err := p.terms()
	if err != nil {
		return s, err
	}
	return t.system(p.CleanEvery), nil
}

// Solve advances the initial field.
func (p Problem) Solve(o step.Options) (run *step.Run, err error) {
	defer host.Catch(&err)
	t, err := p.terms()
	if err != nil {
		return nil, err
	}
	return p.solve(t, o)
}

func (p Problem) solve(t terms, o step.Options) (*step.Run, error) {
	initial := p.Initial
	if p.Potential != nil {
		initial = t.d.Curl(field.Sample(p.Grid, p.Potential, o.Start))
	} else if initial == nil {
		return nil, errors.New("the Initial field is missing")
	}
	p.warnIfNotPeriodic(o.Start)
	return step.Solve(t.system(p.CleanEvery), initial, o)
}
