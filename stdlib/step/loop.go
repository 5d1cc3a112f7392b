package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/host"
)

// overflowInterval is the number of steps between checks that the solution is finite.
const overflowInterval = 64

// integrate steps to the end of the run, and returns the final state.
func (r *runner) integrate() (snapshot, error) {
	if err := r.commit(); err != nil {
		return snapshot{}, err
	}
	if err := r.beginObservers(); err != nil {
		return snapshot{}, err
	}
	o := r.options
	if o.adaptive() && !r.isOver() {
		if err := r.lookAhead(); err != nil {
			return snapshot{}, err
		}
	}
	for !r.isOver() {
		if r.task.Interrupted() {
			return snapshot{}, host.ErrInterrupted
		}
		r.task.Progress((r.stepper.now().time - o.Start) / o.span())
		if !o.adaptive() && r.nextFixedTime() > o.Until+o.slack() {
			return r.shortLastStep()
		}
		if err := r.advance(); err != nil {
			return snapshot{}, err
		}
		r.watch()
	}
	if o.adaptive() {
		r.controller.ledger.warnIfInaccurate(r.task, o, r.stepper.scheme)
	}
	final := r.stepper.now()
	if o.atEnd(final.time) {
		final.time = o.Until
	}
	return final, r.save()
}

// isOver reports whether the current state is the run's last.
func (r *runner) isOver() bool { return r.stopped || r.options.atEnd(r.stepper.now().time) }

// advance takes one whole step, and saves it if that is due.
func (r *runner) advance() (err error) {
	if r.options.adaptive() {
		err = r.adaptiveStep()
	} else {
		err = r.fixedStep()
	}
	if err == nil && r.checkpointer != nil && r.checkpointer.due() {
		return r.save()
	}
	return err
}

// watch shows the current state to the watcher, if that is due. The end of the run has a call of its own.
func (r *runner) watch() {
	if r.looks.due(r.count.steps) && !r.isOver() {
		r.watcher.show(r.task, r.stepper.now(), r.count.steps, false)
	}
}

// nextFixedTime returns the end of the next fixed step. It is a product, since a sum of steps would drift.
func (r *runner) nextFixedTime() float64 {
	return r.options.Start + float64(r.count.steps+1)*r.count.dt
}

func (r *runner) fixedStep() error {
	dt, end := r.count.dt, r.nextFixedTime()
	if err := r.reviewFixedMethod(); err != nil {
		return err
	}
	if err := r.checkStability(dt); err != nil {
		return err
	}
	if err := r.observeBefore(end); err != nil {
		return err
	}
	if err := r.attemptStably(dt, end, true); err != nil {
		return err
	}
	return r.accept(dt)
}

// shortLastStep ends a run that Dt does not divide, and returns the final state.
// The checkpoint is that of the last whole step, from which a longer run can go on.
func (r *runner) shortLastStep() (snapshot, error) {
	until := r.options.Until
	if err := r.save(); err != nil {
		return snapshot{}, err
	}
	if err := r.observeBefore(until); err != nil {
		return snapshot{}, err
	}
	if err := r.partialStep(until); err != nil {
		return snapshot{}, err
	}
	if err := r.complete(until - r.stepper.now().time); err != nil {
		return snapshot{}, err
	}
	r.count.steps++
	return r.stepper.result, nil
}

// partialStep attempts a step to time end, short of the next fixed one. It
// leaves the choice of solver as it was, so that the steps to come are the same.
func (r *runner) partialStep(end float64) error {
	dt := end - r.stepper.now().time
	if err := r.checkStability(dt); err != nil {
		return err
	}
	solver := r.stepper.solver
	if solver != nil {
		choice := solver.Choice
		defer func() { solver.Choice = choice }()
	}
	return r.attemptStably(dt, end, false)
}

// checkStability returns an error if a fixed step of dt would be unstable.
func (r *runner) checkStability(dt float64) error {
	if r.stability == nil {
		return nil
	}
	if r.stepper.nonlinear() {
		if err := r.stepper.followState(); err != nil {
			return err
		}
	}
	return r.stability.check(r.task, r.stepper.now().time, dt)
}

// attempt takes a step without keeping it. Repeats tells whether more steps of this size will follow.
func (r *runner) attempt(dt, end float64, repeats bool) error {
	if err := r.stepper.attempt(dt, end, repeats); err != nil {
		return err
	}
	return r.growth.update(r.count.steps, dt, r.stepper.result)
}

// accept makes the last attempt the next whole step.
func (r *runner) accept(dt float64) error {
	if err := r.complete(dt); err != nil {
		return err
	}
	r.stepper.accept()
	r.count.steps++
	if err := r.commit(); err != nil {
		return err
	}
	if r.count.steps%overflowInterval == 0 {
		return r.stepper.checkFinite(r.stepper.now())
	}
	return nil
}

// complete filters the last attempt, which is to be kept, and shows it to the observers.
func (r *runner) complete(dt float64) (err error) {
	if err := r.growth.warnIfUncovered(r.task, r.options, dt, r.stepper.result); err != nil {
		return err
	}
	if err := r.observeStages(dt); err != nil {
		return err
	}
	steps := r.count.steps + 1
	interval, change := r.system.filterInterval(), 0.0
	if interval > 0 && steps%interval == 0 {
		change, err = r.filter(r.stepper.result)
		if err != nil {
			return err
		}
	}
	if r.system.FilterCorrects && r.options.defaultSteps() {
		r.estimator.noteStep(change, r.stepper.norm(r.stepper.result))
	}
	r.followSteadiness(dt)
	r.stopped, err = r.shouldStop(r.stepper.result, steps)
	if err != nil {
		return err
	}
	if r.stopped {
		r.schedule.endAt(r.stepper.result.time)
	}
	last := r.stopped || r.options.atEnd(r.stepper.result.time)
	if last || r.looks.due(steps) {
		r.resolution.follow(r.task, dt, last)
	}
	return r.observe(r.stepper.result, steps, true)
}

// filter replaces the values of a state by what the system's Filter makes of them,
// and returns the norm of the change.
func (r *runner) filter(at snapshot) (change float64, err error) {
	b, err := r.copyOf(at)
	if err != nil {
		return 0, err
	}
	filtered, err := r.system.Filter(b)
	if err != nil {
		return 0, err
	}
	if !r.domain.holds(filtered) {
		return 0, errors.New("the Filter must return a field like the one that it is given")
	}
	change = r.stepper.distance(filtered.Local(), at.values())
	copy(at.values(), filtered.Local())
	return change, nil
}
