package measure_test

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A domain is a family of grids, with a field that has their symmetry.
type domain struct {
	name string
	grid func(n int) *grid.Grid
	// mapping is that of a curvilinear grid.
	mapping   func(r, s float64) (x, y float64)
	potential potential
	// envelope vanishes on all the faces.
	envelope func(x, y, z complex128) complex128
	// slow marks the grids that are large in all three dimensions.
	slow bool
}

// A potential is A in Cartesian components. It takes complex numbers, so that it can be differentiated to rounding.
type potential func(x, y, z complex128) [3]complex128

var sin, cos, exp = cmplx.Sin, cmplx.Cos, cmplx.Exp

func cells(x, y, z complex128) [3]complex128 {
	return [3]complex128{sin(y+z+1) + cos(x)*sin(z), cos(x+y) + sin(z+2)/2 + sin(x), cos(y+z) + sin(x+y+0.3) + cos(x)}
}

func columns(x, y, _ complex128) [3]complex128 { return cells(x, y, 0) }

func layers(x, _, _ complex128) [3]complex128 { return cells(x, 0, 0) }

// wave varies along z as a cos 2z + b sin 2z.
func wave(x, y, z complex128) [3]complex128 {
	return [3]complex128{sin(y + 2*z), exp(x) * cos(y+2*z+1), cos(x+y) * sin(2*z)}
}

// rings is axisymmetric, and periodic in z.
func rings(x, y, z complex128) [3]complex128 {
	s := x*x + y*y
	radial, azimuthal := sin(z+s), exp(-s/2)*(2+cos(z+1))
	return [3]complex128{radial*x - azimuthal*y, radial*y + azimuthal*x, cos(s) + s*sin(z+2)}
}

func pipes(x, y, _ complex128) [3]complex128 { return rings(x, y, 0) }

// tilted has the azimuthal number 1, and crosses the axis.
func tilted(x, y, z complex128) [3]complex128 {
	a, across := rings(x, y, z), cos(z+x*x+y*y)
	return [3]complex128{x*a[0] + across, x*a[1] + 2*across, (x + y) * a[2]}
}

func polar(r, phi float64) (x, y float64) { return r * math.Cos(phi), r * math.Sin(phi) }

// mirrored has the periodic axis first, and turns the plane over.
func mirrored(phi, r float64) (x, y float64) { return polar(r, phi+0.2*r) }

func wavy(r, s float64) (x, y float64) { return r + 0.2*s, s + 0.2*math.Sin(r) }

func turn(n int) grid.Axis { return grid.Periodic(0, 2*math.Pi, n) }

func unit(n int) grid.Axis { return grid.Interval(0, 1, n) }

func gap(n int) grid.Axis { return grid.Interval(0.5, 1, n) }

// crowded leaves 0 and 1 in place, and is odd.
func crowded(s float64) float64 { return math.Sinh(s) / math.Sinh(1) }

func inUnit(x complex128) complex128 { return x * (1 - x) }

func inGap(square complex128) complex128 { return (square - 0.25) * (1 - square) }

func everywhere(_, _, _ complex128) complex128 { return 1 }

func inSlab(x, _, _ complex128) complex128 { return inUnit(x) }

func inRod(x, y, _ complex128) complex128 { return 1 - x*x - y*y }

func inAnnulus(x, y, _ complex128) complex128 { return inGap(x*x + y*y) }

func inBall(x, y, z complex128) complex128 { return 1 - x*x - y*y - z*z }

func inShell(x, y, z complex128) complex128 { return inGap(x*x + y*y + z*z) }

func rod(m float64) func(int) *grid.Grid {
	return func(n int) *grid.Grid { return grid.Cylindrical(grid.Radius(1, n), grid.Mode(m), turn(n)) }
}

func ball(m float64) func(int) *grid.Grid {
	return func(n int) *grid.Grid { return grid.Spherical(grid.Radius(1, n), grid.Colatitude(n), grid.Mode(m)) }
}

var domains = []domain{
	{name: "periodic plane", potential: columns, envelope: everywhere,
		grid: func(n int) *grid.Grid { return grid.New(turn(n), turn(n)) }},
	{name: "line", potential: layers, envelope: inSlab,
		grid: func(n int) *grid.Grid { return grid.New(unit(n)) }},
	{name: "stretched square", potential: columns,
		envelope: func(x, y, _ complex128) complex128 { return 16 * inUnit(x) * inUnit(y) },
		grid:     func(n int) *grid.Grid { return grid.New(grid.Stretched(0, 1, n, crowded), unit(n)) }},
	{name: "slab with a wave", potential: wave, envelope: inSlab,
		grid: func(n int) *grid.Grid { return grid.New(unit(n), turn(n), grid.Mode(-2)) }},
	{name: "wavy channel", potential: columns, mapping: wavy,
		grid: func(n int) *grid.Grid { return grid.Mapped(turn(n), unit(n), wavy) }},
	{name: "mapped annulus", potential: columns, envelope: inAnnulus, mapping: polar,
		grid: func(n int) *grid.Grid { return grid.Mapped(gap(n), turn(2*n), polar) }},
	{name: "mirrored annulus", potential: columns, envelope: inAnnulus, mapping: mirrored,
		grid: func(n int) *grid.Grid { return grid.Mapped(turn(2*n), gap(n), mirrored) }},
	{name: "annulus", potential: columns, envelope: inAnnulus,
		grid: func(n int) *grid.Grid { return grid.Cylindrical(gap(n), turn(2*n), grid.Mode(0)) }},
	{name: "rod", potential: rings, envelope: inRod, grid: rod(0)},
	{name: "rod, m = 1", potential: tilted, envelope: inRod, grid: rod(1)},
	{name: "stretched disc", potential: pipes, envelope: inRod,
		grid: func(n int) *grid.Grid {
			return grid.Cylindrical(grid.Radius(1, n).Stretched(crowded), grid.Mode(0), grid.Mode(0))
		}},
	{name: "ball", potential: rings, envelope: inBall, grid: ball(0)},
	{name: "ball, m = 1", potential: tilted, envelope: inBall, grid: ball(1)},
	{name: "stretched shell", potential: rings, envelope: inShell,
		grid: func(n int) *grid.Grid {
			theta := grid.Colatitude(n).Stretched(func(s float64) float64 { return s + 0.2*math.Sin(s) })
			return grid.Spherical(gap(n), theta, grid.Mode(0))
		}},
	{name: "periodic box", potential: cells, envelope: everywhere, slow: true,
		grid: func(n int) *grid.Grid { return grid.New(turn(n), turn(n), turn(n)) }},
	{name: "channel", potential: cells, slow: true,
		envelope: func(_, y, _ complex128) complex128 { return inUnit(y) },
		grid:     func(n int) *grid.Grid { return grid.New(turn(n), unit(n), turn(n)) }},
	{name: "wedge", potential: cells, slow: true,
		grid: func(n int) *grid.Grid { return grid.Spherical(gap(n), grid.Interval(0.5, 2, n), unit(n)) }},
}

// closed returns the domain with a field that crosses no face, and has no net flux.
func (d domain) closed() domain {
	open := d.potential
	d.potential = func(x, y, z complex128) [3]complex128 {
		a, envelope := open(x, y, z), d.envelope(x, y, z)
		return [3]complex128{envelope * a[0], envelope * a[1], envelope * a[2]}
	}
	return d
}

func (d domain) a(at r3.Vec) r3.Vec {
	a := d.potential(complex(at.X, 0), complex(at.Y, 0), complex(at.Z, 0))
	return r3.Vec{X: real(a[0]), Y: real(a[1]), Z: real(a[2])}
}

// b returns curl A, from f′(x) = Im f(x + ih)/h.
func (d domain) b(at r3.Vec) r3.Vec {
	const h = 1e-20
	return curl(func(along r3.Vec) r3.Vec {
		a := d.potential(complex(at.X, h*along.X), complex(at.Y, h*along.Y), complex(at.Z, h*along.Z))
		return r3.Vec{X: imag(a[0]) / h, Y: imag(a[1]) / h, Z: imag(a[2]) / h}
	})
}

func (d domain) j(at r3.Vec) r3.Vec {
	return curl(func(along r3.Vec) r3.Vec {
		return derivative(func(s float64) r3.Vec { return d.b(r3.Add(at, r3.Scale(s, along))) })
	})
}
