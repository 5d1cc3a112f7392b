package step

import (
	"errors"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// This file holds the runner's part in steps that adapt.

// lookAhead surveys the data that depends on time, before steps that adapt pass over it.
func (r *runner) lookAhead() error {
	limits := r.controller.limits
	if err := limits.lookAhead(r.domain, r.task); err != nil {
		return err
	}
	r.estimator.noise.notePeaks(limits.survey.Peaks)
	return nil
}

// adaptiveStep takes one step, as often as it takes to get it right.
func (r *runner) adaptiveStep() error {
	if err := r.followChoice(); err != nil {
		return err
	}
	coast, start := &r.controller.coast, r.stepper.now().time
	for {
		step, err := r.controller.propose(start, r.schedule.stop(), r.count.dt)
		if err != nil {
			return err
		}
		coasting := r.mayCoast() && coast.covers(step, r.controller.limits.dataTime(start))
		standsFor := coast.Taken + 1
		quality, keep, err := r.try(step, coasting)
		switch {
		case err != nil:
			return err
		case keep && coasting:
			coast.Taken++
			r.count.dt = step.dt
			return r.accept(step.dt)
		case keep:
			if r.mayCoast() {
				coast.begin(start, step, quality, r.controller.limits)
			}
			if err := r.reconsiderMethod(step.dt, quality, standsFor); err != nil {
				return err
			}
			r.count.dt = step.dt
			return r.accept(step.dt)
		}
		r.count.rejected++
		if r.task.Interrupted() {
			return host.ErrInterrupted
		}
	}
}

// mayCoast reports whether steps may go without an assessment. A filter may change the field at any step,
// and a MaxDt tells of events that the survey cannot find.
func (r *runner) mayCoast() bool {
	return r.stepper.scheme.implicit == nil && r.system.Filter == nil && r.options.MaxDt == 0
}

// try attempts an adaptive step, and reports whether to keep it. Unless it is coasting, it assesses it.
func (r *runner) try(step trial, coasting bool) (quality assessment, keep bool, err error) {
	s, limits := r.stepper, r.controller.limits
	s.withSlopes = !coasting || r.options.readsStages()
	if !coasting {
		s.forIncrement = hasWeakPart(r.estimator.beginStep())
	}
	err = r.attempt(step.dt, step.end, true)
	if err != nil {
		curable := errors.As(err, new(solveError)) || errors.Is(err, canon.ErrLaw)
		if curable && r.controller.retry(step) {
			return quality, false, nil
		}
		return quality, false, err
	}
	if coasting {
		return quality, true, nil
	}
	quality, err = r.estimator.assess(step.dt, limits.leastForNoise(), limits.dataTime(s.now().time))
	if err != nil {
		return quality, false, err
	}
	if math.IsNaN(quality.stepRatio) {
		return quality, false, s.overflowError(step.end)
	}
	return quality, r.controller.review(step, quality), nil
}
