package step

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/store"
)

// An Observer looks at the solution during a run. With neither Times nor Every
// it is called at the start and after each step.
//
// With fixed steps, a time between two steps is reached by a short step that is
// not kept, so observers do not change the result. A run that resumes from a
// checkpoint does not repeat the calls that were made before it.
type Observer struct {
	// Times are when to call Do.
	Times []float64
	// Every has Do called at the start, at each multiple of Every after it, and at the end.
	Every float64
	// Do receives the state. An error ends the run.
	Do func(State) error
	// Memory, if not nil, is saved in the run's checkpoint, and restored when the run resumes.
	Memory Memory

	// The library's own observers may have these instead of Do.
	begin    func(run runView) error
	eachStep func(run runView, dt float64) error
}

// A runView is what the library's own observers see of a run.
type runView struct {
	domain  domain
	stepper *stepper
	system  System
	task    *task.Task
}

// A State is the solution at one time.
type State struct {
	// For an observer B is a copy, which it may keep or change. For the Watch of a
	// [System] it is the run's own storage, which must be neither kept nor changed.
	B    *field.Field
	Time float64
	// Steps counts the steps so far.
	Steps int
	// Last tells a Watch that the run ends here.
	Last bool

	settings store.Settings
}

// Save returns an observer that writes a series of snapshots, every so often
// or, for 0, after each step: see [store.NewSeries] for the paths that it takes.
// Snapshots from before the run's start are kept, and later ones replaced, so the series
// of a run that continues another, or resumes from a checkpoint, has no gap and no double.
func Save(path string, every float64) Observer {
	var series *store.Series
	return Observer{
		Every: every,
		begin: func(runView) (err error) {
			series, err = store.NewSeries(path)
			return err
		},
		Do: func(s State) error {
			return series.Add(store.Snapshot{B: s.B, Time: s.Time, Settings: s.settings})
		},
	}
}

func (w *Observer) check(o *Options) error {
	switch {
	case w.Do == nil && w.eachStep == nil:
		return errors.New("its function Do is missing")
	case w.Every < 0 || !float.Finite(w.Every):
		return fmt.Errorf("its interval Every must be positive and finite, got %g", w.Every)
	case w.Every > 0 && w.Every < 4*o.slack():
		return fmt.Errorf("its interval Every = %g is too short to tell one time from the next", w.Every)
	}
	for _, t := range w.Times {
		inside := t >= o.Start-o.slack() && t <= o.Until+o.slack()
		if !inside {
			return fmt.Errorf("the time %g is outside the run, from %g to %g", t, o.Start, o.Until)
		}
	}
	return nil
}

// timed reports whether the observer has times of its own, and does not follow the steps.
func (w *Observer) timed() bool { return w.Times != nil || w.Every > 0 }

// readsStages reports whether an observer needs the slopes of all stages.
func readsStages(w Observer) bool { return w.eachStep != nil }
