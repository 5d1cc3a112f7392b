package sbp

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// steady returns the numbers of an operator on scalars that holds no source.
func steady(o *operator.Operator) *canon.Matrix {
	m, err := canon.New((*form.Operator)(o), 1, 0)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return m
}

// Curl returns the curl of a. On a 2-D grid a scalar stands for a field along
// z, and gives (∂a/∂y, −∂a/∂x); two components give the scalar ∂a₂/∂x − ∂a₁/∂y.
// The [Operators.Divergence] of a curl is zero to rounding.
func (d *Operators) Curl(a *field.Field) *field.Field {
	d.check(a)
	g := d.Grid()
	in, out := [3]int{0, 1, 2}, []int{0, 1, 2} // Where each Cartesian component is in a; which to compute.
	switch {
	case a.Components() == 3:
	case a.Components() == 1 && g.Dims() == 2:
		in, out = [3]int{-1, -1, 0}, out[:2]
	case a.Components() == 2 && g.Dims() == 2:
		in, out = [3]int{0, 1, -1}, out[2:]
	default:
		panic(host.Misusef("a curl needs 3 components, or 1 or 2 on a 2-D grid; got %d on a %d-D grid", a.Components(), g.Dims()))
	}
	n := slab.Of(g).Len()
	curl, sum := field.New(g, len(out)), make([]float64, n)
	for c, i := range out {
		for turn, sign := range []float64{1, -1} {
			if axis, of := (i+1+turn)%3, in[(i+2-turn)%3]; axis < g.Dims() && of >= 0 {
				steady(d.D(axis)).Fused(sum, sign, a.Local()[of*n:], 0, 1, curl.Local()[c*n:])
				copy(curl.Local()[c*n:], sum)
			}
		}
	}
	return curl
}

// Divergence returns the divergence of b, whose first components lie along the axes.
func (d *Operators) Divergence(b *field.Field) *field.Field {
	div := field.New(d.Grid(), 1)
	d.newDivergence(b, nil).apply(div.Local(), b.Local())
	return div
}

// A divergence is (1/J) Σ_k D_k (J ∇ξ_k · b). On a curvilinear grid it is this
// conservative form that makes the divergence of a curl vanish.
type divergence struct {
	space       *form.Space
	derivatives []*form.Line
	lines       []*canon.Matrix
	flux, next  []float64
}

func (d *Operators) newDivergence(b *field.Field, closed []grid.Face) *divergence {
	d.check(b)
	s := d.space()
	if b.Components() < len(s.Axes) {
		panic(host.Misusef("a divergence on a %d-D grid needs %d components, got %d", len(s.Axes), len(s.Axes), b.Components()))
	}
	v := &divergence{space: s, flux: make([]float64, slab.Of(s.Grid).Len()), next: make([]float64, slab.Of(s.Grid).Len())}
	for k, axis := range s.Axes {
		// On a closed face the flux is taken as zero, which cancels the boundary term of D.
		line := axis.D1.Plus(form.NewLine(len(axis.Weights), axis.D1.Periodic, func(i int) form.Row {
			switch {
			case i == 0 && slices.Contains(closed, grid.Face(2*k)):
				return form.Row{First: i, Weights: []float64{1 / axis.Weights[i]}}
			case i == len(axis.Weights)-1 && slices.Contains(closed, grid.Face(2*k+1)):
				return form.Row{First: i, Weights: []float64{-1 / axis.Weights[i]}}
			}
			return form.Row{}
		}))
		v.derivatives, v.lines = append(v.derivatives, line), append(v.lines, steady((*operator.Operator)(form.Along(s.Grid, s, k, line))))
	}
	return v
}

func (v *divergence) apply(div, b []float64) {
	n, jacobian := len(div), v.space.Jacobian
	clear(div)
	for k, line := range v.lines {
		flux := b[k*n:]
		if jacobian != nil {
			flux = v.flux
			x, y := v.space.Metric[k][0], v.space.Metric[k][1]
			for p, j := range jacobian {
				flux[p] = j * (x[p]*b[p] + y[p]*b[n+p])
			}
		}
		line.Fused(v.next, 1, flux, 0, 1, div)
		copy(div, v.next)
	}
	for p, j := range jacobian {
		div[p] /= j
	}
}

// adjoint returns, for each component, the adjoint of the divergence under P.
func (v *divergence) adjoint() []*canon.Matrix {
	s := v.space
	sums := make([]*operator.Operator, len(s.Axes))
	for k, axis := range s.Axes {
		line := v.derivatives[k].Scaled(func(i int) float64 { return axis.Weights[i] }).Transpose().
			Scaled(func(i int) float64 { return 1 / axis.Weights[i] })
		for c := range sums {
			sums[c] = operator.Sum(sums[c], (*operator.Operator)(form.Along(s.Grid, s, k, line).Times(s.Gradient(k, c))))
		}
	}
	matrices := make([]*canon.Matrix, len(sums))
	for c, sum := range sums {
		matrices[c] = steady(sum)
	}
	return matrices
}

// Project returns the field nearest to b, in the P-norm, whose divergence is
// zero: less than 1e-13·‖b‖/h. It never raises the norm. This is the least-norm
// projection of Ranocha, Ostaszewski and Heinisch, found by conjugate gradients.
//
// The result is also free of flux through the closed faces, in the weak sense:
// at their points the divergence equals (B·n)/(h w₀).
func (d *Operators) Project(b *field.Field, closed ...grid.Face) (*field.Field, error) {
	div, s := d.newDivergence(b, closed), d.space()
	for _, f := range closed {
		s.NeedFace(f)
	}
	n, weights, adjoint := slab.Of(s.Grid).Len(), s.Weights(), div.adjoint()
	scale := d.Norm(b)
	if scale == 0 {
		return b.Clone(), nil
	}
	var work vector.Work
	clean := b.Clone()
	x := clean.Local()[:len(adjoint)*n]
	work.Combine(x, vector.Times(1/scale, x))
	target, limit := 0.0, 100
	for k, m := range adjoint {
		target += 3e-14 * m.Rates().TotalDamping() / float64(len(adjoint))
		limit += 100 * s.Grid.Axis(k).Len()
	}

	task := host.Current().Begin("projecting")
	defer task.End()
	residual, direction, change := make([]float64, n), make([]float64, n), make([]float64, len(x))
	for iteration, previous := 0, math.Inf(1); ; iteration++ {
		div.apply(residual, x)
		squares := form.Inner(weights, residual, residual)
		switch {
		case squares <= target*target:
			work.Combine(x, vector.Times(scale, x))
			return clean, nil
		case ranks.Any(task.Interrupted()):
			return nil, fmt.Errorf("the projection was %w", host.ErrInterrupted)
		case iteration == limit || math.IsNaN(squares):
			return nil, fmt.Errorf("the projection did not converge in %d iterations: ‖div B‖/‖B‖ is still %.3g", iteration, math.Sqrt(squares))
		}
		work.Combine(direction, vector.Times(1, residual), vector.Times(squares/previous, direction))
		for c, m := range adjoint {
			m.Apply(change[c*n:], direction)
		}
		length := form.Inner(weights, residual, direction) / form.Inner(weights, change, change)
		work.Combine(x, vector.Times(1, x), vector.Times(-length, change))
		previous = squares
	}
}
