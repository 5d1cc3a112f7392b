package engine

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/step"
)

// Keep holds a run that was interrupted. Package step calls it.
func (t *sessionTask) Keep(run *step.Run) { t.library.interrupted.Store(run) }

// interruptedRun is [step.Interrupted] for this session.
func (l *library) interruptedRun() (*step.Run, error) {
	if l.m.IsWorking() {
		return nil, errors.New("a run is still in progress, or is ending a long step: try again in a moment")
	}
	run := l.interrupted.Load()
	if run == nil {
		return nil, errors.New("no run has been interrupted in this session")
	}
	return run, nil
}
