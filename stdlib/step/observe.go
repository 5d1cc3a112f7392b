package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
)

func (r *runner) view() runView {
	return runView{domain: r.domain, stepper: r.stepper, system: r.system, task: r.task}
}

// beginObservers prepares the observers. Unless the run has resumed, it shows them the initial state.
func (r *runner) beginObservers() error {
	for _, w := range r.options.Observers {
		if w.begin == nil {
			continue
		}
		if err := w.begin(r.view()); err != nil {
			return err
		}
	}
	if r.resumed {
		r.schedule = newSchedule(r.options, r.stepper.now().time)
		return nil
	}
	r.schedule = newSchedule(r.options, math.Inf(-1))
	return r.observe(r.stepper.now(), 0, true)
}

// observeStages calls the observers that read the stages of the last attempt, a step of dt.
func (r *runner) observeStages(dt float64) error {
	for _, w := range r.options.Observers {
		if !readsStages(w) {
			continue
		}
		if err := w.eachStep(r.view(), dt); err != nil {
			return err
		}
	}
	return nil
}

// observeBefore calls the observers that are due before time end, each after a partial step.
func (r *runner) observeBefore(end float64) error {
	for r.schedule.stop() < end-r.options.slack() {
		if r.task.Interrupted() {
			return host.ErrInterrupted
		}
		choice, solver := r.choiceState(), r.solverState()
		if err := r.partialStep(r.schedule.stop()); err != nil {
			return err
		}
		if err := r.observe(r.stepper.result, r.count.steps, false); err != nil {
			return err
		}
		if r.chooser == nil {
			continue
		}
		// The partial step may have needed another method, and must leave no trace.
		if err := r.restoreChoice(choice); err != nil {
			return err
		}
		r.restoreSolver(solver)
	}
	return nil
}

// observe calls the observers that are due at a state, and, if that ends a
// step, those that follow every step.
func (r *runner) observe(at snapshot, steps int, endsStep bool) error {
	for i, w := range r.schedule.observers {
		t, due := r.schedule.take(i, at.time, endsStep)
		if !due {
			continue
		}
		b, err := r.copyOf(at)
		if err != nil {
			return err
		}
		if err := w.Do(State{B: b, Time: t, Steps: steps, settings: r.settings(steps)}); err != nil {
			return err
		}
	}
	return nil
}
