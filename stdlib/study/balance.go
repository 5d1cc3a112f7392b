package study

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A flow through the domain piles a mode up at the outlet, as exp(ux/2η), while the mode depends most
// on the field at the inlet. In the P-norm its eigenvalue is then so ill-conditioned that rounding
// alone moves it far. Measured at each point against the mode's own size there, it is well conditioned.
// Steps and factors keep small values to their own precision, so only the iteration's units must change.

const (
	// illConditioned is the condition beyond which other units are tried.
	illConditioned = 1e4
	// The units change only if the modes vary in size by more than leastContrast,
	// and by no more than mostContrast at a time, since smaller values are rounding.
	leastContrast, mostContrast = 1e4, 1e12
	// widestScale is the ratio of units that float64 holds with room to spare.
	widestScale = 1e280
)

// inUnits returns a copy of x in the units of the search.
func (s *search) inUnits(x []float64) []float64 {
	y := make([]float64, len(x))
	for start := 0; start < len(x); start += len(s.scale) {
		for p, unit := range s.scale {
			y[start+p] = x[start+p] / unit
		}
	}
	return y
}

// fromUnits is the inverse of inUnits.
func (s *search) fromUnits(y []float64) []float64 {
	x := make([]float64, len(y))
	for start := 0; start < len(y); start += len(s.scale) {
		for p, unit := range s.scale {
			x[start+p] = y[start+p] * unit
		}
	}
	return x
}

// rebalance takes the size of the pairs as the unit at each point, if one is ill-conditioned
// and that may help. It reports whether it did.
func (s *search) rebalance(pairs []eigenpair) bool {
	if !slices.ContainsFunc(pairs, func(p eigenpair) bool { return p.condition > illConditioned }) {
		return false
	}
	size := make([]float64, len(s.scale))
	for _, pair := range pairs {
		for _, part := range pair.vector {
			for i, v := range s.inUnits(part) {
				size[i%len(size)] = math.Hypot(size[i%len(size)], v)
			}
		}
	}
	s.gauge.smooth(size) // A node of a mode is no reason for a small unit.
	least, greatest := vector.Range(size)
	if greatest < leastContrast*least {
		return false
	}
	scale := slices.Clone(s.scale)
	for p := range scale {
		scale[p] *= max(size[p]/greatest, 1/mostContrast)
	}
	least, greatest = vector.Range(scale)
	if least < greatest/widestScale {
		return false
	}
	for p := range scale {
		s.scale[p] = scale[p] / greatest
	}
	return true
}
