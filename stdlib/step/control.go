package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// timeShare is the error in time that a default run aims at, as a share of the error in space.
	timeShare = 0.1
	// The error in space, relative to the change that it spoils, is taken to lie between these.
	leastSpaceError, greatestSpaceError = 1e-9, 1e-2
	// negligible is an error, relative to the solution, that the linear solves leave anyway.
	negligible = 2e-10
	// While data depends on time, a run has at least leastSteps steps and a step
	// crosses at most about maxCells cells, lest it jump over a pulse.
	leastSteps, maxCells = 32, 8
)

// A control sizes steps from the embedded estimate of their error.
//
// With an Accuracy, that estimate must stay below it. Otherwise the rule is to
// compare two errors of phase. For a wave of θ radians a cell, differences of
// order p are wrong by C_p θ^p of the change in a step; θ is measured as ‖δ²v‖/‖δv‖,
// since higher differences would see the error itself and not the solution. For z radians a step, a method of order q is wrong by
// K z^q of it; z is measured as that at which the estimate would be what it is.
type control struct {
	*runner
	slopes             []*canon.Matrix // δ along each axis
	curvature          *canon.Matrix   // δ², summed over the axes
	actual, estimated  float64         // the method's error constants
	spaceConstant      float64
	timeDependent, low bool
}

func newControl(r *runner) *control {
	c := &control{runner: r, low: r.stepper.scheme.order < 4}
	c.actual, c.estimated = r.stepper.scheme.errorConstants()
	for _, p := range r.stepper.parts {
		c.timeDependent = c.timeDependent || !p.matrix.Autonomous()
	}
	if r.space != nil {
		half := float64(r.order() / 2)
		c.spaceConstant = math.Pow(math.Gamma(half+1), 2) / math.Gamma(2*half+2)
		c.curvature = canon.Fixed(c.grid, c.components, nil, nil)
		for k := range c.grid.Dims() {
			c.slopes = append(c.slopes, canon.Fixed(c.grid, c.components, []canon.Line{c.differences(k, 1)}, nil))
			c.curvature.Lines = append(c.curvature.Lines, c.differences(k, 2))
		}
	}
	r.progress.Proposed = c.reference()
	return c
}

func (c *control) differences(k, order int) canon.Line {
	axis := c.grid.Axis(k)
	line := form.Differences(axis.Len(), axis.IsPeriodic(), order)
	return canon.Line{Line: line, Axis: k, Component: form.All, Coef: canon.Values{Scale: 1}}
}

func (c *control) transport() (rate float64) {
	for _, p := range c.stepper.parts {
		rate += p.matrix.Rates().TotalTransport()
	}
	return rate
}

// reference returns a step that resolves what the grid resolves.
func (c *control) reference() float64 { return min(c.options.span()/leastSteps, 2/c.transport()) }

// shortest returns the step below which the estimate is overruled: at a jump in
// the data, or where a method of low order would need millions of steps.
func (c *control) shortest() float64 {
	share := 1e-7
	if c.low && c.options.Accuracy == 0 {
		share = 1.0 / 128
	}
	return max(share*c.reference(), 64*c.options.slack())
}

func (c *control) longest() (float64, error) {
	for _, p := range c.stepper.parts {
		if err := p.matrix.SetTime(c.stepper.now().time); err != nil {
			return 0, err
		}
	}
	longest, err := c.guard.stableStep()
	if c.timeDependent {
		longest = min(longest, c.options.span()/leastSteps, maxCells/c.transport())
	}
	if c.options.Accuracy == 0 {
		longest = min(longest, 0.8/c.progress.Growth)
	}
	return longest, err
}

// spaceError returns the error of the differences, relative to the change that they compute.
func (c *control) spaceError() float64 {
	if c.space == nil {
		return leastSpaceError
	}
	s := c.stepper
	size := func(m *canon.Matrix) float64 {
		m.Apply(s.sum, s.result.values)
		return s.work.Norm(s.sum)
	}
	// A field that is uniform to within rounding has no roughness to measure.
	slope := 1e-8*s.work.Norm(s.result.values) + math.SmallestNonzeroFloat64
	for _, m := range c.slopes {
		slope = math.Hypot(slope, size(m))
	}
	theta := size(c.curvature) / slope
	return min(max(c.spaceConstant*math.Pow(theta, float64(c.order())), leastSpaceError), greatestSpaceError)
}

// judge returns how many times longer the last attempt could have been, and
// its error in excess of what is allowed, relative to the solution.
func (c *control) judge(dt float64) (room, excess float64) {
	s := c.stepper
	estimate := s.estimate(dt)
	size := max(s.work.Norm(s.result.values), s.work.Norm(s.now().values))
	if estimate == 0 || size == 0 {
		return math.Inf(1), 0
	}
	power := float64(s.scheme.estimate)
	if accuracy := c.options.Accuracy; accuracy > 0 {
		return math.Pow(accuracy*size/estimate, 1/power), max(0, estimate-accuracy*size)
	}
	change := s.work.CombineNorm(s.sum, vector.Times(1, s.result.values), vector.Times(-1, s.now().values))
	spaceError, order := c.spaceError(), float64(s.scheme.order)
	z := math.Pow(estimate/(c.estimated*change), 1/(power-1))
	room = math.Pow(timeShare*spaceError/c.actual, 1/order) / z
	c.progress.Allowed += spaceError * change
	return max(room, math.Pow(negligible*size/estimate, 1/power)), min(estimate, c.actual*math.Pow(z, order)*change)
}

// adaptiveStep takes one step, as often as it takes to get it right.
func (r *runner) adaptiveStep() error {
	c, p := r.control, &r.progress
	for {
		longest, err := c.longest()
		if err != nil {
			return err
		}
		shortest := c.shortest()
		p.Proposed = min(max(p.Proposed, shortest), longest)
		dt, end := r.evenStep(p.Proposed)
		if err := r.attempt(dt, end, true); err != nil {
			return err
		}
		allowed := p.Allowed
		room, excess := c.judge(dt)
		if math.IsNaN(room) {
			return r.checkFinite(snapshot{end, []float64{room}})
		}
		// The default rule aims low, so it can let a step pass that is a little long.
		tooLong := room < 1 && r.options.Accuracy > 0 || room < 0.7
		forced := p.Proposed <= shortest
		switch {
		case room < 1:
			p.Proposed = dt * max(0.2, 0.85*room)
		case room > 1.4: // A new size means new factors, so it must be worth it.
			p.Proposed = max(p.Proposed, dt*min(3, 0.9*room))
		}
		if tooLong && !forced {
			p.Rejected, p.Allowed = p.Rejected+1, allowed
			if r.interrupted() {
				return host.ErrInterrupted
			}
			continue
		}
		if tooLong {
			p.Excess += excess
		}
		p.Dt = dt
		return r.keep(dt)
	}
}

// evenStep returns the size and end of a step of at most proposed that divides
// the time to the next stop. It keeps the last size if only rounding would change it.
func (r *runner) evenStep(proposed float64) (dt, end float64) {
	now, stop := r.stepper.now().time, r.schedule.stop()
	count := math.Ceil((stop - now) / proposed * (1 - 1e-9))
	if dt = (stop - now) / count; math.Abs(dt-r.progress.Dt) < 1e-10*dt {
		dt = r.progress.Dt
	}
	if count == 1 {
		return dt, stop
	}
	return dt, now + dt
}

// finish warns if steps that could not be made short enough have left their mark.
func (c *control) finish() {
	size, p := c.stepper.work.Norm(c.stepper.now().values), c.progress
	allowed := max(p.Allowed, negligible*size)
	goal := "below the error in space"
	if accuracy := c.options.Accuracy; accuracy > 0 {
		allowed, goal = accuracy*size*float64(p.Steps), "within the Accuracy"
	}
	if p.Excess > allowed {
		host.Warnf("%v could not keep the error in time %s, even with steps of %.3g; it may be %.2g of the solution. Use a method of fourth order, or set Dt",
			c.options.Method, goal, c.shortest(), p.Excess/size)
	}
}
