package grid

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// Mode returns an axis along which fields are the one wave exp(iks), in any grid.
//
// Such a field is a cos ks + b sin ks, so two points hold it: s = 0, and a quarter of a wavelength on.
// Mode(0) is symmetry, and has one point. Derivatives along the axis are exact, and the coefficients
// of an equation must not vary along it. Integrals are over one wavelength, over a unit length
// if k = 0, and over the whole circle if the axis is an azimuth.
func Mode(k float64) Axis {
	if k == 0 {
		return Axis{hi: 1, n: 1, periodic: true, kind: mode}
	}
	wavelength := 2 * math.Pi / math.Abs(k)
	if !float.Finite(k) || !float.Finite(wavelength) {
		panic(host.Misusef("the wavenumber of a Mode and its wavelength must be finite, got k = %g", k))
	}
	return Axis{hi: wavelength, n: 2, periodic: true, kind: mode, wavenumber: k}
}

// IsMode reports whether the axis was made by [Mode].
func (a Axis) IsMode() bool { return a.kind == mode }

// Wavenumber returns the k of a [Mode], and 0 for any other axis.
func (a Axis) Wavenumber() float64 { return a.wavenumber }
