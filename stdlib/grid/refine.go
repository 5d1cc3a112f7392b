package grid

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// Refined returns a grid on the same domain with about factor times as many cells along each
// axis. A stretched axis keeps its shape. A curvilinear grid calls its map again.
// A [Mode] and a [Surface] stay as they are.
func (g *Grid) Refined(factor float64) *Grid {
	if !(factor > 0) || !float.Finite(factor) {
		panic(host.Misusef("a grid is refined by a positive, finite factor, got %g", factor))
	}
	axes := make([]Axis, len(g.axes))
	for k, a := range g.axes {
		points := math.Round(factor*a.spacings() + float64(a.n) - a.spacings())
		mustFit("the refined axis", points)
		if g.wrapsOverPoles() && k == 2 {
			points = 2 * math.Round(points/2)
		}
		axes[k] = a.withPoints(int(points))
	}
	if g.IsCurvilinear() {
		return Mapped(axes[0], axes[1], g.mapping)
	}
	refined := product(g.geometry, axes...)
	refined.names, refined.cutFrom = g.names, g.cutFrom
	return refined
}

func (a Axis) withPoints(n int) Axis {
	switch {
	case a.kind == mode || a.kind == surface:
		return a
	case a.stretching != nil:
		return Axis{hi: a.hi, n: n, kind: a.kind}.Stretched(a.stretching)
	case a.IsUniform():
		refined := even(a.lo, a.hi, n, a.periodic)
		refined.kind = a.kind
		return refined
	}
	return Stretched(0, float64(a.n-1), n, a.between)
}

// interpolationPoints is enough to keep the stretching smooth for differences of order 8.
const interpolationPoints = 10

// between returns the point with a fractional index, from Lagrange's polynomial through the nearest ones.
func (a Axis) between(index float64) (x float64) {
	count := min(interpolationPoints, a.n)
	first := max(0, min(int(index)-count/2+1, a.n-count))
	for i := first; i < first+count; i++ {
		weight := 1.0
		for j := first; j < first+count; j++ {
			if j != i {
				weight *= (index - float64(j)) / float64(i-j)
			}
		}
		x += weight * a.points[i]
	}
	return x
}
