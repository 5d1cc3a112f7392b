package sbp

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Stencil returns an operator of your own along one axis. Its row i has the weights
// that row(i) returns, for the indices from first on; on a periodic axis those wrap.
func (d *Operators) Stencil(axis int, row func(i int) (first int, weights []float64)) *operator.Operator {
	a := d.Grid().Axis(axis)
	if row == nil {
		panic(host.Misusef("the function that gives the stencil's rows is nil"))
	}
	if a.IsMode() {
		panic(host.Misusef("a stencil cannot act along a Mode, whose points are not neighbours: use D"))
	}
	line := form.NewLine(a.Len(), a.IsPeriodic(), 0, func(i int) form.Row {
		first, weights := row(i)
		r := form.Row{First: first, Weights: slices.Clone(weights)}
		checkRow(r, i, a)
		return r
	})
	line.Order = derivativeOrder(line.Rows[a.Len()/2], a)
	return d.along(axis, line)
}

func checkRow(r form.Row, i int, a grid.Axis) {
	lo, hi := 0, a.Len()
	if a.IsPeriodic() {
		lo, hi = i-a.Len(), i+a.Len()+1
	}
	if len(r.Weights) > 0 && (r.First < lo || r.End() > hi) {
		panic(host.Misusef("row %d of the stencil reads the indices %d to %d, beyond an axis of %d points",
			i, r.First, r.End()-1, a.Len()))
	}
	if sum := r.Sum(); math.IsNaN(sum) || math.IsInf(sum, 0) {
		panic(host.Misusef("row %d of the stencil has a weight that is not finite", i))
	}
}

// derivativeOrder returns 0 for a row that sees a constant, 1 for one that sees a slope, and otherwise 2.
func derivativeOrder(r form.Row, a grid.Axis) int {
	var constant, slope float64
	for k, w := range r.Weights {
		cells := float64(k)
		if !a.IsUniform() {
			cells = (a.At(r.First+k) - a.At(r.First)) / a.Spacing()
		}
		constant += w
		slope += w * cells
	}
	rounding := 1e-9 * r.Sum()
	switch {
	case !(math.Abs(constant) < rounding):
		return 0
	case math.Abs(slope) > rounding:
		return 1
	}
	return 2
}
