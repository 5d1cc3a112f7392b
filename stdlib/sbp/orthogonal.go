package sbp

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// A box, a cylinder and a sphere have orthogonal coordinates, with scale factors h_k and V = h₁h₂h₃:
//
//	(grad f)_k = (1/h_k) D_k f
//	div v      = Σ_k (1/V) D_k (V v_k/h_k)
//	(curl v)_i = Σ ε_ijk (1/h_j h_k) D_j (h_k v_k)
//
// Each scale factor is a product of functions of one coordinate, of which only one varies under each D.

// addScaleFactors gives the space of a cylinder or a sphere its metric.
func addScaleFactors(s *form.Space) {
	g := s.Grid
	s.Jacobian = tabulate(g, func(at [3]float64) float64 { return geometry.Scale(g, 1, at) * geometry.Scale(g, 2, at) })
	for _, j := range s.Jacobian {
		s.InverseJacobian = append(s.InverseJacobian, 1/j)
	}
	for k := range s.InverseScale {
		if geometry.FactorOf(g, k, 0) != geometry.One {
			s.InverseScale[k] = tabulate(g, func(at [3]float64) float64 { return 1 / geometry.Scale(g, k, at) })
		}
	}
}

// tabulate returns a function of the coordinates at this process's points.
func tabulate(g *grid.Grid, f func(at [3]float64) float64) []float64 {
	points := field.LocalPoints(g)
	values := make([]float64, points.Len())
	for p := range values {
		a, b, c := points.Position(p)
		values[p] = f([3]float64{a, b, c})
	}
	return values
}

// inverseScale returns 1/h_k.
func (d *Operators) inverseScale(k int) *operator.Coefficient {
	return d.metricTerm(d.space().InverseScale[k], 1)
}

// scaledDerivative returns (1/h_k w) D_k w, for w a product of scale factors, on a scalar with the given
// parity across a fold. It is zero along an axis that the grid lacks.
func (d *Operators) scaledDerivative(k int, zeroOn []grid.Face, parity float64, w ...int) *operator.Operator {
	g := d.Grid()
	if k >= g.Dims() {
		return d.zero()
	}
	line := d.derivativeLine(k, zeroOn)
	for _, c := range w {
		if factor := geometry.FactorOf(g, c, k); factor != geometry.One {
			if d.carriesNetFlux(k) {
				line = d.sealed(k, line)
			}
			line = conjugated(line, g.Axis(k), factor)
		}
	}
	return d.alongOrAcross(k, line, parity).Times(d.inverseScale(k))
}

// conjugated returns (1/f) l f.
func conjugated(l *form.Line, a grid.Axis, f geometry.Factor) *form.Line {
	return form.NewLine(a.Len(), false, l.Order, func(i int) form.Row {
		row := form.Row{First: l.Rows[i].First, Weights: slices.Clone(l.Rows[i].Weights)}
		for k := range row.Weights {
			x, _ := geometry.Unfolded(a, row.First+k)
			row.Weights[k] *= f.At(x) / f.At(a.At(i))
		}
		return row
	})
}

func (d *Operators) orthogonalDiv(zeroOn []grid.Face) *operator.Operator {
	var row []*operator.Operator
	for k := range 3 {
		row = append(row, d.scaledDerivative(k, zeroOn, geometry.Parity(d.Grid(), k, k), (k+1)%3, (k+2)%3))
	}
	return operator.Block([][]*operator.Operator{row})
}

func (d *Operators) orthogonalCurl(zeroOn []grid.Face) *operator.Operator {
	// term(j, k) is (1/h_j h_k) D_j h_k.
	term := func(j, k int) *operator.Operator {
		return d.scaledDerivative(j, zeroOn, geometry.Parity(d.Grid(), j, k), k)
	}
	return operator.Block([][]*operator.Operator{
		{nil, term(2, 1).Scale(-1), term(1, 2)},
		{term(2, 0), nil, term(0, 2).Scale(-1)},
		{term(1, 0).Scale(-1), term(0, 1), nil},
	})
}

// orthogonalPartial returns the derivative along unit vector k. That of a vector includes the turning
// of the unit vectors: with κ_j = (∂h_k/∂x_j)/h_j h_k, component k gains Σ κ_j v_j, and component j loses κ_j v_k.
func (d *Operators) orthogonalPartial(k int, zeroOn []grid.Face) *operator.Operator {
	g := d.Grid()
	partial := d.withParities(k, func(parity float64) *operator.Operator { return d.scaledDerivative(k, zeroOn, parity) })
	var turning []form.Entry
	for j := range 3 {
		factor := geometry.FactorOf(g, k, j)
		if factor == geometry.One {
			continue
		}
		curvature := func(at [3]float64) float64 { return factor.LogSlope(at[j]) / geometry.Scale(g, j, at) }
		kappa := form.FromValues(g, tabulate(g, curvature))
		turning = append(turning, form.Entry{To: k, From: j, Coef: kappa}, form.Entry{To: j, From: k, Coef: kappa.Scale(-1)})
	}
	if turning == nil {
		return partial
	}
	return operator.Sum(partial, (*operator.Operator)(form.OnVectors(form.Matrix(g, 3, 3, turning...))))
}
