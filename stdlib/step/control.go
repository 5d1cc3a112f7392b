package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// A controller chooses the size of adaptive steps, and decides which to keep.
type controller struct {
	options *Options
	limits  stepLimits

	// proposed is the size of the next step, before limits and stops shorten it.
	proposed float64
	// excess sums the error in time of steps that could not be made short enough,
	// and spaceError the error in space of all steps, which it is held against.
	excess, spaceError float64
}

const (
	// After a step that was too long, the next is shrinkSafety of the ideal one,
	// but at least leastFactor of the last.
	shrinkSafety, leastFactor = 0.85, 0.2
	// After one that was too short, the next is growSafety of the ideal one, but
	// at most greatestFactor times the last.
	growSafety, greatestFactor = 0.9, 3
	// A new size needs new factors, so a step grows only if its stepRatio exceeds worthGrowing.
	worthGrowing = 1.4
	// The default rule aims low, so it keeps a step with a stepRatio down to tolerableRatio.
	tolerableRatio = 0.7
)

func newController(o *Options, limits stepLimits) *controller {
	return &controller{options: o, limits: limits, proposed: limits.reference()}
}

// A trial is a step to attempt.
type trial struct {
	dt, end float64
	// atFloor tells that no shorter step will be tried, whatever the error of this one.
	atFloor bool
}

// propose returns the step to attempt from time now, toward the time stop. The last step had size lastDt.
func (c *controller) propose(now, stop, lastDt float64) (trial, error) {
	longest, err := c.limits.longest(now)
	if err != nil {
		return trial{}, err
	}
	shortest := c.limits.shortest()
	c.proposed = min(max(c.proposed, shortest), longest)
	dt, end := evenStep(now, stop, c.proposed, lastDt)
	return trial{dt: dt, end: end, atFloor: c.proposed <= shortest}, nil
}

// evenStep returns the size and end of a step of at most proposed that divides
// the time from now to stop. It keeps the last size if only rounding would change it.
func evenStep(now, stop, proposed, lastDt float64) (dt, end float64) {
	const countRounding, sizeRounding = 1e-9, 1e-10
	count := math.Ceil((stop - now) / proposed * (1 - countRounding))
	dt = (stop - now) / count
	if math.Abs(dt-lastDt) < sizeRounding*dt {
		dt = lastDt
	}
	if count == 1 {
		return dt, stop
	}
	return dt, now + dt
}

// review sizes the next step from the assessment of a trial, and reports whether to keep that.
func (c *controller) review(step trial, a assessment) (keep bool) {
	switch {
	case a.stepRatio < 1:
		c.proposed = step.dt * max(leastFactor, shrinkSafety*a.stepRatio)
	case a.stepRatio > worthGrowing:
		c.proposed = max(c.proposed, step.dt*min(greatestFactor, growSafety*a.stepRatio))
	}
	leastRatio := 1.0
	if c.options.defaultSteps() {
		leastRatio = tolerableRatio
	}
	if a.stepRatio < leastRatio {
		if !step.atFloor {
			return false
		}
		c.excess += a.excess
	}
	c.spaceError += a.spaceError
	return true
}

// warnIfInaccurate warns if steps that could not be made short enough have left
// their mark on a run, which took so many steps to a solution of this size.
func (c *controller) warnIfInaccurate(t *task.Task, steps int, size float64) {
	allowed := max(c.spaceError, negligible*size)
	goal := "below the error in space"
	if c.options.Accuracy > 0 {
		allowed = c.options.Accuracy * size * float64(steps)
		goal = "within the Accuracy"
	}
	if c.excess > allowed {
		t.Warnf("%v could not keep the error in time %s, even with steps of %.3g; "+
			"it may be %.2g of the solution. Use a method of fourth order, or set Dt",
			c.options.Method, goal, c.limits.shortest(), c.excess/size)
	}
}
