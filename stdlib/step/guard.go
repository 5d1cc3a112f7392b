package step

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A guard watches for steps that are too long: for the explicit part of a
// method to be stable, and for the stability theorem to hold.
type guard struct {
	*runner
	growth []*canon.Growth // of each part
	// safe is the radius of the largest half disc in which the explicit method is stable.
	safe float64
	// cleared is a Δt·(bound on A) that the careful check has passed.
	cleared                       float64
	warnedTheorem, warnedExplicit bool
	x, y, z                       []float64
}

func newGuard(r *runner) *guard {
	g := &guard{runner: r}
	for _, p := range r.stepper.parts {
		g.growth = append(g.growth, canon.NewGrowth(p.matrix))
	}
	r.progress.Growth = g.growthConstant()
	if r.stepper.explicit != nil {
		g.safe = math.Inf(1)
		for angle := 0.0; angle <= 90; angle += 5 {
			g.safe = min(g.safe, g.reach(-math.Sin(angle*math.Pi/180)))
		}
	}
	return g
}

// reach returns how far the explicit method is stable along the ray with the given cosine.
func (g *guard) reach(cosine float64) (radius float64) {
	ray := complex(cosine, math.Sqrt(1-cosine*cosine))
	for _, stride := range []float64{0.1, 0.01, 0.001} {
		for cmplx.Abs(g.stepper.scheme.amplification(complex(radius+stride, 0)*ray, 0)) <= 1+1e-9 {
			radius += stride
		}
	}
	return radius
}

func (g *guard) growthConstant() (c float64) {
	for _, growth := range g.growth {
		c += growth.Constant()
	}
	return c
}

// checkTheorem warns, once, if the step just attempted had cΔt ≥ 1. For a flow
// that changes, c is worked out anew at powers of two, then at every 32nd step, and
// whenever that limit could be near.
func (g *guard) checkTheorem(dt float64) {
	p := &g.progress
	for _, part := range g.stepper.parts {
		if m := part.matrix; !m.Steady() && (p.Steps&(p.Steps-1) == 0 || p.Steps%32 == 0 || dt*max(p.Growth, 2*m.Rates().Pointwise) > 0.25) {
			p.Growth = g.growthConstant()
			break
		}
	}
	defaultSteps := g.control != nil && g.options.Accuracy == 0
	if p.Growth*dt >= 1 && !g.warnedTheorem && !defaultSteps {
		g.warnedTheorem = true
		host.Warnf("cΔt = %.3g ≥ 1 at t = %.6g, where the stability theorem promises nothing: the flow may stretch the field at a rate up to c = %.3g. Steps below %.3g are covered",
			p.Growth*dt, g.stepper.result.time, p.Growth, 1/p.Growth)
	}
}

// radius returns an estimate of the spectral radius of the explicit part. It is
// measured once, and again whenever the bound on A has moved by a tenth.
func (g *guard) radius() (float64, error) {
	m, p := g.stepper.explicit.matrix, &g.progress
	if err := m.SetTime(g.stepper.now().time); err != nil {
		return 0, err
	}
	bound := m.Rates().Bound
	if bound > 1.1*p.Bound || bound < 0.9*p.Bound {
		radius, _ := g.dominant(24)
		p.Bound, p.Radius = bound, min(bound, 1.08*radius)
	}
	if bound == 0 {
		return 0, nil
	}
	return p.Radius * bound / p.Bound, nil
}

// stableStep returns the longest step that adaptation may take.
func (g *guard) stableStep() (float64, error) {
	if g.stepper.explicit == nil {
		return math.Inf(1), nil
	}
	radius, err := g.radius()
	return 0.9 * min(max(g.safe, 0.5), 3) / radius, err
}

// checkStability returns an error if a fixed step would be unstable.
func (g *guard) checkStability(dt float64) error {
	if g.stepper.explicit == nil {
		return nil
	}
	m := g.stepper.explicit.matrix
	if err := m.SetTime(g.stepper.now().time); err != nil {
		return err
	}
	size := dt * m.Rates().Bound
	if size <= max(g.safe, g.cleared) {
		return nil
	}
	radius, err := g.radius()
	switch {
	case err != nil:
		return err
	case g.stepper.implicit != nil || g.stepper.scheme.order == 1:
		g.cleared = 1.1 * size
		return g.checkAdditive(dt, radius)
	case dt*radius <= g.safe:
		return nil
	}
	radius, cosine := g.dominant(300)
	limit := 0.995 * g.reach(cosine) / radius
	if trial := min(dt, limit); trial*radius > 0.995*g.safe && g.grows(trial) {
		limit = 0.995 * g.safe / radius
	}
	if dt > limit {
		return g.unstable(dt, limit)
	}
	g.cleared = size
	return nil
}

func (g *guard) unstable(dt, limit float64) error {
	unit := math.Pow(10, math.Floor(math.Log10(limit))-2)
	return fmt.Errorf("%v is unstable with Δt = %.3g at t = %.6g: the largest stable Δt is about %.3g. Shorten the step, or use an implicit method",
		g.options.Method, dt, g.stepper.now().time, math.Floor(limit/unit)*unit)
}

// checkAdditive judges a semi-implicit step by von Neumann's analysis: waves are
// carried at the greatest rate, and damped as on the axis that damps least.
func (g *guard) checkAdditive(dt, radius float64) error {
	damping := 0.0
	if g.stepper.implicit != nil {
		damping = math.Inf(1)
		rates := g.stepper.implicit.matrix.Rates()
		for _, rate := range rates.Damping[:g.grid.Dims()] {
			damping = min(damping, rate)
		}
	}
	// growth returns the logarithm of what the worst wave gains in the whole run.
	growth := func(dt float64) (worst float64) {
		for theta := math.Pi / 2; theta > 1e-3; theta *= 0.9 {
			sine := math.Sin(theta / 2)
			gain := g.stepper.scheme.amplification(complex(0, dt*radius*math.Sin(theta)), complex(-dt*damping*sine*sine, 0))
			worst = max(worst, math.Log(cmplx.Abs(gain)))
		}
		return worst * g.options.span() / dt
	}
	if growth(dt) <= math.Ln2 {
		return nil
	}
	limit := dt
	for growth(limit) > math.Ln2 {
		limit *= 0.98
	}
	if growth(dt) > 16*math.Ln10 { // Rounding alone would swamp the solution.
		return g.unstable(dt, limit)
	}
	if !g.warnedExplicit {
		g.warnedExplicit = true
		host.Warnf("with Δt = %.3g the explicit part of %v may amplify short waves %.3g times in this run. Steps below %.3g are safe",
			dt, g.options.Method, math.Exp(growth(dt)), limit)
	}
	return nil
}

// noise fills x with a unit vector that holds every mode, and makes room in y and z.
func (g *guard) noise() {
	if g.x == nil {
		n := g.stepper.explicit.matrix.Len()
		g.x, g.y, g.z = make([]float64, n), make([]float64, n), make([]float64, n)
	}
	g.stepper.explicit.matrix.Slab.Noise(g.x, 0)
	g.normalise(g.x)
}

func (g *guard) normalise(x []float64) float64 {
	norm := g.stepper.work.Norm(x)
	if norm > 0 {
		g.stepper.work.Combine(x, vector.Times(1/norm, x))
	}
	return norm
}

// dominant returns the size of the largest eigenvalue of the explicit part, and
// the cosine of its angle, by power iteration.
func (g *guard) dominant(iterations int) (radius, cosine float64) {
	g.noise()
	m, work := g.stepper.explicit.matrix, &g.stepper.work
	logs, norm := 0.0, 1.0
	for i := range iterations {
		m.Fused(g.z, 1/norm, g.x, 0, 0, g.x)
		g.x, g.y, g.z = g.z, g.x, g.y
		if norm = work.Norm(g.x); norm == 0 {
			return 0, 0
		}
		if i >= iterations/2 {
			logs += math.Log(norm)
		}
	}
	radius = math.Exp(logs / float64(iterations-iterations/2))
	// If x lies in the plane of ρe^{±iφ}, then A²x + ρ²x = 2ρ cos φ·Ax.
	m.Fused(g.y, 1/(radius*norm), g.x, 0, 0, g.x)
	m.Fused(g.z, 1/radius, g.y, 0, 1/norm, g.x)
	return radius, min(0, max(-1, work.Dot(g.z, g.y)/(2*work.Dot(g.y, g.y))))
}

// grows reports whether steps of dt make noise grow in the shortest waves.
func (g *guard) grows(dt float64) bool {
	g.noise()
	m, factors, gain := g.stepper.explicit.matrix, nestedFactors(g.stepper.explicit.tableau), 1.0
	for i := range 400 {
		horner(m, factors, dt, g.y, g.z, g.x, false)
		g.x, g.y = g.y, g.x
		if norm := g.normalise(g.x); i >= 200 {
			gain *= norm
		}
	}
	m.Apply(g.y, g.x)
	return gain > 2 && dt*g.stepper.work.Norm(g.y) > g.safe/2
}
