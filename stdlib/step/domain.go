package step

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// A domain is where the solution lives. It makes the fields and the matrices of a run.
type domain struct {
	grid       *grid.Grid
	space      *form.Space // nil if the system has no derivatives
	components int
	host       host.Host // for doubts about the data
}

const initialName = "the initial field"

// newDomain returns the domain on which the operator a acts on the initial field.
func newDomain(a *operator.Operator, initial field.Source, t *task.Task) (domain, error) {
	if err := field.Check(initialName, initial, a.Grid()); err != nil {
		return domain{}, err
	}
	return domain{
		grid:       a.Grid(),
		space:      (*form.Operator)(a).Space(),
		components: initial.Signature().Components,
		host:       t.Host(),
	}, nil
}

// order returns that of the differences, or 0 if there are none.
func (d domain) order() int {
	if d.space == nil {
		return 0
	}
	return d.space.Order
}

// checkMemory returns an error unless the operator a and so many fields fit in memory.
func (d domain) checkMemory(a *operator.Operator, fields int) error {
	const bytesPerValue = 8
	perPoint := d.components*fields + canon.Storage((*form.Operator)(a), d.components)
	bytes := bytesPerValue * float64(perPoint) * float64(d.grid.Len())
	return memory.CheckShared(fmt.Sprintf("a run on a %v", d.grid), bytes)
}

func (d domain) newField() *field.Field { return field.New(d.grid, d.components) }

// holds reports whether b is a field on the domain.
func (d domain) holds(b *field.Field) bool {
	return b != nil && b.Grid().Equal(d.grid) && b.Components() == d.components
}

// sampleInitial is field.Sample with errors that name the initial field.
func (d domain) sampleInitial(initial field.Source, t float64) (*field.Field, error) {
	given, _ := initial.(*field.Field)
	if d.holds(given) && float.Finite(vector.Norm(given.Local())) {
		d.warnOfSeams(initial, t)
		return given.Clone(), nil
	}
	b := d.newField()
	n := slab.Of(d.grid).Len()
	components := make([][]float64, d.components)
	for c := range components {
		components[c] = b.Local()[c*n : (c+1)*n]
	}
	if err := field.Eval(initialName, initial, components, field.LocalPoints(d.grid), t); err != nil {
		return nil, err
	}
	d.warnOfSeams(initial, t)
	return b, nil
}

func (d domain) warnOfSeams(initial field.Source, t float64) {
	if err := field.CheckPeriodic(initialName, initial, d.grid, t); err != nil {
		d.host.Warn(err.Error())
	}
}

// noise fills x with fixed pseudo-random values, which depend on the seed and not on the number of processes.
func (d domain) noise(x []float64, seed uint64) { slab.Of(d.grid).Noise(x, seed) }

// matrix returns the operator a with its numbers at time t, or nil if a is nil.
func (d domain) matrix(a *operator.Operator, t float64) (*canon.Matrix, error) {
	if a == nil {
		return nil, nil
	}
	form.SameGrid(d.grid, a.Grid())
	return canon.New((*form.Operator)(a), d.components, t, d.host)
}

// differences returns the undivided differences δ^order along an axis, for one component.
func (d domain) differences(order, k int) (*canon.Matrix, error) {
	line := form.DifferencesAlong(d.grid.Axis(k), order)
	return canon.ForApplying(form.Along(d.grid, d.space, k, line), 1, 0, d.host)
}

// evaluate sets out = A(t) v + f(t).
func evaluate(m *canon.Matrix, out, v []float64, t float64) error {
	if err := m.SetState(t, v); err != nil {
		return err
	}
	m.Apply(out, v)
	m.AddForcing(out, 1)
	return nil
}
