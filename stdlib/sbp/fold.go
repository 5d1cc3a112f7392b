package sbp

import (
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
		for i := range order / 2 {
			planes = append(planes, g.Axis(k).Len()-1-i)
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
	for i, correction := range midpointCorrections(order / 2) {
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

// midpointCorrections returns what to add to the first weights of the midpoint rule, so that it is of high order
// for an odd integrand such as r·B². By the Euler–Maclaurin formula, with B_2j Bernoulli's polynomials,
//
//	Σ c_i (i + ½)^(2j − 1) = B_2j(½)/2j.
func midpointCorrections(count int) []float64 {
	bernoulli := []float64{-1.0 / 12, 7.0 / 240, -31.0 / 1344, 127.0 / 3840}
	powers, moments := mat.NewDense(count, count, nil), mat.NewVecDense(count, nil)
	for j := range count {
		moments.SetVec(j, bernoulli[j]/float64(2*j+2))
		for i := range count {
			x := float64(i) + 0.5
			powers.Set(j, i, x)
			if j > 0 {
				powers.Set(j, i, x*x*powers.At(j-1, i))
			}
		}
	}
	var c mat.VecDense
	_ = c.SolveVec(powers, moments) // The points differ, so the matrix is regular.
	return c.RawVector().Data
}
