package step

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// This file holds the runner's part in giving a run its method, and in changing that for Auto.

// Auto looks for a cheaper method after so many fixed steps, if the matrix changes, and after so many implicit steps
// that adapt. A look may sample the coefficients once more. With explicit steps it looks whenever one is assessed.
const fixedReviewInterval, implicitReviewInterval = 32, 3

// use gives the stepper a method with these parts, and its linear solver.
func (r *runner) use(method Method, implicit, explicit *part) (err error) {
	o, s := r.options, r.stepper
	r.method = method
	if s.solver != nil {
		r.earlierIterations += s.solver.Iterations
	}
	for _, p := range s.parts {
		p.slopes = nil
	}
	s.use(&schemes[method], implicit, explicit, o.adaptive() || o.readsStages())
	if err := s.followState(); err != nil || implicit == nil {
		return err
	}
	m, settings := implicit.matrix, o.solverSettings()
	if m.Nonlinear() {
		s.iteration, err = newStageIteration(m, o.tolerance())
		if err != nil {
			return err
		}
		m, settings.Tolerance = s.iteration.m, innerTolerance
	}
	s.solver, err = linear.New(m, settings, r.task.Interrupted)
	return err
}

// followChoice brings all parts of the run to the method that is to take the next step.
func (r *runner) followChoice() error {
	c := r.chooser
	if c == nil || c.next == c.current {
		return nil
	}
	c.current = c.next
	if err := r.use(c.current.method, c.current.implicit, c.current.explicit); err != nil {
		return err
	}
	r.growth.follow(r.stepper.parts, c.whole)
	if r.options.adaptive() {
		r.estimator.followMethod()
		r.controller.limits.stability = c.current.stability
	}
	if r.schedule == nil { // The observers have yet to begin.
		return nil
	}
	for _, w := range r.options.Observers {
		if readsStages(w) {
			if err := w.begin(r.view()); err != nil {
				return err
			}
		}
	}
	return nil
}

// chooseFirstMethod chooses for the initial state, so that the observers of that are told the method.
func (r *runner) chooseFirstMethod() (err error) {
	if r.chooser == nil {
		return nil
	}
	if r.options.adaptive() {
		err = r.chooser.begin(r.stepper.now(), r.controller.limits.reference())
	} else {
		err = r.chooser.forFixedStep(r.stepper.now(), r.count.dt)
	}
	if err != nil {
		return err
	}
	return r.followChoice()
}

// reconsiderMethod follows the last attempt, a step of dt that is to be kept, and whose assessment stands for so many.
func (r *runner) reconsiderMethod(dt float64, quality assessment, steps int) error {
	if r.chooser == nil {
		return nil
	}
	if r.stepper.implicit != nil {
		if (r.count.steps+1)%implicitReviewInterval != 0 {
			return nil
		}
		steps = implicitReviewInterval
	}
	at := r.stepper.result
	p := prospect{measured: growSafety * dt * quality.stepRatio, hoped: growSafety * dt * quality.hopedRatio}
	p.longest = min(r.controller.limits.forAnyMethod(at.time), r.options.span(), r.schedule.interval(at.time))
	if r.controller.solvable > 0 {
		p.longest = min(p.longest, r.controller.solvable)
	}
	p.measured = max(p.measured, r.controller.limits.shortest(at.time))
	first, err := r.chooser.reconsider(at, steps, p)
	if first > 0 {
		r.controller.proposed, r.controller.coast = first, coast{}
	}
	return err
}

// reviewFixedMethod chooses the method of a fixed step anew, if that is due.
func (r *runner) reviewFixedMethod() error {
	c := r.chooser
	if c == nil || c.whole.Steady() || r.count.steps == 0 || r.count.steps%fixedReviewInterval != 0 {
		return nil
	}
	if err := c.forFixedStep(r.stepper.now(), r.count.dt); err != nil {
		return err
	}
	return r.followChoice()
}

// attemptStably attempts a fixed step. If Auto's method was unstable at any of its stages, it does so again with DIRK4.
func (r *runner) attemptStably(dt, end float64, repeats bool) error {
	c, s := r.chooser, r.stepper
	s.watchesBound = c != nil && s.explicit != nil && !s.explicit.matrix.Steady()
	err := s.attempt(dt, end, repeats)
	if s.watchesBound && !c.current.isStable(dt, s.greatestBound) {
		c.next = &c.implicit
		if err := r.followChoice(); err != nil {
			return err
		}
		err = s.attempt(dt, end, repeats)
	}
	if err != nil {
		return err
	}
	return r.growth.update(r.count.steps, dt, s.result)
}

// readsStages reports whether some observer needs the slopes of all stages.
func (o *Options) readsStages() bool { return slices.ContainsFunc(o.Observers, readsStages) }
