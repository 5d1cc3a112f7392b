package induction

import (
	"cmp"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// The names by which errors call a problem's data.
const (
	velocityName    = "the velocity"
	boundaryName    = "the boundary data"
	sourceName      = "the source term"
	resistivityName = "the resistivity"
)

// An equation is a problem that has been checked, with its operators and coefficients.
type equation struct {
	Problem
	components int // of B
	d          *sbp.Operators
	u          []*operator.Coefficient // one for each axis, or more
	eta        *operator.Coefficient
	// inflow is the penalty that goes with the paper's transport.
	inflow *operator.Operator
	// boundary is g with three components, if the problem has one.
	boundary *operator.Operator
}

func newEquation(p Problem) (*equation, error) {
	components, err := p.check()
	if err != nil {
		return nil, err
	}
	e := &equation{Problem: p, components: components, d: sbp.New(p.Grid, cmp.Or(p.Order, 4))}
	if p.Velocity != nil {
		e.u = operator.Coefficients(velocityName, p.Grid, p.Velocity)
	}
	for len(e.u) < p.Grid.Dims() {
		e.u = append(e.u, operator.Constant(p.Grid, 0))
	}
	e.eta = operator.Constant(p.Grid, p.Resistivity)
	if p.ResistivityField != nil {
		e.eta = operator.Coefficients(resistivityName, p.Grid, p.totalResistivity())[0]
	}
	e.inflow = sat.Inflow(e.d, e.u, cmp.Or(p.Penalty, 1), p.Boundary)
	if p.Boundary != nil {
		e.boundary = operator.Product(e.present().Transpose(), operator.Data(boundaryName, p.Grid, p.Boundary))
	}
	return e, nil
}

// totalResistivity is a field plus a constant, which refuses to be negative.
type totalResistivity struct {
	field.Source
	constant float64
}

func (p Problem) totalResistivity() totalResistivity {
	return totalResistivity{p.ResistivityField, p.Resistivity}
}

// Unwrap passes on the times of a table: see [field.Source].
func (r totalResistivity) Unwrap() []field.Source { return []field.Source{r.Source} }

func (r totalResistivity) Eval(dst [][]float64, at field.Points, t float64) error {
	if err := r.Source.Eval(dst, at, t); err != nil {
		return err
	}
	eta := dst[0][:at.Len()]
	for p := range eta {
		eta[p] += r.constant
		if eta[p] < 0 {
			x, y, z := at.Position(p)
			place := []float64{x, y, z}[:len(at.Coordinates)]
			return fmt.Errorf("it must not be negative, but is %.3g at %.6g, t = %.6g", eta[p], place, t)
		}
	}
	return nil
}

// terms are the parts of the right-hand side in one form. Those that are absent are nil.
type terms struct {
	form Form
	// In the conservative form the flow has one term, which stands as stretching.
	transport, inflow, stretching *operator.Operator
	alpha, resistive              *operator.Operator
	dissipation, source           *operator.Operator
}

func (e *equation) terms(form Form) terms {
	t := terms{form: form}
	if form == Conservative {
		// On a field without divergence it is the paper's, whose parts along the axes are simpler.
		t.stretching = e.curlOfMotion().WithApproximation(operator.Sum(e.transport(), e.stretching()))
	} else {
		t.transport, t.inflow, t.stretching = e.transport(), e.inflow, e.stretching()
	}
	if e.resistive() && form == Paper {
		t.resistive = e.laplacian()
	} else if e.resistive() || e.drifting() {
		t.resistive = e.curlOfCurrent()
	}
	if e.Alpha != nil {
		t.alpha = e.curlOfAlpha()
	}
	if e.Dissipation != 0 {
		t.dissipation = e.d.Dissipation(e.Dissipation)
	}
	if form == Conservative {
		t.dissipation = operator.Sum(t.dissipation, e.closureDissipation())
	}
	if e.Source != nil {
		t.source = operator.Data(sourceName, e.Grid, e.Source)
	}
	return t
}

func (e *equation) system(t terms) step.System {
	s := step.System{
		Rate:  operator.Sum(t.transport, t.inflow, t.stretching, t.alpha, t.dissipation, t.source),
		Stiff: t.resistive,
		Form:  t.form,
		Watch: func(start step.State) func(step.State) string { return e.newWatch(t.form, start).inspect },
	}
	if e.CleanEvery > 0 {
		s.Filter, s.FilterEvery, s.FilterCorrects = e.clean, e.CleanEvery, true
	}
	return s
}

// clean removes the divergence of b, and lets no flux through a conductor.
func (e *equation) clean(b *field.Field) (*field.Field, error) {
	return e.d.Project(b, e.faces(Conducting)...)
}
