package step

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// ErrOtherProblem is wrapped by the error of [Solve] when the checkpoint is of
// another problem. No observer has then begun, the file is untouched and its lock
// is released, so the caller can try another system at once.
var ErrOtherProblem = errors.New("it is of another problem")

const defaultCheckpointEvery = time.Minute

// A checkpointer owns the checkpoint file of a run.
type checkpointer struct {
	options      *Options
	domain       domain
	stepper      *stepper
	fingerprints fingerprinter

	// header describes the last whole step. Its Times are filled in when it is written.
	header checkpoint.Header
	// unsaved tells that the file holds something older.
	unsaved   bool
	lastWrite time.Time
}

// newCheckpointer returns the checkpointer of a run whose stepper is at the initial state.
func newCheckpointer(o *Options, d domain, s *stepper, filterEvery int) *checkpointer {
	c := &checkpointer{options: o, domain: d, stepper: s, fingerprints: fingerprinter{domain: d, stepper: s, parts: s.parts}}
	c.header.Problem = c.fingerprints.problem(o, filterEvery)
	c.lastWrite = time.Now()
	return c
}

// lock claims the file for this run.
func (c *checkpointer) lock() (unlock func(), err error) {
	unlock, err = checkpoint.Lock(c.options.Checkpoint, c.domain.host.Warn)
	if err != nil {
		return nil, fmt.Errorf("cannot use the checkpoint %s: %w", c.options.Checkpoint, err)
	}
	return unlock, nil
}

// open returns the file, or nil if there is none yet.
func (c *checkpointer) open() (*checkpoint.File, error) {
	f, err := checkpoint.Open(c.options.Checkpoint)
	if err != nil {
		return nil, c.refusal(err)
	}
	return f, nil
}

// refusal returns the error for a file that the run cannot go on from.
func (c *checkpointer) refusal(reason error) error {
	return fmt.Errorf("cannot go on from the checkpoint %s: %w. "+
		"It is left as it is; delete it or name another to start afresh", c.options.Checkpoint, reason)
}

// checkSameProblem returns an error unless a saved header is of this run's problem.
func (c *checkpointer) checkSameProblem(saved checkpoint.Header) error {
	difference := saved.Problem.Difference(c.header.Problem)
	for i := 0; difference == "" && i < len(saved.Samples); i++ {
		theirs := saved.Samples[i]
		ours, err := c.fingerprints.equation(theirs.Time, theirs.Steps, theirs.Size)
		if err != nil {
			return err
		}
		difference = theirs.Difference(ours)
	}
	if difference != "" {
		return fmt.Errorf("%w, with %s", ErrOtherProblem, difference)
	}
	return nil
}

// load puts the states of a file in the stepper's history.
func (c *checkpointer) load(f *checkpoint.File) error {
	history := &c.stepper.history
	history.extend(len(f.Times))
	if err := f.ReadStates(c.domain.grid, history.values()); err != nil {
		return err
	}
	for i := range history.states {
		history.states[i].time = f.Times[i]
	}
	now := c.stepper.now().time
	if now > c.options.Until+c.options.slack() {
		return fmt.Errorf("it is at t = %.6g, beyond Until = %g", now, c.options.Until)
	}
	// The last sample is of the moment of saving; keeping those would add one for each restart.
	c.header.Samples = f.Samples[:max(0, len(f.Samples)-1)]
	return nil
}

// record notes the stepper's current state as the one to go on from. Whenever the
// count of steps has grown by more than a quarter, it also samples the equation.
func (c *checkpointer) record(progress checkpoint.Progress, solver checkpoint.Solver) error {
	// The accounts are copied, since a step that is then interrupted may have been entered in them.
	progress.Accounts = append(c.header.Progress.Accounts[:0], progress.Accounts...)
	c.header.Progress = progress
	c.header.Solver = solver
	c.unsaved = true
	samples := c.header.Samples
	if len(samples) > 0 && 4*progress.Steps <= 5*samples[len(samples)-1].Steps {
		return nil
	}
	sample, err := c.sample()
	if err != nil {
		return err
	}
	c.header.Samples = append(samples, sample)
	return nil
}

// sample records the equation at the last whole step.
func (c *checkpointer) sample() (checkpoint.Sample, error) {
	now, size := c.stepper.now(), 0.0
	if c.stepper.nonlinear() {
		size = c.stepper.norm(now)
	}
	return c.fingerprints.equation(now.time, c.header.Progress.Steps, size)
}

// due reports whether it is time for a periodic save.
func (c *checkpointer) due() bool {
	return agree.Any(time.Since(c.lastWrite) >= cmp.Or(c.options.CheckpointEvery, defaultCheckpointEvery))
}

// save writes the last whole step, with a sample of the equation there.
func (c *checkpointer) save() error {
	sample, err := c.sample()
	if err != nil {
		return err
	}
	return c.write(sample)
}

// write writes the last whole step, with any further samples. It calls none of the user's functions.
func (c *checkpointer) write(latest ...checkpoint.Sample) error {
	if err := c.stepper.checkFinite(c.stepper.now()); err != nil {
		return err
	}
	header := c.header
	header.Samples = slices.Concat(header.Samples, latest)
	for _, state := range c.stepper.history.states {
		header.Times = append(header.Times, state.time)
	}
	memories := c.options.encodeMemories(c.stepper.now().time)
	err := checkpoint.Write(c.options.Checkpoint, header, c.domain.grid, c.stepper.history.values(), memories)
	c.lastWrite = time.Now()
	c.unsaved = false
	return err
}
