package study

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/power"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/propagate"
)

// A propagator is the transform that advances a field by a time T, with μ = exp((λ − offset)T).
// T is the period, or for a steady equation a time in which the leading modes part from the rest.
type propagator struct {
	*equation
	stepper   *propagate.Stepper
	tolerance float64
	span      float64 // T
	steps     propagate.Mesh
	// offset keeps μ near 1.
	offset float64
	// interval is the time between two restrictions. It is less than T if modes decay so fast
	// that what is left out of the search would swamp them within a period.
	interval float64
	// stepError is the change that halving the steps makes to a mode, measured as a Residual.
	stepError float64
	halvings  int
	// radius is that within which the eigenvalues of a steady A are taken to lie.
	radius float64
}

const (
	// leastSteps is the number in the span of a steady equation, or in any interval.
	leastSteps = 8
	// The spectral radius is measured in radiusIterations, which approach it from below, and raised by radiusMargin.
	radiusIterations, radiusMargin = 40, 1.1
	// An interval is cut to goodDecay e-foldings of the slowest mode, or of the last that is
	// wanted, if it holds more than mostDecay or mostDecayOfLast.
	goodDecay, mostDecay, mostDecayOfLast = 2, 4, 8
	// mostHalvings bounds how often the steps of a period are halved, and halvingGain is what that gains at order 4.
	mostHalvings, halvingGain = 7, 16
	// usualApplications is about how many a search takes.
	usualApplications = 30
	// Nanoseconds for an explicit step: for each unknown, and besides.
	stepTime, stepOverhead = 20, 1e4
)

func newPropagator(e *equation, o GrowthOptions) *propagator {
	p := &propagator{equation: e, tolerance: o.Tolerance, span: e.period, interval: e.period, steps: e.mesh}
	if e.period == 0 {
		measured, _ := power.New(e.matrix).Dominant(radiusIterations)
		p.radius = min(radiusMargin*measured, e.matrix.Rates().Bound)
		// Under a strong shear the modes part far more slowly than the field is stretched.
		p.setInterval(1 / (math.Sqrt(naturalRate(e.matrix)) * math.Sqrt(e.reference)))
	}
	return p
}

func (p *propagator) setInterval(interval float64) {
	p.interval = interval
	if p.period > 0 {
		p.steps = p.steps.Divided(interval / leastSteps)
		return
	}
	p.span = interval
	p.steps = propagate.Mesh{propagate.NewSteadyPiece(interval, leastSteps, p.matrix.Rates(), p.radius)}
}

// time returns the nanoseconds that a search for so many modes of a steady equation should take.
func (p *propagator) time(count int) float64 {
	applications := float64(usualApplications + applicationsPerMode*count)
	applications *= max(1, 1/(p.span*p.reference)) // in a span that is short beside the modes' own times
	return applications * p.steps[0].Cost() * (stepTime*float64(p.matrix.Len()) + stepOverhead)
}

// prepare follows noise, and shortens the interval until that does not vanish in it.
func (p *propagator) prepare() ([]float64, error) {
	const mostTrials = 20
	p.stepper = propagate.New(p.matrix, p.task.Interrupted)
	for range mostTrials {
		x, rate, err := p.followNoise()
		if err != nil {
			return nil, err
		}
		if p.mayBeUnstable(x) {
			p.radius = p.matrix.Rates().Bound
			p.setInterval(p.interval)
			continue
		}
		decay := -rate * p.interval
		if p.period == 0 {
			decay = math.Abs(decay) // Growth too must stay in range.
		}
		if decay > mostDecay {
			p.setInterval(p.interval * goodDecay / decay)
			continue
		}
		if p.period > 0 {
			p.offset = rate
		}
		if x != nil {
			return x, nil
		}
	}
	return nil, errNotConverged
}

// mayBeUnstable reports whether the measured radius may be too small, given what the steps
// have made of noise. Unstable ones would leave mostly the modes with the greatest exponents.
func (p *propagator) mayBeUnstable(x []float64) bool {
	const fastShare = 0.25
	if p.period > 0 || p.steps[0].Implicit || p.radius >= p.matrix.Rates().Bound {
		return false
	}
	if x == nil {
		return true
	}
	image := make([]float64, len(x))
	p.matrix.Apply(image, x)
	return vector.Norm(image) > fastShare*p.radius*vector.Norm(x)
}

// followNoise applies the map twice to noise. It returns the result, and the rate of growth the second time.
// If the noise vanishes or overflows there is no result, and the rate is only a bound.
func (p *propagator) followNoise() (x []float64, rate float64, err error) {
	const leastGain = 1e-200
	var work vector.Work
	x = p.noise()
	gain := work.Norm(x)
	for range 2 {
		work.Combine(x, vector.Times(1/gain, x))
		if err := p.apply(x, true); err != nil {
			return nil, 0, err
		}
		gain = work.Norm(x)
		if gain < leastGain {
			return nil, p.offset + math.Log(leastGain)/p.span, nil
		}
		if !(gain < 1/leastGain) {
			return nil, p.offset - math.Log(leastGain)/p.span, nil
		}
	}
	return x, p.offset + math.Log(gain)/p.span, nil
}

func (p *propagator) apply(x []float64, restricted bool) error {
	return p.advance(x, p.steps, restricted)
}

func (p *propagator) advance(x []float64, steps propagate.Mesh, restricted bool) error {
	restricted = (restricted || p.interval < p.span) && p.restrict != nil
	var work vector.Work
	elapsed := 0.0
	for i, piece := range steps {
		if err := p.stepper.Advance(x, piece); err != nil {
			return err
		}
		work.Combine(x, vector.Times(math.Exp(-p.offset*piece.Length), x))
		elapsed += piece.Length
		if restricted && (elapsed >= p.interval || i == len(steps)-1) {
			elapsed = 0
			if err := p.restrict(x); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *propagator) exponent(mu complex128) complex128 {
	return complex(p.offset, 0) + cmplx.Log(mu)/complex(p.span, 0)
}

func (p *propagator) merit(pair arnoldi.Pair) float64 { return cmplx.Abs(pair.Value) }

func (p *propagator) allowance(mu complex128) float64 {
	return cmplx.Abs(mu) * p.span * p.unit(p.exponent(mu))
}

func (p *propagator) adapt(pairs []eigenpair, state progress) (bool, error) {
	switch {
	case p.period == 0 && state == exhausted && p.steps[0].Cost() > leastSteps:
		// The modes that are missing vanish within the span.
		p.setInterval(p.span / mostDecayOfLast)
		return true, nil
	case len(pairs) == 0:
		return false, nil
	case p.period == 0:
		return p.shorten(pairs), nil
	case state != unconverged:
		return p.refine(pairs)
	}
	return false, nil
}

// shorten cuts the span of a steady equation if the last mode is lost in it beside the first.
func (p *propagator) shorten(pairs []eigenpair) bool {
	first, last := real(pairs[0].exponent), real(pairs[len(pairs)-1].exponent)
	decay := (max(0, first) - last) * p.span
	if decay <= mostDecayOfLast {
		return false
	}
	p.setInterval(p.span * mostDecay / decay)
	return true
}

// refine halves the steps of a period until halving them changes no mode by more than the tolerance.
func (p *propagator) refine(pairs []eigenpair) (bool, error) {
	// A mode that a period shrinks by more than this, beside the first, is lost in rounding whatever the steps.
	const lost = 1e-9
	var work vector.Work
	previous := p.stepError
	p.stepError = 0
	for _, pair := range pairs {
		if pair.gridScale || cmplx.Abs(pair.value) < lost*cmplx.Abs(pairs[0].value) {
			continue
		}
		coarse, fine := slices.Clone(pair.vector[0]), slices.Clone(pair.vector[0])
		if err := p.advance(coarse, p.steps, true); err != nil {
			return false, err
		}
		if err := p.advance(fine, p.steps.Halved(), true); err != nil {
			return false, err
		}
		change := work.CombineNorm(coarse, vector.Times(1, coarse), vector.Times(-1, fine))
		p.stepError = max(p.stepError, change/(work.Norm(fine)*p.span*p.unit(pair.exponent)))
	}
	stalled := p.halvings > 0 && p.stepError > previous/2 && previous > p.tolerance
	if p.stepError <= p.tolerance || p.halvings >= mostHalvings || stalled {
		return false, nil
	}
	const mostAtOnce = 3
	needed := math.Ceil(math.Log(p.stepError/p.tolerance) / math.Log(halvingGain))
	for range int(min(needed, mostAtOnce)) {
		p.steps = p.steps.Halved()
		p.halvings++
	}
	return true, nil
}

func (p *propagator) effort() effort {
	return effort{basis: 26, stride: 1, patience: usualApplications, rounds: 12, margin: 1}
}
