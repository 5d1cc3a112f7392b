package sbp

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// addMetrics gives a curvilinear space its Jacobian and metric terms. They come
// from the discrete derivatives of x and y, so that linear functions have exact
// derivatives and a uniform field has no divergence.
func addMetrics(s *form.Space) {
	g := s.Grid
	coordinates := field.PointsOf(g).Coordinates
	var tangent [2][2][]float64 // ∂x_c/∂ξ_k, by k and c
	for k := range tangent {
		var period [2]float64
		if g.Axis(k).IsPeriodic() {
			period[0], period[1], _ = g.Period(k)
		}
		for c := range tangent[k] {
			tangent[k][c] = slope(s, k, coordinates[c], period[c])
		}
	}
	determinant := func(p int) float64 {
		return tangent[0][0][p]*tangent[1][1][p] - tangent[0][1][p]*tangent[1][0][p]
	}
	orientation := math.Copysign(1, determinant(g.Index(g.Axis(0).Len()/2, g.Axis(1).Len()/2)))
	s.Jacobian = make([]float64, g.Len())
	for p := range s.Jacobian {
		s.Jacobian[p] = orientation * determinant(p)
		if !(s.Jacobian[p] > 0) {
			x, y, _ := g.Position(p)
			panic(host.Misusef("the map folds, as order %d sees it, at (x, y) = (%.4g, %.4g): "+
				"use more points or a smoother map", s.Order, x, y))
		}
	}
	held := slab.Of(g)
	for k := range 2 {
		for c := range 2 {
			sign := orientation * float64(1-2*((k+c)%2))
			values := make([]float64, g.Len())
			for p, j := range s.Jacobian {
				values[p] = sign * tangent[1-k][1-c][p] / j
			}
			s.Gradient[k][c] = held.Cut(values)
		}
	}
	s.Jacobian = held.Cut(s.Jacobian)
	for _, j := range s.Jacobian {
		s.InverseJacobian = append(s.InverseJacobian, 1/j)
	}
}

// slope returns the derivative along axis k of a coordinate that gains period
// each time round the axis.
func slope(s *form.Space, k int, coordinate []float64, period float64) []float64 {
	n, stride := s.Grid.Axis(k).Len(), form.Stride(s.Grid, k)
	d := make([]float64, len(coordinate))
	for p := range d {
		i := p / stride % n
		row := s.Axes[k].D1.Rows[i]
		for q, w := range row.Weights {
			turns := (row.First+q+n)/n - 1
			j := row.First + q - turns*n
			d[p] += w * (coordinate[p+(j-i)*stride] + float64(turns)*period - coordinate[p])
		}
	}
	return d
}

// metricTerm returns the coefficient with the given values, or if there are none with the given constant.
func (d *Operators) metricTerm(values []float64, rectangular float64) *operator.Coefficient {
	if values == nil {
		return operator.Constant(d.Grid(), rectangular)
	}
	return (*operator.Coefficient)(form.FromValues(d.Grid(), values))
}

// derivedTerm returns a function of the Jacobian J and of ∇ξ_k on a curvilinear grid, and the given constant on any other.
func (d *Operators) derivedTerm(k int, rectangular float64, f func(j, x, y float64) float64) *operator.Coefficient {
	s := d.space()
	if !s.Grid.IsCurvilinear() {
		return operator.Constant(s.Grid, rectangular)
	}
	values := make([]float64, len(s.Jacobian))
	for p, j := range s.Jacobian {
		values[p] = f(j, s.Gradient[k][0][p], s.Gradient[k][1][p])
	}
	return d.metricTerm(values, rectangular)
}

// gradient returns ∂ξ_k/∂x_c, where ξ_k is the coordinate that the lines of axis k differentiate by.
func (d *Operators) gradient(k, c int) *operator.Coefficient {
	if d.Grid().IsCurvilinear() && c < 2 {
		return d.metricTerm(d.space().Gradient[k][c], 0)
	}
	if k == c {
		return operator.Constant(d.Grid(), 1)
	}
	return operator.Constant(d.Grid(), 0)
}

func (d *Operators) jacobian() *operator.Coefficient { return d.metricTerm(d.space().Jacobian, 1) }

func (d *Operators) inverseJacobian() *operator.Coefficient {
	return d.metricTerm(d.space().InverseJacobian, 1)
}

// faceArea returns J|∇ξ_k|: the length of a face across axis k, per length in the other coordinate.
func faceArea(j, x, y float64) float64 { return j * math.Hypot(x, y) }

// mappedPartial returns ∂/∂x_c on a curvilinear grid.
func (d *Operators) mappedPartial(c int, zeroOn []grid.Face) (sum *operator.Operator) {
	for k := range d.Grid().Dims() {
		sum = operator.Sum(sum, d.along(k, d.derivativeLine(k, zeroOn)).Times(d.gradient(k, c)))
	}
	return sum
}

// mappedDiv returns (1/J) Σ_k D_k (J ∇ξ_k · v), the form in which the divergence of a curl vanishes.
func (d *Operators) mappedDiv(zeroOn []grid.Face) (sum *operator.Operator) {
	identity := operator.Identity(d.Grid())
	for k := range d.Grid().Dims() {
		var normal []*operator.Operator
		for c := range 3 {
			normal = append(normal, identity.Times(d.jacobian().Times(d.gradient(k, c))))
		}
		flux := operator.Block([][]*operator.Operator{normal})
		sum = operator.Sum(sum, operator.Product(d.along(k, d.derivativeLine(k, zeroOn)), flux))
	}
	return sum.Times(d.inverseJacobian())
}

func (d *Operators) mappedCurl(zeroOn []grid.Face) *operator.Operator {
	dx, dy := d.mappedPartial(0, zeroOn), d.mappedPartial(1, zeroOn)
	inPlane := operator.Block([][]*operator.Operator{
		{nil, nil, dy},
		{nil, nil, dx.Scale(-1)},
	})
	// The z component is −div(ẑ × v), so that it too has the form that conserves flux.
	zero, one := operator.Constant(d.Grid(), 0), operator.Constant(d.Grid(), 1)
	turned := operator.Cross([]*operator.Coefficient{zero, zero, one})
	alongZ := operator.Product(d.mappedDiv(zeroOn), turned).Scale(-1)
	return operator.Block([][]*operator.Operator{{inPlane}, {alongZ}})
}
