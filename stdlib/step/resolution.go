package step

import (
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/resolution"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

const (
	// What is left of a field that has gone is judged against remnant of the greatest that it was.
	remnant = 0.05
	// A run warns before its end if the share at the scale of the grid is worsening
	// times the limit, and as many times the least that it has been.
	worsening = 2
	// The error of a wave's speed adds up over at most memoryRadians, about one passage
	// through a domain. It may come to phaseLimit of the field, and the advice aims at phaseGoal.
	memoryRadians, phaseLimit, phaseGoal = 20, 0.25, 0.03
)

// A resolutionCheck warns, once, of a grid that does not resolve the solution. A field that is
// rough at first and then smooths passes. Its state decides no step, so no checkpoint holds it.
type resolutionCheck struct {
	stepper *stepper
	meter   *resolution.Meter // nil if the system has no derivatives
	order   int

	last              resolution.Reading
	greatestVariation float64
	leastShare        float64
	// The field has changed by radians since the start, at lastTime. phaseError is the error that has left.
	radians, phaseError, lastTime float64
	warned                        bool
}

// newResolutionCheck returns the check of a run whose stepper is at the state that it goes on from.
func newResolutionCheck(s *stepper, d domain) *resolutionCheck {
	c := &resolutionCheck{stepper: s, order: d.order(), lastTime: s.now().time}
	if c.order > 0 {
		c.meter = resolution.New(d.grid, c.order, d.components)
		c.read(s.now())
		c.leastShare = c.last.Worst()
	}
	return c
}

// rates returns those of the whole equation.
func (c *resolutionCheck) rates() (sum canon.Rates) {
	for _, p := range c.stepper.parts {
		r := p.matrix.Rates()
		for k := range r.Transport {
			sum.Transport[k] += r.Transport[k]
			sum.Damping[k] += r.Damping[k]
		}
		sum.Pointwise += r.Pointwise
	}
	return sum
}

// read measures a state, unless it has overflowed, and reports whether it did.
func (c *resolutionCheck) read(at snapshot) bool {
	if c.meter == nil || c.warned {
		return false
	}
	r := c.meter.Read(c.stepper.scratch, at.values())
	if !float.Finite(r.Variation) {
		return false
	}
	c.greatestVariation = max(c.greatestVariation, r.Variation)
	r.Variation = max(r.Variation, remnant*c.greatestVariation)
	c.last = r
	return true
}

// follow looks at the last attempt, a step of dt that is to be kept.
func (c *resolutionCheck) follow(t *task.Task, dt float64, last bool) {
	s := c.stepper
	if !c.read(s.result) || c.last.Variation == 0 {
		return
	}
	rates := c.rates()
	r := c.last.AlongActiveAxes(rates)
	frequency := s.distance(s.result.values(), s.now().values()) / dt / r.Variation
	c.addPhaseError(r, rates, frequency, s.result.time-c.lastTime)
	c.lastTime = s.result.time

	if last {
		r = c.meter.WithWalls(r, s.scratch, s.result.values()).AlongActiveAxes(rates)
	}
	share := r.Worst()
	developed := share > worsening*max(resolution.Limit, c.leastShare)
	c.leastShare = min(c.leastShare, share)
	subject := fmt.Sprintf("the field at t = %.6g", s.result.time)
	switch {
	case developed || last && share > resolution.Limit:
		t.Warnf("%s", c.meter.Verdict(subject, r, rates))
	case last && c.phaseError > phaseLimit:
		factor := math.Pow(c.phaseError/phaseGoal, 1/float64(c.order))
		t.Warnf("the grid does not resolve %s: its waves have run at the wrong speed, and may be off by %.0f %%. %s",
			subject, 100*min(1, c.phaseError), c.meter.Advice([3]float64{factor, factor, factor}))
	default:
		return
	}
	c.warned = true
}

// addPhaseError adds what the error of the derivatives has done in the time that has elapsed, to a
// field that changes with the given frequency. The error decays as the waves that hold it do.
func (c *resolutionCheck) addPhaseError(r resolution.Reading, rates canon.Rates, frequency, elapsed float64) {
	relative := 0.0
	for k, transport := range rates.Transport {
		if transport > 0 {
			relative = max(relative, c.meter.DerivativeError(r, k))
		}
	}
	radians := frequency * elapsed
	c.radians += radians
	if c.radians > memoryRadians {
		c.phaseError *= math.Exp(-radians / memoryRadians)
		radians = memoryRadians * -math.Expm1(-radians/memoryRadians)
	}
	decay := c.meter.DampingRate(r, rates) * elapsed
	c.phaseError = math.Exp(-decay)*c.phaseError + relative*radians/(1+decay)
}

// explain returns the error of a run. To that of an overflow it adds the likely cause.
func (c *resolutionCheck) explain(err error, method Method) error {
	if !errors.Is(err, linear.ErrOverflow) {
		return err
	}
	c.warned = false
	c.read(c.stepper.now())
	if c.meter != nil {
		verdict := c.meter.Verdict("the field", c.last, c.rates())
		if verdict != "" {
			return fmt.Errorf("%w, since %s", err, verdict)
		}
	}
	return fmt.Errorf("%w: the field grows without bound, or the step is too long for %v", err, method)
}
