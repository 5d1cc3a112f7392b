package interpolate

import (
	"math"
	"sort"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

const (
	// snap is the distance, in cells, within which a place counts as on a node or on a wall.
	snap = 1e-9
	// rounding is the same, as a share of the coordinate.
	rounding = 1e-15
)

// An axis makes stencils along one coordinate.
type axis struct {
	grid.Axis
	// The nodes have the indices [first, end). Those beyond r = 0 or a pole are ghosts: see [Block.Unfolded].
	first, end int
}

func newAxis(a grid.Axis) axis {
	ghosts := min(width/2, a.Len())
	result := axis{Axis: a, end: a.Len()}
	low, high := geometry.Folds(a)
	if low {
		result.first -= ghosts
	}
	if high {
		result.end += ghosts
	}
	return result
}

// node returns the coordinate of node j, which may be a ghost or in another period.
func (a *axis) node(j int) float64 {
	n := a.Len()
	switch {
	case 0 <= j && j < n:
		return a.At(j)
	case a.IsPeriodic():
		lo, _ := a.Bounds()
		return lo + float64(j)*a.Spacing()
	}
	x, _ := geometry.Unfolded(a.Axis, j)
	return x
}

// nearest returns the coordinate on the axis that is nearest to x, and whether x lies outside by more than rounding.
func (a *axis) nearest(x float64) (_ float64, outside bool) {
	if a.IsPeriodic() {
		return x, false
	}
	lo, hi := a.Bounds()
	inside := max(lo, min(x, hi))
	return inside, math.Abs(x-inside) > snap*a.Spacing()+rounding*max(-lo, hi)
}

// stencil returns that of a coordinate on the axis, with at most so many nodes.
// They lie evenly on its two sides, as far as the walls allow.
func (a *axis) stencil(x float64, nodes int) stencil {
	switch {
	case a.Len() == 1:
		return single(0)
	case a.IsMode():
		return a.wave(x)
	}
	s := stencil{}
	if a.IsPeriodic() {
		lo, hi := a.Bounds()
		x -= math.Floor((x-lo)/(hi-lo)) * (hi - lo)
		s.period = a.Len()
	} else {
		nodes = min(nodes, a.end-a.first)
	}

	cell := a.cell(x)
	left, right := a.node(cell), a.node(cell+1)
	slack := snap*(right-left) + rounding*math.Abs(x)
	switch {
	case x-left <= slack:
		return single(cell)
	case right-x <= slack:
		return single((cell + 1) % a.Len())
	}

	var places [width]float64
	for s.n = nodes; ; s.n-- {
		s.first = cell + 1 - s.n/2
		if !a.IsPeriodic() {
			s.first = max(a.first, min(s.first, a.end-s.n))
		}
		for i := range s.n {
			places[i] = a.node(s.first + i)
		}
		s.weight = lagrange(places[:s.n], x)
		if s.n <= 2 || s.gain() <= maxGain {
			return s
		}
	}
}

// cell returns the index of the node below x. Another node follows it.
func (a *axis) cell(x float64) int {
	above := sort.Search(a.Len(), func(i int) bool { return a.At(i) > x })
	if a.IsPeriodic() {
		return max(0, above-1)
	}
	return min(above-1, a.end-2)
}

// wave returns the stencil of a cos ks + b sin ks, where the two nodes hold a and b.
func (a *axis) wave(x float64) stencil {
	for i := range 2 {
		if math.Abs(x-a.At(i)) <= snap*a.At(1) {
			return single(i)
		}
	}
	sin, cos := math.Sincos(math.Abs(a.Wavenumber()) * x)
	return stencil{n: 2, weight: [width]float64{cos, sin}}
}
