// Package sbp provides summation-by-parts difference operators of order 2, 4,
// 6 and 8, and the norm P that belongs to them. Along each axis
//
//	⟨v, D w⟩ + ⟨D v, w⟩ = v w at the high end − v w at the low end,
//
// which is integration by parts, exactly. An operator of order 2p is of order p
// near a boundary, so a scheme converges at order p+1 or better, and at 2p on
// periodic axes. The operators know the geometry of their grid.
package sbp

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Operators are the derivatives and the norm of one order on one grid.
type Operators struct {
	made     *form.Space
	measurer *measurer
}

func (d *Operators) space() *form.Space {
	if d == nil || d.made == nil {
		panic(host.Misusef("the SBP operators are missing: make them with sbp.New"))
	}
	return d.made
}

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
		s.Axes = append(s.Axes, newAxis(g, k, order))
	}
	if g.IsCurvilinear() {
		addMetrics(s)
	} else if g.Geometry() != grid.Box {
		addScaleFactors(s)
	}
	return &Operators{made: s, measurer: &measurer{partials: map[int][]*canon.Matrix{}}}
}

// Grid returns the grid.
func (d *Operators) Grid() *grid.Grid { return d.space().Grid }

// Order returns the order of accuracy away from boundaries.
func (d *Operators) Order() int { return d.space().Order }

// String summarises the operators in one line.
func (d *Operators) String() string {
	return fmt.Sprintf("SBP%d operators on a %v", d.Order(), d.Grid())
}

// along returns the operator that applies a line along an axis.
func (d *Operators) along(axis int, l *form.Line) *operator.Operator {
	return (*operator.Operator)(form.Along(d.Grid(), d.space(), axis, l))
}

// within returns the operator that applies a map within some planes.
func (d *Operators) within(m *form.PlaneMap) *operator.Operator {
	return (*operator.Operator)(form.Within(d.Grid(), d.space(), m))
}

// zero returns the operator that gives zero.
func (d *Operators) zero() *operator.Operator {
	return d.along(0, form.Diagonal(d.Grid().Axis(0).Len(), false, 1, func(int) float64 { return 0 }))
}

// D returns the derivative with respect to x, y or z, for k = 0, 1 or 2.
//
// In a cylinder or a sphere it is the derivative along unit vector k, such as (1/r) ∂/∂θ. Components
// that come in threes are then taken for vectors, whose derivative includes the turning of the unit vectors.
func (d *Operators) D(k int) *operator.Operator {
	d.Grid().Axis(k)
	return d.partial(k, nil)
}

// D2 returns the second derivative with respect to x, y or z. It needs one of
// the conditions of package sat on each face, and a rectangular grid.
func (d *Operators) D2(k int) *operator.Operator {
	s := d.space()
	s.Grid.Axis(k)
	s.NeedRectangular()
	return d.along(k, s.Axes[k].D2)
}

// Laplacian returns the sum of D2 over the axes.
func (d *Operators) Laplacian() (sum *operator.Operator) {
	for k := range d.Grid().Dims() {
		sum = operator.Sum(sum, d.D2(k))
	}
	return sum
}
