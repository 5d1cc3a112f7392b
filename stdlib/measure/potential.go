package measure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

const (
	// netFluxTolerance is the mean of B·n over a surface, as a share of the root mean square of B, that passes for zero.
	netFluxTolerance = 1e-3
	// misfitTolerance is the largest ‖curl A − B‖/‖B‖ that draws no warning.
	misfitTolerance = 0.02
)

// Potential returns an A with curl A = B. For two components on a 2-D grid it is the scalar A_z, the flux function.
//
// The gauge is axial: A is an integral of B along the first axis, and has no component along that. On a face
// it starts from the potential of B·n there, found likewise along the next axis. On a periodic axis it starts from
// the potential of the mean of B. If an axis holds a wave, that one goes first.
//
// It is an error if there is no potential, because B has a net flux through a closed surface, as a mean field in a
// periodic box has. A field that is not solenoidal draws a warning.
func Potential(b *field.Field) (*field.Field, error) { return Order(0).Potential(b) }

// Potential is [Potential] at this order.
func (o Order) Potential(b *field.Field) (*field.Field, error) {
	s := o.inVolume(b, "the vector potential")
	g := b.Grid()
	planar := g.Dims() == 2 && b.Components() == 2
	if b.Components() != 3 && !planar {
		panic(host.Misusef("a vector potential needs 3 components, or 2 on a 2-D grid; got %d on a %d-D grid",
			b.Components(), g.Dims()))
	}
	norm := s.Norm(b)
	if math.IsNaN(norm) || math.IsInf(norm, 0) {
		return nil, errors.New("the field is not finite, so it has no vector potential")
	}
	for k := range b.Components() {
		if !closesAcross(g, k) {
			continue
		}
		if normal := s.meanNormal(b, k); math.Abs(normal) > netFluxTolerance*s.rms(b) {
			return nil, fmt.Errorf("the field has no single-valued vector potential, since it has a net flux across "+
				"axis %s, where B·n has the mean %.3g: subtract that first, as measure.Fluctuation does with a mean field",
				g.ComponentName(k), normal)
		}
	}

	a := s.integrate(b)
	if planar {
		a = a.Component(2)
	}
	if misfit := s.Norm(field.Difference(s.Curl(a), b)); misfit > misfitTolerance*norm {
		host.Warnf("the curl of the vector potential misses B by %.3g %%: the field is not solenoidal, "+
			"or the grid does not resolve it (‖div B‖/‖∇B‖ = %.2g)", 100*misfit/norm, s.DivergenceNorm(b)/s.GradientNorm(b))
	}
	return a, nil
}

// closesAcross reports whether the surfaces across axis k have no edge, and cannot shrink to nothing within the grid.
func closesAcross(g *grid.Grid, k int) bool {
	if g.Geometry() == grid.Sphere {
		hasCentre, _ := geometry.Folds(g.Axis(0))
		hasPoles, _ := geometry.Folds(g.Axis(1))
		return k == 0 && hasPoles && !hasCentre
	}
	return !geometry.IsFolded(g) && wraps(g, (k+1)%3) && wraps(g, (k+2)%3)
}

// rms returns the root mean square of b.
func (s *scheme) rms(b *field.Field) float64 { return s.Norm(b) / math.Sqrt(s.Volume()) }

// integrate returns the potential, by the construction that proves Poincaré's lemma. With A = Σ a_k ∇ξ_k,
// and i, j, k in cyclic order,
//
//	F_i = ∂a_k/∂ξ_j − ∂a_j/∂ξ_k.
//
// So a_i = ∫ F_j dξ_k and a_j = −∫ F_i dξ_k account for all of a solenoidal field but a remainder
// that is uniform along axis k. That is left to the next axis.
func (s *scheme) integrate(b *field.Field) *field.Field {
	g := s.Grid()
	flux := [3][]float64{s.fluxDensity(b, 0), s.fluxDensity(b, 1), s.fluxDensity(b, 2)}
	a := field.New(g, 3)
	// add adds sign·(∫ F dξ_k) ∇ξ_i to A.
	add := func(i int, sign float64, density []float64, k int) {
		if density == nil {
			return
		}
		integral := slices.Clone(density)
		slab.MapLines(g, k, integral, func() func([]float64) { return newAntiderivative(g.Axis(k), s.Order()) })
		for _, slope := range s.gradient(i) {
			values := component(a, slope.component)
			for p, v := range integral {
				values[p] += sign * slope.values.at(p) * v
			}
		}
	}

	axes := []int{0, 1, 2}[:g.Dims()]
	if waves := geometry.Waves(g); waves != nil {
		axes = waves[:1] // A wave leaves no remainder.
	}
	handedness := s.handedness()
	for _, k := range axes {
		if g.Axis(k).Len() == 1 {
			continue
		}
		i, j := (k+1)%3, (k+2)%3
		add(i, handedness, flux[j], k)
		add(j, -handedness, flux[i], k)
		for c := range flux {
			flux[c] = remainder(g, k, flux[c], c == k)
		}
	}
	return a
}

// remainder returns what an integral along axis k leaves of a flux density, or nil for nothing. On a
// periodic axis that is the mean. On any other it is the flux through the low face.
func remainder(g *grid.Grid, k int, density []float64, isNormal bool) []float64 {
	a := g.Axis(k)
	folds, _ := geometry.Folds(a)
	if density == nil || a.IsMode() || folds || !a.IsPeriodic() && !isNormal {
		return nil
	}
	spread := func(line []float64) {
		value := line[0]
		if a.IsPeriodic() {
			value = mean(line)
		}
		clear(line)
		floats.AddConst(value, line)
	}
	slab.MapLines(g, k, density, func() func([]float64) { return spread })
	return density
}
