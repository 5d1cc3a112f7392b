package solve_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
)

func TestEverySolverNoticesItsHostInterrupt(t *testing.T) {
	process := hosttest.Use(t)
	a, b := equation(problems()[0]), noise(square, 2)
	for _, solver := range solvers {
		own := &hosttest.Recorder{}
		contexts := map[*hosttest.Recorder]context.Context{process: nil, own: host.NewContext(t.Context(), own)}
		for h, ctx := range contexts {
			system := solve.New(a, solve.Settings{Solver: solver, Context: ctx})
			h.Stop = true
			x, err := system.Step(b, 0, 0.1)
			if x != nil || !errors.Is(err, host.ErrInterrupted) {
				t.Errorf("%v: got %v, and %v", solver, x, err)
			}
			h.Stop = false
			r := residual(a, hosttest.Must(system.Step(b, 0, 0.1)), b, 0.1)
			if !(r < 2e-10) {
				t.Errorf("%v: the next step has the residual %g", solver, r)
			}
		}
	}
}

func TestEverySolverNoticesCancellationDuringAStep(t *testing.T) {
	g := grid.New(grid.Periodic(0, 2*math.Pi, 32))
	cause := errors.New("the queue is closing")
	for _, solver := range solvers {
		ctx, cancel := context.WithCancelCause(t.Context())
		source := field.XT(func(_, t float64) float64 {
			if t == 2 {
				cancel(cause)
			}
			return t
		})
		a := operator.Sum(sbp.New(g, 4).Laplacian(), operator.Source(g, source))
		system := solve.New(a, solve.Settings{Solver: solver, Context: ctx})
		b := hosttest.Must(system.Step(noise(g, 1), 1, 1))
		x, err := system.Step(b, 2, 1)
		cancel(nil)
		if x != nil || !errors.Is(err, host.ErrInterrupted) || !errors.Is(err, cause) {
			t.Errorf("%v: got %v, and %v", solver, x, err)
		}
	}
}
