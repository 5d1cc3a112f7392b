package sbp

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// hasNeighbours reports whether axis k has points to take differences of, as a mode has not.
func (d *Operators) hasNeighbours(k int) bool { return d.Grid().Axis(k).Len() > 2 }

// damp returns −(1/Vw) Δᵀ V c Δ along axis k. Δ are the undivided differences of order q, w is the
// width of a cell, V the volume of orthogonal coordinates, and c the strength of row i times the coefficient.
func (d *Operators) damp(k, q int, strength func(i int) float64, coefficient *operator.Coefficient) *operator.Operator {
	if !d.hasNeighbours(k) {
		return d.zero()
	}
	s := damper{Operators: d, axis: k, order: q, strength: strength, coefficient: coefficient}
	if d.isFolded(k) {
		return d.withParities(k, s.acrossFolds)
	}
	delta := form.DifferencesAlong(d.Grid().Axis(k), q)
	return operator.Product(d.along(k, s.spread(delta)), d.along(k, s.flux(delta)).Times(coefficient))
}

// A damper holds the arguments of damp.
type damper struct {
	*Operators
	axis, order int
	strength    func(i int) float64
	coefficient *operator.Coefficient
}

// volume returns V. Across the axis of symmetry it is left out: its slope would make the
// error there several times greater, and prove nothing.
func (s damper) volume(x float64) float64 {
	if s.isFolded(s.axis) && volumeParity(s.Grid(), s.axis) < 0 {
		return 1
	}
	return geometry.VolumeAlong(s.Grid(), s.axis, x)
}

// flux returns V c Δ.
func (s damper) flux(delta *form.Line) *form.Line {
	a := s.Grid().Axis(s.axis)
	return delta.Scaled(func(i int) float64 {
		next, _ := geometry.Unfolded(a, i+s.order%2)
		return s.strength(i) * s.volume((a.At(i)+next)/2)
	})
}

// spread returns −(1/Vw) Δᵀ.
func (s damper) spread(delta *form.Line) *form.Line {
	a, widths := s.Grid().Axis(s.axis), s.space().Axes[s.axis].Widths
	return delta.Transpose().Scaled(func(i int) float64 { return -1 / (widths[i] * s.volume(a.At(i))) })
}

// foldedSpread is spread for differences that reach across folds. For a component that can have a net
// flux about the axis, the last of the differences is the balance of a cell, which keeps that flux.
func (s damper) foldedSpread(delta *form.Line, parity float64) *operator.Operator {
	g, a := s.Grid(), s.Grid().Axis(s.axis)
	if parity < 0 || !s.carriesNetFlux(s.axis) {
		return s.across(s.axis, fold(a, delta).each(s.spread), parity)
	}
	balances := form.NewLine(a.Len(), false, delta.Order, func(i int) (row form.Row) {
		through := 0.0 // what passes from point j to the next
		for k, w := range delta.Rows[i].Weights[:max(0, len(delta.Rows[i].Weights)-1)] {
			j := delta.Rows[i].First + k
			here, _ := geometry.Unfolded(a, j)
			next, _ := geometry.Unfolded(a, j+1)
			through += w
			area := math.Abs(geometry.VolumeAlong(g, s.axis, (here+next)/2))
			row.Add(j, area*through)
			row.Add(j+1, -area*through)
		}
		return row
	})
	weights := s.space().Axes[s.axis].Weights
	perVolume := func(i int) float64 { return -1 / (weights[i] * geometry.VolumeAlong(g, s.axis, a.At(i))) }
	return s.across(s.axis, fold(a, balances).each(func(l *form.Line) *form.Line { return l.Transpose().Scaled(perVolume) }), parity)
}

// acrossFolds is damp on a folded axis, for a scalar with the given parity.
func (s damper) acrossFolds(parity float64) *operator.Operator {
	k, a := s.axis, s.Grid().Axis(s.axis)
	between, onFolds := foldedDifferences(a, s.order)
	flux := s.across(k, fold(a, between).each(s.flux), parity).Times(s.coefficient)
	sum := operator.Product(s.foldedSpread(between, parity), flux)
	if s.order%2 == 0 || s.volume(0) == 0 {
		return sum
	}
	// A difference on the fold itself is shared with the other side.
	half := onFolds.Scaled(func(i int) float64 { return s.strength(i) / 2 })
	onAxis := s.across(k, fold(a, half), parity).Times(s.coefficient)
	return operator.Sum(sum, operator.Product(s.foldedSpread(onFolds, parity), onAxis))
}

// foldedDifferences returns the differences of order q that are centred between the ends of a folded
// axis. For an odd q it also returns those that are centred on the folds, in the first and the last row.
func foldedDifferences(a grid.Axis, q int) (between, onFolds *form.Line) {
	n := a.Len()
	rows := form.Differences(n, true, q).Rows
	_, endsAtFold := geometry.Folds(a)
	between = form.NewLine(n, false, q, func(i int) form.Row {
		if rows[i].End() > n && !endsAtFold || i == n-1 && q%2 == 1 {
			return form.Row{}
		}
		return rows[i]
	})
	onFolds = form.NewLine(n, false, q, func(i int) form.Row {
		switch {
		case i == 0:
			return form.Row{First: rows[i].First - 1, Weights: rows[i].Weights}
		case i == n-1 && endsAtFold:
			return rows[i]
		}
		return form.Row{}
	})
	return between, onFolds
}
