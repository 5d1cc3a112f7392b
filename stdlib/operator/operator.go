// Package operator combines derivatives, coefficients and boundary terms into
// the right-hand side of a linear equation,
//
//	dv/dt = A(t) v + f(t).
//
// An [Operator] is a description: nothing is sampled until it is applied or
// stepped, and then again at each time if it depends on time. Whatever is
// built here reduces to one canonical form,
//
//	A = Σ_k (coefficients ∘ lines along axis k + boundary terms of axis k) + a matrix at each point,
//
// so an equation of one's own runs on the same kernels and solvers as the
// built-in one. The form cannot hold mixed derivatives, the derivative of a
// coefficient times v, or a derivative that moves one component into another.
package operator

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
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
func Identity(g *grid.Grid) *Operator {
	return (*Operator)(form.New(g, nil, 0, form.Term{Coef: Constant(g, 1).form(), To: form.All, From: form.All}))
}

// Matrix returns the operator that multiplies the vector at each point by the
// square matrix with the given rows. A nil entry is zero.
func Matrix(rows [][]*Coefficient) *Operator {
	var terms []form.Term
	for i, row := range rows {
		if len(row) != len(rows) {
			panic(host.Misusef("the matrix is not square: it has %d rows, and row %d has %d entries", len(rows), i, len(row)))
		}
		for j, c := range row {
			if c != nil {
				terms = append(terms, form.Term{Coef: c.form(), To: i, From: j})
			}
		}
	}
	if terms == nil {
		panic(host.Misusef("the matrix has no entries"))
	}
	return (*Operator)(form.New(terms[0].Coef.Grid(), nil, len(rows), terms...))
}

// Source returns the operator that ignores v and gives the source's values.
func Source(g *grid.Grid, source field.Source) *Operator {
	term := form.Term{Coef: Constant(g, 1).form(), To: form.All, Data: form.NewData("the source term", source, g)}
	return (*Operator)(form.New(g, nil, 0, term))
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

// Product returns the operator that applies b, and then a. It panics if the
// canonical form cannot hold that.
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
	return (*Operator)(o.form().Map(func(t form.Term) (form.Term, bool) {
		keep := t.Acts(component)
		if t.IsPointwise() && t.To == form.All {
			t.From = component
		}
		t.To = component
		return t, keep
	}))
}

// Linear returns A alone: o with its sources and boundary data set to zero.
func (o *Operator) Linear() *Operator { return (*Operator)(o.form().Linear()) }

// Of returns o applied to a coefficient, as in the derivative of a velocity.
func (o *Operator) Of(c *Coefficient) *Coefficient { return (*Coefficient)(o.form().Of(c.form())) }

// Grid returns the grid that o acts on.
func (o *Operator) Grid() *grid.Grid { return o.form().Grid() }

// Apply returns A(t) v + f(t).
func (o *Operator) Apply(v *field.Field, t float64) (*field.Field, error) {
	if v == nil {
		panic(host.Misusef("the field is missing"))
	}
	form.SameGrid(o.Grid(), v.Grid())
	values, err := canon.Evaluate(o.form(), v.Local(), v.Components(), t)
	if err != nil {
		return nil, err
	}
	result := field.New(v.Grid(), v.Components())
	copy(result.Local(), values)
	return result, nil
}

// Dense returns A(t), for fields with so many components, as a full matrix in
// the order of [field.Field.Local]. It is meant for studying small grids.
func (o *Operator) Dense(components int, t float64) (*mat.Dense, error) {
	if components < 1 {
		panic(host.Misusef("a field needs at least 1 component, got %d", components))
	}
	if ranks.Size() > 1 {
		return nil, errors.New("a dense matrix cannot be shared among ranks: run this without MPI")
	}
	points := o.Grid().Len()
	n := components * points
	if err := memory.Check("the dense matrix", 8*float64(n)*float64(n)); err != nil {
		return nil, err
	}
	m, err := canon.New(o.form(), components, t)
	if err != nil {
		return nil, err
	}
	a := mat.NewDense(n, n, nil)
	m.Entries(func(p, c, q, d int, v float64) { a.RawRowView(c*points + p)[d*points+q] += v })
	return a, nil
}

// String summarises the operator in one line.
func (o *Operator) String() string { return "operator on a " + o.Grid().String() }
