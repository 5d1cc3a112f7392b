package operator

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// State returns the first so many components of the solution itself, as coefficients. An operator
// that holds one is nonlinear, v ↦ A(t, v) v + f. Wherever in a product the
// coefficient stands, it is of the field that the whole operator is applied to.
func State(g *grid.Grid, components int) (v []*Coefficient) {
	if g == nil || components < 1 {
		panic(host.Misusef("the state needs a grid and at least 1 component, got %d", components))
	}
	for c := range components {
		v = append(v, (*Coefficient)(form.StateComponent(g, c)))
	}
	return v
}

// Function returns the coefficient that a law gives at each point, for the values of
// the arguments there. Those may be the [State], its derivatives, or any other
// coefficients. Errors call the law by name.
func Function(name string, law field.Law, arguments ...*Coefficient) *Coefficient {
	if law == nil || len(arguments) == 0 {
		panic(host.Misusef("%s needs a law, and one argument or more", name))
	}
	return (*Coefficient)(form.FunctionOf(arguments[0].form().Grid(), name, law, forms(arguments)))
}
