package step

import "math"

const (
	// timeShare is the error in time that a default run aims at, as a share of the error in space.
	timeShare = 0.1
	// negligible is an error, relative to the solution, that the linear solves leave anyway.
	negligible = 2e-10
	// Up to rippleShare of a filter's correction, and greatestRipple of the solution, is taken
	// off the next estimate, and rippleDecay as much off each later one. It leaves at least leastShare.
	rippleShare, greatestRipple, rippleDecay, leastShare = 0.2, 1e-4, 0.5, 1e-6
)

// An estimator judges the error of a step from the embedded estimate.
type estimator struct {
	// accuracy is that of the options. If it is 0 the default rule holds.
	accuracy float64
	// For z = λΔt, the error of a step and its estimate lead with these multiples of a power of z.
	errorConstant, estimateConstant float64
	roughness                       *roughness
	// ripple is how much of the estimate the last correction by a filter may explain.
	ripple float64
}

// An assessment says how good a step was. Its errors are norms, in the units of the solution.
type assessment struct {
	// stepRatio is the step that would just meet the goal, over the step that was taken.
	stepRatio float64
	// excess is the error in time to be charged to the step, if it is kept although it was too long.
	excess float64
	// spaceError is the step's error in space, if the default rule judged it.
	spaceError float64
}

func newEstimator(method *scheme, d domain, accuracy float64) (e *estimator, err error) {
	e = &estimator{accuracy: accuracy}
	e.errorConstant, e.estimateConstant = method.errorConstants()
	e.roughness, err = newRoughness(d)
	return e, err
}

// assess judges the stepper's last attempt, a step of dt.
func (e *estimator) assess(s *stepper, dt float64) assessment {
	estimate := s.embeddedError(dt)
	size := max(s.norm(s.result), s.norm(s.now()))
	switch {
	case estimate == 0 || size == 0:
		return assessment{stepRatio: math.Inf(1)}
	case e.accuracy > 0:
		return e.againstAccuracy(s.scheme, estimate, size)
	}
	return e.againstSpaceError(s, max(estimate-e.ripple, leastShare*estimate), size)
}

// noteStep follows a step that was kept, and that a filter then corrected by so much, or
// by 0. A correction is a measure of the error in space. It sets off stiff transients
// of its own size, which the method damps as it should, but the estimate counts as error.
func (e *estimator) noteStep(correction, size float64) {
	e.ripple = max(rippleDecay*e.ripple, min(rippleShare*correction, greatestRipple*size))
}

// againstAccuracy asks that the estimate stay below accuracy·size.
func (e *estimator) againstAccuracy(method *scheme, estimate, size float64) assessment {
	return assessment{
		stepRatio: math.Pow(e.accuracy*size/estimate, 1/float64(method.estimate)),
		excess:    max(0, estimate-e.accuracy*size),
	}
}

// againstSpaceError is the default rule, which compares two errors of phase.
//
// For z radians a step, a method of order q is wrong by K z^q of the change in
// the step; z is measured as that at which the estimate would be what it is.
// That error is to be timeShare of the error in space, or else negligible.
func (e *estimator) againstSpaceError(s *stepper, estimate, size float64) assessment {
	order, power := float64(s.scheme.order), float64(s.scheme.estimate)
	change := s.change()
	spaceError := e.roughness.spaceError(s.result.values(), s.scratch)

	z := math.Pow(estimate/(e.estimateConstant*change), 1/(power-1))
	goalZ := math.Pow(timeShare*spaceError/e.errorConstant, 1/order)
	negligibleRatio := math.Pow(negligible*size/estimate, 1/power)
	return assessment{
		stepRatio:  max(goalZ/z, negligibleRatio),
		excess:     min(estimate, e.errorConstant*math.Pow(z, order)*change),
		spaceError: spaceError * change,
	}
}
