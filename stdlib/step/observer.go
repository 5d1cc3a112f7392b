package step

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/store"
)

// An Observer looks at the solution during a run. With neither Times nor Every
// it is called at the start and after each step.
//
// With fixed steps, a time between two steps is reached by a short step aside,
// so observers do not change the result. A run that resumes from a checkpoint
// does not repeat the calls that were made before it.
type Observer struct {
	// Times are when to call Do.
	Times []float64
	// Every has Do called at the start, at each multiple of Every after it, and at the end.
	Every float64
	// Do receives the state. An error ends the run.
	Do func(State) error

	// The library's own observers may have these instead of Do.
	begin    func(r *runner) error
	eachStep func(r *runner, dt float64) error
}

// A State is the solution at one time.
type State struct {
	// B is a copy, which the observer may keep or change.
	B    *field.Field
	Time float64
	// Steps counts the steps so far.
	Steps int

	settings store.Settings
}

// Save returns an observer that writes a series of snapshots, every so often
// or, for 0, after each step: see [store.NewSeries] for the paths that it takes.
// The series of a run that resumes from a checkpoint has no gap and no double.
func Save(path string, every float64) Observer {
	var series *store.Series
	return Observer{
		Every: every,
		begin: func(r *runner) (err error) {
			if series, err = store.NewSeries(path); err != nil || r.resumed {
				return err
			}
			return series.Clear()
		},
		Do: func(s State) error {
			return series.Add(store.Snapshot{B: s.B, Time: s.Time, Settings: s.settings})
		},
	}
}

// slack returns how far apart two times may be, in a run, and count as one.
func (o *Options) slack() float64 {
	rounding := 0x1p-50 * max(math.Abs(o.Start), math.Abs(o.Until))
	return rounding + 1e-9*min(o.fixedStep(), o.span())
}

func (w *Observer) check(o *Options) error {
	switch {
	case w.Do == nil && w.eachStep == nil:
		return errors.New("its function Do is missing")
	case w.Every < 0 || w.Every-w.Every != 0:
		return fmt.Errorf("its interval Every must be positive and finite, got %g", w.Every)
	case w.Every > 0 && w.Every < 4*o.slack():
		return fmt.Errorf("its interval Every = %g is too short to tell one time from the next", w.Every)
	}
	for _, t := range w.Times {
		if !(t >= o.Start-o.slack() && t <= o.Until+o.slack()) {
			return fmt.Errorf("the time %g is outside the run, from %g to %g", t, o.Start, o.Until)
		}
	}
	return nil
}

func (w *Observer) timed() bool { return w.Times != nil || w.Every > 0 }

// next returns the observer's first time after t, or +Inf. Its Times are sorted.
func (w *Observer) next(o *Options, t float64) float64 {
	next, after := math.Inf(1), t+o.slack()
	if i, _ := slices.BinarySearch(w.Times, math.Nextafter(after, next)); i < len(w.Times) {
		next = w.Times[i]
	}
	if w.Every > 0 && after < o.Until {
		k := max(0, math.Floor((after-o.Start)/w.Every))
		for o.Start+k*w.Every <= after {
			k++
		}
		next = min(next, o.Start+k*w.Every, o.Until)
	}
	if math.Abs(next-o.Until) <= o.slack() {
		return o.Until
	}
	return next
}

// A schedule knows when each observer is next due.
type schedule struct {
	options   *Options
	observers []Observer
	due       []float64
}

// newSchedule returns the schedule of all calls after time t.
func newSchedule(o *Options, t float64) *schedule {
	s := &schedule{options: o, observers: slices.Clone(o.Observers), due: make([]float64, len(o.Observers))}
	for i := range s.observers {
		w := &s.observers[i]
		w.Times = slices.Clone(w.Times)
		slices.Sort(w.Times)
		s.due[i] = w.next(o, t)
	}
	return s
}

// stop returns the next time at which an observer is due, or the run ends.
func (s *schedule) stop() float64 {
	stop := s.options.Until
	for _, t := range s.due {
		stop = min(stop, t)
	}
	return stop
}

// observe calls the observers that are due at a state, and, if that ends a
// step, those that follow every step.
func (r *runner) observe(at snapshot, steps int, stepped bool) error {
	s := r.schedule
	for i := range s.observers {
		w, t := &s.observers[i], at.time
		if w.Do == nil || !w.timed() && !stepped || w.timed() && s.due[i] > t+s.options.slack() {
			continue
		}
		if w.timed() {
			t = s.due[i]
			s.due[i] = w.next(s.options, t)
		} else if t >= r.options.Until-r.options.slack() {
			t = r.options.Until
		}
		b, err := r.field(at)
		if err == nil {
			err = w.Do(State{B: b, Time: t, Steps: steps, settings: r.settings(steps)})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
