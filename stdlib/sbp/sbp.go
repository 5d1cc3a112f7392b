// Package sbp provides summation-by-parts difference operators of order 2, 4,
// 6 and 8, and the norm P that belongs to them. Along each axis
//
//	⟨v, D w⟩ + ⟨D v, w⟩ = v w at the high end − v w at the low end,
//
// which is integration by parts, exactly. An operator of order 2p is of order p
// near a boundary, so a scheme converges at order p+1 or better, and at 2p on
// periodic axes.
package sbp

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Operators are the derivatives and the norm of one order on one grid.
type Operators form.Handle

func (d *Operators) space() *form.Space { return (*form.Handle)(d).Space() }

// New returns the operators of the given order on g.
func New(g *grid.Grid, order int) *Operators {
	if g == nil {
		panic(host.Misusef("the grid is missing"))
	}
	if _, ok := tables[order]; !ok {
		panic(host.Misusef("there is no order %d: the orders on offer are 2, 4, 6 and 8", order))
	}
	s := &form.Space{Grid: g, Order: order}
	for k := range g.Dims() {
		s.Axes = append(s.Axes, newAxis(g.Axis(k), "xyz"[k], order))
	}
	if g.IsCurvilinear() {
		addMetrics(s)
	}
	return (*Operators)(s.Handle())
}

// Grid returns the grid.
func (d *Operators) Grid() *grid.Grid { return d.space().Grid }

// Order returns the order of accuracy away from boundaries.
func (d *Operators) Order() int { return d.space().Order }

// String summarises the operators in one line.
func (d *Operators) String() string {
	return fmt.Sprintf("SBP%d operators on a %v", d.Order(), d.Grid())
}

// D returns the derivative with respect to x, y or z, for k = 0, 1 or 2.
func (d *Operators) D(k int) *operator.Operator {
	s := d.space()
	s.Grid.Axis(k)
	var sum *operator.Operator
	for axis := range s.Axes {
		sum = operator.Sum(sum, (*operator.Operator)(form.Along(s.Grid, s, axis, s.Axes[axis].D1).Times(s.Gradient(axis, k))))
	}
	return sum
}

// D2 returns the second derivative with respect to x, y or z. It needs one of
// the conditions of package sat on each face, and a grid that is not curvilinear.
func (d *Operators) D2(k int) *operator.Operator {
	s := d.space()
	s.Grid.Axis(k)
	s.NeedRectangular()
	return (*operator.Operator)(form.Along(s.Grid, s, k, s.Axes[k].D2))
}

// Laplacian returns the sum of D2 over the axes.
func (d *Operators) Laplacian() (sum *operator.Operator) {
	for k := range d.Grid().Dims() {
		sum = operator.Sum(sum, d.D2(k))
	}
	return sum
}

// Dissipation returns the artificial dissipation of Mattsson, Svärd and
// Nordström (2004) for rough data,
//
//	−speed · Σ_k P⁻¹ Δ_kᵀ Δ_k / 4^p,
//
// with Δ the undivided differences of order p = Order/2 + 1. It damps the
// shortest wave at the rate speed/h, never raises the norm, and keeps the
// order of accuracy. The speed of the flow is a good choice.
func (d *Operators) Dissipation(speed float64) (sum *operator.Operator) {
	if !(speed >= 0) || math.IsInf(speed, 0) {
		panic(host.Misusef("the dissipation must be a finite speed that is not negative, got %g", speed))
	}
	s := d.space()
	p := s.Order/2 + 1
	for k, axis := range s.Axes {
		line := damping(axis, p, func(int) float64 { return speed / math.Pow(4, float64(p)) })
		sum = operator.Sum(sum, (*operator.Operator)(form.Along(s.Grid, s, k, line).Times(s.CellScale(k))))
	}
	return sum
}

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
	return form.Inner(d.space().Weights(), a.Local(), b.Local())
}

// Norm returns ‖b‖_P, whose square is twice the magnetic energy.
func (d *Operators) Norm(b *field.Field) float64 {
	d.check(b)
	return form.Norm(d.space().Weights(), b.Local())
}

// Mean returns the average of each component over the domain.
func (d *Operators) Mean(b *field.Field) []float64 {
	d.check(b)
	weights := d.space().Weights()
	ones := make([]float64, len(weights))
	for p := range ones {
		ones[p] = 1
	}
	volume, means := form.Inner(weights, ones, ones), make([]float64, b.Components())
	for c := range means {
		means[c] = form.Inner(weights, ones, b.Local()[c*len(weights):][:len(weights)]) / volume
	}
	return means
}

func (d *Operators) check(b *field.Field) {
	if b == nil {
		panic(host.Misusef("the field is missing"))
	}
	form.SameGrid(d.Grid(), b.Grid())
}
