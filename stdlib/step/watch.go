package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// A run first looks at its solution after leastLookInterval steps, and then whenever
// their count has grown by a quarter, or by these bounds on that.
const leastLookInterval, greatestLookInterval = 8, 256

// A lookSchedule tells when a run looks for signs that its solution is not to be trusted.
type lookSchedule struct{ next int }

// due reports whether a look is due after so many steps. A run that resumes
// passes over the counts before its checkpoint, and so keeps to those of an unbroken run.
func (l *lookSchedule) due(steps int) bool {
	for l.next < steps {
		quarter := (l.next + 3) / 4 // rounded up
		l.next += min(max(quarter, leastLookInterval), greatestLookInterval)
	}
	return l.next == steps
}

// A watcher calls the function that a system's Watch returned, until that has something to say.
type watcher struct {
	stepper *stepper
	inspect func(State) string // nil if there is nothing more to do
}

// newWatcher calls watch, which may be nil. The stepper must be at the initial state.
func newWatcher(watch func(start State) func(State) string, s *stepper) *watcher {
	w := &watcher{stepper: s}
	if watch != nil {
		w.inspect = watch(State{B: s.now().field, Time: s.now().time})
	}
	return w
}

// show makes a call, and gives its text as a warning. It leaves a state that has
// overflowed for the run to report.
func (w *watcher) show(warnings *task.Task, at snapshot, steps int, last bool) {
	if w.inspect == nil || !float.Finite(w.stepper.norm(at)) {
		return
	}
	var finding error
	text := w.inspect(State{B: at.field, Time: at.time, Steps: steps, Last: last})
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
