// Package operator combines derivatives, coefficients and boundary terms into
// the right-hand side of an equation,
//
//	dv/dt = A(t) v + f(t),
//
// which is linear unless a coefficient reads the [State].
//
// An [Operator] is a description: nothing is sampled until it is applied or
// stepped, and then again at each time if it depends on time. Any two operators
// have a [Sum] and a [Product], if their components fit. Whatever is built here
// runs on the same kernels and solvers as the built-in equation.
package operator

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// An Operator is the map v ↦ A(t) v + f(t) on the fields of one grid. Unless it
// holds a matrix or data, it acts on each of any number of components alike.
// It never changes: methods return new operators.
type Operator form.Operator

func (o *Operator) form() *form.Operator {
	if o == nil || (*form.Operator)(o).Grid() == nil {
		panic(host.Misusef("an operator is missing"))
	}
	return (*form.Operator)(o)
}

// Identity returns the operator that leaves a field on g as it is.
func Identity(g *grid.Grid) *Operator { return (*Operator)(form.Multiply(Constant(g, 1).form())) }

// Source returns the operator that ignores v and gives the source's values.
func Source(g *grid.Grid, source field.Source) *Operator { return Data("the source term", g, source) }

// Data is [Source] with the name by which errors call the source. Under a
// restriction to a face, it is sampled only on that face.
func Data(name string, g *grid.Grid, source field.Source) *Operator {
	return (*Operator)(form.Source(g, form.NewData(name, source, g)))
}

// Sum returns the sum of the operators. Those that are nil are left out, so a
// sum can start from a nil variable; if all are, so is the result.
func Sum(operators ...*Operator) (sum *Operator) {
	for _, o := range operators {
		if sum == nil {
			sum = o
		} else if o != nil {
			sum = (*Operator)(sum.form().Plus(o.form()))
		}
	}
	return sum
}

// Product returns the operator that applies b, and then a.
func Product(a, b *Operator) *Operator { return (*Operator)(a.form().After(b.form())) }

// Scale returns o times a number.
func (o *Operator) Scale(factor float64) *Operator { return o.Times(Constant(o.Grid(), factor)) }

// Times returns c ∘ o: the operator that applies o, and multiplies by c at each point.
func (o *Operator) Times(c *Coefficient) *Operator { return (*Operator)(o.form().Times(c.form())) }

// Only returns the part of o that adds to one component.
func (o *Operator) Only(component int) *Operator {
	if component < 0 {
		panic(host.Misusef("there is no component %d: they count from 0", component))
	}
	return (*Operator)(o.form().Only(component))
}

// Linear returns A alone: o with its sources and boundary data set to zero.
func (o *Operator) Linear() *Operator { return (*Operator)(o.form().Linear()) }

// Transpose returns the transpose of A, as a matrix over all points and components. It has no f.
func (o *Operator) Transpose() *Operator { return (*Operator)(o.form().Transpose()) }

// WithApproximation returns an operator that acts just as o does, and for which
// a stands in where an estimate will do: in preconditioners, and in the limits on a
// step. It is worth giving if a is simpler, and nearly o on the fields that occur.
func (o *Operator) WithApproximation(a *Operator) *Operator {
	return (*Operator)(o.form().WithApproximation(a.form()))
}

// Of returns o applied to a coefficient, as in the derivative of a velocity.
func (o *Operator) Of(c *Coefficient) *Coefficient {
	if in, out := o.form().Components(); in > 1 || out > 1 {
		panic(host.Misusef("only an operator from a scalar to a scalar can be applied to a coefficient: use OfVector"))
	}
	return o.OfVector([]*Coefficient{c})[0]
}

// OfVector is [Operator.Of] for several components, as in the curl of the [State].
func (o *Operator) OfVector(v []*Coefficient) (result []*Coefficient) {
	if len(v) == 0 {
		panic(host.Misusef("a coefficient is missing"))
	}
	for _, c := range o.form().Of(forms(v)...) {
		result = append(result, (*Coefficient)(c))
	}
	return result
}

// Grid returns the grid that o acts on.
func (o *Operator) Grid() *grid.Grid { return o.form().Grid() }

// String summarises the operator in one line.
func (o *Operator) String() string { return "operator on a " + o.Grid().String() }
