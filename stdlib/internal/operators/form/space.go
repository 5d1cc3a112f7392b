package form

import (
	"slices"
	"sync"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// An Axis holds the summation-by-parts operators along one axis of a grid.
type Axis struct {
	Weights []float64 // the diagonal of the norm P
	// Spacings are the local distances between points: Weights, but for the closure at the ends.
	Spacings []float64
	// Widths are the Weights, but for the quadrature's correction next to the axis of symmetry.
	Widths []float64
	// At a fold, which is r = 0 or a pole, the rows of D1 reach beyond the end, and there is no D2.
	D1, D2 *Line
	// Opposite fetches the values on the other side of a fold, if those are at other points of its planes.
	Opposite *PlaneMap
	// Normal is the outward derivative at the low and at the high end, with
	// weights counted from that end.
	Normal [2][]float64
	// Borrow is how much of (∂v/∂n)² at each end the energy of D2 holds:
	// −vᵀP D2 v + Σ v ∂v/∂n ≥ Σ Borrow·(∂v/∂n)².
	Borrow [2]float64
}

// A Metric holds the geometry of a grid that is no box, for the points of this process.
type Metric struct {
	// Jacobian is the volume of a cell per volume in the axes' own coordinates ξ.
	Jacobian, InverseJacobian []float64
	// Gradient[k][c] is ∂ξ_k/∂x_c, on a curvilinear grid.
	Gradient [2][2][]float64
	// InverseScale[k] is 1/h_k in a cylinder or a sphere. It is nil where that is 1.
	InverseScale [3][]float64
}

// A Space is a grid with operators of one order, and their norm.
type Space struct {
	Grid  *grid.Grid
	Order int
	Axes  []Axis
	// Metric is empty on a rectangular grid.
	Metric

	once    sync.Once
	weights []float64
}

// NeedFace panics unless the grid has the face.
func (s *Space) NeedFace(f grid.Face) {
	if !slices.Contains(s.Grid.Faces(), f) {
		panic(host.Misusef("a %v has no face %v", s.Grid, f))
	}
}

// NeedRectangular panics on a curvilinear grid, a cylinder or a sphere.
func (s *Space) NeedRectangular() {
	if s.Jacobian != nil {
		panic(host.Misusef("narrow second derivatives and their penalties are not available on a curvilinear grid, " +
			"a cylinder or a sphere: write the term with sbp.Div, Grad or Curl"))
	}
}

// Stride returns how far apart in storage neighbours along an axis are.
func Stride(g *grid.Grid, axis int) int {
	stride := 1
	for k := axis + 1; k < g.Dims(); k++ {
		stride *= g.Axis(k).Len()
	}
	return stride
}

// Weights returns the diagonal of the norm P, for the points that this process holds.
// The caller must not change it.
func (s *Space) Weights() []float64 {
	s.once.Do(func() { s.weights = s.outerWeights() })
	return s.weights
}

func (s *Space) outerWeights() []float64 {
	weights := []float64{1}
	for k, a := range s.Axes {
		if k == 0 {
			held := slab.Of(s.Grid)
			a.Weights = a.Weights[held.First:held.End]
		}
		next := make([]float64, 0, len(weights)*len(a.Weights))
		for _, w := range weights {
			for _, v := range a.Weights {
				next = append(next, w*v)
			}
		}
		weights = next
	}
	for p, j := range s.Jacobian {
		weights[p] *= j
	}
	return weights
}
