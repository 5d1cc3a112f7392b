package step

import "math"

// A controller chooses the size of adaptive steps, and decides which to keep.
type controller struct {
	options *Options
	limits  *stepLimits

	// proposed is the size of the next step, before limits and stops shorten it.
	proposed float64
	// solvable, unless it is 0, bounds the steps since a linear solve has failed.
	solvable float64
	ledger   ledger
	coast    coast
}

const (
	// After a step that was too long, the next is shrinkSafety of the ideal one,
	// but at least leastFactor of the last.
	shrinkSafety, leastFactor = 0.85, 0.2
	// After one that was too short, the next is growSafety of the ideal one, but
	// at most greatestFactor times the last.
	growSafety, greatestFactor = 0.9, 3
	// A new size needs new factors, so a step grows only if its stepRatio exceeds worthGrowing.
	// An explicit method has no factors, and follows more closely.
	worthGrowing, worthGrowingExplicit = 1.4, 1.15
	// The default rule aims low, so it keeps a step with a stepRatio down to tolerableRatio.
	tolerableRatio = 0.7
	// After a solve has failed, steps are at most solvableShare of that one. The bound
	// rises by the factor solvableRecovery with each step that is kept.
	solvableShare, solvableRecovery = 0.25, 1.05
	// A step with Δt‖A‖ below easiestSolve has a matrix so near I that a shorter one is no easier.
	easiestSolve = 1e-2
)

func newController(o *Options, limits *stepLimits) *controller {
	c := &controller{options: o, limits: limits, proposed: limits.reference()}
	c.ledger = make(ledger, limits.stepper.components)
	return c
}

// A trial is a step to attempt.
type trial struct {
	dt, end float64
	// bound is that on ‖A‖∞ at its start.
	bound float64
	// atFloor tells that no shorter step will be tried, whatever the error of this one.
	atFloor bool
}

// propose returns the step to attempt from time now, toward the time stop. The last step had size lastDt.
func (c *controller) propose(now, stop, lastDt float64) (trial, error) {
	longest, err := c.limits.longest(now, c.proposed)
	if err != nil {
		return trial{}, err
	}
	if c.solvable > 0 {
		longest = min(longest, c.solvable)
	}
	shortest := c.limits.shortest(now)
	c.proposed = min(max(c.proposed, shortest), longest)
	dt, end := evenStep(now, c.limits.stop(now, stop), c.proposed, lastDt)
	return trial{dt: dt, end: end, bound: c.limits.stepper.normBound(), atFloor: min(c.proposed, dt) <= shortest}, nil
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
	growsAbove := worthGrowing
	if c.limits.stepper.implicit == nil {
		growsAbove = worthGrowingExplicit
	}
	switch {
	case a.stepRatio < 1 && step.dt < leastFactor*c.proposed && step.atFloor:
		// It was cut short to cross a jump, and says nothing of the steps beyond.
	case a.stepRatio < 1:
		c.proposed = step.dt * max(leastFactor, shrinkSafety*a.stepRatio)
	case a.stepRatio > growsAbove:
		c.proposed = max(c.proposed, step.dt*min(greatestFactor, growSafety*a.stepRatio))
	}
	leastRatio := 1.0
	if c.options.defaultSteps() {
		leastRatio = tolerableRatio
	}
	if c.coast.Taken > 0 && c.coast.resembles(step) {
		c.ledger.addCoast(a, leastRatio, c.coast.Taken)
	}
	c.coast.Taken = 0
	if a.stepRatio < leastRatio && !step.atFloor {
		c.coast.Length = 0
		return false
	}
	c.ledger.add(a, leastRatio)
	c.solvable = min(solvableRecovery*c.solvable, c.options.span())
	return true
}

// retry follows a trial whose linear solve has failed, and reports whether to try a shorter one.
func (c *controller) retry(step trial) bool {
	if step.dt*c.limits.stepper.normBound() < easiestSolve || step.dt < timeResolution*math.Abs(step.end) {
		return false
	}
	c.solvable = solvableShare * step.dt
	c.coast.Length = 0
	return true
}
