package study

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// The roughness of v along an axis is ‖δ²v‖/4‖v‖, which for a wave exp(ikx) is sin²(kh/2).
// mostRoughness is that of a wave of just under four points. Shorter ones belong to the grid, not to the equation.
const mostRoughness = 0.55

// A roughnessGauge takes second differences δ² of scalars.
type roughnessGauge struct {
	weights     []float64
	differences []*canon.Matrix // along each axis; none if the equation has no derivatives
	scratch     []float64
}

func newRoughnessGauge(e *equation) (*roughnessGauge, error) {
	r := &roughnessGauge{weights: e.weights, scratch: make([]float64, len(e.weights))}
	if e.space == nil {
		return r, nil
	}
	g := e.matrix.Grid
	for k := range g.Dims() {
		line := form.DifferencesAlong(g.Axis(k), 2)
		m, err := canon.ForApplying(form.Along(g, e.space, k, line), 1, 0, e.task.Host())
		if err != nil {
			return nil, err
		}
		r.differences = append(r.differences, m)
	}
	return r, nil
}

// isGridScale reports whether v is too rough along some axis to be a mode of the continuous equation.
func (r *roughnessGauge) isGridScale(v complexVector) bool {
	return slices.ContainsFunc(r.differences, func(difference *canon.Matrix) bool {
		size, rough := 0.0, 0.0
		for _, part := range v {
			for component := range slices.Chunk(part, len(r.weights)) {
				difference.Apply(r.scratch, component)
				size = math.Hypot(size, vector.WeightedNorm(r.weights, component))
				rough = math.Hypot(rough, vector.WeightedNorm(r.weights, r.scratch))
			}
		}
		return rough > 4*mostRoughness*size
	})
}

// smooth raises each value of a positive scalar toward its neighbours along each axis.
func (r *roughnessGauge) smooth(x []float64) {
	for _, difference := range r.differences {
		difference.Apply(r.scratch, x)
		for p := range x {
			x[p] += max(0, r.scratch[p]/4)
		}
	}
}

// removeSawtooth multiplies each wave in x by 1 − sin²ᵖ(kh/2) for each axis. That
// removes the wave of two points, and changes one of six points by 2 parts in 10¹⁰.
func (r *roughnessGauge) removeSawtooth(x []float64) {
	const p = 16
	var work vector.Work
	for component := range slices.Chunk(x, len(r.weights)) {
		for _, difference := range r.differences {
			rough := slices.Clone(component)
			for range p {
				difference.Apply(r.scratch, rough)
				work.Combine(rough, vector.Times(-0.25, r.scratch))
			}
			work.Combine(component, vector.Times(1, component), vector.Times(-1, rough))
		}
	}
}
