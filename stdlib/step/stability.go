package step

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/power"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// A stabilityLimit knows how long a step the explicit part of a method can take:
// Δt times every eigenvalue must lie where the stability function has |R| ≤ 1.
type stabilityLimit struct {
	method             string
	explicit, implicit *part // implicit may be nil
	dims               int
	span               float64 // of the run
	function           stabilityFunction
	power              *power.Iteration
	// halfDisc is the radius of the largest half disc, left of the imaginary axis, in which |R| ≤ 1.
	halfDisc float64

	// measured is the last measurement of the spectral radius.
	measured spectralRadius
	// cleared is a value of Δt‖A‖∞ that has passed a careful check.
	cleared float64
	warned  bool
}

// A spectralRadius is that of a matrix A, with the cheap bound on ‖A‖∞ at the same time.
type spectralRadius struct{ radius, bound float64 }

const (
	// A quick estimate of the spectral radius takes quickIterations, and is raised by quickMargin.
	quickIterations, quickMargin = 24, 1.08
	// A careful one takes carefulIterations, and the limit on Δt is lowered by carefulMargin.
	carefulIterations, carefulMargin = 300, 0.995
	// A measurement is trusted while the bound on ‖A‖∞ stays between these multiples of what it was.
	leastDrift, greatestDrift = 0.9, 1.1
)

func newStabilityLimit(method *scheme, implicit, explicit *part, d domain, span float64) *stabilityLimit {
	l := &stabilityLimit{
		method:   method.name,
		explicit: explicit,
		implicit: implicit,
		dims:     d.grid.Dims(),
		span:     span,
		function: newStabilityFunction(method),
		power:    power.New(explicit.matrix),
		halfDisc: math.Inf(1),
	}
	for degrees := 0.0; degrees <= 90; degrees += 5 { // from the imaginary axis
		cosine := -math.Sin(degrees * math.Pi / 180)
		l.halfDisc = min(l.halfDisc, l.boundary(cosine))
	}
	return l
}

// boundary returns how far |R| ≤ 1 holds along the ray whose angle has the given cosine.
func (l *stabilityLimit) boundary(cosine float64) (radius float64) {
	const rounding = 1e-9
	ray := complex(cosine, math.Sqrt(1-cosine*cosine))
	for _, stride := range []float64{0.1, 0.01, 0.001} {
		for cmplx.Abs(l.function.at(complex(radius+stride, 0)*ray, 0)) <= 1+rounding {
			radius += stride
		}
	}
	return radius
}

// normBound brings the explicit part to time t, and returns its bound on ‖A‖∞.
func (l *stabilityLimit) normBound(t float64) (float64, error) {
	if err := l.explicit.matrix.SetTime(t); err != nil {
		return 0, err
	}
	return l.explicit.matrix.Rates().Bound, nil
}

// radius returns an estimate of the spectral radius, given the present bound on
// ‖A‖∞. Between measurements it is taken to be in proportion to that bound.
func (l *stabilityLimit) radius(bound float64) float64 {
	if bound > greatestDrift*l.measured.bound || bound < leastDrift*l.measured.bound {
		radius, _ := l.power.Dominant(quickIterations)
		l.measured = spectralRadius{radius: min(bound, quickMargin*radius), bound: bound}
	}
	if bound == 0 {
		return 0
	}
	return l.measured.radius * bound / l.measured.bound
}

// longestStep returns the longest step from time t that adaptation may take, or any longer one than
// it wants: the spectrum is measured only if the bound on ‖A‖∞ does not clear that.
func (l *stabilityLimit) longestStep(t, wanted float64) (float64, error) {
	const (
		// A matrix that changes may grow within the step. For one that does not, the radius has margin enough.
		unsteadySafety = 0.9
		// Forward Euler is stable in no half disc, and yet must take steps.
		leastHalfDisc = 0.5
	)
	bound, err := l.normBound(t)
	if err != nil {
		return 0, err
	}
	halfDisc := max(l.halfDisc, leastHalfDisc)
	if !l.explicit.matrix.Steady() {
		halfDisc *= unsteadySafety
	}
	if bound*min(wanted, l.span) < halfDisc { // The matrix may also be too small to measure.
		return math.Inf(1), nil
	}
	return halfDisc / l.radius(bound), nil
}

// covers reports whether a step of dt is surely stable for a matrix with ‖A‖∞ ≤ bound, which is at least the present one.
func (l *stabilityLimit) covers(dt, bound float64) bool {
	if dt*bound <= l.halfDisc {
		return true
	}
	present := l.explicit.matrix.Rates().Bound
	return present > 0 && dt*bound*l.radius(present)/present <= l.halfDisc
}

// check returns an error if a fixed step of dt from time t would be unstable.
// The cheap tests come first.
func (l *stabilityLimit) check(warnings *task.Task, t, dt float64) error {
	bound, err := l.normBound(t)
	if err != nil {
		return err
	}
	if dt*bound <= max(l.halfDisc, l.cleared) {
		return nil
	}
	radius := l.radius(bound)
	// Here the region |R| ≤ 1 does not settle the matter: the implicit part may
	// damp what lies outside, or every wave lies outside and grows, if only slowly.
	if l.implicit != nil || l.halfDisc == 0 {
		l.cleared = greatestDrift * (dt * bound)
		return l.checkWaves(warnings, t, dt, radius)
	}
	if dt*radius <= l.halfDisc {
		return nil
	}
	limit := l.carefulLimit(dt)
	if dt > limit {
		return l.unstableError(t, dt, limit)
	}
	l.cleared = dt * bound
	return nil
}

// carefulLimit returns the step that puts the largest eigenvalue at the edge of
// the stable region. A smaller one at another angle may leave the region first:
// if a trial shows that, it returns the step that keeps all in the half disc.
func (l *stabilityLimit) carefulLimit(dt float64) float64 {
	radius, cosine := l.power.Dominant(carefulIterations)
	limit := carefulMargin * l.boundary(cosine) / radius
	trial := min(dt, limit)
	if trial*radius > carefulMargin*l.halfDisc && l.amplifiesNoise(trial) {
		return carefulMargin * l.halfDisc / radius
	}
	return limit
}

// amplifiesNoise reports whether steps of dt make the shortest waves grow.
func (l *stabilityLimit) amplifiesNoise(dt float64) bool {
	const trialSteps, harmlessGain = 400, 2
	rule := newHornerRule(l.explicit.tableau)
	step := func(out, scratch, v []float64) { rule.step(l.explicit.matrix, dt, out, scratch, v, withoutForcing) }
	gain, rate := l.power.StepNoise(step, trialSteps)
	shortWave := dt*rate > l.halfDisc/2 // A slow mode may grow because the equation says so.
	return gain > harmlessGain && shortWave
}

// checkWaves judges a step by what the worst wave gains in the whole run.
func (l *stabilityLimit) checkWaves(warnings *task.Task, t, dt, radius float64) error {
	const (
		harmless = math.Ln2
		fatal    = 16 * math.Ln10 // Rounding alone would swamp the solution.
		shrink   = 0.98           // in the search for a harmless step
	)
	logGain := l.logGain(dt, radius)
	if logGain <= harmless {
		return nil
	}
	limit := dt
	for l.logGain(limit, radius) > harmless {
		limit *= shrink
	}
	if logGain > fatal {
		return l.unstableError(t, dt, limit)
	}
	if !l.warned {
		l.warned = true
		warnings.Warnf("with Δt = %.3g the explicit part of %s may amplify short waves %.3g times in this run. "+
			"Steps below %.3g are safe", dt, l.method, math.Exp(logGain), limit)
	}
	return nil
}

// logGain returns the logarithm of what the worst wave gains in the whole run,
// by von Neumann's analysis. A wave of θ radians a cell is carried at the rate
// radius·sin θ, and damped at the rate damping·sin²(θ/2).
func (l *stabilityLimit) logGain(dt, radius float64) float64 {
	const leastTheta, thetaRatio = 1e-3, 0.9
	damping := l.leastDamping()
	worst := 0.0
	for theta := math.Pi / 2; theta > leastTheta; theta *= thetaRatio {
		sine := math.Sin(theta / 2)
		carried := complex(0, dt*radius*math.Sin(theta))
		damped := complex(-dt*damping*sine*sine, 0)
		worst = max(worst, math.Log(cmplx.Abs(l.function.at(carried, damped))))
	}
	return worst * l.span / dt
}

// leastDamping returns the rate at which the implicit part damps the shortest wave, on the axis that damps least.
func (l *stabilityLimit) leastDamping() float64 {
	if l.implicit == nil {
		return 0
	}
	rates := l.implicit.matrix.Rates()
	least := math.Inf(1)
	for _, rate := range rates.Damping[:l.dims] {
		least = min(least, rate)
	}
	return least
}

func (l *stabilityLimit) unstableError(t, dt, limit float64) error {
	// The limit is rounded down to three digits, so that the step that is named is stable.
	lastDigit := math.Pow(10, math.Floor(math.Log10(limit))-2)
	named := math.Floor(limit/lastDigit) * lastDigit
	return fmt.Errorf("%s is unstable with Δt = %.3g at t = %.6g: the largest stable Δt is about %.3g. "+
		"Shorten the step, or use an implicit method", l.method, dt, t, named)
}
