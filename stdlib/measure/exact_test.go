package measure_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// Exact values come from Cartesian calculus and Gauss's rule, which share nothing with the package.

// derivative returns f′(0), to about 1e-12.
func derivative(f func(s float64) r3.Vec) r3.Vec {
	const h = 5e-4
	near, far := r3.Sub(f(h), f(-h)), r3.Sub(f(2*h), f(-2*h))
	return r3.Scale(1/(12*h), r3.Sub(r3.Scale(8, near), far))
}

// curl returns Σ e × ∂v/∂e over the Cartesian unit vectors e.
func curl(slope func(along r3.Vec) r3.Vec) (sum r3.Vec) {
	for _, e := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		sum = r3.Add(sum, r3.Cross(e, slope(e)))
	}
	return sum
}

// A point is given by the coordinates of the axes.
type point [3]float64

// An exact is a domain with one of its grids.
type exact struct {
	domain
	g *grid.Grid
}

func (d domain) on(n int) exact { return exact{d, d.grid(n)} }

func (e exact) place(at point) r3.Vec {
	if e.mapping != nil {
		at[0], at[1] = e.mapping(at[0], at[1])
	}
	x, y, z := e.g.Cartesian(at[0], at[1], at[2])
	return r3.Vec{X: x, Y: y, Z: z}
}

func (e exact) tangent(at point, k int) r3.Vec {
	return derivative(func(s float64) r3.Vec {
		moved := at
		moved[k] += s
		return e.place(moved)
	})
}

// cell returns the vector area of a surface across axis k, toward higher values, and the volume, for unit steps.
func (e exact) cell(at point, k int) (area r3.Vec, volume float64) {
	area = r3.Cross(e.tangent(at, (k+1)%3), e.tangent(at, (k+2)%3))
	volume = r3.Dot(area, e.tangent(at, k))
	return r3.Scale(math.Copysign(1, volume), area), math.Abs(volume)
}

// axis returns axis k, with symmetry for one that the grid lacks.
func (e exact) axis(k int) grid.Axis {
	if k >= e.g.Dims() {
		return grid.Mode(0)
	}
	return e.g.Axis(k)
}

// integrate returns the integral of f over some coordinates, with the others as in at.
func (e exact) integrate(f func(point) float64, at point, axes ...int) float64 {
	if len(axes) == 0 {
		return f(at)
	}
	a := e.axis(axes[0])
	along := func(s float64) float64 {
		at[axes[0]] = s
		return e.integrate(f, at, axes[1:]...)
	}
	lo, hi := a.Bounds()
	if !a.IsPeriodic() {
		return quad.Fixed(along, lo, hi, 28, nil, 0)
	}
	n := 32 // Round a period the plain sum converges fastest.
	if a.IsMode() {
		n = 2*a.Len() - 1
	}
	sum, h := 0.0, (hi-lo)/float64(n)
	for i := range n {
		sum += h * along(lo+float64(i)*h)
	}
	return sum
}

// overVolume returns the integral of f dV over some coordinates.
func (e exact) overVolume(f func(r3.Vec) float64, at point, axes ...int) float64 {
	return e.integrate(func(at point) float64 {
		_, volume := e.cell(at, 0)
		return volume * f(e.place(at))
	}, at, axes...)
}

func (e exact) integral(f func(r3.Vec) float64) float64 { return e.overVolume(f, point{}, 0, 1, 2) }

func one(r3.Vec) float64 { return 1 }

func (e exact) flux(face grid.Face) float64 {
	k, sign := face.Axis(), -1.0
	var at point
	lo, hi := e.axis(k).Bounds()
	at[k] = lo
	if face.IsHigh() {
		at[k], sign = hi, 1
	}
	return sign * e.integrate(func(at point) float64 {
		area, _ := e.cell(at, k)
		return r3.Dot(area, e.b(e.place(at)))
	}, at, (k+1)%3, (k+2)%3)
}

// sample returns a Cartesian vector along the grid's unit vectors.
func (e exact) sample(v func(r3.Vec) r3.Vec) *field.Field {
	f := field.New(e.g, 3)
	for p := range e.g.Len() {
		a, b, c := e.g.Position(p)
		x, y, z := e.g.Cartesian(a, b, c)
		value := v(r3.Vec{X: x, Y: y, Z: z})
		for k, u := range e.g.UnitVectors(a, b, c) {
			f.Values(k)[p] = r3.Dot(value, r3.Vec{X: u[0], Y: u[1], Z: u[2]})
		}
	}
	return f
}

func (e exact) sampleScalar(f func(r3.Vec) float64) *field.Field {
	s := field.New(e.g, 1)
	for p := range e.g.Len() {
		x, y, z := e.g.Cartesian(e.g.Position(p))
		s.Values(0)[p] = f(r3.Vec{X: x, Y: y, Z: z})
	}
	return s
}

func (e exact) holdsWave() bool {
	return slices.ContainsFunc([]int{0, 1, 2}, func(k int) bool { return e.axis(k).Wavenumber() != 0 })
}

// mixed is a scalar with the domain's symmetry. About the axis it has an even part, and an odd one as B_φ has.
func (e exact) mixed(at r3.Vec) float64 {
	a := e.a(at)
	if e.g.Geometry() == grid.Box {
		return a.Z + a.X*a.Y
	}
	return a.Z + (at.X*a.Y-at.Y*a.X)/math.Hypot(at.X, at.Y)
}
