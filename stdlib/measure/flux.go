package measure

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Flux returns ∫ B·n dS over a face, where n points outward. Both faces of a periodic axis or a [grid.Mode] are
// the cross-section at which it starts, and those of an axis that the grid lacks are the grid itself. So
// the flux along a rod is that through grid.HighZ. The flux of a wave that runs along the face is 0.
func Flux(b *field.Field, face grid.Face) float64 { return Order(0).Flux(b, face) }

// Flux is [Flux] at this order.
func (o Order) Flux(b *field.Field, face grid.Face) float64 {
	s := o.on(b)
	s.needAligned("a flux")
	g, k := b.Grid(), face.Axis()
	switch {
	case face < grid.LowX || face > grid.HighZ:
		panic(host.Misusef("there is no %v: the faces are grid.LowX to grid.HighZ", face))
	case !wraps(g, k) && g.Axis(k).Len() > 1 && !slices.Contains(g.Faces(), face):
		panic(host.Misusef("a %v has no face %v: r = 0 and the poles have no area", g, face))
	case b.Components() <= k || g.IsCurvilinear() && b.Components() < 2:
		panic(host.Misusef("the flux through %v needs the component along its normal, but the field has only %d",
			face, b.Components()))
	case b.Components() == 1 && g.Dims() > 1 && !geometry.IsSurface(g):
		panic(host.Misusef("a flux is that of a vector, but the field is a scalar: give all its components"))
	case slices.ContainsFunc(geometry.Waves(g), func(wave int) bool { return wave != k }):
		return 0
	}
	if face.IsHigh() {
		return s.onFace(b, face).flux
	}
	return 0 - s.onFace(b, face).flux // A plain minus would print no flux as −0.
}

// wraps reports whether axis k is periodic or a mode, or is lacking, which is symmetry.
func wraps(g *grid.Grid, k int) bool { return k >= g.Dims() || g.Axis(k).IsPeriodic() }

// A crossing holds the integrals of 1, B_n and B_n² over a surface, where n points toward higher ξ.
type crossing struct{ area, flux, squares float64 }

func (c crossing) mean() float64 { return c.flux / c.area }

func (c crossing) rms() float64 { return math.Sqrt(c.squares / c.area) }

// onFace returns how b crosses a face.
func (s *scheme) onFace(b *field.Field, face grid.Face) crossing {
	k := face.Axis()
	if face.IsHigh() && !wraps(s.Grid(), k) {
		return s.onPlanes(b, k, s.Grid().Axis(k).Len()-1, 1)
	}
	return s.onPlanes(b, k, 0, 1)
}

// onPlanes returns how b crosses so many surfaces of constant ξ_k, from the first on, all taken together.
func (s *scheme) onPlanes(b *field.Field, k, first, count int) crossing {
	weights, gradient, values := s.weightsAcross(k), s.gradient(k), components(b)
	var area, flux, squares float64
	for index := first; index < first+count; index++ {
		for p, at := range plane(s.Grid(), k, index) {
			length := gradient.length(p)
			dS := weights[0][at[0]] * weights[1][at[1]] * weights[2][at[2]] * s.jacobian(p) * length
			normal := gradient.dot(values, p) / length
			area += dS
			flux += dS * normal
			squares += dS * normal * normal
		}
	}
	sums := []float64{area, flux, squares}
	vector.Totals(sums)
	return crossing{sums[0], sums[1], sums[2]}
}

// weightsAcross returns, for each axis, the weights for an integral over a surface of constant ξ_k. They are
// those with which a run conserves flux. But a meridional plane ends on the axis, where those do not serve.
func (s *scheme) weightsAcross(k int) (weights [3][]float64) {
	g := s.Grid()
	for j, n := range shapeOf(g) {
		switch {
		case j == k || j >= g.Dims():
			weights[j] = slices.Repeat([]float64{1}, n)
		case k == geometry.Azimuth(g):
			weights[j] = s.lengths(j)
		default:
			weights[j] = s.space.Axes[j].Weights
		}
	}
	return weights
}

// meanNormal returns the mean of B·n over all the surfaces across axis k.
func (s *scheme) meanNormal(b *field.Field, k int) float64 {
	if geometry.Waves(s.Grid()) != nil {
		return 0
	}
	return s.onPlanes(b, k, 0, shapeOf(s.Grid())[k]).mean()
}
