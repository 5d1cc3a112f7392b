package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A scale tells how large one component is. Both measures are norms over the grid.
type scale struct {
	size float64
	// variation is at most the size, and leaves out a uniform part that has been there from the start.
	variation float64
}

// A gauge measures the scales of a run's components.
type gauge struct {
	// levels holds the middle of each component's initial range.
	levels []float64
	// unitNorm is the norm of a component that is 1 everywhere.
	unitNorm float64
}

// newGauge returns the gauge of a run whose stepper is at the initial state.
func newGauge(s *stepper, d domain) gauge {
	g := gauge{unitNorm: math.Sqrt(float64(d.grid.Len()))}
	for c := range d.components {
		lo, hi := vector.Range(s.component(s.now().values(), c))
		g.levels = append(g.levels, lo/2+hi/2)
	}
	return g
}

// measure sets the scale of each component of a state, which is finite.
func (g gauge) measure(scales []scale, s *stepper, at snapshot) {
	for c, level := range g.levels {
		v := s.component(at.values(), c)
		size := s.work.Norm(v)
		lo, hi := vector.Range(v)
		amplitude := max(hi, level)/2 - min(lo, level)/2
		scales[c] = scale{size: size, variation: min(size, amplitude*g.unitNorm)}
	}
}

// totalSize returns the norm of the whole field.
func totalSize(scales []scale) (size float64) {
	for _, s := range scales {
		size = math.Hypot(size, s.size)
	}
	return size
}

// hasWeakPart reports whether what varies in some component is small beside the whole field.
func hasWeakPart(scales []scale) bool {
	const weak = 1e-2
	whole := totalSize(scales)
	for _, s := range scales {
		if s.size > 0 && s.variation < weak*whole {
			return true
		}
	}
	return false
}
