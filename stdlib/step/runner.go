package step

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/store"
)

// A runner is one run in progress.
type runner struct {
	system     System
	options    *Options
	task       host.Task
	grid       *grid.Grid
	space      *form.Space // nil if the system has no derivatives
	components int

	stepper  *stepper
	schedule *schedule
	guard    *guard
	control  *control // nil if steps are fixed
	used     linear.Kind
	// progress is all that a checkpoint needs besides the stepper's history.
	progress checkpoint.Progress

	resumed bool
	problem checkpoint.Problem
	samples []checkpoint.Sample
	saved   time.Time
	// settled is the progress and the choice of solver as the last whole step left them.
	settled settled
}

func newRunner(system System, initial field.Source, o *Options, task host.Task) (*runner, error) {
	whole := operator.Sum(system.Rate, system.Stiff)
	if whole == nil {
		return nil, errors.New("the system has no operator")
	}
	if system.FilterEvery < 0 {
		return nil, fmt.Errorf("FilterEvery must not be negative, got %d", system.FilterEvery)
	}
	r := &runner{system: system, options: o, task: task, grid: whole.Grid(), space: (*form.Operator)(whole).Space()}
	const name = "the initial field"
	if err := field.Check(name, initial, r.grid); err != nil {
		return nil, err
	}
	r.components = initial.Signature().Components
	s := &schemes[o.Method]
	const solverVectors = 12 // the line factors, and the basis of an ordinary solve
	values := r.components*(s.vectors()+solverVectors) + canon.Storage((*form.Operator)(whole))
	if err := memory.Check(fmt.Sprintf("a run on a %v", r.grid), 8*float64(values)*float64(r.grid.Len())); err != nil {
		return nil, err
	}

	var matrices [2]*canon.Matrix
	for i, t := range []*tableau{s.implicit, s.explicit} {
		if a := s.share(system, t); a != nil {
			var err error
			if matrices[i], err = canon.New((*form.Operator)(a), r.components, o.Start); err != nil {
				return nil, err
			}
		}
	}
	b, err := sample(name, r.grid, initial, o.Start)
	if err != nil {
		return nil, err
	}
	adapts := o.fixedStep() == 0
	allSlopes := adapts || slices.ContainsFunc(o.Observers, func(w Observer) bool { return w.eachStep != nil })
	r.stepper = newStepper(s, matrices[0], matrices[1], snapshot{o.Start, b.Local()}, allSlopes)
	if matrices[0] != nil {
		if r.stepper.solver, err = linear.New(matrices[0], o.solverSettings(), r.interrupted); err != nil {
			return nil, err
		}
	}
	r.guard, r.progress.Dt = newGuard(r), o.fixedStep()
	if adapts {
		r.control = newControl(r)
	}
	return r, nil
}

// sample is field.Sample with errors that name the source.
func sample(name string, g *grid.Grid, source field.Source, t float64) (*field.Field, error) {
	if b, ok := source.(*field.Field); ok && b.Grid().Equal(g) && !math.IsNaN(0*vector.Norm(b.Local())) {
		return b.Clone(), nil
	}
	b := field.New(g, source.Signature().Components)
	dst := make([][]float64, b.Components())
	for c := range dst {
		n := slab.Of(g).Len()
		dst[c] = b.Local()[c*n : (c+1)*n]
	}
	return b, field.Eval(name, source, dst, field.LocalPoints(g), t)
}

// field returns a copy of a state, or an error if that is not finite.
func (r *runner) field(at snapshot) (*field.Field, error) {
	if err := r.checkFinite(at); err != nil {
		return nil, err
	}
	b := field.New(r.grid, r.components)
	copy(b.Local(), at.values)
	return b, nil
}

func (r *runner) checkFinite(at snapshot) error {
	if norm := r.stepper.work.Norm(at.values); norm-norm != 0 {
		return fmt.Errorf("the solution has overflowed by t = %.6g: the field grows without bound, or the step is too long for %v", at.time, r.options.Method)
	}
	return nil
}

func (r *runner) interrupted() bool { return ranks.Any(r.task.Interrupted()) }

func (r *runner) order() int {
	if r.space == nil {
		return 0
	}
	return r.space.Order
}

func (r *runner) settings(steps int) store.Settings {
	s := store.Settings{Order: r.order(), Method: r.options.Method.String(), Dt: r.progress.Dt, Steps: steps}
	if r.stepper.solver != nil {
		s.Solver, s.Tolerance = solve.Solver(r.used).String(), cmp.Or(r.options.Tolerance, linear.DefaultTolerance)
	}
	return s
}

// run steps to the end, and returns the final state and the number of steps.
func (r *runner) run() (final snapshot, steps int, err error) {
	if err := cmp.Or(r.settle(), r.begin()); err != nil {
		return final, 0, err
	}
	o := r.options
	for now := r.stepper.now(); now.time < o.Until-o.slack(); now = r.stepper.now() {
		if r.interrupted() {
			return final, 0, host.ErrInterrupted
		}
		r.task.Progress((now.time - o.Start) / o.span())
		if r.control != nil {
			err = r.adaptiveStep()
		} else if end := o.Start + float64(r.progress.Steps+1)*r.progress.Dt; end > o.Until+o.slack() {
			return r.lastStep()
		} else {
			err = r.fixedStep(end)
		}
		if err == nil && o.Checkpoint != "" && ranks.Any(time.Since(r.saved) >= cmp.Or(o.CheckpointEvery, time.Minute)) {
			err = r.save()
		}
		if err != nil {
			return final, 0, err
		}
	}
	if r.control != nil {
		r.control.finish()
	}
	return snapshot{o.Until, r.stepper.now().values}, r.progress.Steps, r.save()
}

func (r *runner) begin() error {
	for _, w := range r.options.Observers {
		if w.begin != nil {
			if err := w.begin(r); err != nil {
				return err
			}
		}
	}
	if r.resumed {
		r.schedule = newSchedule(r.options, r.stepper.now().time)
		return nil
	}
	r.schedule = newSchedule(r.options, math.Inf(-1))
	return r.observe(r.stepper.now(), 0, true)
}

// attempt takes a step without keeping it.
func (r *runner) attempt(dt, end float64, repeats bool) error {
	err := r.stepper.attempt(dt, end, repeats)
	if r.stepper.solver != nil {
		r.used = r.stepper.solver.Choice.Kind
	}
	if err != nil {
		return fmt.Errorf("in the step to t = %.6g: %w", end, err)
	}
	r.guard.checkTheorem(dt)
	return nil
}

// aside steps to time end, in a way that leaves no trace on the steps to come.
func (r *runner) aside(end float64) error {
	dt := end - r.stepper.now().time
	if err := r.guard.checkStability(dt); err != nil {
		return err
	}
	if s := r.stepper.solver; s != nil {
		defer func(choice linear.Choice) { s.Choice = choice }(s.Choice)
	}
	return r.attempt(dt, end, false)
}

// observeBefore calls the observers that are due before time end.
func (r *runner) observeBefore(end float64) error {
	for stop := r.schedule.stop(); stop < end-r.options.slack(); stop = r.schedule.stop() {
		if r.interrupted() {
			return host.ErrInterrupted
		}
		if err := r.aside(stop); err != nil {
			return err
		}
		if err := r.observe(r.stepper.result, r.progress.Steps, false); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) fixedStep(end float64) error {
	dt := r.progress.Dt
	if err := r.guard.checkStability(dt); err != nil {
		return err
	}
	if err := r.observeBefore(end); err != nil {
		return err
	}
	if err := r.attempt(dt, end, true); err != nil {
		return err
	}
	return r.keep(dt)
}

// lastStep ends a run that Dt does not divide. The checkpoint is that of the
// last whole step, from which a longer run can go on.
func (r *runner) lastStep() (final snapshot, steps int, err error) {
	until := r.options.Until
	if err = r.save(); err == nil {
		err = r.observeBefore(until)
	}
	if err == nil {
		err = r.aside(until)
	}
	if err == nil {
		err = r.complete(until - r.stepper.now().time)
	}
	return r.stepper.result, r.progress.Steps + 1, err
}

// keep makes the last attempt the next step.
func (r *runner) keep(dt float64) error {
	if err := r.complete(dt); err != nil {
		return err
	}
	r.stepper.accept()
	r.progress.Steps++
	if err := r.settle(); err != nil || r.progress.Steps%64 != 0 {
		return err
	}
	return r.checkFinite(r.stepper.now())
}

// complete filters the last attempt, and shows it to the observers.
func (r *runner) complete(dt float64) error {
	for _, w := range r.options.Observers {
		if w.eachStep != nil {
			if err := w.eachStep(r, dt); err != nil {
				return err
			}
		}
	}
	steps := r.progress.Steps + 1
	if r.system.Filter != nil && steps%max(1, r.system.FilterEvery) == 0 {
		b, err := r.field(r.stepper.result)
		if err == nil {
			b, err = r.system.Filter(b)
		}
		if err != nil {
			return err
		}
		if b == nil || !b.Grid().Equal(r.grid) || b.Components() != r.components {
			return errors.New("the Filter must return a field like the one that it is given")
		}
		copy(r.stepper.result.values, b.Local())
	}
	return r.observe(r.stepper.result, steps, true)
}
