package step_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// Burgers's equation has the solution 2ν e sin x/(2 + e cos x), with e = exp(−νt): Cole, Q. Appl. Math. 9 (1951) 225–236.
func TestEveryMethodKeepsItsOrderOnBurgers(t *testing.T) {
	const nu = 0.5
	g := grid.New(grid.Periodic(0, 2*math.Pi, 96))
	d := sbp.New(g, 8)
	system := step.System{Rate: d.D(0).Times(operator.State(g, 1)[0]).Scale(-1), Stiff: d.Laplacian().Scale(nu)}
	exact := field.XT(func(x, t float64) float64 {
		e := math.Exp(-nu * t)
		return 2 * nu * e * math.Sin(x) / (2 + e*math.Cos(x))
	})
	errorOf := func(o step.Options) float64 {
		return field.RelativeError(hosttest.Must(step.Solve(system, exact, o)).B, field.Sample(g, exact, o.Until))
	}
	for method, order := range map[step.Method]float64{
		step.BackwardEuler: 1, step.IMEXEuler: 1, step.ImplicitMidpoint: 2, step.DIRK4: 4, step.ARK4: 4,
	} {
		coarse, fine := errorOf(step.Options{Until: 1, Steps: 8, Method: method}), errorOf(step.Options{Until: 1, Steps: 16, Method: method})
		if rate := math.Log2(coarse / fine); !(rate > order-0.5) {
			t.Errorf("%v converges at the rate %.2f", method, rate)
		}
	}
	for _, o := range []step.Options{{Until: 1}, {Until: 1, Method: step.RK4}, {Until: 1, Method: step.RK4, Steps: 400}} {
		if e := errorOf(o); !(e < 1e-6) {
			t.Errorf("with %+v the error is %g", o, e)
		}
	}
}

func lawOf(g *grid.Grid, f func(t, v float64) float64) *operator.Coefficient {
	law := field.LawXYZT(func(_, _, _, t float64, v []float64) float64 { return f(t, v[0]) })
	return operator.Function("the rate", law, operator.State(g, 1)...)
}

// With dv/dt = −p(t)v² and a short pulse p of area 3, 1/v rises by 3.
func TestAShortEventInALawIsFound(t *testing.T) {
	const width = 2e-4
	g := grid.New(grid.Periodic(0, 1, 8))
	rate := lawOf(g, func(t, v float64) float64 {
		s := (t - 0.617) / width
		return -3 * v * math.Exp(-s*s) / (width * math.SqrtPi)
	})
	run := hosttest.Must(step.Solve(step.System{Rate: operator.Identity(g).Times(rate)}, field.X(func(float64) float64 { return 1 }), step.Options{Until: 1}))
	if got := run.B.At(0, 0); math.Abs(got-0.25) > 1e-5 {
		t.Errorf("a %v ends at %g", run, got)
	}
}

func TestNonlinearFailures(t *testing.T) {
	g, one := grid.New(grid.Periodic(0, 1, 8)), field.X(func(float64) float64 { return 1 })
	solve := func(f func(t, v float64) float64, o step.Options) (*step.Run, error) {
		return step.Solve(step.System{Rate: operator.Identity(g).Times(lawOf(g, f))}, one, o)
	}
	hosttest.Use(t)
	// dv/dt = −v^½ has no value at v = 0, nor at the negative ones of a step that is too long.
	draining := func(_, v float64) float64 { return -1 / math.Sqrt(v) }
	if run, err := solve(draining, step.Options{Until: 1.9}); err != nil || math.Abs(run.B.At(0, 0)-0.0025) > 1e-7 {
		t.Errorf("got a %v: %v", run, err)
	}
	_, err := solve(draining, step.Options{Until: 2.5, Steps: 1, Method: step.RK4})
	hosttest.WantError(t, err, "the rate is NaN", "for the values [-0.25]")
	// dv/dt = v² blows up at t = 1, and backward Euler has no solution for a step above ¼.
	blowing := func(_, v float64) float64 { return v }
	_, err = solve(blowing, step.Options{Until: 0.5, Steps: 1, Method: step.BackwardEuler})
	hosttest.WantError(t, err, "did not converge", "shorten the step")
	if run, err := solve(blowing, step.Options{Until: 2}); err == nil {
		t.Errorf("a %v passes the blow-up, and ends at %g", run, run.B.At(0, 0))
	}
	_, err = step.Solve(step.System{Rate: operator.Identity(g).Times(operator.State(g, 2)[1])}, one, step.Options{Until: 1})
	hosttest.WantError(t, err, "component 1 of the state")
}
