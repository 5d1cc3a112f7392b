package resolution

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// The second differences next to the walls, over the Variation, are 1 for a spike on a wall. That ratio to the
// power wallPower counts as a share, so that a layer exp(−x/δ) reaches the Limit when δ is two thirds of a cell.
const wallPower = 6

// WithWalls returns the reading of a field, raised by what is confined to the cells next to a wall.
// [Meter.Read] hardly sees that, since a value on a wall enters only one difference, with the least weight.
func (m *Meter) WithWalls(r Reading, scratch []float64, parts ...[]float64) Reading {
	for k, n := range m.grid.Shape() {
		if !slices.Contains(m.grid.Faces(), grid.Face(2*k+1)) || r.Variation == 0 {
			continue
		}
		filter := m.filter(k, bendsAtWalls(n), 1)
		if filter == nil {
			continue
		}
		bend := 0.0
		for _, v := range parts {
			filter.Apply(scratch, v)
			bend = math.Hypot(bend, m.work.Norm(scratch))
		}
		share := math.Pow(min(1, bend/r.Variation), wallPower)
		r.Fine[k] = max(r.Fine[k], share*r.Variation)
	}
	return r
}

// bendsAtWalls returns the first and the last of the second differences on n points.
func bendsAtWalls(n int) *form.Line {
	all := form.Differences(n, false, 2)
	return form.NewLine(n, false, 2, func(i int) form.Row {
		if i == 1 || i == n-2 {
			return all.Rows[i]
		}
		return form.Row{}
	})
}
