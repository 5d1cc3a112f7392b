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
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

func level(v float64) field.Source { return field.X(func(float64) float64 { return v }) }

func uniform(a, b float64) field.Source {
	return field.XY(func(_, _ float64) (float64, float64) { return a, b })
}

// within returns options that end a run with an error if it takes more than so many steps.
func within(steps int, o step.Options) step.Options {
	o.Observers = append(o.Observers, step.Observer{Do: func(s step.State) error {
		if s.Steps > steps {
			return fmt.Errorf("stalled at t = %g", s.Time)
		}
		return nil
	}})
	return o
}

// errorOf returns the largest error of one component, given the exact solution as the initial field.
func errorOf(p induction.Problem, run *step.Run, component int) float64 {
	return field.Max(field.Difference(run.B, field.Sample(p.Grid, p.Initial, run.Time)).Component(component))
}

// lag returns the phase that central differences of order 4 or 6 lose in a radian, at θ radians a cell.
func lag(order int, theta float64) float64 {
	return math.Pow(theta, float64(order)) / map[int]float64{4: 30, 6: 140}[order]
}

func TestAWeakWaveIsFollowedOnAGuideField(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	want := 20 * math.Pi * lag(4, 2*math.Pi/48)
	for _, c := range []struct{ across, along, wave float64 }{
		{0, 0, 1e-8}, {1, 0, 1e-6}, {1, 0, 1e-8}, {1, 0, 1e-30}, {0, 1, 1e-8}, {1e100, 1e100, 1e92},
	} {
		p := induction.Problem{Grid: grid.New(grid.Periodic(0, 1, 48), grid.Periodic(0, 1, 8)), Velocity: uniform(1, 0)}
		p.Initial = field.XYT(func(x, _, t float64) (float64, float64) {
			return c.across, c.along + c.wave*math.Sin(2*math.Pi*(x-t))
		})
		wantNear(t, fmt.Sprint(c), errorOf(p, hosttest.Must(p.Solve(step.Options{Until: 10})), 1)/c.wave, want, want/4)
		run := hosttest.Must(p.Solve(step.Options{Until: 10, Accuracy: 1e-6}))
		wantNear(t, fmt.Sprint(c, " to an Accuracy"), errorOf(p, run, 1)/c.wave, want, 1e-6*float64(run.Steps))
	}
}

func TestTheLinearSolvesDoNotLoseAWeakWave(t *testing.T) {
	quietly(t)
	const wave, eta, until = 1e-10, 0.01, 2
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 1, 24), grid.Periodic(0, 1, 24)), Resistivity: eta}
	p.Velocity, p.Form = uniform(1, 1), induction.Paper
	var errors [2]float64
	for i, guide := range []float64{0, 1} {
		p.Initial = field.Stack(uniform(guide, 0), field.ScalarXYT(func(x, y, t float64) float64 {
			return wave * math.Sin(2*math.Pi*(x+y-2*t)) * math.Exp(-8*math.Pi*math.Pi*eta*t)
		}))
		run := hosttest.Must(p.Solve(within(200, step.Options{Until: until, Solver: solve.Krylov})))
		errors[i] = errorOf(p, run, 2)
	}
	wantNear(t, "the ratio of the errors", errors[1]/errors[0], 1, 1e-3)
}

func TestASheetAlongTheFlowHidesNoWave(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	const until = 20 * math.Pi
	want := until * lag(6, 2*math.Pi/64)
	for _, inOneComponent := range []float64{0, 1} {
		sheet := func(y float64) float64 { return math.Copysign(0.1, y-0.49) }
		p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 64), grid.Interval(0, 1, 16)), Order: 6}
		p.Velocity = uniform(1, 0)
		p.Initial = field.Stack(
			field.XY(func(_, y float64) (float64, float64) { return sheet(y), 0 }),
			field.ScalarXYT(func(x, y, t float64) float64 { return math.Sin(x-t) + inOneComponent*sheet(y) }))
		wantNear(t, "the error", errorOf(p, hosttest.Must(p.Solve(step.Options{Until: until})), 2), want, want/4)
	}
}

func TestALongRunReachesItsSteadyState(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 32), grid.Interval(0, 1, 32)), Resistivity: 1}
	p.Velocity, p.Initial, p.Boundary = uniform(0, 0), uniform(0, 0), uniform(1, 0)
	for _, until := range []float64{1e3, 1e5, 1e7, 1e15} {
		run := hosttest.Must(p.Solve(within(500, step.Options{Until: until})))
		wantNear(t, fmt.Sprint(until), field.RelativeError(run.B, field.Sample(p.Grid, p.Boundary, 0)), 0, 1e-10)
	}
}

func TestTinyFieldsDoNotStall(t *testing.T) {
	quietly(t)
	for _, centre := range []float64{2, 3, 10} {
		pulse := field.XT(func(x, t float64) float64 { return bell((t - x - centre) / 0.1) })
		p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 101)), Velocity: one, Initial: pulse, Boundary: pulse}
		run := hosttest.Must(p.Solve(within(1000, step.Options{Until: centre + 0.5})))
		wantNear(t, "a pulse that enters an empty box", errorOf(p, run, 0), 0, 0.002)
	}

	tail := inTime(func(t float64) float64 { return math.Exp(-t*t) / math.SqrtPi })
	wantNear(t, "a source", integral(tail, within(3000, step.Options{Start: -30, Until: 30})).B.At(0, 0), 1, 1e-8)

	// A copper plate of 1 cm, in SI units, and the same in a unit of time that is 1e15 times shorter.
	for _, unit := range []float64{1, 1e15} {
		plate := induction.Problem{Grid: grid.New(grid.Interval(0, 0.01, 21)), Resistivity: 0.0134 / unit}
		plate.Initial = field.X(func(x float64) float64 { return math.Sin(math.Pi * x / 0.01) })
		run := hosttest.Must(plate.Solve(within(10000, step.Options{Until: unit})))
		wantNear(t, "a field that has decayed", field.Max(run.B), 0, 1e-280)

		plate.Initial = level(0)
		hosttest.Must(plate.Solve(within(10, step.Options{Until: unit})))
	}
}

func TestAFailedSolveIsTriedAgainWithAShorterStep(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	p := rotating(24)
	o := step.Options{Until: 1, Solver: solve.Krylov}
	want := hosttest.Must(p.Solve(o))
	o.MaxIterations = 2
	got := hosttest.Must(p.Solve(o))
	if got.Rejected == 0 || got.Rejected > got.Steps/10 || field.RelativeError(got.B, want.B) > 1e-3 {
		t.Errorf("a %v, with %d rejected, differs by %g", got, got.Rejected, field.RelativeError(got.B, want.B))
	}
	wantSameBitsWhenResumed(t, p, o, 20)

	_, err := p.Solve(step.Options{Until: 1, Solver: solve.Krylov, Tolerance: 1e-19})
	hosttest.WantError(t, err, "did not converge", "raise the Tolerance")
}

func TestAWarningGivesTheErrorOfAFieldThatHasDecayed(t *testing.T) {
	h := hosttest.Use(t)
	p := induction.Problem{Grid: grid.New(grid.Interval(0, math.Pi, 41)), Resistivity: 1, Initial: field.X(math.Sin)}
	hosttest.Must(p.Solve(step.Options{Until: 20, Method: step.BackwardEuler}))
	// The mode decays as (1 + Δt)^(−t/Δt), which for Δt = 20/4096 is 5 % too slowly.
	var estimate float64
	_, text, _ := strings.Cut(strings.Join(h.Warnings, ""), "it may be ")
	if _, err := fmt.Sscan(text, &estimate); err != nil || math.Abs(estimate-0.05) > 0.01 {
		t.Errorf("warnings: %q", h.Warnings)
	}
}
