package grid

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// An Axis is an increasing sequence of points along one coordinate.
type Axis struct {
	lo, hi   float64
	n        int
	periodic bool
	points   []float64 // nil if evenly spaced
	kind     kind
	// wavenumber is that of a mode, and stretching is the function that has moved the points of a radius or a colatitude.
	wavenumber float64
	stretching func(float64) float64
}

// A kind tells which function made an axis that has no ordinary ends.
type kind int

const (
	ordinary kind = iota
	mode
	radius
	colatitude
	surface
)

// Interval returns n evenly spaced points from lo to hi, both ends included.
func Interval(lo, hi float64, n int) Axis { return even(lo, hi, n, false) }

// Periodic returns n evenly spaced points on an axis that wraps from hi to lo.
// The point at hi is left out, so the spacing is (hi − lo)/n.
func Periodic(lo, hi float64, n int) Axis { return even(lo, hi, n, true) }

func even(lo, hi float64, n int, periodic bool) Axis {
	a := Axis{lo: lo, hi: hi, n: n, periodic: periodic}
	switch {
	case !float.Finite(hi - lo):
		panic(host.Misusef("the ends of an axis must be finite, got [%g, %g]", lo, hi))
	case lo > hi:
		panic(host.Misusef("the interval [%g, %g] is reversed: give the low end first", lo, hi))
	case lo == hi:
		panic(host.Misusef("the interval [%g, %g] is empty", lo, hi))
	case n < 2:
		panic(host.Misusef("an axis needs at least 2 points, got %d", n))
	}
	mustFit(fmt.Sprintf("an axis of %d points", n), float64(n))
	if a.Spacing() < 1e-15*max(math.Abs(lo), math.Abs(hi)) {
		panic(host.Misusef("%d points on [%v, %v] are too close to tell apart: move the origin", n, lo, hi))
	}
	return a
}

// Stretched returns the points f(s), for n evenly spaced s from lo to hi.
// The function must increase, and be smooth for a scheme to keep its order.
func Stretched(lo, hi float64, n int, f func(s float64) float64) Axis {
	x := Interval(lo, hi, n).Points()
	for i, s := range x {
		x[i] = f(s)
	}
	return Points(x)
}

// Points returns the axis with the given increasing points. Their spacing must
// vary smoothly for a scheme to keep its order.
func Points(x []float64) Axis {
	if len(x) < 2 {
		panic(host.Misusef("an axis needs at least 2 points, got %d", len(x)))
	}
	for i, v := range x {
		if !float.Finite(v) {
			panic(host.Misusef("point %d of the axis is %g", i, v))
		}
		if i > 0 && v <= x[i-1] {
			panic(host.Misusef("the axis folds: point %d is at %g, not beyond point %d at %g", i, v, i-1, x[i-1]))
		}
	}
	return Axis{lo: x[0], hi: x[len(x)-1], n: len(x), points: slices.Clone(x)}
}

// Len returns the number of points.
func (a Axis) Len() int { return a.n }

// Bounds returns the two ends. On a periodic axis hi is not one of the points, and no more is r = 0 or a pole.
func (a Axis) Bounds() (lo, hi float64) { return a.lo, a.hi }

// IsPeriodic reports whether the axis wraps around, as a [Mode] does too.
func (a Axis) IsPeriodic() bool { return a.periodic }

// IsUniform reports whether the axis was made with even spacing.
func (a Axis) IsUniform() bool { return a.points == nil }

// Spacing returns the distance h between points; on a stretched axis, its mean.
func (a Axis) Spacing() float64 { return (a.hi - a.lo) / a.spacings() }

// spacings returns how many there are between the two ends.
func (a Axis) spacings() float64 {
	switch a.kind {
	case radius:
		return float64(a.n) - 0.5
	case colatitude, surface:
		return float64(a.n)
	}
	return float64(a.cells())
}

func (a Axis) cells() int {
	if a.periodic {
		return a.n
	}
	return a.n - 1
}

// At returns point i, counted from 0.
func (a Axis) At(i int) float64 {
	switch {
	case i < 0 || i >= a.n:
		panic(host.Misusef("index %d is outside an axis of %d points", i, a.n))
	case a.points != nil:
		return a.points[i]
	case a.kind == mode && i > 0:
		return math.Pi / 2 / math.Abs(a.wavenumber)
	case a.kind == colatitude || a.kind == radius && i < a.n-1:
		return a.hi * (float64(i) + 0.5) / a.spacings()
	case i == a.cells():
		return a.hi
	}
	return a.lo + (a.hi-a.lo)*float64(i)/float64(a.cells())
}

// Points returns a copy of all the points.
func (a Axis) Points() []float64 {
	x := make([]float64, a.n)
	for i := range x {
		x[i] = a.At(i)
	}
	return x
}

// String gives the interval, with ")" and a word if it is periodic.
func (a Axis) String() string {
	switch {
	case a.kind == mode:
		return fmt.Sprintf("mode %.6g", a.wavenumber)
	case a.kind == surface:
		return fmt.Sprintf("radius %.6g", a.hi)
	case a.periodic:
		return fmt.Sprintf("[%.6g, %.6g) periodic", a.lo, a.hi)
	case a.points != nil:
		return fmt.Sprintf("[%.6g, %.6g] stretched", a.lo, a.hi)
	}
	return fmt.Sprintf("[%.6g, %.6g]", a.lo, a.hi)
}

func (a Axis) equal(b Axis) bool {
	sameKind := a.periodic == b.periodic && a.kind == b.kind && a.wavenumber == b.wavenumber
	return sameKind && a.lo == b.lo && a.hi == b.hi && a.n == b.n && slices.Equal(a.points, b.points)
}

func mustFit(what string, values float64) {
	if err := memory.Check(what, 8*values); err != nil {
		panic(host.Misusef("%w", err))
	}
}
