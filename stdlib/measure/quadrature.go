package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// The norm of a run is made for true scalars, such as B², which are even about the axis of symmetry. One
// component of a vector may be odd there instead, as B_φ is. The weights here keep their order for either.

// lengths returns the weights for the integral of any smooth function along axis k.
func (s *scheme) lengths(k int) []float64 {
	axis := s.space.Axes[k]
	low, high := geometry.Folds(s.Grid().Axis(k))
	if !low {
		return axis.Weights
	}
	weights := slices.Clone(axis.Widths)
	last := len(weights) - 1
	for i, correction := range midpointCorrections(s.Order() + 1) {
		weights[i] += correction * axis.Spacings[i]
		if high {
			weights[last-i] += correction * axis.Spacings[last-i]
		}
	}
	return weights
}

// midpointCorrections returns what to add to the first weights of the midpoint rule, at unit spacing. By the
// Euler–Maclaurin formula that rule falls short by B_{j+1}(½)/(j+1) for x^j, with B a Bernoulli polynomial.
func midpointCorrections(count int) []float64 {
	shortfalls := []float64{0, -1.0 / 24, 0, 7.0 / 960, 0, -31.0 / 8064, 0, 127.0 / 30720, 0}
	powers := mat.NewDense(count, count, nil)
	for j := range count {
		for i := range count {
			powers.Set(j, i, math.Pow(float64(i)+0.5, float64(j)))
		}
	}
	var corrections mat.VecDense
	_ = corrections.SolveVec(powers, mat.NewVecDense(count, shortfalls[:count])) // A Vandermonde matrix is regular.
	return corrections.RawVector().Data
}

// findVolumes returns the volume that each point of this process stands for, by those weights.
func (s *scheme) findVolumes() []float64 {
	g := s.Grid()
	if !geometry.IsFolded(g) {
		return s.space.Weights()
	}
	volumes, offset := slices.Clone(s.space.Jacobian), slab.Of(g).Offset()
	for k := range g.Dims() {
		lengths, stride := s.lengths(k), form.Stride(g, k)
		for p := range volumes {
			volumes[p] *= lengths[(offset+p)/stride%len(lengths)]
		}
	}
	return volumes
}
