package grid

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// Mapped returns the curvilinear grid with the points (x, y) = f(r, s), for r
// on the first axis and s on the second. Fields on it keep Cartesian components.
//
// The map must be smooth and must not fold. Along a periodic axis it must
// close, as around an annulus, or repeat with a shift, as along a wavy channel.
func Mapped(r, s Axis, f func(r, s float64) (x, y float64)) *Grid {
	g := New(r, s)
	if r.kind == mode || s.kind == mode {
		panic(host.Misusef("a map cannot take a Mode, since nothing may vary along one: " +
			"for a circular domain use grid.Cylindrical"))
	}
	x, y := make([]float64, g.size), make([]float64, g.size)
	for p := range x {
		a, b := r.At(p/s.n), s.At(p%s.n)
		if x[p], y[p] = f(a, b); !float.Finite(x[p]) || !float.Finite(y[p]) {
			panic(host.Misusef("the map gives (%g, %g) at (%g, %g)", x[p], y[p], a, b))
		}
	}
	g.mapped, g.mapping = [2][]float64{x, y}, f
	for k, a := range g.axes {
		if a.periodic {
			g.findShift(k, f)
		}
	}
	g.refuseFolds()
	return g
}

// IsCurvilinear reports whether the grid was made by [Mapped].
func (g *Grid) IsCurvilinear() bool { return g.mapped[0] != nil }

// Period returns how far one period of the periodic axis k moves a [Grid.Position].
// On a curvilinear grid that is zero around a closed curve.
func (g *Grid) Period(k int) (x, y, z float64) {
	a := g.Axis(k)
	if !a.periodic {
		panic(host.Misusef("axis %s is not periodic", g.AxisName(k)))
	}
	if g.IsCurvilinear() {
		return g.shift[k][0], g.shift[k][1], 0
	}
	var period [3]float64
	period[k] = a.hi - a.lo
	return period[0], period[1], period[2]
}

// findShift records how far a period of axis k moves the map, which must be
// the same all across the grid.
func (g *Grid) findShift(k int, f func(r, s float64) (x, y float64)) {
	extent := 0.0
	for p := range g.size {
		extent = max(extent, math.Hypot(g.mapped[0][p], g.mapped[1][p]))
	}
	tolerance := 1e-10 * extent
	for i, across := range g.axes[1-k].Points() {
		var at [2]float64
		var index [2]int
		at[k], at[1-k], index[1-k] = g.axes[k].hi, across, i
		x0, y0, _ := g.Position(g.Index(index[:]...))
		x, y := f(at[0], at[1])
		dx, dy := x-x0, y-y0
		if i == 0 && math.Hypot(dx, dy) > tolerance {
			g.shift[k] = [2]float64{dx, dy}
		}
		if !(math.Hypot(dx-g.shift[k][0], dy-g.shift[k][1]) <= tolerance) {
			panic(host.Misusef("the map is not periodic along axis %d: at (%g, %g) a period moves it by (%.4g, %.4g), and elsewhere by (%.4g, %.4g)",
				k, at[0], at[1], dx, dy, g.shift[k][0], g.shift[k][1]))
		}
	}
}

// corner returns the place of the point (i, j), which may lie one period on.
func (g *Grid) corner(i, j int) complex128 {
	n, m := g.axes[0].n, g.axes[1].n
	x, y, _ := g.Position(i%n*m + j%m)
	a, b := float64(i/n), float64(j/m)
	return complex(x+a*g.shift[0][0]+b*g.shift[1][0], y+a*g.shift[0][1]+b*g.shift[1][1])
}

// refuseFolds panics unless every corner of every cell turns the same way.
func (g *Grid) refuseFolds() {
	orientation := 0.0
	for i := range g.axes[0].cells() {
		for j := range g.axes[1].cells() {
			cell := [4]complex128{g.corner(i, j), g.corner(i+1, j), g.corner(i+1, j+1), g.corner(i, j+1)}
			for c, here := range cell {
				next, previous := cell[(c+1)%4]-here, cell[(c+3)%4]-here
				area := real(next)*imag(previous) - imag(next)*real(previous)
				if orientation == 0 {
					orientation = math.Copysign(1, area)
				}
				if area*orientation <= 0 {
					panic(host.Misusef("the map folds or collapses near (%.4g, %.4g), which it takes to (x, y) = (%.4g, %.4g)",
						g.axes[0].At(i), g.axes[1].At(j), real(here), imag(here)))
				}
			}
		}
	}
}
