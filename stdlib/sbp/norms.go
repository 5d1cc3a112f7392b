package sbp

import (
	"math"
	"slices"
	"sync"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Weights returns the diagonal of P: the volume that each point stands for.
func (d *Operators) Weights() *field.Field {
	w := field.New(d.Grid(), 1)
	copy(w.Local(), d.space().Weights())
	return w
}

// Inner returns ⟨a, b⟩_P, the quadrature of a·b.
func (d *Operators) Inner(a, b *field.Field) float64 {
	d.check(a)
	d.check(b)
	if a.Components() != b.Components() {
		panic(host.Misusef("one field has %d components, and the other %d", a.Components(), b.Components()))
	}
	return vector.Inner(d.space().Weights(), a.Local(), b.Local())
}

// Norm returns ‖b‖_P, whose square is twice the magnetic energy.
func (d *Operators) Norm(b *field.Field) float64 {
	d.check(b)
	return vector.WeightedNorm(d.space().Weights(), b.Local())
}

// Volume returns that of the domain: the sum of the weights.
func (d *Operators) Volume() float64 { return vector.Sum(d.space().Weights()) }

// Mean returns the average of each component over the volume of the domain. On a grid that holds a wave it is 0.
func (d *Operators) Mean(b *field.Field) []float64 {
	d.check(b)
	weights := d.space().Weights()
	volume, n := d.Volume(), len(weights)
	var work vector.Work
	means := make([]float64, b.Components())
	if geometry.Waves(d.Grid()) != nil {
		return means
	}
	for c := range means {
		means[c] = work.Dot(weights, b.Local()[c*n:]) / volume
	}
	return means
}

// A measurer keeps what the norms of derivatives need, so that a run can take them again and again.
type measurer struct {
	sync.Mutex
	divergence *canon.Matrix
	// partials holds the derivatives, by the number of components that they take.
	partials map[int][]*canon.Matrix
	result   []float64
}

// DivergenceNorm returns ‖div b‖_P.
func (d *Operators) DivergenceNorm(b *field.Field) float64 {
	d.checkVector(b)
	m := d.measurer
	m.Lock()
	defer m.Unlock()
	if m.divergence == nil {
		m.divergence = d.divergenceMatrix(nil)
	}
	return d.normOf(m.divergence, b.Local())
}

// GradientNorm returns ‖∇b‖_P, over all derivatives of all components. It is the
// measure for a divergence: a field with no structure of its own has ‖div b‖ of about that size.
func (d *Operators) GradientNorm(b *field.Field) (norm float64) {
	d.check(b)
	m := d.measurer
	m.Lock()
	defer m.Unlock()
	together := 1
	if d.Grid().Geometry() != grid.Box && b.Components()%3 == 0 {
		together = 3
	}
	for k := len(m.partials[together]); k < d.Grid().Dims(); k++ {
		m.partials[together] = append(m.partials[together], matrixOf(d.D(k), together))
	}
	for part := range slices.Chunk(b.Local(), together*len(d.space().Weights())) {
		for _, partial := range m.partials[together] {
			norm = math.Hypot(norm, d.normOf(partial, part))
		}
	}
	return norm
}

// normOf returns the norm of a x. The caller holds the measurer's lock.
func (d *Operators) normOf(a *canon.Matrix, x []float64) float64 {
	m, weights := d.measurer, d.space().Weights()
	m.result = slices.Grow(m.result[:0], a.Results*len(weights))[:a.Results*len(weights)]
	a.Apply(m.result, x)
	return vector.WeightedNorm(weights, m.result)
}

// divergenceMatrix returns [Div] for the components along the axes.
func (d *Operators) divergenceMatrix(zeroOn []grid.Face) *canon.Matrix {
	return matrixOf(operator.Product(Div(d, zeroOn...), d.inPlane()), d.Grid().Dims())
}

// matrixOf returns the numbers of an operator that holds no source.
func matrixOf(o *operator.Operator, components int) *canon.Matrix {
	m, err := canon.ForApplying((*form.Operator)(o), components, 0, nil)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return m
}

func (d *Operators) check(b *field.Field) {
	if b == nil {
		panic(host.Misusef("the field is missing"))
	}
	form.SameGrid(d.Grid(), b.Grid())
}

func (d *Operators) checkVector(b *field.Field) {
	d.check(b)
	if dims := d.Grid().Dims(); b.Components() < dims {
		panic(host.Misusef("a divergence on a %d-D grid needs %d components, got %d", dims, dims, b.Components()))
	}
}
