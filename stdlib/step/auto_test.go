package step_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/step"
)

// fading is the wave sin(x − t) on a periodic axis, under a resistivity that depends on time and has the given integral.
func fading(eta, integral func(t float64) float64) induction.Problem {
	wave := field.XT(func(x, t float64) float64 { return math.Sin(x-t) * math.Exp(-integral(t)) })
	return induction.Problem{
		Grid: grid.New(grid.Periodic(0, 2*math.Pi, 128)), Velocity: level(1),
		ResistivityField: inTime(eta), Initial: field.Stack(level(0), wave),
	}
}

// stiffening has no resistivity at first. By t = 2, RK4 is stable only with steps below 2e-4.
func stiffening() induction.Problem {
	return fading(
		func(t float64) float64 { return 10 * math.Pow(t/2, 8) },
		func(t float64) float64 { return 20.0 / 9 * math.Pow(t/2, 9) })
}

// softening begins as stiff as stiffening ends, and has no resistivity to speak of after t = 1.
func softening() induction.Problem {
	return fading(
		func(t float64) float64 { return 10 * math.Exp(-10*t) },
		func(t float64) float64 { return -math.Expm1(-10 * t) })
}

func relativeError(p induction.Problem, run *step.Run) float64 {
	return field.RelativeError(run.B, field.Sample(p.Grid, p.Initial, run.Time))
}

func TestAutoFollowsTheStiffnessOfAProblem(t *testing.T) {
	quietly(t)
	// In space a radian loses θ⁴/30 of the wave, and a factor e of decay no more.
	const inSpace = 2e-7
	for name, c := range map[string]struct {
		problem      induction.Problem
		until        float64
		endsExplicit bool
	}{
		"stiffening": {stiffening(), 2, false},
		"softening":  {softening(), 6, true},
	} {
		for _, o := range []step.Options{{}, {Accuracy: 1e-8}, {Dt: 0.01}} {
			o.Until, o.Method = c.until, step.Auto
			// RK4 alone would need 900 steps or more.
			run := hosttest.Must(c.problem.Solve(within(700, o)))
			if (run.Method == step.RK4) != c.endsExplicit {
				t.Errorf("%s, %+v: a %v", name, o, run)
			}
			wantNear(t, name, relativeError(c.problem, run), 0, 3*inSpace*(c.until+3))
		}
	}
}

func TestAutoIsExplicitForAFlowAndImplicitForALongDecay(t *testing.T) {
	quietly(t)
	flow := hosttest.Must(rotating(48).Solve(step.Options{Until: 1, Method: step.Auto}))
	explicit := hosttest.Must(rotating(48).Solve(step.Options{Until: 1, Method: step.RK4}))
	if flow.Method != step.RK4 || flow.Steps > explicit.Steps+1 || flow.Iterations > 0 {
		t.Errorf("a %v, beside a %v", flow, explicit)
	}

	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 16), grid.Interval(0, 1, 16)), Resistivity: 0.01}
	p.Velocity, p.Initial, p.Boundary = uniform(1, 0), uniform(0, 0), uniform(1, 0)
	run := hosttest.Must(p.Solve(within(500, step.Options{Until: 1e6, Method: step.Auto})))
	wantNear(t, "the steady state", field.RelativeError(run.B, field.Sample(p.Grid, p.Boundary, 0)), 0, 1e-9)
}

// The flow is at rest at both ends of each step, so only the stages show that RK4 would be unstable.
func TestAutoTakesNoFixedStepThatIsUnstable(t *testing.T) {
	hosttest.Use(t)
	const dt = 0.25
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 256))}
	p.Velocity = inTime(func(t float64) float64 { return 1 - math.Cos(2*math.Pi*t/dt) })
	p.Initial = field.Stack(level(0), field.X(func(x float64) float64 { return math.Sin(x) + math.Sin(64*x) }))
	o := step.Options{Until: 2, Dt: dt}
	want := hosttest.Must(p.Solve(o))
	o.Method = step.Auto
	sameBits(t, "unobserved", hosttest.Must(p.Solve(o)), want)

	o.Observers = []step.Observer{{Every: 0.9 * dt, Do: func(s step.State) error {
		if field.Max(s.B) > 2 {
			t.Errorf("|B| = %g at t = %g", field.Max(s.B), s.Time)
		}
		return nil
	}}}
	sameBits(t, "observed", hosttest.Must(p.Solve(o)), want)
}

func TestAutoResumesWithTheSameBits(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	for _, p := range []induction.Problem{stiffening(), softening()} {
		for _, dt := range []float64{0, 0.01} {
			o := step.Options{Until: 2, Dt: dt, Method: step.Auto}
			stopping := false
			o.Observers = []step.Observer{{Do: func(s step.State) error { h.Stop = stopping && s.Steps%48 == 6; return nil }}}
			want := hosttest.Must(p.Solve(o))
			o.Checkpoint, stopping = temporary(t, "run"), true
			got, err := p.Solve(o)
			for h.Stop = false; errors.Is(err, host.ErrInterrupted); h.Stop = false {
				got, err = p.Solve(o)
			}
			sameBits(t, "resumed", hosttest.Must(got, err), want)
			if got.Method != want.Method || got.Iterations != want.Iterations {
				t.Errorf("a %v, and unbroken a %v", got, want)
			}
		}

		o := step.Options{Until: 2, Dt: 0.01, Method: step.Auto}
		want := hosttest.Must(p.Solve(o))
		o.Checkpoint = temporary(t, "run")
		for _, o.Until = range []float64{0.005, 0.64, 1.207} {
			hosttest.Must(p.Solve(o))
		}
		o.Until = 2
		sameBits(t, "extended", hosttest.Must(p.Solve(o)), want)
	}
}

func TestABudgetClosesWhileAutoChangesTheMethod(t *testing.T) {
	quietly(t)
	run, budgets, err := stiffening().SolveWithBudget(step.Options{Until: 1.5, Dt: 0.03, Method: step.Auto})
	if err != nil || run.Method == step.RK4 || len(budgets) != run.Steps {
		t.Fatalf("a %v with %d budgets, and %v", run, len(budgets), err)
	}
	if i := slices.IndexFunc(budgets, func(b induction.Budget) bool { return !(math.Abs(b.Residual()) < 1e-9*b.Before) }); i >= 0 {
		t.Errorf("step %d: %+v", i, budgets[i])
	}
}
