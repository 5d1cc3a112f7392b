// Package form is the symbolic side of the canonical form
//
//	A v + f = Σ_k (a_k ∘ L_k v + boundary terms of axis k) + C v + source,
//
// where L_k are banded matrices along axis k, and a_k and the small matrix C
// are coefficients that may depend on time. Package canon puts numbers to it.
package form

import (
	"math"
	"slices"
	"sync"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// An Axis holds the summation-by-parts operators along one axis of a grid.
type Axis struct {
	Weights []float64 // the diagonal of the norm P
	D1, D2  *Line
	// Normal is the outward derivative at the low and at the high end, with
	// weights counted from that end.
	Normal [2][]float64
	// Borrow is how much of (∂v/∂n)² at each end the energy of D2 holds:
	// −vᵀP D2 v + Σ v ∂v/∂n ≥ Σ Borrow·(∂v/∂n)².
	Borrow [2]float64
}

// A Space is a grid with operators of one order, and their norm.
type Space struct {
	Grid  *grid.Grid
	Order int
	Axes  []Axis
	// On a curvilinear grid, Jacobian is the area of a cell per area in the
	// axes' own coordinates ξ, and Metric[k][c] is ∂ξ_k/∂x_c.
	Jacobian []float64
	Metric   [2][2][]float64

	once    sync.Once
	weights []float64
}

// A Handle carries a Space through a public type without showing its fields.
type Handle struct{ space *Space }

// Handle returns a handle to s.
func (s *Space) Handle() *Handle { return &Handle{s} }

// Space returns what the handle carries.
func (h *Handle) Space() *Space {
	if h == nil || h.space == nil {
		panic(host.Misusef("the SBP operators are missing: make them with sbp.New"))
	}
	return h.space
}

// Gradient returns ∂ξ_k/∂x_c, where ξ_k is the coordinate that the lines of
// axis k differentiate by.
func (s *Space) Gradient(k, c int) *Coefficient {
	switch {
	case s.Jacobian != nil:
		return Stored(s.Grid, &Node{Steady: true, Values: s.Metric[k][c]})
	case k == c:
		return Constant(s.Grid, 1)
	}
	return Constant(s.Grid, 0)
}

// CellScale returns the factor that turns a rate per unit of ξ_k into one per
// unit of length. On a curvilinear grid it has the form constant/Jacobian,
// which keeps a symmetric line symmetric under P, and is right on average.
func (s *Space) CellScale(k int) *Coefficient {
	if s.Jacobian == nil {
		return Constant(s.Grid, 1)
	}
	x, y := s.Metric[k][0], s.Metric[k][1]
	width := 0.0
	for p, j := range s.Jacobian {
		width += j * math.Hypot(x[p], y[p])
	}
	width = ranks.Sum(width) / float64(s.Grid.Len())
	values := make([]float64, len(s.Jacobian))
	for p, j := range s.Jacobian {
		values[p] = width / j
	}
	return Stored(s.Grid, &Node{Steady: true, Values: values})
}

// NeedFace panics unless the grid has the face.
func (s *Space) NeedFace(f grid.Face) {
	if !slices.Contains(s.Grid.Faces(), f) {
		panic(host.Misusef("a %v has no face %v", s.Grid, f))
	}
}

// NeedRectangular panics on a curvilinear grid.
func (s *Space) NeedRectangular() {
	if s.Jacobian != nil {
		panic(host.Misusef("second derivatives, and so resistivity, are not available on a curvilinear grid: use uniform, periodic or stretched axes"))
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

// Weights returns the diagonal of the norm P, for the points that this process holds. The caller must not change it.
func (s *Space) Weights() []float64 {
	s.once.Do(func() { s.weights = s.outerWeights() })
	return s.weights
}

func (s *Space) outerWeights() []float64 {
	weights := []float64{1}
	for k, a := range s.Axes {
		if held := slab.Of(s.Grid); k == 0 {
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

// Inner returns Σ weights·x·y over all components.
func Inner(weights, x, y []float64) float64 {
	total := 0.0
	for start := 0; start < len(x); start += len(weights) {
		const piece = 1024 // Short sums round less.
		for from := 0; from < len(weights); from += piece {
			sum := 0.0
			for p := from; p < min(from+piece, len(weights)); p++ {
				sum += weights[p] * x[start+p] * y[start+p]
			}
			total += sum
		}
	}
	return ranks.Sum(total)
}

// Norm returns the square root of Inner(weights, x, x), without overflow or underflow.
func Norm(weights, x []float64) float64 {
	if squares := Inner(weights, x, x); squares > 1e-280 && squares < 1e280 {
		return math.Sqrt(squares)
	}
	scaled := make([]float64, len(x))
	for p, v := range x {
		scaled[p] = v * math.Sqrt(weights[p%len(weights)])
	}
	return vector.Norm(scaled)
}
