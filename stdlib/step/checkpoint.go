package step

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/solve"
)

// openCheckpoint claims the file, and goes on from it if it exists.
func (r *runner) openCheckpoint() (unlock func(), err error) {
	path := r.options.Checkpoint
	if unlock, err = checkpoint.Lock(path); err != nil {
		return nil, fmt.Errorf("cannot use the checkpoint %s: %w", path, err)
	}
	r.problem, r.saved = r.describe(), time.Now()
	f, err := checkpoint.Open(path)
	if f == nil && err == nil {
		return unlock, nil
	}
	if err == nil {
		err = errors.Join(r.resume(f), f.Close())
	}
	if err != nil {
		unlock()
		return nil, fmt.Errorf("cannot go on from the checkpoint %s: %w. It is left as it is; delete it or name another to start afresh", path, err)
	}
	host.Warnf("resuming from the checkpoint %s, at t = %.6g after %d steps", path, r.stepper.now().time, r.progress.Steps)
	return unlock, nil
}

func (r *runner) describe() checkpoint.Problem {
	o := r.options
	p := checkpoint.Problem{
		Shape: r.grid.Shape(), Components: r.components, Order: r.order(), Method: o.Method.String(),
		Start: o.Start, Dt: o.fixedStep(), Accuracy: o.Accuracy, Tolerance: cmp.Or(o.Tolerance, linear.DefaultTolerance),
		Initial: r.print(r.stepper.now().values),
	}
	if r.system.Filter != nil {
		p.FilterEvery = max(1, r.system.FilterEvery)
	}
	points := field.LocalPoints(r.grid)
	var places [3][]float64
	for i := range points.Len() {
		x, y, z := points.Position(i)
		places = [3][]float64{append(places[0], x), append(places[1], y), append(places[2], z)}
	}
	for k := range p.Shape {
		p.Periodic, p.Points = append(p.Periodic, r.grid.Axis(k).IsPeriodic()), append(p.Points, r.print(places[k]))
	}
	return p
}

// print returns the fingerprint of x. It overwrites the stepper's scratch vector.
func (r *runner) print(x []float64) (p checkpoint.Print) {
	s := r.stepper
	p[0] = s.work.Norm(x)
	for i := 1; i < len(p); i++ {
		slab.Of(r.grid).Noise(s.sum[:len(x)], uint64(i))
		p[i] = s.work.Dot(x, s.sum)
	}
	return p
}

// sampleAt records the equation at time t.
func (r *runner) sampleAt(t float64) (checkpoint.Sample, error) {
	s, sample := r.stepper, checkpoint.Sample{Time: t}
	out := s.result.values
	for _, p := range s.parts {
		if err := p.matrix.SetTime(t); err != nil {
			return sample, err
		}
		slab.Of(r.grid).Noise(s.sum, 0)
		p.matrix.Apply(out, s.sum)
		sample.Operator = append(sample.Operator, r.print(out))
		clear(out)
		p.matrix.AddForcing(out, 1)
		sample.Forcing = append(sample.Forcing, r.print(out))
	}
	return sample, nil
}

// settled is what a checkpoint holds of a run besides its states.
type settled struct {
	progress   checkpoint.Progress
	choice     linear.Choice
	iterations int
	// pending tells that the file holds something older.
	pending bool
}

// settle notes that the current state is one to go on from. At ever longer
// intervals it also records the equation, so that saving need not sample it.
func (r *runner) settle() error {
	r.settled = settled{progress: r.progress, pending: true}
	if s := r.stepper.solver; s != nil {
		r.settled.choice, r.settled.iterations = s.Choice, s.Iterations
	}
	if n := len(r.samples); r.options.Checkpoint == "" || n > 0 && 4*r.progress.Steps <= 5*r.samples[n-1].Steps {
		return nil
	}
	sample, err := r.sampleAt(r.stepper.now().time)
	if sample.Steps = r.progress.Steps; err == nil {
		r.samples = append(r.samples, sample)
	}
	return err
}

// save writes the last whole step, if the run has a checkpoint.
func (r *runner) save() error {
	if r.options.Checkpoint == "" {
		return nil
	}
	sample, err := r.sampleAt(r.stepper.now().time)
	if err != nil {
		return err
	}
	sample.Steps = r.settled.progress.Steps
	return r.write(sample)
}

// rescue saves the run when an interrupt ends it with a panic, as an
// interpreter does from inside a script's function. It calls none of those.
func (r *runner) rescue() {
	if r.settled.pending && ranks.Size() == 1 && r.task.Interrupted() {
		if err := r.write(); err != nil {
			host.Warnf("%v", err)
		}
	}
}

func (r *runner) write(latest ...checkpoint.Sample) error {
	s, c := r.stepper, r.settled.choice
	if err := r.checkFinite(s.now()); err != nil {
		return err
	}
	h := checkpoint.Header{Problem: r.problem, Progress: r.settled.progress, Samples: slices.Concat(r.samples, latest)}
	h.Solver = checkpoint.Solver{
		Asked: r.options.Solver.String(), Chosen: solve.Solver(c.Kind).String(),
		Gamma: c.Gamma, Regret: c.Regret, Iterations: r.settled.iterations,
	}
	var states [][]float64
	for _, past := range s.history {
		h.Times, states = append(h.Times, past.time), append(states, past.values)
	}
	err := checkpoint.Write(r.options.Checkpoint, h, r.grid, states)
	r.saved, r.settled.pending = time.Now(), false
	return err
}

func (r *runner) resume(f *checkpoint.File) error {
	difference := f.Problem.Difference(r.problem)
	for _, saved := range f.Samples {
		if difference != "" {
			break
		}
		sample, err := r.sampleAt(saved.Time)
		if err != nil {
			return err
		}
		difference = saved.Difference(sample)
	}
	if difference != "" {
		return fmt.Errorf("it is of another problem, with %s", difference)
	}
	s := r.stepper
	for len(s.history) < min(len(f.Times), s.depth) {
		s.accept()
	}
	states := make([][]float64, len(s.history))
	for i := range states {
		states[i] = s.history[i].values
	}
	if err := f.ReadStates(r.grid, states); err != nil {
		return err
	}
	for i := range states {
		s.history[i].time = f.Times[i]
	}
	if now := s.now().time; now > r.options.Until+r.options.slack() {
		return fmt.Errorf("it is at t = %.6g, beyond Until = %g", now, r.options.Until)
	}
	// The last sample is of the moment of saving; keeping those would add one for each restart.
	r.progress, r.samples, r.resumed = f.Progress, f.Samples[:max(0, len(f.Samples)-1)], true
	if s.solver != nil {
		s.solver.Iterations = f.Solver.Iterations
		for kind := linear.Auto; kind <= linear.Band; kind++ {
			if solve.Solver(kind).String() == f.Solver.Chosen && f.Solver.Asked == r.options.Solver.String() && ranks.Size() == 1 {
				s.solver.Choice, r.used = linear.Choice{Gamma: f.Solver.Gamma, Kind: kind, Regret: f.Solver.Regret}, kind
			}
		}
	}
	return nil
}
