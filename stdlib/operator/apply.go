package operator

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Apply returns A(t) v + f(t).
func (o *Operator) Apply(v *field.Field, t float64) (*field.Field, error) {
	if v == nil {
		panic(host.Misusef("the field is missing"))
	}
	form.SameGrid(o.Grid(), v.Grid())
	m, err := canon.ForApplying(o.form(), v.Components(), t, nil)
	if err != nil {
		return nil, err
	}
	if err := m.SetState(t, v.Local()); err != nil {
		return nil, err
	}
	result := field.New(v.Grid(), m.Results)
	m.Apply(result.Local(), v.Local())
	m.AddForcing(result.Local(), 1)
	return result, nil
}

// Dense returns A(t), for fields with so many components, as a full matrix in
// the order of [field.Field.Local]. It is meant for studying small grids.
// The [State] is taken as zero.
func (o *Operator) Dense(components int, t float64) (*mat.Dense, error) {
	if components < 1 {
		panic(host.Misusef("a field needs at least 1 component, got %d", components))
	}
	if agree.Shared() {
		return nil, errors.New("a dense matrix cannot be shared among ranks: run this without MPI")
	}
	points := o.Grid().Len()
	_, results := o.form().Components()
	bytes := 8 * float64(max(results, components)*points) * float64(components*points)
	if err := memory.Check("the dense matrix", bytes); err != nil {
		return nil, err
	}
	m, err := canon.ForApplying(o.form(), components, t, nil)
	if err != nil {
		return nil, err
	}
	a := mat.NewDense(m.Results*points, components*points, nil)
	m.Entries(func(p, c, q, d int, v float64) { a.RawRowView(c*points + p)[d*points+q] += v })
	return a, nil
}
