package sbp

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// line returns the stencil on n points, as a derivative of the given order, times a
// factor. At the high end the rows are mirrored, which turns the sign of an odd derivative.
func (s stencil) line(n int, periodic bool, order int, factor float64) *form.Line {
	return s.lineBetween(n, periodic, [2]bool{!periodic, !periodic}, order, factor)
}

// lineBetween is line, given which ends are faces. At any other, the rows reach beyond.
func (s stencil) lineBetween(n int, periodic bool, faces [2]bool, order int, factor float64) *form.Line {
	interior := scaled(factor, s.interior)
	parity := float64(1 - 2*(order%2))
	return form.NewLine(n, periodic, order, func(i int) form.Row {
		switch {
		case faces[0] && i < len(s.boundary):
			return form.Row{Weights: scaled(factor, s.boundary[i])}
		case faces[1] && n-1-i < len(s.boundary):
			weights := scaled(parity*factor, s.boundary[n-1-i])
			slices.Reverse(weights)
			return form.Row{First: n - len(weights), Weights: weights}
		}
		return form.Row{First: i - len(interior)/2, Weights: interior}
	})
}

func scaled(factor float64, values []float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		values[i] *= factor
	}
	return values
}

// newAxis returns the operators along axis k.
func newAxis(g *grid.Grid, k, order int) form.Axis {
	a, name := g.Axis(k), g.AxisName(k)
	if a.IsMode() || a.Len() == 1 {
		return newModeAxis(a)
	}
	t, n, h := tables[order], a.Len(), a.Spacing()
	least := t.minPoints
	if a.IsPeriodic() {
		least = order + 1
	}
	if n < least {
		panic(host.Misusef("order %d needs at least %d points on axis %s, got %d", order, least, name, n))
	}
	if folded, _ := geometry.Folds(a); folded {
		return newFoldedAxis(g, k, order)
	}
	axis := form.Axis{
		Weights:  slices.Repeat([]float64{h}, n),
		Spacings: slices.Repeat([]float64{h}, n),
		D1:       t.first.line(n, a.IsPeriodic(), 1, 1/h),
		D2:       t.second.line(n, a.IsPeriodic(), 2, 1/(h*h)),
	}
	axis.Widths = axis.Weights
	if a.IsPeriodic() {
		return axis
	}
	for i, w := range t.norm {
		axis.Weights[i], axis.Weights[n-1-i] = h*w, h*w
	}
	normal := scaled(-1/h, t.slope)
	axis.Normal = [2][]float64{normal, normal}
	axis.Borrow = [2]float64{t.borrowing * h, t.borrowing * h}
	if !a.IsUniform() {
		stretch(&axis, a, name, order)
	}
	return axis
}

// newModeAxis returns the operators of a wave a cos ks + b sin ks, whose values
// are a and b, or of an axis with one point.
func newModeAxis(a grid.Axis) form.Axis {
	k, weight := math.Abs(a.Wavenumber()), a.Spacing()
	if !a.IsMode() {
		weight = 1
	}
	rows := []form.Row{{First: 1, Weights: []float64{k}}, {First: 0, Weights: []float64{-k}}}
	derivative := form.NewLine(a.Len(), a.IsPeriodic(), 1, func(i int) form.Row { return rows[i] })
	derivative.Wave = k != 0
	weights := slices.Repeat([]float64{weight}, a.Len())
	return form.Axis{Weights: weights, Spacings: weights, Widths: weights, D1: derivative, D2: derivative.Times(derivative)}
}

// applyMetric turns the first derivative and the norm of an even axis s into those of the
// points x(s). It returns the discrete metric J = D x.
func applyMetric(axis *form.Axis, a grid.Axis, name string, order int) (metric []float64) {
	metric = make([]float64, a.Len())
	for i, row := range axis.D1.Rows {
		for k, w := range row.Weights {
			x, _ := geometry.Unfolded(a, row.First+k)
			metric[i] += w * x
		}
		if !(metric[i] > 0) {
			panic(host.Misusef("axis %s is stretched too abruptly for order %d near %s = %.4g: "+
				"use more points or a lower order", name, order, name, a.At(i)))
		}
		axis.Weights[i] *= metric[i]
		axis.Spacings[i] *= metric[i]
	}
	axis.D1 = axis.D1.Scaled(func(i int) float64 { return 1 / metric[i] })
	return metric
}

// stretch turns all the operators of an even axis into those of a stretched one.
//
// The second derivative is the first applied twice, which is stable for any J.
// That leaves the shortest wave undamped, so a difference of order p+1 (for
// order 2p) is added, sized to damp it as the narrow operator does. It is too
// small on smooth data to lower the order.
func stretch(axis *form.Axis, a grid.Axis, name string, order int) {
	n, h := a.Len(), a.Spacing()
	metric := applyMetric(axis, a, name, order)
	p := order/2 + 1
	shortest := form.Row{Weights: tables[order].second.interior}.Sum() / math.Pow(4, float64(p))
	strength := func(i int) float64 { return shortest / (h * metric[i]) }
	axis.D2 = axis.D1.Times(axis.D1).Plus(damping(*axis, p, strength))
	high := slices.Clone(axis.D1.Rows[n-1].Weights)
	slices.Reverse(high)
	axis.Normal = [2][]float64{scaled(-1, axis.D1.Rows[0].Weights), high}
	axis.Borrow = [2]float64{axis.Weights[0], axis.Weights[n-1]}
}

// damping returns −P⁻¹ Δᵀ C Δ, with Δ the undivided differences of order p and
// C = diag(c) ≥ 0. It can only lower the norm.
func damping(axis form.Axis, p int, c func(i int) float64) *form.Line {
	delta := form.Differences(len(axis.Weights), axis.D1.Periodic, p)
	return delta.Transpose().Times(delta.Scaled(c)).Scaled(func(i int) float64 { return -1 / axis.Weights[i] })
}
