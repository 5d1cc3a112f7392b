package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// sample returns the storage of each component of the data, which it has sampled throughout the grid.
func (e *evaluator) sample(d *form.Data) [][]float64 {
	if e.samples[d] != nil {
		return e.samples[d]
	}
	values := make([][]float64, d.Source.Signature().Components)
	for c := range values {
		values[c] = memory.Make[float64](e.slab.Len())
	}
	// A coefficient is the same at both points of a wave, so one is sampled.
	sampled, waves := e.grid, []int(nil)
	if d.IsCoefficient {
		sampled, waves = geometry.Symmetric(e.grid), geometry.Waves(e.grid)
	}
	g, points, checkSeam := e.grid, e.pointsOf(sampled), e.seamCheck(d)
	first := slices.Clone(values)
	for c := range first {
		first[c] = first[c][:points.Len()]
	}
	e.schedule(d.Dependence(), func(t float64) error {
		if err := field.Eval(d.Name, d.Source, first, points, t); err != nil {
			return err
		}
		for _, component := range values {
			filled := points.Len()
			for _, axis := range slices.Backward(waves) {
				repeatRuns(component, filled, form.Stride(g, axis))
				filled *= 2
			}
		}
		return checkSeam(t, true)
	})
	e.samples[d] = values
	e.sampled = append(e.sampled, d)
	return values
}

// pointsOf returns this process's points of a grid. Those of a curvilinear one are worth sharing.
func (e *evaluator) pointsOf(g *grid.Grid) field.Points {
	if g != e.grid {
		return field.LocalPoints(g)
	}
	if e.points.Coordinates == nil {
		e.points = field.LocalPoints(g)
	}
	return e.points
}

// repeatRuns takes the first so many values as runs of the given length, and follows each with a copy of itself.
func repeatRuns(values []float64, filled, run int) {
	for start := filled - run; start >= 0; start -= run {
		for p := run - 1; p >= 0; p-- {
			values[2*start+p], values[2*start+run+p] = values[start+p], values[start+p]
		}
	}
}
