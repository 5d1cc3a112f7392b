package resolution

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

const (
	// The second differences next to the walls, over the Variation, are 1 for a spike on a wall. That ratio to the
	// power wallPower counts as a share, so that a layer exp(−x/δ) reaches the Limit when δ is two thirds of a cell.
	wallPower = 6
	// Next to the axis or a pole it is the first differences, to the power axisPower.
	// So a rope exp(−r²/δ²) reaches the Limit when δ is two cells. A thinner one may grow where it should decay.
	axisPower = 3
)

// WithWalls returns the reading of a field, raised by what is confined to the cells next to a wall, the axis or a pole.
// [Meter.Read] hardly sees that, since a value at an end enters only one difference, with the least weight.
func (m *Meter) WithWalls(r Reading, scratch []float64, parts ...[]float64) Reading {
	if r.Variation == 0 {
		return r
	}
	for k, n := range m.grid.Shape() {
		raise := func(ratio, power float64) {
			r.Fine[k] = max(r.Fine[k], math.Pow(min(1, ratio), power)*r.Variation)
		}
		if slices.Contains(m.grid.Faces(), grid.Face(2*k+1)) {
			raise(m.norm(k, differencesAtEnds(n, 2, true), scratch, parts)/r.Variation, wallPower)
		}
		low, high := geometry.Folds(m.grid.Axis(k))
		if !low {
			continue
		}
		steps := differencesAtEnds(n, 1, high)
		raise(m.norm(k, steps, scratch, parts)/r.Variation, axisPower)
		if high {
			// The cells of θ are widest far out, and the many points near the centre would hide a rope there.
			weighted, size := m.timesRadiusSquared(parts)
			raise(m.norm(k, steps, scratch, weighted)/max(size, math.SmallestNonzeroFloat64), axisPower)
		}
	}
	return r
}

// norm returns that of the field's differences along an axis, or 0 if the slabs are too thin for them.
func (m *Meter) norm(axis int, differences *form.Line, scratch []float64, parts [][]float64) (norm float64) {
	filter := m.filter(axis, differences, 1)
	if filter == nil {
		return 0
	}
	for _, v := range parts {
		filter.Apply(scratch, v)
		norm = math.Hypot(norm, m.work.Norm(scratch))
	}
	return norm
}

// timesRadiusSquared returns r²B, the flux through a solid angle, and its norm.
func (m *Meter) timesRadiusSquared(parts [][]float64) (weighted [][]float64, norm float64) {
	r := m.grid.Axis(0)
	weigh := m.filter(0, form.NewLine(r.Len(), false, 0, func(i int) form.Row {
		return form.Row{First: i, Weights: []float64{r.At(i) * r.At(i)}}
	}), 1)
	if weigh == nil {
		return nil, 0
	}
	for _, v := range parts {
		w := make([]float64, len(v))
		weigh.Apply(w, v)
		weighted, norm = append(weighted, w), math.Hypot(norm, m.work.Norm(w))
	}
	return weighted, norm
}

// differencesAtEnds returns the first of the differences of an order on n points, and perhaps the last.
func differencesAtEnds(n, order int, last bool) *form.Line {
	all := form.Differences(n, false, order)
	return form.NewLine(n, false, order, func(i int) form.Row {
		if i == order/2 || last && i == n-2 {
			return all.Rows[i]
		}
		return form.Row{}
	})
}
