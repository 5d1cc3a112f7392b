package step_test

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

var methods = map[step.Method]float64{
	step.DIRK4: 4, step.BackwardEuler: 1, step.ImplicitMidpoint: 2, step.RK4: 4, step.IMEXEuler: 1, step.ARK4: 4,
}

func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

func rotating(n int) induction.Problem {
	return induction.Problem{
		Grid:     grid.New(grid.Interval(-1, 1, n), grid.Interval(-1, 1, n+1)),
		Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
		Initial:  field.XYT(hump),
		Boundary: field.XYT(hump),
	}
}

// swaying has all its parts depend on time.
func swaying(n int) induction.Problem {
	p := rotating(n)
	p.Velocity = field.XYT(func(x, y, t float64) (float64, float64) { return -y*math.Cos(2*t) + 0.1*x, x })
	p.Resistivity = 0.01
	return p
}

// travelling has the solution B = (0, sin(x − ∫u dt)), which enters through a face.
func travelling(n int, speed, distance func(t float64) float64) induction.Problem {
	wave := field.XT(func(x, t float64) float64 { return math.Sin(x - distance(t)) })
	exact := field.Stack(field.X(func(float64) float64 { return 0 }), wave)
	velocity := field.XT(func(_, t float64) float64 { return speed(t) })
	g := grid.New(grid.Interval(0, 8, n))
	return induction.Problem{Grid: g, Velocity: velocity, Initial: exact, Boundary: exact}
}

func TestEveryMethodKeepsItsOrder(t *testing.T) {
	hosttest.Use(t)
	steady := travelling(16, func(float64) float64 { return 1 }, func(t float64) float64 { return t })
	steady.Velocity = field.X(func(float64) float64 { return 1 })
	unsteady := travelling(16,
		func(t float64) float64 { return 1 + math.Cos(3*t)/2 },
		func(t float64) float64 { return t + math.Sin(3*t)/6 })
	unsteady.Resistivity = 0.02
	autonomous := steady
	autonomous.Boundary = field.Sample(steady.Grid, steady.Initial, 0)
	for i, p := range []induction.Problem{steady, unsteady, autonomous} {
		for method, order := range methods {
			run := func(steps int) *field.Field {
				o := step.Options{Until: 1, Steps: steps, Method: method, Solver: solve.Band}
				return hosttest.Must(p.Solve(o)).B
			}
			coarse, middle, fine := run(40), run(80), run(160)
			rate := math.Log2(field.RelativeError(coarse, middle) / field.RelativeError(middle, fine))
			if !(math.Abs(rate-order) < 0.15) {
				t.Errorf("problem %d, %v: rate %.2f, want %v", i, method, rate, order)
			}
		}
	}
}

var one = field.X(func(float64) float64 { return 1 })

// clock is dv/dt = 1, so that v tells how much time the steps have covered.
func clock(o step.Options) (*step.Run, error) {
	g := grid.New(grid.Interval(0, 1, 2))
	return step.Solve(step.System{Rate: operator.Source(g, one)}, field.New(g, 1), o)
}

func TestStepsEndExactly(t *testing.T) {
	for dt, steps := range map[float64]int{1.0 / 65: 65, 0.3: 4, 0.1: 10, 7: 1, 1.0 / 49: 49} {
		run := hosttest.Must(clock(step.Options{Until: 1, Dt: dt}))
		if run.Steps != steps || run.Time != 1 || math.Abs(run.B.At(0, 0)-1) > 1e-13 {
			t.Errorf("Dt = %g: %v, and v = %v", dt, run, run.B.At(0, 0))
		}
	}
}

func TestObserverTimesDoNotDrift(t *testing.T) {
	for _, c := range []struct {
		dt, every, until float64
		count            int
	}{{0.001, 0.01, 300, 30001}, {0.1, 0.3, 1, 5}, {0.25, 0.3, 1, 5}, {0.4, 0.1, 1, 11}, {0, 0.3, 1, 5}} {
		count := 0
		observer := step.Observer{Every: c.every, Do: func(s step.State) error {
			want := min(float64(count)*c.every, c.until)
			count++
			if s.Time != want || math.Abs(s.B.At(0, 0)-want) > 1e-7 {
				return fmt.Errorf("call %d is at t = %v with v = %v, want %v", count, s.Time, s.B.At(0, 0), want)
			}
			return nil
		}}
		_, err := clock(step.Options{Until: c.until, Dt: c.dt, Method: step.RK4, Observers: []step.Observer{observer}})
		if err != nil || count != c.count {
			t.Errorf("%+v: %d calls, %v", c, count, err)
		}
	}
}

func TestObserversLeaveNoTrace(t *testing.T) {
	for method := range methods {
		o := step.Options{Until: 0.2, Dt: 0.011, Method: method}
		plain := hosttest.Must(swaying(16).Solve(o))
		var times []float64
		o.Observers = []step.Observer{{Times: []float64{0.15, 0, 0.011, 0.05}, Do: func(s step.State) error {
			times = append(times, s.Time)
			clear(s.B.Local())
			return nil
		}}}
		watched := hosttest.Must(swaying(16).Solve(o))
		if !slices.Equal(plain.B.Local(), watched.B.Local()) || !slices.Equal(times, []float64{0, 0.011, 0.05, 0.15}) {
			t.Errorf("%v: observed at %v, and the result moved by %g",
				method, times, field.RelativeError(watched.B, plain.B))
		}
	}
}

func TestUnstableStepsNameTheLimit(t *testing.T) {
	// The eigenvalues are those of the stencils: up to 16/(3h²), and 1.3722i/h.
	line := grid.New(grid.Periodic(0, 1, 100))
	d := sbp.New(line, 4)
	for limit, a := range map[float64]*operator.Operator{
		2.7853 / (16.0 / 3 * 1e4): d.D2(0),
		math.Sqrt(8) / 137.22:     d.D(0),
	} {
		run := func(dt float64) (*step.Run, error) {
			o := step.Options{Until: 2000 * dt, Dt: dt, Method: step.RK4}
			return step.Solve(step.System{Rate: a}, field.X(math.Sin), o)
		}
		for _, factor := range []float64{1.002, 1.1, 200} {
			_, err := run(factor * limit)
			hosttest.WantError(t, err, "RK4 is unstable", "largest stable Δt is about")
			var named float64
			_, advice, _ := strings.Cut(err.Error(), "about ")
			_, err = fmt.Sscanf(strings.Replace(advice, ". ", " ", 1), "%g", &named)
			if err != nil || named > limit || named < 0.97*limit {
				t.Errorf("named %g, want just below %g (%v)", named, limit, err)
			}
		}
		if _, err := run(0.97 * limit); err != nil {
			t.Error(err)
		}
	}
}

func TestStabilityIsWatchedAsTheFlowSpeedsUp(t *testing.T) {
	p := travelling(50, func(t float64) float64 { return t }, func(t float64) float64 { return t * t / 2 })
	_, err := p.Solve(step.Options{Until: 10, Dt: 0.1, Method: step.RK4})
	hosttest.WantError(t, err, "unstable", "at t = 3.")
	if _, err := p.Solve(step.Options{Until: 10, Method: step.RK4}); err != nil {
		t.Error(err)
	}
}

func TestSemiImplicitStepsAreWatched(t *testing.T) {
	h, p := hosttest.Use(t), rotating(24)
	p.Resistivity = 1e-4
	hosttest.Must(p.Solve(step.Options{Until: 2, Dt: 0.02, Method: step.IMEXEuler}))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "may amplify") {
		t.Errorf("warnings: %q", h.Warnings)
	}
	_, err := p.Solve(step.Options{Until: 20, Dt: 0.5, Method: step.ARK4})
	hosttest.WantError(t, err, "ARK4 is unstable")
}

func TestDefaultStepsKeepTheTimeErrorBelowTheSpaceError(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	pulse := func(t float64) float64 { return 1 + math.Tanh(8*(t-1.5)) }
	for name, p := range map[string]induction.Problem{
		"steady": travelling(40, func(float64) float64 { return 1 }, func(t float64) float64 { return t }),
		"oscillating": travelling(40,
			func(t float64) float64 { return 1 + math.Sin(60*t) },
			func(t float64) float64 { return t + (1-math.Cos(60*t))/60 }),
		"late": travelling(40, pulse,
			func(t float64) float64 { return t + math.Log(math.Cosh(8*(t-1.5))/math.Cosh(12))/8 }),
	} {
		for _, order := range []int{2, 4, 6} {
			p.Order = order
			resolved := hosttest.Must(p.Solve(step.Options{Until: 3, Steps: 6000, Method: step.RK4})).B
			space := field.RelativeError(resolved, field.Sample(p.Grid, p.Initial, 3))
			for method, accuracy := range methods {
				if accuracy < float64(order)/2+0.5 {
					continue
				}
				run := hosttest.Must(p.Solve(step.Options{Until: 3, Method: method}))
				e := field.RelativeError(run.B, resolved)
				if !(e < space) {
					t.Errorf("%s, order %d, %v: time error %.2g, space error %.2g", name, order, run, e, space)
				}
			}
		}
	}
	if h.Warnings != nil {
		t.Errorf("warnings: %q", h.Warnings)
	}
}

func TestALowOrderThatCannotKeepUpSaysSo(t *testing.T) {
	h := hosttest.Use(t)
	p := travelling(80, func(float64) float64 { return 1 }, func(t float64) float64 { return t })
	hosttest.Must(p.Solve(step.Options{Until: 3, Method: step.BackwardEuler}))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "could not keep the error in time") {
		t.Errorf("warnings: %q", h.Warnings)
	}
}

func TestAccuracy(t *testing.T) {
	p := swaying(16)
	resolved := hosttest.Must(p.Solve(step.Options{Until: 1, Steps: 2000, Method: step.RK4})).B
	for _, method := range []step.Method{step.DIRK4, step.ARK4, step.RK4} {
		for _, accuracy := range []float64{1e-4, 1e-7} {
			run := hosttest.Must(p.Solve(step.Options{Until: 1, Accuracy: accuracy, Method: method}))
			e := field.RelativeError(run.B, resolved)
			if !(e < accuracy*float64(run.Steps)) || run.Steps > 200 {
				t.Errorf("accuracy %g: error %.2g in a %v", accuracy, e, run)
			}
		}
	}
}

func TestInterruptKeepsTheLastStep(t *testing.T) {
	h := hosttest.Use(t)
	stop := step.Observer{Do: func(s step.State) error { h.Stop = s.Steps == 3; return nil }}
	run, err := rotating(16).Solve(step.Options{Until: 1, Dt: 0.125, Observers: []step.Observer{stop}})
	h.Stop = false
	want := hosttest.Must(rotating(16).Solve(step.Options{Until: 0.375, Dt: 0.125}))
	if !errors.Is(err, host.ErrInterrupted) || run.Time != 0.375 || !slices.Equal(run.B.Local(), want.B.Local()) {
		t.Errorf("got a %v, and %v", run, err)
	}
}

func TestBitsDoNotDependOnThreads(t *testing.T) {
	testenv.Long(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, o := range []step.Options{
		{Until: 0.02, Steps: 2},
		{Until: 0.01, Steps: 3, Method: step.RK4},
		{Until: 0.02, Steps: 1, Solver: solve.Dissection},
	} {
		var first []float64
		for _, threads := range []int{1, 3} {
			runtime.GOMAXPROCS(threads)
			got := hosttest.Must(rotating(224).Solve(o)).B.Local()
			if first == nil {
				first = got
			} else if !slices.Equal(got, first) {
				t.Errorf("%+v: %d threads give other bits", o, threads)
			}
		}
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	for _, p := range []induction.Problem{rotating(20), swaying(20)} {
		for _, o := range []step.Options{
			{Solver: solve.Krylov}, {Solver: solve.Dissection},
			{Method: step.RK4}, {Method: step.ARK4}, {Method: step.BackwardEuler},
		} {
			allocations := func(steps int) float64 {
				o.Dt, o.Until = 1e-3, 1e-3*float64(steps)
				return testing.AllocsPerRun(1, func() { hosttest.Must(p.Solve(o)) })
			}
			extra := allocations(120) - allocations(20)
			if extra >= 25 { // The runtime makes a few of its own.
				t.Errorf("%v, %v: 100 more steps allocate %v times", o.Method, o.Solver, extra)
			}
		}
	}
}

func TestARunNamesItsForm(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 2))
	for want, o := range map[string]step.Options{
		"run to t = 1 in 1 steps of RK4":                   {Method: step.RK4},
		"run to t = 1 in 1 steps of DIRK4, solved by Band": {Solver: solve.Band},
		"run to t = 1 in 1 steps of BackwardEuler, solved by Krylov in 1 iterations": {
			Method: step.BackwardEuler, Solver: solve.Krylov,
		},
	} {
		o.Until, o.Steps = 1, 1
		for form, ending := range map[step.Form]string{"": "", "weak": ", in the weak form"} {
			system := step.System{Rate: operator.Identity(g).Scale(-1), Form: form}
			run := hosttest.Must(step.Solve(system, field.X(math.Cos), o))
			if run.Form != form || run.String() != want+ending {
				t.Errorf("got %q with the form %q, want %q", run, run.Form, want+ending)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	do := func(step.State) error { return nil }
	for want, o := range map[string]step.Options{
		"Until is missing":     {},
		"must be later":        {Until: -1},
		"finite times":         {Until: math.Inf(1)},
		"got -0.1":             {Until: 1, Dt: -0.1},
		"got NaN":              {Until: 1, Dt: math.NaN()},
		"too short":            {Until: 1, Dt: 1e-300},
		"Steps must be":        {Until: 1, Steps: -1},
		"both Steps and Dt":    {Until: 1, Steps: 2, Dt: 0.1},
		"steps that adapt":     {Until: 1, Steps: 2, Accuracy: 0.1},
		"MaxDt must be":        {Until: 1, MaxDt: -1},
		"Dt, or MaxDt":         {Until: 1, MaxDt: 0.1, Dt: 0.1},
		"MaxDt of 1e-20":       {Until: 1, MaxDt: 1e-20},
		"no Method(9)":         {Until: 1, Method: 9},
		"no solver 9":          {Until: 1, Solver: 9},
		"relative residual":    {Until: 1, Tolerance: -1},
		"2 is outside the run": {Until: 1, Observers: []step.Observer{{Times: []float64{2}, Do: do}}},
		"Do is missing":        {Until: 1, Observers: []step.Observer{{Every: 1}}},
	} {
		_, err := clock(o)
		hosttest.WantError(t, err, want)
	}
}

func Example() {
	// A wave goes once round a periodic axis.
	g := grid.New(grid.Periodic(0, 2*math.Pi, 64))
	system := step.System{Rate: sbp.New(g, 6).D(0).Scale(-1)}
	watch := step.Observer{Times: []float64{math.Pi / 2}, Do: func(s step.State) error {
		fmt.Printf("t = %.2f, v(0) = %.4f\n", s.Time, s.B.At(0, 0))
		return nil
	}}
	o := step.Options{Until: 2 * math.Pi, Steps: 100, Method: step.RK4, Observers: []step.Observer{watch}}
	run, _ := step.Solve(system, field.X(math.Sin), o)
	fmt.Println(run)
	// Output:
	// t = 1.57, v(0) = -1.0000
	// run to t = 6.28319 in 100 steps of RK4
}
