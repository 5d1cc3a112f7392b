// Package vacuum finds the potential field B = −∇Φ beyond a face, from B·n on it.
//
// Each harmonic of Φ that falls off away from the face has B·n = κΦ there, with
//
//	beyond a plane       exp(−|k|z)     κ = |k|
//	outside a cylinder   K_m(|k|r)      κ = −|k| K_m′/K_m
//	inside one           I_m(|k|r)      κ = |k| I_m′/I_m
//	outside a sphere     r^−(l+1)       κ = (l + 1)/R
//	inside one           r^l            κ = l/R
//
// See Jackson, Classical Electrodynamics, chapter 3.
package vacuum

import (
	"errors"
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// Potential returns the map from B·n on a face to Φ there, or why the face has none.
func Potential(g *grid.Grid, face grid.Face) (*form.PlaneMap, error) {
	if err := check(g, face); err != nil {
		return nil, err
	}
	plane := 0
	if face.IsHigh() {
		plane = g.Axis(face.Axis()).Len() - 1
	}
	radius := g.Axis(face.Axis()).At(plane)
	var factors []form.PlaneFactor
	switch g.Geometry() {
	case grid.Sphere:
		factors = sphericalFactors(g, radius, face.IsHigh())
	case grid.Cylinder:
		factors = fourierFactors(g, face, func(k [3]float64) float64 {
			return cylindricalKappa(int(math.Round(k[1])), k[2], radius, face.IsHigh())
		})
	default:
		factors = fourierFactors(g, face, func(k [3]float64) float64 { return math.Hypot(k[0], math.Hypot(k[1], k[2])) })
	}
	return form.NewPlaneMap(g, face.Axis(), []int{plane}, factors...), nil
}

func check(g *grid.Grid, face grid.Face) error {
	switch {
	case g.IsCurvilinear():
		return errors.New("the field beyond a curvilinear face is not known: " +
			"it is for a sphere, a cylinder, or a plane with periodic sides")
	case g.Geometry() != grid.Box && face.Axis() != 0:
		return errors.New("the field outside is known only beyond a face of constant r, which is LowX or HighX")
	case g.Geometry() == grid.Sphere && !geometry.IsFolded(g):
		return errors.New("the field outside is known only for a whole sphere, with grid.Colatitude as θ, and not for a wedge")
	}
	for _, other := range g.Faces() {
		if other.Axis() != face.Axis() {
			return errors.New("the face has edges, at the ends of axis " + g.AxisName(other.Axis()) +
				", and the field outside is known only if the axes along it are periodic or modes")
		}
	}
	if phi := geometry.Azimuth(g); phi > 0 {
		lo, hi := g.Axis(phi).Bounds()
		sectors := 2 * math.Pi / (hi - lo)
		if math.Abs(sectors-math.Round(sectors)) > 1e-9 {
			return errors.New("the period of φ does not divide the circle, so no field outside has it")
		}
	}
	return nil
}

// fourierFactors returns the factors that divide each wave on a face by its κ. That is a function
// of the magnitudes of the wavenumbers. A wave with κ = 0 is uniform, and has no field along the face.
func fourierFactors(g *grid.Grid, face grid.Face, kappa func(k [3]float64) float64) []form.PlaneFactor {
	var transforms []form.PlaneFactor
	waves := [][3]float64{{}}
	for axis := range g.Dims() {
		if axis == face.Axis() {
			continue
		}
		a := g.Axis(axis)
		if !a.IsMode() {
			transforms = append(transforms, form.PlaneFactor{Axis: axis, Line: hartley(a.Len())})
		}
		var more [][3]float64
		for _, k := range waves {
			for j := range a.Len() {
				k[axis] = wavenumber(a, j)
				more = append(more, k)
			}
		}
		waves = more
	}
	weights := make([]float64, len(waves))
	for q, k := range waves {
		if rate := kappa(k); rate > 0 {
			weights[q] = 1 / rate
		}
	}
	return append(append(transforms, form.PlaneFactor{Weights: weights}), transforms...)
}

// wavenumber returns the magnitude of that of entry j of a transform along a periodic axis.
func wavenumber(a grid.Axis, j int) float64 {
	if a.IsMode() {
		return math.Abs(a.Wavenumber())
	}
	lo, hi := a.Bounds()
	return 2 * math.Pi * float64(min(j, a.Len()-j)) / (hi - lo)
}

// hartley returns the real form of the Fourier transform, which is its own
// inverse: Bracewell, J. Opt. Soc. Am. 73 (1983) 1832–1835.
func hartley(n int) *form.Line {
	return dense(n, func(i, j int) float64 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i*j%n) / float64(n))
		return (cos + sin) / math.Sqrt(float64(n))
	})
}

func dense(n int, entry func(i, j int) float64) *form.Line {
	return form.NewLine(n, false, 0, func(i int) form.Row {
		weights := make([]float64, n)
		for j := range weights {
			weights[j] = entry(i, j)
		}
		return form.Row{Weights: weights}
	})
}
