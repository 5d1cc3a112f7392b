// Package task ties one piece of long work to its context and its host. An
// entry point of the library begins a task, and hands it down.
package task

import (
	"context"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// A Task is long work in progress.
type Task struct {
	ctx      context.Context
	host     host.Host
	progress host.Task
}

// Begin announces work to the host of ctx, which may be nil. The caller must call End.
func Begin(ctx context.Context, label string) *Task {
	h := host.From(ctx)
	if ctx == nil {
		ctx = context.Background()
	}
	return &Task{ctx: host.NewContext(ctx, h), host: h, progress: h.Begin(label)}
}

// Context returns the context for work that is part of this task.
func (t *Task) Context() context.Context { return t.ctx }

// Progress reports the part that is done, from 0 to 1.
func (t *Task) Progress(done float64) { t.progress.Progress(done) }

// Interrupted reports whether the work is to stop. Under MPI all processes ask together, and get one answer.
func (t *Task) Interrupted() bool { return agree.Any(t.InterruptedHere()) }

// InterruptedHere is Interrupted for this process alone.
func (t *Task) InterruptedHere() bool { return t.progress.Interrupted() || t.ctx.Err() != nil }

// Cause adds to the error of interrupted work the cause of its context's cancellation, if there is one.
func (t *Task) Cause(interruption error) error {
	cause := context.Cause(t.ctx)
	if cause == nil || cause == host.ErrInterrupted {
		return interruption
	}
	return fmt.Errorf("%w: %w", interruption, cause)
}

// Host returns the host that the task reports to.
func (t *Task) Host() host.Host { return t.host }

// Hosted returns the host's own side of the task.
func (t *Task) Hosted() host.Task { return t.progress }

// Warnf formats a warning and gives it to the host.
func (t *Task) Warnf(format string, args ...any) { t.host.Warn(fmt.Sprintf(format, args...)) }

// End tells the host that the work is over.
func (t *Task) End() { t.progress.End() }
