package step

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/linear"
	"github.com/alfven-go/alfven/stdlib/internal/vector"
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
	if errors.Is(err, fs.ErrNotExist) {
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
	points, places := field.PointsOf(r.grid), field.New(r.grid, 3)
	x, y, z := places.Values(0), places.Values(1), places.Values(2)
	for i := range x {
		x[i], y[i], z[i] = points.Position(i)
	}
	for k := range p.Shape {
		p.Periodic, p.Points = append(p.Periodic, r.grid.Axis(k).IsPeriodic()), append(p.Points, r.print(places.Values(k)))
	}
	return p
}

// print returns the fingerprint of x. It overwrites the stepper's scratch vector.
func (r *runner) print(x []float64) (p checkpoint.Print) {
	s := r.stepper
	p[0] = s.work.Norm(x)
	for i := 1; i < len(p); i++ {
		vector.Noise(s.sum[:len(x)], uint64(i))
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
		vector.Noise(s.sum, 0)
		p.matrix.Apply(out, s.sum)
		sample.Operator = append(sample.Operator, r.print(out))
		clear(out)
		p.matrix.AddForcing(out, 1)
		sample.Forcing = append(sample.Forcing, r.print(out))
	}
	return sample, nil
}

// save writes the current state, if the run has a checkpoint.
func (r *runner) save() error {
	if r.options.Checkpoint == "" {
		return nil
	}
	s := r.stepper
	if err := r.checkFinite(s.now()); err != nil {
		return err
	}
	h := checkpoint.Header{Problem: r.problem, Progress: r.progress}
	if s.solver != nil {
		c := s.solver.Choice
		h.Solver = checkpoint.Solver{
			Asked: r.options.Solver.String(), Chosen: solve.Solver(c.Kind).String(),
			Gamma: c.Gamma, Regret: c.Regret, Iterations: s.solver.Iterations,
		}
	}
	// Uneven fractions of the time so far do not fall in step with a periodic flow.
	fractions := []float64{1, 0.8541, 0.618, 0.382, 0.1459, 0}
	if !slices.ContainsFunc(s.parts, func(p *part) bool { return !p.matrix.Autonomous() }) {
		fractions = fractions[:1]
	}
	for _, fraction := range fractions {
		sample, err := r.sampleAt(min(s.now().time, r.options.Start+fraction*(s.now().time-r.options.Start)))
		if err != nil {
			return err
		}
		h.Samples = append(h.Samples, sample)
	}
	var states [][]float64
	for _, past := range s.history {
		h.Times, states = append(h.Times, past.time), append(states, past.values)
	}
	err := checkpoint.Write(r.options.Checkpoint, h, states)
	r.saved = time.Now()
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
	if err := f.ReadStates(states); err != nil {
		return err
	}
	for i := range states {
		s.history[i].time = f.Times[i]
	}
	if now := s.now().time; now > r.options.Until+r.options.slack() {
		return fmt.Errorf("it is at t = %.6g, beyond Until = %g", now, r.options.Until)
	}
	r.progress, r.resumed = f.Progress, true
	if s.solver != nil {
		s.solver.Iterations = f.Solver.Iterations
		for kind := linear.Auto; kind <= linear.Band; kind++ {
			if solve.Solver(kind).String() == f.Solver.Chosen && f.Solver.Asked == r.options.Solver.String() {
				s.solver.Choice, r.used = linear.Choice{Gamma: f.Solver.Gamma, Kind: kind, Regret: f.Solver.Regret}, kind
			}
		}
	}
	return nil
}
