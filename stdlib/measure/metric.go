package measure

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// In the coordinates ξ of the axes, with the Jacobian J, every geometry is a box. A vector B crosses the
// surfaces of constant ξ_k with the flux density F_k = J ∇ξ_k·B, and Σ ∂F_k/∂ξ_k = J div B.

// A gradient is ∇ξ_k, as the components that are not zero.
type gradient []slope

// A slope is one component of a gradient, at the points of this process.
type slope struct {
	component int
	values    metricTerm
}

// A metricTerm has a value for each point of this process. Nil stands for 1.
type metricTerm []float64

func (t metricTerm) at(p int) float64 {
	if t == nil {
		return 1
	}
	return t[p]
}

func (s *scheme) jacobian(p int) float64 { return metricTerm(s.space.Jacobian).at(p) }

// gradient returns ∇ξ_k.
func (s *scheme) gradient(k int) gradient {
	if s.Grid().IsCurvilinear() && k < 2 {
		return gradient{{0, s.space.Gradient[k][0]}, {1, s.space.Gradient[k][1]}}
	}
	return gradient{{k, s.space.InverseScale[k]}}
}

// length returns |∇ξ_k| at point p.
func (g gradient) length(p int) float64 {
	squares := 0.0
	for _, slope := range g {
		squares += slope.values.at(p) * slope.values.at(p)
	}
	return math.Sqrt(squares)
}

// dot returns ∇ξ_k·B at point p, given the components of B.
func (g gradient) dot(b [3][]float64, p int) (sum float64) {
	for _, slope := range g {
		if values := b[slope.component]; values != nil {
			sum += slope.values.at(p) * values[p]
		}
	}
	return sum
}

// components returns the storage of each component of a vector, and nil for those that it lacks, which are zero.
func components(b *field.Field) (all [3][]float64) {
	for c := range min(3, b.Components()) {
		all[c] = component(b, c)
	}
	return all
}

// fluxDensity returns F_k at the points of this process.
func (s *scheme) fluxDensity(b *field.Field, k int) []float64 {
	gradient, values := s.gradient(k), components(b)
	density := make([]float64, len(values[0]))
	for p := range density {
		density[p] = s.jacobian(p) * gradient.dot(values, p)
	}
	return density
}

// handedness returns −1 for a map that mirrors the plane, and otherwise 1.
func (s *scheme) handedness() float64 {
	gradient := s.space.Gradient
	mirrors := len(gradient[0][0]) > 0 && gradient[0][0][0]*gradient[1][1][0] < gradient[0][1][0]*gradient[1][0][0]
	if agree.Any(mirrors) {
		return -1
	}
	return 1
}
