package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

const (
	// timeShare is the error in time that a default run aims at, as a share of the error in space.
	timeShare = 0.1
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
	// errors has one for each component, and holds until the next assessment.
	errors []stepError
	// decay is the factor by which the field has shrunk, or 1.
	decay float64
}

// A stepError describes one component after a step. Its errors are norms, in the units of the solution.
type stepError struct {
	stepRatio float64
	// unmet tells that only the noise excuses the step, and that it is to be charged all the same.
	unmet bool
	// excess is the error in time to be charged to the step, if it is kept although it was too long.
	excess float64
	// allowed is the step's error in space, or what the Accuracy allows it.
	allowed   float64
	variation float64
}

// newEstimator returns the estimator of a run whose stepper is at the initial state.
func newEstimator(s *stepper, d domain, growth *growthBound, accuracy float64) (e *estimator, err error) {
	n := d.components
	e = &estimator{stepper: s, accuracy: accuracy, gauge: newGauge(s, d), errors: make([]stepError, n)}
	e.before, e.after, e.scales = make([]scale, n), make([]scale, n), make([]scale, n)
	e.estimates, e.changes = make([]float64, n), make([]float64, n)
	e.errorConstant, e.estimateConstant = s.scheme.errorConstants()
	e.noise = newNoiseFloor(s, e.gauge, growth)
	e.roughness, err = newRoughness(d)
	return e, err
}

// beginStep measures the current state, and returns the scales of its components.
func (e *estimator) beginStep() []scale {
	e.gauge.measure(e.before, e.stepper, e.stepper.now())
	return e.before
}

// assess judges the stepper's last attempt, a step of dt. An error that is lost in the rounding of the
// whole field may be noise in the data, and so does not ask for a step below leastForNoise.
func (e *estimator) assess(dt, leastForNoise float64) assessment {
	s := e.stepper
	for c := range e.errors {
		e.estimates[c], e.changes[c] = s.embeddedError(c, dt), s.change(c)
		if !float.Finite(e.estimates[c] + e.changes[c]) {
			return assessment{stepRatio: math.NaN()}
		}
	}
	e.gauge.measure(e.after, s, s.result)
	for c, before := range e.before {
		e.scales[c].size = max(before.size, e.after[c].size)
		e.scales[c].variation = max(before.variation, e.after[c].variation)
	}

	a := assessment{stepRatio: math.Inf(1), errors: e.errors, decay: 1}
	if before, after := totalSize(e.before), totalSize(e.after); after < before {
		a.decay = after / before
	}
	wholeRounding := e.noise.rounding(totalSize(e.scales), dt)
	for c := range e.errors {
		judged := e.judge(c, dt)
		if e.estimates[c] < wholeRounding {
			judged.stepRatio = max(judged.stepRatio, leastForNoise/dt)
		}
		judged.variation = e.scales[c].variation
		e.errors[c] = judged
		a.stepRatio = min(a.stepRatio, judged.stepRatio)
	}
	return a
}

func (e *estimator) judge(c int, dt float64) stepError {
	switch {
	case e.estimates[c] == 0:
		return stepError{stepRatio: math.Inf(1)}
	case e.accuracy > 0:
		return e.againstAccuracy(c, dt)
	}
	return e.againstSpaceError(c, dt)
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
		excess:    max(0, e.estimates[c]-goal),
		allowed:   goal,
	}
}

// againstSpaceError is the default rule, which compares two errors of phase.
//
// For z radians a step, a method of order q is wrong by K z^q of the change in
// the step; z is measured as that at which the estimate would be what it is.
// That error is to be timeShare of the error in space, or else below the noise.
func (e *estimator) againstSpaceError(c int, dt float64) stepError {
	order, power := float64(e.stepper.scheme.order), float64(e.stepper.scheme.estimate)
	estimate := max(e.estimates[c]-e.ripple, leastShare*e.estimates[c], math.SmallestNonzeroFloat64)
	floor := e.noise.of(c, e.scales, negligible, dt)
	noiseRatio := e.ratioToMeet(floor, estimate)
	change := e.changes[c]
	if change == 0 {
		return stepError{stepRatio: noiseRatio, excess: estimate}
	}
	spaceError := e.roughness.spaceError(e.stepper, c, dt, change)
	z := math.Pow(estimate/change/e.estimateConstant, 1/(power-1))
	goalZ := math.Pow(timeShare*spaceError/e.errorConstant, 1/order)
	// A method of low order takes so many steps that errors below the noise add up.
	addsUp := order < highOrder && e.scales[c].variation > clearOfNoise*floor
	return stepError{
		stepRatio: max(goalZ/z, noiseRatio),
		unmet:     addsUp && goalZ/z < tolerableRatio,
		excess:    min(estimate, e.errorConstant*math.Pow(z, order)*change),
		allowed:   spaceError * change,
	}
}
