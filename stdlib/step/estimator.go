package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

const (
	// timeShare is the error in time that a default run aims at, as a share of the error in space.
	timeShare = 0.1
	// The rows at a wall are of lower order, and leave about wallFactor times what the error in space comes to
	// elsewhere in a radian. An error in time that stays at the wall may be wallShare of that. Where less
	// than mostlyAtWall of the estimate survives, the rest too comes from the wall, and is held against its error.
	wallFactor, wallShare, mostlyAtWall = 10, 0.25, 0.1
	// If the last stage is the result, it meets the wall's data, and its error there is less than the estimate by this factor.
	overstatement = 3
	// negligible is an error, relative to what varies, that the linear solves leave anyway.
	negligible = 2e-10
	// What varies in a component is more than noise if it is clearOfNoise times the noise of one step.
	clearOfNoise = 1e3
	// Up to rippleShare of a filter's correction, and greatestRipple of the solution, is taken
	// off the next estimate, and rippleDecay as much off each later one. It leaves at least leastShare.
	rippleShare, greatestRipple, rippleDecay, leastShare = 0.2, 1e-4, 0.5, 1e-6
)

// An estimator judges the error of a step from the embedded estimate. It takes each
// component by itself, so that a strong or a rough one hides no error in another.
type estimator struct {
	stepper *stepper
	// accuracy is that of the options. If it is 0 the default rule holds.
	accuracy float64
	// For z = λΔt, the error of a step and its estimate lead with these multiples of a power of z.
	errorConstant, estimateConstant float64
	roughness                       *roughness
	gauge                           gauge
	noise                           *noiseFloor
	survival                        *survival
	// ripple is how much of the estimate the last correction by a filter may explain.
	ripple float64

	// These describe the last attempt, by component. Each of scales is the greater of before and after.
	before, after, scales []scale
	estimates, changes    []float64
	errors                []stepError
}

// An assessment says how good a step was.
type assessment struct {
	// stepRatio is the step that would just meet the goal, over the step that was taken.
	// It is NaN if the step has overflowed.
	stepRatio float64
	// hopedRatio is the stepRatio that the field's own pace allows, were there no stiff or fast error.
	hopedRatio float64
	// idle tells that no component has changed by clearly more than its noise.
	idle bool
	// errors has one for each component, and holds until the next assessment.
	errors []stepError
	// decay is the factor by which the field has shrunk, or 1.
	decay float64
}

// A stepError describes one component after a step. Its errors are norms, in the units of the solution.
type stepError struct {
	stepRatio float64
	// goalZ is the radians a step at which the error meets its goal.
	goalZ float64
	// unmet tells that only the noise excuses the step, and that it is to be charged all the same.
	unmet bool
	// excess is the error in time to be charged to the step, if it is kept although it was too long.
	excess float64
	// allowed is the step's error in space, or what the Accuracy allows it.
	allowed   float64
	variation float64
}

// newEstimator returns the estimator of a run whose stepper is at the initial state.
func newEstimator(s *stepper, d domain, growth *growthBound, lasting *survival, o *Options) (e *estimator, err error) {
	n := d.components
	e = &estimator{stepper: s, accuracy: o.Accuracy, gauge: newGauge(s, d), errors: make([]stepError, n)}
	e.survival = lasting
	e.before, e.after, e.scales = make([]scale, n), make([]scale, n), make([]scale, n)
	e.estimates, e.changes = make([]float64, n), make([]float64, n)
	e.followMethod()
	e.noise = newNoiseFloor(s, e.gauge, growth)
	e.roughness, err = newRoughness(d, o.span())
	return e, err
}

// followMethod brings the estimator to the stepper's method.
func (e *estimator) followMethod() {
	e.errorConstant, e.estimateConstant = e.stepper.scheme.errorConstants()
}

// beginStep measures the current state, and returns the scales of its components.
func (e *estimator) beginStep() []scale {
	e.gauge.measure(e.before, e.stepper, e.stepper.now())
	return e.before
}

// assess judges the stepper's last attempt, a step of dt. An error that is lost in the rounding of the
// whole field may be noise in the data, and so does not ask for a step below leastForNoise.
// The data is smooth for dataTime.
func (e *estimator) assess(dt, leastForNoise, dataTime float64) (assessment, error) {
	s := e.stepper
	for c := range e.errors {
		e.estimates[c], e.changes[c] = s.embeddedError(c, dt), s.change(c)
		if !float.Finite(e.estimates[c] + e.changes[c]) {
			return assessment{stepRatio: math.NaN()}, nil
		}
	}
	e.gauge.measure(e.after, s, s.result)
	for c, before := range e.before {
		e.scales[c].size = max(before.size, e.after[c].size)
		e.scales[c].variation = max(before.variation, e.after[c].variation)
	}

	a := assessment{stepRatio: math.Inf(1), hopedRatio: math.Inf(1), idle: true, errors: e.errors, decay: 1}
	if before, after := totalSize(e.before), totalSize(e.after); after < before {
		a.decay = after / before
	}
	wholeRounding := e.noise.rounding(totalSize(e.scales), dt)
	for c := range e.errors {
		judged, err := e.judge(c, dt, dataTime)
		if err != nil {
			return a, err
		}
		if e.estimates[c] < wholeRounding {
			judged.stepRatio = max(judged.stepRatio, leastForNoise/dt)
		}
		judged.variation = e.scales[c].variation
		e.errors[c] = judged
		a.stepRatio = min(a.stepRatio, judged.stepRatio)
		a.idle = a.idle && e.changes[c] <= clearOfNoise*e.noise.of(c, e.scales, negligible, dt)
		if judged.goalZ > 0 && e.changes[c] > 0 {
			a.hopedRatio = min(a.hopedRatio, max(judged.stepRatio, judged.goalZ*judged.variation/e.changes[c]))
		}
	}
	return a, nil
}

func (e *estimator) judge(c int, dt, dataTime float64) (stepError, error) {
	switch {
	case e.estimates[c] == 0:
		return stepError{stepRatio: math.Inf(1)}, nil
	case e.accuracy > 0:
		return e.againstAccuracy(c, dt), nil
	}
	estimate := max(e.estimates[c]-e.ripple, leastShare*e.estimates[c], math.SmallestNonzeroFloat64)
	if e.changes[c] == 0 {
		floor := e.noise.of(c, e.scales, negligible, dt)
		return stepError{stepRatio: e.ratioToMeet(floor, estimate), excess: estimate}, nil
	}
	spaceError := e.roughness.spaceError(e.stepper, c, dt, e.changes[c])
	judged := e.againstSpaceError(c, dt, estimate, spaceError)
	if judged.stepRatio > worthGrowing || !e.survival.applies() {
		return judged, nil
	}
	atWall, err := e.ratioAtWall(c, dt, e.radianTime(dt, dataTime), estimate, spaceError)
	judged.stepRatio = max(judged.stepRatio, atWall)
	return judged, err
}

// ratioAtWall is the default rule for an estimate that may be mostly of an error at a wall, which
// does not add up. That must be small beside the wall's error in space. What survives of it is judged as any other.
func (e *estimator) ratioAtWall(c int, dt, radianTime, estimate, spaceError float64) (float64, error) {
	goal := wallShare * wallFactor * spaceError * e.changes[c] * radianTime / dt
	if e.stepper.lastStageIsResult {
		goal *= overstatement
	}
	shares, err := e.survival.shares(e.estimates, dt, radianTime)
	if err != nil {
		return 0, err
	}
	factor := min(max(1, mostlyAtWall/shares[c]), wallFactor)
	lasting := e.againstSpaceError(c, dt, shares[c]*estimate, factor*spaceError)
	return min(e.ratioToMeet(goal, estimate), lasting.stepRatio), nil
}

// radianTime returns the time in which the data, or the fastest component, changes by as much as it varies.
func (e *estimator) radianTime(dt, dataTime float64) float64 {
	shortest := min(dataTime, e.roughness.span)
	for c, change := range e.changes {
		if change > 0 {
			shortest = min(shortest, dt*e.scales[c].variation/change)
		}
	}
	return max(shortest, dt)
}

// noteStep follows a step that was kept, and that a filter then corrected by so much, or
// by 0. A correction is a measure of the error in space. It sets off stiff transients
// of its own size, which the method damps as it should, but the estimate counts as error.
func (e *estimator) noteStep(correction, size float64) {
	e.ripple = max(rippleDecay*e.ripple, min(rippleShare*correction, greatestRipple*size))
}

// ratioToMeet returns the stepRatio at which an estimate would equal the goal.
func (e *estimator) ratioToMeet(goal, estimate float64) float64 {
	return math.Pow(goal/estimate, 1/float64(e.stepper.scheme.estimate))
}

// againstAccuracy asks that the estimate stay below accuracy·variation.
func (e *estimator) againstAccuracy(c int, dt float64) stepError {
	floor := e.noise.of(c, e.scales, min(e.accuracy, negligible), dt)
	goal := max(e.accuracy*e.scales[c].variation, floor)
	return stepError{
		stepRatio: e.ratioToMeet(goal, e.estimates[c]),
		goalZ:     e.ratioToMeet(e.accuracy, e.estimateConstant),
		excess:    max(0, e.estimates[c]-goal),
		allowed:   goal,
	}
}

// againstSpaceError is the default rule, which compares two errors of phase.
//
// For z radians a step, a method of order q is wrong by K z^q of the change in
// the step; z is measured as that at which the estimate would be what it is.
// That error is to be timeShare of the error in space, or else below the noise.
func (e *estimator) againstSpaceError(c int, dt, estimate, spaceError float64) stepError {
	order, power := float64(e.stepper.scheme.order), float64(e.stepper.scheme.estimate)
	floor := e.noise.of(c, e.scales, negligible, dt)
	noiseRatio := e.ratioToMeet(floor, estimate)
	change := e.changes[c]
	z := math.Pow(estimate/change/e.estimateConstant, 1/(power-1))
	goalZ := math.Pow(timeShare*spaceError/e.errorConstant, 1/order)
	// A method of low order takes so many steps that errors below the noise add up.
	addsUp := order < highOrder && e.scales[c].variation > clearOfNoise*floor
	return stepError{
		stepRatio: max(goalZ/z, noiseRatio),
		goalZ:     goalZ,
		unmet:     addsUp && goalZ/z < tolerableRatio,
		excess:    min(estimate, e.errorConstant*math.Pow(z, order)*change),
		allowed:   spaceError * change,
	}
}
