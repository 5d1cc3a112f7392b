package sbp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// The axis of a cylinder, a pole and the centre of a ball are no boundaries. Each lies half a cell beyond
// the last point, and the central stencils reach across it, to points that are the grid's own on the
// other side: Mohseni and Colonius, J. Comput. Phys. 157 (2000) 787–795. Such an end is a fold.

// A foldedLine is a line in parts: what it reads on this side, and what it reads across each fold.
type foldedLine struct {
	near *form.Line
	far  [2]*form.Line
}

// fold splits a line whose rows may reach beyond the ends of axis a.
func fold(a grid.Axis, l *form.Line) foldedLine {
	n := a.Len()
	part := func(side form.Side, first, end int) *form.Line {
		line := form.NewLine(n, false, l.Order, func(i int) (row form.Row) {
			for k, w := range l.Rows[i].Weights {
				if j := l.Rows[i].First + k; first <= j && j < end {
					_, index := geometry.Unfolded(a, j)
					row.Add(index, w)
				}
			}
			return row
		})
		line.Side = side
		return line
	}
	return foldedLine{part(form.Throughout, 0, n), [2]*form.Line{part(form.LowEnd, -n, 0), part(form.HighEnd, n, 2*n)}}
}

// each returns the line with f applied to every part.
func (l foldedLine) each(f func(*form.Line) *form.Line) foldedLine {
	return foldedLine{f(l.near), [2]*form.Line{f(l.far[0]), f(l.far[1])}}
}

// across returns the operator of a folded line on axis k, for a scalar that goes on across the fold with the given parity.
func (d *Operators) across(k int, l foldedLine, parity float64) *operator.Operator {
	symmetric := d.acrossWithSign(k, l, parity)
	if geometry.HalfTurn(d.Grid()) > 0 {
		return symmetric
	}
	turned := d.acrossWithSign(k, l, -parity)
	return (*operator.Operator)(form.ByOperand((*form.Operator)(turned), (*form.Operator)(symmetric)))
}

func (d *Operators) acrossWithSign(k int, l foldedLine, sign float64) *operator.Operator {
	signed := func(int) float64 { return sign }
	low, high := l.far[0].Scaled(signed), l.far[1].Scaled(signed)
	opposite := d.space().Axes[k].Opposite
	if opposite == nil {
		return d.along(k, l.near.Plus(low).Plus(high))
	}
	beyond := operator.Sum(d.along(k, low), d.along(k, high))
	return operator.Sum(d.along(k, l.near), operator.Product(beyond, d.within(opposite)))
}

// alongOrAcross returns the operator of a line on axis k, which may reach across a fold.
func (d *Operators) alongOrAcross(k int, l *form.Line, parity float64) *operator.Operator {
	if !d.isFolded(k) {
		return d.along(k, l)
	}
	return d.across(k, fold(d.Grid().Axis(k), l), parity)
}

func (d *Operators) isFolded(k int) bool {
	low, _ := geometry.Folds(d.Grid().Axis(k))
	return low
}

// carriesNetFlux reports whether axis k folds at the axis of symmetry, and fields may have a mean around that.
func (d *Operators) carriesNetFlux(k int) bool {
	g := d.Grid()
	return d.isFolded(k) && volumeParity(g, k) < 0 && g.Axis(geometry.Azimuth(g)).Wavenumber() == 0
}

// sealed returns the derivative for an operand that vanishes on the axis, such as r E_φ. The quadrature of a folded
// derivative leaves that operand's value on the axis, as interpolated. It is zero only to the grid's error, and would
// be a leak of flux. So it is taken out at the nearest point, just as a wall takes its operand for zero.
func (d *Operators) sealed(k int, derivative *form.Line) *form.Line {
	a, weights := d.Grid().Axis(k), d.space().Axes[k].Weights
	n := a.Len()
	leak := make([]float64, n) // by column
	for i, row := range derivative.Rows {
		for q, w := range row.Weights {
			_, j := geometry.Unfolded(a, row.First+q)
			leak[j] += weights[i] * w
		}
	}
	_, endsAtFold := geometry.Folds(a)
	return derivative.Plus(form.NewLine(n, false, derivative.Order, func(i int) (row form.Row) {
		for j := range min(d.Order(), n/2) {
			near, far := j, -1-j
			if i == n-1 && endsAtFold {
				near, far = n-1-j, n+j
			} else if i > 0 {
				break
			}
			row.Add(near, -leak[near]/weights[i]/2)
			row.Add(far, -leak[near]/weights[i]/2)
		}
		return row
	}))
}

// withParities returns the operator that gives each component its own parity across a fold of axis k.
func (d *Operators) withParities(k int, forParity func(parity float64) *operator.Operator) *operator.Operator {
	even := forParity(1)
	if !d.isFolded(k) {
		return even
	}
	byParity := map[float64]*form.Operator{1: (*form.Operator)(even), -1: (*form.Operator)(forParity(-1))}
	var vector [3]*form.Operator
	for c := range vector {
		vector[c] = byParity[geometry.Parity(d.Grid(), k, c)]
	}
	return (*operator.Operator)(form.ByComponent(byParity[1], vector))
}

// oppositeSide returns the map that fetches, in the planes next to the folds of axis k, the values
// on the other side. It is nil if those are the same points, as they are across the axis under a mode.
func oppositeSide(g *grid.Grid, k, order int) *form.PlaneMap {
	var planes []int
	for i := range order / 2 {
		planes = append(planes, i)
	}
	permutation := func(axis int, partner func(i, n int) int) form.PlaneFactor {
		n := g.Axis(axis).Len()
		row := func(i int) form.Row { return form.Row{First: partner(i, n), Weights: []float64{1}} }
		return form.PlaneFactor{Axis: axis, Line: form.NewLine(n, false, 0, row)}
	}
	switch {
	case g.Geometry() != grid.Sphere:
	case k == 0:
		return form.NewPlaneMap(g, k, planes, permutation(1, func(i, n int) int { return n - 1 - i }))
	case !g.Axis(2).IsMode():
		planes = nil
		for i := range order { // A sealed derivative reaches so far.
			planes = append(planes, i, g.Axis(k).Len()-1-i)
		}
		return form.NewPlaneMap(g, k, planes, permutation(2, func(i, n int) int { return (i + n/2) % n }))
	}
	return nil
}

// newFoldedAxis returns the operators of axis k, which begins at a fold.
func newFoldedAxis(g *grid.Grid, k, order int) form.Axis {
	a, t := g.Axis(k), tables[order]
	n, h := a.Len(), a.Spacing()
	_, endsAtFold := geometry.Folds(a)
	axis := form.Axis{
		Weights:  slices.Repeat([]float64{h}, n),
		Spacings: slices.Repeat([]float64{h}, n),
		D1:       t.first.lineBetween(n, false, [2]bool{false, !endsAtFold}, 1, 1/h),
		Opposite: oppositeSide(g, k, order),
	}
	for i := 0; i < len(t.norm) && !endsAtFold; i++ {
		axis.Weights[n-1-i] *= t.norm[i]
	}
	if !a.IsUniform() {
		applyMetric(&axis, a, g.AxisName(k), order)
	}
	axis.Widths = slices.Clone(axis.Weights)
	if volumeParity(g, k) > 0 {
		return axis
	}
	for i, correction := range axisCorrections(t) {
		axis.Weights[i] *= 1 + correction
		if endsAtFold {
			axis.Weights[n-1-i] *= 1 + correction
		}
	}
	return axis
}

// volumeParity returns the sign with which h₁h₂h₃ goes on across a fold of axis k.
func volumeParity(g *grid.Grid, k int) float64 {
	return geometry.VolumeAlong(g, k, -1) / geometry.VolumeAlong(g, k, 1)
}

// axisCorrections returns what to add to the first weights of the midpoint rule, which by itself is of second order
// for an odd integrand such as r·B². With them the sum of a derivative D f has no error at the axis, for
// f = x², x⁴, …, x^order. So the rule is of that order, and a sealed derivative loses none.
func axisCorrections(t table) []float64 {
	count := len(t.first.interior) / 2
	slopes, leaks := mat.NewDense(count, count, nil), mat.NewVecDense(count, nil)
	for j := range count {
		f := func(i int) float64 { return math.Pow(float64(i)+0.5, float64(2*j+2)) }
		for k, w := range t.first.interior {
			offset := k - count
			for i := range count {
				slopes.Set(j, i, slopes.At(j, i)+w*f(i+offset))
			}
			// The sum over i ≥ 0 telescopes to these values about the axis.
			for i := range offset {
				leaks.SetVec(j, leaks.AtVec(j)+w*(f(i)+f(-1-i)))
			}
		}
	}
	var c mat.VecDense
	_ = c.SolveVec(slopes, leaks) // The slopes are odd polynomials of each degree, so the matrix is regular.
	return c.RawVector().Data
}
