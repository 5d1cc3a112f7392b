package grid

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// A Geometry tells what the coordinates of a grid mean.
type Geometry int

const (
	// Box has x, y and z. So has a curvilinear grid.
	Box Geometry = iota
	// Cylinder has r, φ and z.
	Cylinder
	// Sphere has r, the colatitude θ, and φ.
	Sphere
)

// Geometry returns that of the grid.
func (g *Grid) Geometry() Geometry { return g.geometry }

// AxisName returns the symbol of coordinate k, such as x or θ.
func (g *Grid) AxisName(k int) string {
	if 0 <= k && k < len(g.names) {
		return g.names[k]
	}
	return g.ComponentName(k)
}

// ComponentName returns the symbol of the direction of component c of a vector. It is the name
// of axis c, but for a grid from [Grid.Without], whose vectors keep all their components.
func (g *Grid) ComponentName(c int) string {
	if c < 0 || c > 2 {
		panic(host.Misusef("space has no direction %d: they are 0, 1 and 2", c))
	}
	return [...][3]string{Box: {"x", "y", "z"}, Cylinder: {"r", "φ", "z"}, Sphere: {"r", "θ", "φ"}}[g.cutFrom][c]
}

// Cartesian returns x, y and z of the place with the given coordinates, which are as in [Grid.Position].
func (g *Grid) Cartesian(a, b, c float64) (x, y, z float64) {
	switch g.geometry {
	case Cylinder:
		return a * math.Cos(b), a * math.Sin(b), c
	case Sphere:
		return a * math.Sin(b) * math.Cos(c), a * math.Sin(b) * math.Sin(c), a * math.Cos(b)
	}
	return a, b, c
}

// UnitVectors returns the x, y and z components of the three unit vectors, at the place with the given coordinates.
func (g *Grid) UnitVectors(_, b, c float64) [3][3]float64 {
	sinB, cosB := math.Sincos(b)
	sinC, cosC := math.Sincos(c)
	switch g.geometry {
	case Cylinder:
		return [3][3]float64{{cosB, sinB, 0}, {-sinB, cosB, 0}, {0, 0, 1}}
	case Sphere:
		return [3][3]float64{{sinB * cosC, sinB * sinC, cosB}, {cosB * cosC, cosB * sinC, -sinB}, {-sinC, cosC, 0}}
	}
	return [3][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
}

// Cylindrical returns the grid with the coordinates r, φ and z. Functions on it take
// those, and give components along their unit vectors.
//
// With a [Mode] as φ, r may be a [Radius], which includes the axis. Otherwise the grid is an annulus or a wedge.
func Cylindrical(r, phi, z Axis) *Grid {
	g := product(Cylinder, r, azimuth(phi), z)
	checkRadius(r)
	switch {
	case r.kind == surface:
		panic(host.Misusef("a Surface is that of a sphere: use grid.Spherical"))
	case z.kind != ordinary && z.kind != mode:
		panic(host.Misusef("z cannot be a radius or a colatitude: the axes of a cylinder are r, φ and z"))
	case r.kind == radius && phi.kind != mode:
		panic(host.Misusef("a cylinder can include its axis only with a grid.Mode as φ: " +
			"in full 3-D, make it an annulus, with r from grid.Interval"))
	}
	return g
}

// Spherical returns the grid with the coordinates r, θ and φ, where θ is the colatitude.
// Functions on it take those, and give components along their unit vectors.
//
// With a [Mode] as φ, θ may be a [Colatitude], which includes the poles; and then r may be a [Radius],
// which makes a ball. Otherwise the grid is a wedge of a shell, clear of the axis. But a [Surface] has its poles with a periodic φ too.
func Spherical(r, theta, phi Axis) *Grid {
	g := product(Sphere, r, theta, azimuth(phi))
	checkRadius(r)
	checkColatitude(theta)
	wholeCircle := phi.periodic && math.Abs(phi.hi-phi.lo-2*math.Pi) < angleRounding
	switch {
	case phi.kind != mode && (r.kind == radius || theta.kind == colatitude && r.kind != surface):
		panic(host.Misusef("a sphere can include its poles or its centre only with a grid.Mode as φ: " +
			"in full 3-D, keep clear of the axis, with r and θ from grid.Interval"))
	case r.kind == radius && !theta.isSymmetricColatitude():
		panic(host.Misusef("a ball needs a grid.Colatitude as θ, with its points symmetric about the equator"))
	case g.wrapsOverPoles() && (!wholeCircle || phi.n%2 == 1):
		panic(host.Misusef("a surface with poles needs a Mode as φ, or the whole circle with an even number of points, "+
			"so that each has an opposite; got %d on %v", phi.n, phi))
	}
	return g
}

// angleRounding is how far an angle may miss π or 2π.
const angleRounding = 1e-12

// wrapsOverPoles reports whether a meridian goes on, beyond a pole, at other points of the grid.
func (g *Grid) wrapsOverPoles() bool {
	return g.geometry == Sphere && g.axes[1].kind == colatitude && g.axes[2].kind != mode
}

func checkRadius(r Axis) {
	switch {
	case r.periodic || r.kind == colatitude:
		panic(host.Misusef("r cannot be periodic, a Mode or a Colatitude: use grid.Radius or grid.Interval, " +
			"or grid.Surface for a sphere's surface alone"))
	case r.lo < 0:
		panic(host.Misusef("a radius must not be negative, got %v", r))
	case r.lo == 0 && r.kind == ordinary:
		panic(host.Misusef("r runs over %v, which puts a wall at r = 0: to reach the axis or the centre, use grid.Radius", r))
	}
}

func checkColatitude(theta Axis) {
	switch {
	case theta.kind == colatitude:
	case theta.periodic || theta.kind != ordinary:
		panic(host.Misusef("θ cannot be periodic, a Mode or a radius: use grid.Colatitude or grid.Interval. " +
			"The axes of a sphere are r, θ and φ"))
	case theta.lo < 0 || theta.hi > math.Pi+angleRounding:
		panic(host.Misusef("the colatitude θ must lie within [0, π], in radians; got %v", theta))
	case theta.lo < angleRounding || theta.hi > math.Pi-angleRounding:
		panic(host.Misusef("θ runs over %v, which puts a wall on a pole: to reach the poles, use grid.Colatitude", theta))
	}
}

// azimuth returns the axis as φ.
func azimuth(phi Axis) Axis {
	switch {
	case phi.kind == mode && phi.wavenumber != math.Round(phi.wavenumber):
		panic(host.Misusef("an azimuthal number must be an integer, got Mode(%v) as φ", phi.wavenumber))
	case phi.kind == mode:
		phi.hi = 2 * math.Pi
	case phi.kind != ordinary:
		panic(host.Misusef("φ cannot be a radius or a colatitude: the axes are r, φ, z in a cylinder and r, θ, φ in a sphere"))
	case phi.hi-phi.lo > 2*math.Pi+angleRounding:
		panic(host.Misusef("the azimuth φ can span at most 2π, in radians; got %v", phi))
	}
	return phi
}

// Radius returns n evenly spaced radii up to outer, for a cylinder with its axis or a ball.
// The first lies half a spacing from r = 0, which is no face.
func Radius(outer float64, n int) Axis {
	if !(outer > 0) {
		panic(host.Misusef("a radius must be positive, got %g", outer))
	}
	a := even(0, outer, n, false)
	a.kind = radius
	return a
}

// Colatitude returns n evenly spaced angles θ from pole to pole. The first
// and the last lie half a spacing from the poles, which are no faces.
func Colatitude(n int) Axis {
	a := even(0, math.Pi, n, false)
	a.kind = colatitude
	return a
}

// Surface returns the one radius of a sphere's surface, on which nothing varies with r.
// Integrals on its grid are over the area.
func Surface(r float64) Axis {
	if !(r > 0) || !float.Finite(r) {
		panic(host.Misusef("a radius must be positive and finite, got %g", r))
	}
	return Axis{lo: r, hi: r, n: 1, kind: surface}
}

// Stretched returns a [Radius] or a [Colatitude] with each point s moved to f(s). The function must increase
// and leave the ends in place. For a scheme to keep its order it must be smooth, and odd about r = 0 and about each pole.
func (a Axis) Stretched(f func(s float64) float64) Axis {
	if a.kind != radius && a.kind != colatitude || a.points != nil || f == nil {
		panic(host.Misusef("this method takes an even Radius or Colatitude, and a function: for other axes use grid.Stretched"))
	}
	const rounding = 1e-9
	lo, hi := f(0), f(a.hi)
	if !(math.Abs(lo)+math.Abs(hi-a.hi) <= rounding*a.hi) {
		panic(host.Misusef("the stretching must leave the ends %v in place, but takes them to [%.6g, %.6g]", a, lo, hi))
	}
	x := a.Points()
	for i, s := range x {
		if s < a.hi {
			x[i] = f(s)
		}
	}
	if x[0] <= 0 || a.kind == colatitude && x[a.n-1] >= a.hi {
		panic(host.Misusef("the stretching must increase, but takes the points to [%.6g, %.6g]", x[0], x[a.n-1]))
	}
	a.points, a.stretching = Points(x).points, f
	return a
}

func (a Axis) isSymmetricColatitude() bool {
	for i := range a.n {
		if math.Abs(a.At(i)+a.At(a.n-1-i)-math.Pi) > angleRounding {
			return false
		}
	}
	return a.kind == colatitude
}
