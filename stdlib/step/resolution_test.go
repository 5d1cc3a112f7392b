package step_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// resolutionWarning solves a problem that may warn of its grid alone, once. It returns that warning, or "".
func resolutionWarning(t *testing.T, p induction.Problem, o step.Options) (*step.Run, string) {
	t.Helper()
	h := hosttest.Use(t)
	run := hosttest.Must(p.Solve(o))
	if h.BesidesResolution() != nil || len(h.Warnings) > 1 {
		t.Errorf("warnings: %q", h.Warnings)
	}
	return run, strings.Join(h.Warnings, "")
}

// pointsAdvised returns how many points a warning asks for along the first axis.
func pointsAdvised(t *testing.T, warning string) (n int) {
	t.Helper()
	_, advice, _ := strings.Cut(warning, "It needs about ")
	if _, err := fmt.Sscan(advice, &n); err != nil {
		t.Fatalf("no advice in %q", warning)
	}
	return n
}

func thinSheets(n int) induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, n)
	return induction.Problem{
		Grid: grid.New(axis, axis), Resistivity: 0.001,
		Velocity: field.XY(func(x, y float64) (float64, float64) {
			return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
		}),
		Initial: field.XY(func(_, _ float64) (float64, float64) { return 1, 0 }),
	}
}

// The sheets of flux expulsion are √η thick, which is a 200th of the box.
func TestACoarseGridIsToldHowManyPointsItNeeds(t *testing.T) {
	_, warning := resolutionWarning(t, thinSheets(20), step.Options{Until: 20})
	if n := pointsAdvised(t, warning); n < 100 || n > 400 {
		t.Errorf("got %q", warning)
	}
}

func circlingHump(n, order int) induction.Problem {
	hump := field.XYT(func(x, y, t float64) (float64, float64) {
		dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 * math.Exp(-20*(dx*dx+dy*dy))
		return -dy * e, dx * e
	})
	axis := grid.Interval(-1, 1, n)
	return induction.Problem{
		Grid: grid.New(axis, axis), Order: order, Initial: hump, Boundary: hump,
		Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
	}
}

func TestThePapersProblemWarnsWhereItIsWrong(t *testing.T) {
	testenv.Long(t)
	for _, c := range []struct {
		n, order int
		warns    bool
	}{{80, 4, false}, {40, 4, false}, {40, 2, true}} {
		p := circlingHump(c.n, c.order)
		run, warning := resolutionWarning(t, p, step.Options{Until: 2 * math.Pi})
		e := field.RelativeError(run.B, field.Sample(p.Grid, p.Initial, run.Time))
		if (warning != "") != c.warns || c.warns != (e > 0.25) {
			t.Errorf("%+v: error %.2g, warning %q", c, e, warning)
		}
	}
}

// A wave of 16 points stays smooth at order 2, but runs 2.5 % too slowly.
func TestFollowingTheAdviceOnWavesMendsThem(t *testing.T) {
	wave := field.XT(func(x, t float64) float64 { return math.Sin(x - t) })
	solve := func(n int) (float64, string) {
		p := induction.Problem{
			Grid: grid.New(grid.Periodic(0, 2*math.Pi, n)), Order: 2, Initial: wave,
			Velocity: field.X(func(float64) float64 { return 1 }),
		}
		run, warning := resolutionWarning(t, p, step.Options{Until: 20, Dt: 0.05})
		return field.RelativeError(run.B, field.Sample(p.Grid, wave, 20)), warning
	}
	e, warning := solve(16)
	if e < 0.4 || !strings.Contains(warning, "wrong speed") {
		t.Fatalf("error %.2g, warning %q", e, warning)
	}
	e, warning = solve(pointsAdvised(t, warning))
	if e > 0.05 || warning != "" {
		t.Errorf("as advised: error %.2g, warning %q", e, warning)
	}
}

func TestARoughStartThatSmoothsDrawsNoWarning(t *testing.T) {
	p := induction.Problem{
		Grid: grid.New(grid.Periodic(-1, 1, 32)), Resistivity: 1,
		Initial: field.X(func(x float64) float64 { return math.Copysign(1, 0.5-math.Abs(x)) }),
	}
	if _, warning := resolutionWarning(t, p, step.Options{Until: 0.05}); warning != "" {
		t.Errorf("got %q", warning)
	}
	if _, warning := resolutionWarning(t, p, step.Options{Until: 1e-5}); warning == "" {
		t.Error("a jump that has not yet spread drew no warning")
	}
}

// A wall field of frequency ω enters a conductor to the depth √(2η/ω), which is 0.0045 here.
func TestASkinThinnerThanACellDrawsAWarning(t *testing.T) {
	for n, warns := range map[int]bool{20: true, 800: false} {
		p := induction.Problem{
			Grid: grid.New(grid.Interval(0, 1, n)), Resistivity: 1e-5,
			Initial:  field.X(func(float64) float64 { return 0 }),
			Boundary: field.XT(func(_, t float64) float64 { return math.Sin(t) }),
		}
		if _, warning := resolutionWarning(t, p, step.Options{Until: 8, Dt: 0.1}); (warning != "") != warns {
			t.Errorf("%d points: warning %q", n, warning)
		}
	}
}

// In the paper's form a plane flow that its grid does not resolve is a false dynamo.
func TestAnOverflowOnACoarseGridBlamesTheGrid(t *testing.T) {
	hosttest.Use(t)
	p := thinSheets(20)
	p.Form = induction.Paper
	_, err := p.Solve(step.Options{Until: 1e5, Dt: 0.2, Method: step.RK4})
	hosttest.WantError(t, err, "the grid does not resolve", "It needs about")

	line := grid.New(grid.Periodic(0, 2*math.Pi, 32))
	growth := step.System{Rate: operator.Sum(sbp.New(line, 4).D2(0), operator.Identity(line).Scale(100))}
	_, err = step.Solve(growth, field.X(math.Sin), step.Options{Until: 10, Dt: 0.005, Method: step.RK4})
	hosttest.WantError(t, err, "grows without bound")
}
