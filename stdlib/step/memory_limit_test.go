package step_test

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A field takes 4 MB here. There is room for the 20 of backward Euler and for its operator, but not for six more.
func TestMorePastStatesAreNoReasonToRefuseARun(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	turn := grid.Periodic(0, 2*math.Pi, 500)
	wave := field.XY(func(x, _ float64) (float64, float64) { return 0, math.Cos(x) })
	p := induction.Problem{Grid: grid.New(turn, turn), Velocity: uniform(1, 0), Initial: wave}
	for _, dt := range []float64{0.01, 0.2} {
		var heap runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&heap)
		limit := debug.SetMemoryLimit(int64(heap.HeapAlloc) + 102e6)
		run, err := p.Solve(step.Options{Until: dt, Dt: dt, Method: step.BackwardEuler, Solver: solve.Krylov})
		debug.SetMemoryLimit(limit)
		// The step divides the wave exp(ix) by 1 + iΔt.
		wantNear(t, "the field at x = 0", hosttest.Must(run, err).B.At(1, 0, 0), 1/(1+dt*dt), 1e-8)
	}
}
