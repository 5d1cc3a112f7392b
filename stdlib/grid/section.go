package grid

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
)

// Without returns the grid of a slice or an average: the product of the other axes, which keep their points
// and their names. It is a box, even if g is a cylinder or a sphere. Names do not count for [Grid.Equal].
func (g *Grid) Without(axes ...int) *Grid {
	for _, k := range axes {
		g.Axis(k) // It refuses an axis that the grid lacks.
	}
	var kept []Axis
	var names []string
	for k, a := range g.axes {
		if !slices.Contains(axes, k) {
			kept, names = append(kept, a.flat()), append(names, g.AxisName(k))
		}
	}
	if len(kept) == 0 || g.IsCurvilinear() {
		panic(host.Misusef("cannot take the axes %v out of a %v: one must be left, and the grid must not be curvilinear", axes, g))
	}
	section := New(kept...)
	section.names, section.cutFrom = names, g.cutFrom
	return section
}

// flat returns an axis with the same points that a box can have.
func (a Axis) flat() Axis {
	switch {
	case a.kind == ordinary || a.kind == mode:
		return a
	case a.kind == surface:
		return Mode(0)
	case a.IsUniform():
		return Interval(a.At(0), a.At(a.n-1), a.n)
	}
	return Points(a.points)
}
