package step

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/store"
)

// A runner is one run in progress. It owns the parts and calls them in turn; none of them knows of it.
type runner struct {
	system  System
	options *Options
	task    *task.Task
	domain  domain

	stepper      *stepper
	chooser      *chooser // nil unless the method is Auto
	growth       *growthBound
	stability    *stabilityLimit // nil without an explicit part, and for Auto
	estimator    *estimator      // nil if steps are fixed
	controller   *controller     // nil if steps are fixed
	checkpointer *checkpointer   // nil without a checkpoint
	schedule     *schedule
	watcher      *watcher
	resolution   *resolutionCheck
	looks        lookSchedule
	steadiness   steadiness

	// method is that of the stepper. Those before it have taken earlierIterations.
	method            Method
	earlierIterations int
	// count is up to date, and committed is as the last whole step left it.
	count, committed stepCount
	// stopped tells that the option Steady or Stop is met.
	resumed, stopped bool
}

// A stepCount counts the steps that were kept and rejected.
type stepCount struct {
	steps, rejected int
	dt              float64 // the size of a step; if steps adapt, of the last
}

func newRunner(system System, initial field.Source, o *Options, t *task.Task) (*runner, error) {
	whole := operator.Sum(system.Rate, system.Stiff)
	if whole == nil {
		return nil, errors.New("the system has no operator")
	}
	if system.FilterEvery < 0 {
		return nil, fmt.Errorf("FilterEvery must not be negative, got %d", system.FilterEvery)
	}
	d, err := newDomain(whole, initial, t)
	if err != nil {
		return nil, err
	}
	if err := d.checkMemory(whole, o.Method.fields()); err != nil {
		return nil, err
	}
	r := &runner{system: system, options: o, task: t, domain: d, count: stepCount{dt: o.fixedStep()}}
	if err := r.prepareStepper(whole, initial); err != nil {
		return nil, err
	}
	s := r.stepper
	r.growth, err = newGrowthBound(s.parts, d, whole, s.now(), t)
	if err != nil {
		return nil, err
	}
	if s.explicit != nil && r.chooser == nil {
		r.stability = newStabilityLimit(s.scheme, s.implicit, s.explicit, d, o.span())
	}
	if o.adaptive() {
		if err := r.prepareControl(); err != nil {
			return nil, err
		}
	}
	if o.Checkpoint != "" {
		r.checkpointer = newCheckpointer(o, d, s, system.filterInterval())
	}
	return r, nil
}

// prepareStepper makes the stepper, at the initial state, and its linear solver. Auto begins as RK4.
func (r *runner) prepareStepper(whole *operator.Operator, initial field.Source) (err error) {
	o, method := r.options, r.options.Method
	var implicit, explicit *part
	if method == Auto {
		r.chooser, err = newChooser(r.system, r.domain, o)
		if err == nil {
			method, explicit = RK4, r.chooser.explicit.explicit
		}
	} else {
		implicit, explicit, err = newParts(&schemes[method], r.system, r.domain, o.Start)
	}
	if err != nil {
		return err
	}
	depth := historyDepth(&schemes[method], implicit, r.count.dt)
	if depth > pastStates && r.domain.checkMemory(whole, method.fields()+depth-pastStates) != nil {
		depth = pastStates // More only save iterations.
	}
	b, err := r.domain.sampleInitial(initial, o.Start)
	if err != nil {
		return err
	}
	r.stepper = newStepper(r.domain, snapshot{time: o.Start, field: b}, depth)
	r.stepper.mayRest, r.stepper.withSlopes = o.adaptive(), o.readsStages()
	return r.use(method, implicit, explicit)
}

// prepareControl makes the parts with which steps adapt.
func (r *runner) prepareControl() (err error) {
	lasting := &survival{stepper: r.stepper, stiff: r.system.Stiff, domain: r.domain, interrupted: r.task.Interrupted}
	r.estimator, err = newEstimator(r.stepper, r.domain, r.growth, lasting, r.options)
	limits := &stepLimits{options: r.options, stepper: r.stepper, growth: r.growth, stability: r.stability}
	if r.chooser != nil {
		limits.stability = r.chooser.current.stability
	}
	r.controller = newController(r.options, limits)
	return err
}

// run does the whole run, and returns what [Solve] does.
func (r *runner) run() (*Run, error) {
	if r.checkpointer != nil {
		unlock, err := r.checkpointer.lock()
		if err != nil {
			return nil, err
		}
		defer unlock()
		defer r.saveIfInterrupted()
	}
	if err := r.start(); err != nil {
		return nil, err
	}
	r.committed = r.count
	defer r.keepIfInterrupted()
	r.resolution = newResolutionCheck(r.stepper, r.domain)
	run, err := r.finish(r.integrate())
	return run, r.resolution.explain(err, r.method)
}

// finish returns the result of a run whose steps have ended at a state, or with an error.
func (r *runner) finish(final snapshot, err error) (*Run, error) {
	if errors.Is(err, host.ErrInterrupted) {
		return r.interruptedResult()
	}
	if err != nil {
		return nil, err
	}
	r.watcher.show(r.task, final, r.count.steps, true)
	r.warnIfUnsteady(final)
	return r.result(final)
}

// start shows the initial state to the system's Watch, and then replaces it by
// that of the checkpoint, if there is one.
func (r *runner) start() (err error) {
	var saved *checkpoint.File
	if r.checkpointer != nil {
		saved, err = r.checkpointer.open()
		if err != nil {
			return err
		}
	}
	if saved != nil {
		defer saved.Close() // It is only read.
		if err := r.checkpointer.checkSameProblem(saved.Header); err != nil {
			return r.checkpointer.refusal(err)
		}
	}
	r.warnOfMissingConditions()
	r.watcher = newWatcher(r.system.Watch, r.stepper)
	if saved == nil {
		return r.chooseFirstMethod()
	}
	return r.resume(saved)
}

// warnOfMissingConditions warns of each face on which a second derivative lacks its boundary condition.
func (r *runner) warnOfMissingConditions() {
	if r.system.Filter != nil && !r.system.FilterCorrects { // The filter may be what imposes it.
		return
	}
	var matrices []*canon.Matrix
	for _, p := range r.stepper.parts {
		matrices = append(matrices, p.matrix)
	}
	for _, fault := range canon.CheckConditions(matrices...) {
		r.task.Warnf("%v", fault)
	}
}

// interruptedResult saves and returns the last whole step, with the error of an interrupted run.
func (r *runner) interruptedResult() (*Run, error) {
	r.count, r.stopped = r.committed, false
	last := r.stepper.now()
	saveErr := r.save()
	run, err := r.result(last)
	if err != nil {
		return nil, err
	}
	interruption := r.task.Cause(fmt.Errorf("%w at t = %.6g", host.ErrInterrupted, last.time))
	return run, errors.Join(interruption, saveErr)
}

// result returns the run that ends at a state.
func (r *runner) result(final snapshot) (*Run, error) {
	b, err := r.copyOf(final)
	if err != nil {
		return nil, err
	}
	run := &Run{
		B:        b,
		Time:     final.time,
		Steps:    r.count.steps,
		Rejected: r.count.rejected,
		Dt:       r.count.dt,
		Method:   r.method,
		Form:     r.system.Form,
		Stopped:  r.stopped,
		settings: r.settings(r.count.steps),
	}
	if memories := r.options.memories(); memories != nil {
		run.memories = &memories
	}
	if r.stepper.solver != nil {
		run.Solver = solve.Solver(r.stepper.lastSolver)
	}
	run.Iterations = r.iterations()
	return run, nil
}

// iterations counts those of all solves so far.
func (r *runner) iterations() int {
	if r.stepper.solver == nil {
		return r.earlierIterations
	}
	return r.earlierIterations + r.stepper.solver.Iterations
}

// copyOf returns a copy of a state's field, or an error if that is not finite.
func (r *runner) copyOf(at snapshot) (*field.Field, error) {
	if err := r.stepper.checkFinite(at); err != nil {
		return nil, err
	}
	b := r.domain.newField()
	copy(b.Local(), at.values())
	return b, nil
}

// settings returns what a file records of the run, after so many steps.
func (r *runner) settings(steps int) store.Settings {
	s := store.Settings{Order: r.domain.order(), Method: r.method.String(), Dt: r.count.dt, Steps: steps}
	if r.stepper.solver != nil {
		s.Solver = solve.Solver(r.stepper.lastSolver).String()
		s.Tolerance = r.options.tolerance()
	}
	return s
}
