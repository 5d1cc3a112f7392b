package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Interrupted returns, at the prompt or in a notebook, the last whole step of the latest run that Ctrl-C has
// ended. A compiled program has no need of it, and gets an error: there [Solve] returns that run itself.
func Interrupted() (*Run, error) {
	return nil, errors.New("step.Interrupted is for the prompt and notebooks: in a compiled program Solve returns the run with its error")
}

// A keeper is a host's task that holds on to an interrupted run, which the script that started it will never receive.
type keeper interface {
	Keep(*Run)
}

// keepIfInterrupted, when deferred, hands the last whole step to the host. It also serves
// a run that an interpreter ends with a panic, from inside a script's function.
func (r *runner) keepIfInterrupted() {
	host, keeps := r.task.Hosted().(keeper)
	if !keeps || agree.Shared() || !r.task.InterruptedHere() {
		return
	}
	r.count, r.stopped = r.committed, false
	run, err := r.result(r.stepper.now())
	if err == nil { // A state that has overflowed is not worth keeping.
		host.Keep(run)
	}
}
