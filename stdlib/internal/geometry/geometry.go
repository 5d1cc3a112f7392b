// Package geometry holds the facts of cylindrical and spherical coordinates: their scale
// factors and unit vectors, and how a field goes on across the axis or the centre.
package geometry

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A Factor is a function of one coordinate.
type Factor int

// The factors. Each but One is odd about the places where it is zero.
const (
	One      Factor = iota
	Identity        // x
	Sine            // sin x
)

// At returns the factor at x.
func (f Factor) At(x float64) float64 { return [...]float64{1, x, math.Sin(x)}[f] }

// LogSlope returns f′/f at x.
func (f Factor) LogSlope(x float64) float64 { return [...]float64{0, 1 / x, 1 / math.Tan(x)}[f] }

// factors[geometry][c][k] is the part of the scale factor h_c that depends on coordinate k.
// The scale factors are (1, r, 1) in a cylinder, and (1, r, r sin θ) in a sphere.
var factors = [...][3][3]Factor{
	grid.Box:      {},
	grid.Cylinder: {1: {Identity}},
	grid.Sphere:   {1: {Identity}, 2: {Identity, Sine}},
}

// FactorOf returns the part of the scale factor h_c that depends on coordinate k.
func FactorOf(g *grid.Grid, c, k int) Factor { return factors[g.Geometry()][c][k] }

// Scale returns h_c at a place: the length of a unit step in coordinate c.
func Scale(g *grid.Grid, c int, at [3]float64) float64 {
	return FactorOf(g, c, 0).At(at[0]) * FactorOf(g, c, 1).At(at[1])
}

// VolumeAlong returns the part of h₁h₂h₃ that depends on coordinate k, where that is x.
func VolumeAlong(g *grid.Grid, k int, x float64) float64 {
	return FactorOf(g, 1, k).At(x) * FactorOf(g, 2, k).At(x)
}

// Azimuth returns the number of the axis of φ, or −1 in a box.
func Azimuth(g *grid.Grid) int {
	return [...]int{grid.Box: -1, grid.Cylinder: 1, grid.Sphere: 2}[g.Geometry()]
}

// IsSurface reports whether the grid is a sphere's surface.
func IsSurface(g *grid.Grid) bool { return g.Geometry() == grid.Sphere && g.Axis(0).Len() == 1 }

// Folds reports, for the low and the high end of an axis, whether that is r = 0 or a pole. The axis
// is folded there: the points beyond are its own again, on the other side of the axis of symmetry.
func Folds(a grid.Axis) (low, high bool) {
	lo, hi := a.Bounds()
	return !a.IsPeriodic() && a.At(0) > lo, !a.IsPeriodic() && a.At(a.Len()-1) < hi
}

// IsFolded reports whether the grid reaches the axis of symmetry.
func IsFolded(g *grid.Grid) bool {
	for k := range g.Dims() {
		if low, _ := Folds(g.Axis(k)); low {
			return true
		}
	}
	return false
}

// HasSmoothGradient reports whether coordinate k has one throughout the grid. No coordinate has where it folds, nor has φ on the axis.
func HasSmoothGradient(g *grid.Grid, k int) bool {
	if !IsFolded(g) {
		return true
	}
	folds, _ := Folds(g.Axis(k))
	return !folds && k != Azimuth(g)
}

// Unfolded returns coordinate j of an axis, where j may lie beyond a fold, and the index of the point that stands for it.
func Unfolded(a grid.Axis, j int) (x float64, index int) {
	_, hi := a.Bounds()
	switch n := a.Len(); {
	case j < 0:
		return -a.At(-1 - j), -1 - j
	case j >= n:
		return 2*hi - a.At(2*n-1-j), 2*n - 1 - j
	}
	return a.At(j), j
}

// Parity returns the sign with which component c of a vector goes on across a fold of axis k. The
// place beyond lies half a turn away in φ and, at a ball's centre, in the other hemisphere.
func Parity(g *grid.Grid, k, c int) float64 {
	if c == k || c == Azimuth(g) {
		return -1
	}
	return 1
}

// HalfTurn returns (−1)^m, by which half a turn multiplies a field whose azimuth is a mode. Otherwise it is 1.
func HalfTurn(g *grid.Grid) float64 {
	return 1 - 2*math.Abs(math.Mod(g.Axis(Azimuth(g)).Wavenumber(), 2))
}

// Symmetric returns the grid with symmetry in place of each wave.
func Symmetric(g *grid.Grid) *grid.Grid {
	var axes []grid.Axis
	changed := false
	for k := range g.Dims() {
		a := g.Axis(k)
		if a.Wavenumber() != 0 {
			a, changed = grid.Mode(0), true
		}
		axes = append(axes, a)
	}
	switch {
	case !changed:
		return g
	case g.Geometry() == grid.Cylinder:
		return grid.Cylindrical(axes[0], axes[1], axes[2])
	case g.Geometry() == grid.Sphere:
		return grid.Spherical(axes[0], axes[1], axes[2])
	}
	return grid.New(axes...)
}

// IsPlain reports whether the grid is a box, or curvilinear, and has no mode.
func IsPlain(g *grid.Grid) bool {
	for k := range g.Dims() {
		if g.Axis(k).IsMode() {
			return false
		}
	}
	return g.Geometry() == grid.Box
}

// Waves returns the axes that hold a wave: those of the modes, but for symmetry.
func Waves(g *grid.Grid) (axes []int) {
	for k := range g.Dims() {
		if g.Axis(k).Wavenumber() != 0 {
			axes = append(axes, k)
		}
	}
	return axes
}
