package step_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/step"
)

// In these tests a seed grows as eᵗ beside a field of size 1 that stays as it is.
// It ends too small for the estimate of the error to have seen it at any time.
const seed, seedTime = 1e-60, 100

// checkSeed fails unless the seed has grown as it should. With Δt ≤ 0.4, RK4, the least
// accurate of the three methods, is wrong in the exponent by about 100·0.4⁴/120 = 0.02.
func checkSeed(t *testing.T, run *step.Run, got float64) {
	t.Helper()
	exponent := math.Log(got / seed)
	if !(math.Abs(exponent-seedTime) < 0.03) {
		t.Errorf("in a %v the seed grew by e^%.4g, not e^%v", run, exponent, seedTime)
	}
}

func TestDefaultStepsFollowAGrowingModeThatIsStillTiny(t *testing.T) {
	// dv/dt = x·v, at x = 0 and x = 1.
	g := grid.New(grid.Interval(0, 1, 2))
	x := operator.Coefficients("x", g, field.X(func(x float64) float64 { return x }))
	system := step.System{Rate: operator.Identity(g).Times(x[0])}
	initial := field.X(func(x float64) float64 { return math.Pow(seed, x) })
	for _, method := range []step.Method{step.DIRK4, step.ARK4, step.RK4} {
		run := hosttest.Must(step.Solve(system, initial, step.Options{Until: seedTime, Method: method}))
		checkSeed(t, run, run.B.At(0, 1))
	}
}

func TestDefaultStepsFollowASeedFieldBesideAGuideField(t *testing.T) {
	// The flow −x compresses a uniform By as eᵗ, and leaves Bx alone.
	exact := field.Stack(one, field.XT(func(_, t float64) float64 { return seed * math.Exp(t) }))
	p := induction.Problem{
		Grid:     grid.New(grid.Interval(-1, 1, 9)),
		Velocity: field.X(func(x float64) float64 { return -x }),
		Initial:  exact,
		Boundary: exact,
	}
	run := hosttest.Must(p.Solve(step.Options{Until: seedTime}))
	checkSeed(t, run, run.B.At(1, 4))
}
