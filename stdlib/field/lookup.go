package field

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// Signature makes a field a steady [Source], so that one run can start from another.
func (f *Field) Signature() Signature { return Signature{f.grid.Dims(), f.Components(), true} }

// Eval copies values from the field's own points. It does not interpolate:
// any other point is an error. Along grid.Mode(0), all points are its own.
func (f *Field) Eval(dst [][]float64, at Points, _ float64) error {
	find := finder(f.grid)
	for p := range at.Len() {
		x, y, z := at.Position(p)
		q, ok := find([3]float64{x, y, z})
		if !ok {
			return fmt.Errorf("%s is not a point of its %v", describe(at, p), f.grid)
		}
		if q -= f.slab.Offset(); q < 0 || q >= f.slab.Len() {
			return fmt.Errorf("%s is on another rank: under MPI a field can be sampled only on its own grid", describe(at, p))
		}
		for c := range dst {
			dst[c][p] = f.local(c)[q]
		}
	}
	return nil
}

// finder returns a function that gives the number of the grid point at a place.
func finder(g *grid.Grid) func([3]float64) (int, bool) {
	if g.IsCurvilinear() {
		numbers := make(map[[3]float64]int, g.Len())
		for p := range g.Len() {
			x, y, z := g.Position(p)
			numbers[[3]float64{x, y, z}] = p
		}
		return func(place [3]float64) (int, bool) {
			p, ok := numbers[place]
			return p, ok
		}
	}
	axes := PointsOf(g).Coordinates
	return func(place [3]float64) (int, bool) {
		p := 0
		for k, axis := range axes {
			if g.Axis(k).IsMode() && len(axis) == 1 {
				continue
			}
			slack := 1e-9 * g.Axis(k).Spacing()
			i, _ := slices.BinarySearch(axis, place[k]-slack)
			if i == len(axis) || axis[i] > place[k]+slack {
				return 0, false
			}
			p = p*len(axis) + i
		}
		return p, true
	}
}
