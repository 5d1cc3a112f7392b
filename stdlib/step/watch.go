package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// A watcher is first due after leastWatchInterval steps, and then whenever their
// count has grown by a quarter, or by these bounds on that.
const leastWatchInterval, greatestWatchInterval = 8, 256

// A watcher calls the function that a system's Watch returned, until that has something to say.
type watcher struct {
	stepper *stepper
	inspect func(State) string // nil if there is nothing more to do
	next    int                // the count of steps at which it is due
}

// newWatcher calls watch, which may be nil. The stepper must be at the initial state.
func newWatcher(watch func(start State) func(State) string, s *stepper) *watcher {
	w := &watcher{stepper: s, next: leastWatchInterval}
	if watch != nil {
		w.inspect = watch(State{B: s.now().field, Time: s.now().time})
	}
	return w
}

// due reports whether a call is due after so many steps. A run that resumes
// passes over the counts before its checkpoint, and so keeps to those of an unbroken run.
func (w *watcher) due(steps int) bool {
	if w.inspect == nil {
		return false
	}
	for w.next < steps {
		quarter := (w.next + 3) / 4 // rounded up
		w.next += min(max(quarter, leastWatchInterval), greatestWatchInterval)
	}
	return w.next == steps
}

// show makes a call, and gives its text as a warning. It leaves a state that has
// overflowed for the run to report.
func (w *watcher) show(warnings *task.Task, at snapshot, steps int) {
	if w.inspect == nil || !finite(w.stepper.norm(at)) {
		return
	}
	var finding error
	text := w.inspect(State{B: at.field, Time: at.time, Steps: steps})
	if text != "" {
		finding = errors.New(text)
	}
	// Under MPI all processes must stop calling it together.
	finding = agree.Error(finding)
	if finding != nil {
		w.inspect = nil
		warnings.Warnf("%v", finding)
	}
}
