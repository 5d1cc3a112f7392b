package step_test

import (
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/step"
)

// wantEconomy checks that default steps leave about the error of far shorter ones, and that half as many do not.
func wantEconomy(t *testing.T, p induction.Problem, o step.Options) {
	t.Helper()
	run := hosttest.Must(p.Solve(within(3000, o)))
	o.Steps = 4 * run.Steps
	inSpace := relativeError(p, hosttest.Must(p.Solve(o)))
	if got := relativeError(p, run); got > 1.3*inSpace {
		t.Errorf("order %d: a %v has the error %.3g, and short steps %.3g", p.Order, run, got, inSpace)
	}
	o.Steps = run.Steps / 2
	half, err := p.Solve(o)
	if err == nil && relativeError(p, half) < 1.1*relativeError(p, run) {
		t.Errorf("order %d: a %v is no better than a %v", p.Order, run, half)
	}
}

func TestDefaultStepsAreNotTooShortAtHighOrders(t *testing.T) {
	quietly(t)
	crests := field.XT(func(x, t float64) float64 { return math.Exp(5 * math.Cos(x-t)) })
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 64)), Velocity: level(1)}
	p.Initial = field.Stack(level(0), crests)
	for _, p.Order = range []int{6, 8} {
		for _, method := range []step.Method{step.DIRK4, step.RK4} {
			wantEconomy(t, p, step.Options{Until: 6, Method: method})
		}
	}
}

// heldAtAWall is a wave that a flow holds in a layer, against a wall whose data moves.
func heldAtAWall() induction.Problem {
	const eta = 0.02
	exact := field.XYT(func(x, y, t float64) (float64, float64) { return math.Exp(-y/eta-eta*t) * math.Cos(x-t), 0 })
	across := grid.Stretched(0, 1, 32, func(s float64) float64 { return math.Sinh(4*s) / math.Sinh(4) })
	g := grid.New(grid.Periodic(0, 2*math.Pi, 32), across)
	return induction.Problem{Grid: g, Resistivity: eta, Velocity: uniform(1, -1), Initial: exact, Boundary: exact}
}

func TestAnErrorThatStaysAtAWallDoesNotShortenSteps(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	o := step.Options{Until: 2, Method: step.ARK4}
	wantEconomy(t, heldAtAWall(), o)
	wantSameBitsWhenResumed(t, heldAtAWall(), step.Options{Until: 6}, 3)
}

// In a skin, the steps are set by how much of their error survives, which is measured only now and then.
func TestARunInASkinResumesWithTheSameBits(t *testing.T) {
	testenv.Long(t)
	const depth = 0.1
	exact := field.XT(func(x, t float64) float64 { return math.Exp(-x/depth) * math.Cos(t-x/depth) })
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 256)), Resistivity: depth * depth / 2}
	p.Initial = field.Stack(level(0), exact)
	p.Boundary = p.Initial
	wantSameBitsWhenResumed(t, p, step.Options{Until: 6}, 3)
}

// The wave crosses the box many times faster than it diffuses, so its error adds up although the walls' data moves.
func TestAnErrorThatSurvivesDiffusionStillShortensSteps(t *testing.T) {
	quietly(t)
	const eta = 1e-3
	wave := field.XYT(func(x, y, t float64) (float64, float64) { return 0, math.Sin(x-t) * math.Exp(-eta*t) })
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 48), grid.Interval(0, 10, 9)), Form: induction.Paper}
	p.Velocity, p.Resistivity, p.Initial, p.Boundary = uniform(1, 0), eta, wave, wave
	run := hosttest.Must(p.Solve(step.Options{Until: 20}))
	want := 20 * lag(4, 2*math.Pi/48)
	wantNear(t, "the error", errorOf(p, run, 1), want, want/4)
}

// A step that is assessed samples the data at a time of its own, three quarters through.
func TestMostExplicitStepsGoWithoutAnEstimate(t *testing.T) {
	quietly(t)
	p := travelling(200, func(float64) float64 { return 1 }, func(t float64) float64 { return t })
	p.Velocity, p.Order = level(1), 2
	times, stepping := map[float64]bool{}, false
	p.Boundary = field.Stack(level(0), field.XT(func(x, t float64) float64 {
		if stepping {
			times[t] = true
		}
		return math.Sin(x - t)
	}))
	o := step.Options{Until: 30, Method: step.RK4}
	o.Observers = []step.Observer{{Do: func(s step.State) error { stepping = s.Steps > 0; return nil }}}
	run := hosttest.Must(p.Solve(o))
	if assessed := len(times) - 2*run.Steps; assessed < run.Steps/40 || assessed > run.Steps/10 {
		t.Errorf("%d were assessed in a %v", assessed, run)
	}
	o.Observers = nil
	wantSameBitsWhenResumed(t, p, o, 100)
}

// Bx should be zero, and is all ripples, which swell the estimate as the resistivity grows.
func TestRipplesAfterStepsWithoutAnEstimateDrawNoWarning(t *testing.T) {
	quietly(t)
	wave := field.XYT(func(x, _, t float64) (float64, float64) { return 0, math.Sin(x-t) * math.Exp(-2*math.Pow(t, 7)/7) })
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 3, 49), grid.Interval(0, 3, 20)), Velocity: uniform(1, 0)}
	p.ResistivityField = field.ScalarXYT(func(_, _, t float64) float64 { return 2 * math.Pow(t, 6) })
	p.Initial, p.Boundary = wave, wave
	o := step.Options{Until: 1.3, Method: step.RK4, Stop: func(s step.State) bool { return s.Time > 0.6 }}
	run := hosttest.Must(p.Solve(o))
	inSpace := relativeError(p, hosttest.Must(p.Solve(step.Options{Until: run.Time, Steps: 200, Method: step.RK4})))
	wantNear(t, "the error", relativeError(p, run), inSpace, inSpace/10)
}

// The source is at one point between those of the survey, so nothing tells the run to look closely when it begins.
func TestWhatStepsWithoutAnEstimateMissIsReported(t *testing.T) {
	h := hosttest.Use(t)
	g := grid.New(grid.Periodic(0, 2*math.Pi, 4096))
	const omega = 6000
	hum := field.XT(func(x, t float64) float64 {
		if x != g.Axis(0).At(1) || t < 0.1 {
			return 0
		}
		return omega * math.Sin(omega*(t-0.1))
	})
	// But for the hum, the solution of v′ = −1000v + ramp is t, and steps are at the limit of stability.
	ramp := inTime(func(t float64) float64 { return 1 + 1e3*t })
	stiff := operator.Identity(g).Scale(-1e3)
	system := step.System{Rate: operator.Sum(stiff, operator.Source(g, ramp), operator.Source(g, hum))}
	hosttest.Must(step.Solve(system, level(0), step.Options{Until: 0.15, Method: step.RK4}))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "could not keep the error in time") {
		t.Errorf("warnings: %q", h.Warnings)
	}
}
