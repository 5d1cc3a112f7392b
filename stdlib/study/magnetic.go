package study

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// A magnetic knows what sets a magnetic field apart from other vectors: it has
// no divergence, and some walls conserve its flux.
type magnetic struct {
	d          *sbp.Operators
	components int
	walls      map[grid.Face]induction.Wall // nil if they are not known
	// closed tells that the walls keep div B zero, and that no flow crosses them.
	closed bool
	// ideal tells that there is known to be no resistivity.
	ideal bool
}

func newMagnetic(d *sbp.Operators, components int) *magnetic {
	return &magnetic{d: d, components: components}
}

// isScalar reports whether B is a lone component: across a line, or across a sphere's surface.
func (m *magnetic) isScalar() bool { return m.components == 1 }

// faces returns those that have one of the walls.
func (m *magnetic) faces(walls ...induction.Wall) []grid.Face {
	return slices.DeleteFunc(m.d.Grid().Faces(), func(f grid.Face) bool {
		wall, known := m.walls[f]
		return !known || !slices.Contains(walls, wall)
	})
}

// allowsUniform reports whether the walls leave a uniform field along direction c alone.
// If they are closed, they then conserve the flux along it.
func (m *magnetic) allowsUniform(c int) bool {
	for face, wall := range m.walls {
		fitting := induction.Conducting
		if face.Axis() == c {
			fitting = induction.NormalField
		}
		if wall != fitting && wall != induction.Open {
			return false
		}
	}
	return m.walls != nil
}

// fluxes returns a vector h for each flux ⟨h, B⟩ that is conserved. That changes at the rate
// ⟨curl h, E⟩, so h is the gradient of a coordinate: in a box, a uniform field.
func (m *magnetic) fluxes() (fluxes [][]float64) {
	g := m.d.Grid()
	if !m.closed || geometry.Waves(g) != nil {
		return nil
	}
	space := (*form.Operator)(m.d.D(0)).Space()
	for k := range m.components {
		if !m.allowsUniform(k) || !geometry.HasSmoothGradient(g, k) {
			continue
		}
		h := field.New(g, m.components).Local()
		n := len(h) / m.components
		switch {
		case g.IsCurvilinear() && k < g.Dims():
			copy(h, space.Gradient[k][0])
			copy(h[n:], space.Gradient[k][1])
		case k < len(space.InverseScale) && space.InverseScale[k] != nil:
			copy(h[k*n:], space.InverseScale[k])
		default:
			copy(h[k*n:], slices.Repeat([]float64{1}, n))
		}
		fluxes = append(fluxes, h)
	}
	return fluxes
}

// solenoidal returns the nearest field that has no divergence, and crosses no wall that forbids it.
func (m *magnetic) solenoidal(b *field.Field) (*field.Field, error) {
	return m.d.Project(b, m.faces(induction.Conducting, induction.Dirichlet)...)
}

// restriction returns the projection onto the fields without divergence or conserved flux,
// as far as the equation keeps a field so. It is nil if that is not at all.
func (m *magnetic) restriction(e *equation) (func(x []float64) error, error) {
	removeDivergence := func([]float64) error { return nil }
	switch onLine := m.d.Grid().Dims() == 1; {
	case onLine && !m.isScalar():
		// Bx has no divergence only if it is uniform, and the other components never make any.
		removeDivergence = func(x []float64) error {
			clear(x[:len(e.weights)])
			return nil
		}
	case !m.closed:
		return nil, nil
	case !m.isScalar():
		var err error
		removeDivergence, err = m.newProjection(e)
		if err != nil {
			return nil, err
		}
	}

	var work vector.Work
	var basis [][]float64 // of the fluxes: orthonormal, and without divergence
	restrict := func(x []float64) error {
		if err := removeDivergence(x); err != nil {
			return err
		}
		for _, h := range basis {
			work.Combine(x, vector.Times(1, x), vector.Times(-vector.Inner(e.weights, h, x), h))
		}
		return nil
	}
	for _, h := range m.fluxes() {
		if err := restrict(h); err != nil {
			return nil, err
		}
		if norm := vector.WeightedNorm(e.weights, h); norm > 0 {
			work.Combine(h, vector.Times(1/norm, h))
			basis = append(basis, h)
		}
	}
	return restrict, nil
}

// divergence returns ‖div B‖/‖∇B‖ for the complex field re + i·im.
func (m *magnetic) divergence(re, im *field.Field) float64 {
	// A field that varies by less than uniformity across the domain counts as uniform.
	const uniformity = 1e-3
	if m.isScalar() {
		return 0
	}
	d := m.d
	length := math.Pow(d.Volume(), 1/float64(d.Grid().Dims()))
	size := math.Hypot(d.Norm(re), d.Norm(im))
	gradient := math.Hypot(d.GradientNorm(re), d.GradientNorm(im))
	return math.Hypot(d.DivergenceNorm(re), d.DivergenceNorm(im)) / (gradient + uniformity*size/length)
}

// meanShare returns how much of b is a uniform field that the walls leave alone.
func (m *magnetic) meanShare(b *field.Field) float64 {
	if geometry.Waves(b.Grid()) != nil {
		return 0
	}
	mean := 0.0
	for c, value := range m.d.Mean(b) {
		if m.allowsUniform(c) {
			mean = math.Hypot(mean, value)
		}
	}
	return mean / m.d.Mean(b.Magnitude())[0]
}
