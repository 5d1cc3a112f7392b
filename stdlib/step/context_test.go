package step_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

func TestCancellingSavesAndReturnsTheLastStep(t *testing.T) {
	testenv.Long(t)
	cause := errors.New("the queue is closing")
	for method := range methods {
		for _, o := range []step.Options{{Dt: 0.01}, {Accuracy: 1e-4}} {
			h := hosttest.Use(t)
			o.Until, o.Method = 0.5, method
			want := hosttest.Must(swaying(12).Solve(o))

			ctx, cancel := context.WithCancelCause(t.Context())
			var third step.State
			cancelled := o
			cancelled.Context, cancelled.Checkpoint = ctx, temporary(t, "run")
			cancelled.Observers = []step.Observer{{Do: func(s step.State) error {
				if s.Steps == 3 {
					third = s
					cancel(cause)
				}
				return nil
			}}}
			run, err := swaying(12).Solve(cancelled)
			cancel(nil)
			if !errors.Is(err, host.ErrInterrupted) || !errors.Is(err, cause) {
				t.Fatalf("%v: the error is %v", method, err)
			}
			if run.Steps != 3 || run.Time != third.Time || !slices.Equal(run.B.Local(), third.B.Local()) {
				t.Errorf("got a %v, want the state at t = %g", run, third.Time)
			}

			o.Checkpoint, h.Warnings = cancelled.Checkpoint, nil
			sameBits(t, "resumed", hosttest.Must(swaying(12).Solve(o)), want)
			if len(h.Warnings) == 0 || !strings.Contains(h.Warnings[0], "after 3 steps") {
				t.Errorf("%v: it said %q", method, h.Warnings)
			}
		}
	}
}

func TestCancellingStopsASolveHalfWay(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := rotating(16)
	p.Boundary = field.XYT(func(x, y, t float64) (float64, float64) {
		if t > 0.26 { // within the third step
			cancel()
		}
		return hump(x, y, t)
	})
	run, err := p.Solve(step.Options{Until: 1, Dt: 0.125, Solver: solve.Krylov, Context: ctx})
	if !errors.Is(err, host.ErrInterrupted) || !errors.Is(err, context.Canceled) {
		t.Fatalf("the error is %v", err)
	}
	want := hosttest.Must(rotating(16).Solve(step.Options{Until: 0.25, Dt: 0.125, Solver: solve.Krylov}))
	sameBits(t, "cancelled", run, want)
}

func TestARunPastItsDeadlineTakesNoStep(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	run, err := clock(step.Options{Start: 2, Until: 3, Context: ctx})
	if !errors.Is(err, context.DeadlineExceeded) || run.Steps != 0 || run.Time != 2 {
		t.Errorf("got a %v, and %v", run, err)
	}
	hosttest.WantError(t, err, "interrupted at t = 2: context deadline exceeded")
}

func TestARunAnswersToTheHostOfItsContext(t *testing.T) {
	process, own := hosttest.Use(t), &hosttest.Recorder{}
	process.Stop = true
	system := hosttest.Must(swaying(12).System())
	o := step.Options{Until: 2, Dt: 0.04, Method: step.IMEXEuler, Checkpoint: temporary(t, "run")}
	o.Context = host.NewContext(t.Context(), own)
	for range 2 {
		hosttest.Must(step.Solve(system, field.XYT(hump), o))
	}
	said := strings.Join(own.Warnings, "\n")
	if !strings.Contains(said, "may amplify") || !strings.Contains(said, "resuming") || process.Warnings != nil {
		t.Errorf("its own host heard %q, and that of the process %q", own.Warnings, process.Warnings)
	}

	process.Stop, own.Stop = false, true
	o.Checkpoint = ""
	_, err := step.Solve(system, field.XYT(hump), o)
	if !errors.Is(err, host.ErrInterrupted) || err.Error() != "interrupted at t = 0" {
		t.Errorf("the error is %v", err)
	}
}
