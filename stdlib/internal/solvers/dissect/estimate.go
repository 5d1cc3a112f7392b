package dissect

import (
	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// A Size is what a dissection is expected to take.
type Size struct {
	cost.Tree
	// Workspace counts the float64 values that are needed while the factors are computed.
	Workspace float64
}

// add counts so many fronts of one depth, each with so many unknowns of its own and around it.
func (size *Size) add(fronts, own, around float64) {
	n := own + around
	size.Entries += fronts * (n*n - around*around)
	size.Flops += fronts * 2 * own * n * n
	size.Fronts += fronts * n * n
	size.Workspace = max(size.Workspace, 2*fronts*around*around+2*n*n)
}

// A side is one axis of the typical box at some depth.
type side struct {
	length   float64
	reach    float64 // of the stencil
	pieces   float64 // into which the axis has been cut
	periodic bool
}

// separator returns how many indices it takes to cut the side in two.
func (s side) separator() float64 {
	if s.periodic && s.pieces == 1 {
		return 2 * s.reach
	}
	return s.reach
}

// margin returns how many indices beyond its ends the side reads, on average.
func (s side) margin() float64 {
	if s.periodic && s.pieces > 1 {
		return 2 * s.reach
	}
	return 2 * (1 - 1/s.pieces) * s.reach
}

// Estimate returns the size of the factors of a system of so many components,
// without building the tree.
func Estimate(g *grid.Grid, system canon.Sparse, components int) (size Size) {
	var sides []side
	for k, n := range g.Shape() {
		reach := len(system.Pattern(k)[n/2]) / 2
		sides = append(sides, side{float64(n), float64(reach), 1, g.Axis(k).IsPeriodic()})
	}
	mixed := system.Mixed()
	for boxes := 1.0; ; boxes *= 2 {
		volume := float64(components)
		for _, s := range sides {
			volume *= s.length
		}
		own, around, cut := volume, 0.0, -1
		for k, s := range sides {
			covered := volume
			if mixed { // A mixed term reaches half as far along each axis, and so into a quarter of each corner.
				covered += around / 4
			}
			around += s.margin() * covered / s.length
			separator := s.separator() * volume / s.length
			if volume > leafPoints && s.length >= s.separator()+2 && separator < own {
				own, cut = separator, k
			}
		}
		size.add(boxes, own, around)
		if cut < 0 {
			return size
		}
		s := &sides[cut]
		s.length = (s.length - s.separator()) / 2
		s.pieces *= 2
	}
}
