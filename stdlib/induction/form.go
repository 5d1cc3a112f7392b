package induction

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A Form is a way to write the equation before it is made discrete.
//
// The zero Form chooses. It is conservative if the problem has a ResistivityField, Alpha, Hall, Ambipolar,
// an Insulating wall, or resistivity on a grid that is not rectangular. It is so too for a resistive problem in two or
// three dimensions whose faces are all Conducting or NormalField walls that no flow crosses,
// unless the initial field or the source has a divergence well beyond the grid's
// error. Otherwise it is the paper's.
type Form = step.Form

const (
	// Paper is ∂B/∂t = −(u·∇)B + (∇u − (div u) I) B + η∇²B, with a penalty where the flow
	// enters. Its energy has a bound that does not depend on η or the grid. But any div B feeds on the
	// flow, which on closed streamlines makes a false dynamo or loses the flux.
	Paper Form = "paper's"
	// Conservative is ∂B/∂t = curl(u × B + αB − η curl B) + grad(η div B). It keeps the
	// flux to rounding, and div B only diffuses. It has no inflow, so if the flow
	// crosses a face it becomes PartlyConservative.
	Conservative Form = "conservative"
	// PartlyConservative has the paper's terms for the flow, and the conservative ones for η and α.
	PartlyConservative Form = "partly conservative"
)

// needsCurl returns what the problem has that the paper's form cannot hold, or "".
func (p Problem) needsCurl() string {
	switch {
	case p.ResistivityField != nil:
		return "a ResistivityField"
	case p.Alpha != nil:
		return "Alpha"
	case p.resistive() && p.Grid.IsCurvilinear():
		return "resistivity on a curvilinear grid"
	case p.resistive() && p.Grid.Geometry() != grid.Box:
		return "resistivity in a cylinder or a sphere"
	case p.drifting():
		return "Hall or Ambipolar"
	case len(p.faces(Insulating)) > 0:
		return "an Insulating wall"
	}
	return ""
}

func (p Problem) checkForm() error {
	if !slices.Contains([]Form{"", Paper, Conservative, PartlyConservative}, p.Form) {
		return fmt.Errorf("there is no Form %q: use induction.Paper or induction.Conservative, or leave it out", p.Form)
	}
	if p.Form == Paper && p.needsCurl() != "" {
		return fmt.Errorf("the paper's form cannot hold %s: leave out Form, or use induction.Conservative", p.needsCurl())
	}
	return nil
}

// chooseForm returns the form for a run between two times.
func (e *equation) chooseForm(from, to float64, initial func() (*field.Field, error)) Form {
	if e.Form == Paper || e.Form == PartlyConservative {
		return e.Form
	}
	if e.Form == Conservative || e.needsCurl() != "" {
		if e.flowCrosses(from, to) {
			return PartlyConservative
		}
		return Conservative
	}
	if !e.resistive() || e.Grid.Dims() == 1 || !e.hasMagneticWallsOnly() || e.flowCrosses(from, to) {
		return Paper
	}
	// Data that cannot be sampled is left for the run to report.
	b, err := initial()
	if err == nil && e.hasDivergence(b) || e.sourceHasDivergence(from, to) {
		return Paper
	}
	return Conservative
}

// otherForms returns those besides the chosen one in which the problem may have written a checkpoint.
func (e *equation) otherForms(chosen Form) (forms []Form) {
	if e.Form == "" && e.needsCurl() == "" {
		forms = []Form{Paper, Conservative}
	} else if e.Form == "" || e.Form == Conservative {
		forms = []Form{Conservative, PartlyConservative}
	}
	return slices.DeleteFunc(forms, func(f Form) bool { return f == chosen })
}

func (e *equation) sourceHasDivergence(from, to float64) bool {
	const samples = 8
	if e.Source == nil || count(e.Source) != e.components {
		return false
	}
	return slices.ContainsFunc(sampleTimes(e.Source, from, to, samples), func(t float64) bool {
		s, err := sample(sourceName, e.Grid, e.Source, t)
		return err == nil && e.hasDivergence(s)
	})
}

const (
	// A divergence is the field's own if it is beyondError times what a change of order makes of it,
	beyondError = 10
	// or more than grossDivergence of ‖∇B‖. Below roundingDivergence of that, or of ‖B‖/L, it is none.
	grossDivergence, roundingDivergence = 0.4, 1e-6
)

// hasDivergence reports whether div b is well beyond the error of the grid.
func (e *equation) hasDivergence(b *field.Field) bool {
	divergence := e.d.DivergenceNorm(b)
	uniform := e.d.Norm(b) / e.extent()
	if divergence <= roundingDivergence*uniform {
		return false
	}
	gradient := e.d.GradientNorm(b)
	if divergence <= roundingDivergence*gradient || divergence > grossDivergence*gradient {
		return divergence > grossDivergence*gradient
	}
	other := e.otherOrder()
	if other == nil {
		return false
	}
	gridError := e.d.Norm(field.Difference(e.d.Divergence(b), other.Divergence(b)))
	return divergence > beyondError*gridError
}

// otherOrder returns operators of a neighbouring order, by which to judge the
// error of the equation's own. It returns nil if the grid is too coarse for any.
func (e *equation) otherOrder() *sbp.Operators {
	for _, order := range []int{e.d.Order() + 2, e.d.Order() - 2} {
		d, err := func() (d *sbp.Operators, err error) {
			defer host.Catch(&err)
			return sbp.New(e.Grid, order), nil
		}()
		if err == nil {
			return d
		}
	}
	return nil
}

// extent returns the size of the domain: the largest distance from its first point to a corner or its middle.
func (e *equation) extent() (length float64) {
	g := e.Grid
	const places = 3 // on each axis: both ends, and the middle
	for place := range int(math.Pow(places, float64(g.Dims()))) {
		index := g.Shape()
		for k, n := range index {
			index[k] = place % places * (n - 1) / (places - 1)
			place /= places
		}
		length = max(length, separation(g, 0, g.Index(index...)))
	}
	return cmp.Or(length, 1) // One point, with symmetry along every axis, has no size.
}
