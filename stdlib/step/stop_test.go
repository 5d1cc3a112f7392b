package step_test

import (
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/step"
)

// relaxing is dv/dt = λ (v − 1), at each point.
func relaxing(lambda float64) step.System {
	g := grid.New(grid.Interval(0, 1, 4))
	return step.System{Rate: operator.Sum(operator.Identity(g).Scale(lambda), operator.Source(g, level(-lambda)))}
}

func TestARunStopsWhenSteady(t *testing.T) {
	const steady = 1e-6
	for _, unit := range []float64{1, 1e9} {
		for _, o := range []step.Options{{}, {Dt: 0.01 * unit}, {Dt: 0.01 * unit, Method: step.RK4}} {
			h := hosttest.Use(t)
			o.Until, o.Steady = 1000*unit, steady
			run := hosttest.Must(step.Solve(relaxing(-1/unit), level(0), o))
			// The drift is t exp(−t), which falls to 1e-6 at t = 16.63.
			at := run.Time / unit
			if !run.Stopped || at < 16.6 || at > 16.7+2*run.Dt/unit || math.Abs(run.B.At(0, 0)-1) > steady || h.Warnings != nil {
				t.Errorf("got a %v with v = %v; it said %q", run, run.B.At(0, 0), h.Warnings)
			}
		}
	}
}

func TestWhatIsNotSteadyRunsOnAndWarns(t *testing.T) {
	for name, lambda := range map[string]float64{"a seed that grows": 1, "slow decay": -1e-3} {
		h := hosttest.Use(t)
		start := map[bool]float64{true: 1 + 1e-11, false: 0}[lambda > 0]
		run := hosttest.Must(step.Solve(relaxing(lambda), level(start), step.Options{Until: 5, Dt: 0.1, Steady: 1e-6, Method: step.RK4}))
		if run.Stopped || run.Time != 5 || len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "not steady by t = 5") {
			t.Errorf("%s: got a %v; it said %q", name, run, h.Warnings)
		}
	}
}

func TestSteadinessBeforeAPulseDrawsAWarning(t *testing.T) {
	h := hosttest.Use(t)
	run := integral(inTime(box(5, 6, 1)), step.Options{Until: 10, Dt: 0.1, Steady: 1e-6})
	if !run.Stopped || len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "its data depends on time") {
		t.Errorf("got a %v; it said %q", run, h.Warnings)
	}
}

func TestARunStopsOnAConditionAndObserversSeeTheEnd(t *testing.T) {
	var seen []float64
	note := step.Observer{Every: 0.5, Do: func(s step.State) error {
		seen = append(seen, s.Time)
		return nil
	}}
	// 1 − exp(−t) passes ½ at t = 0.693.
	half := func(s step.State) bool { return field.Max(s.B) > 0.5 }
	run := hosttest.Must(step.Solve(relaxing(-1), level(0), step.Options{Until: 9, Dt: 0.125, Stop: half, Observers: []step.Observer{note}}))
	if !run.Stopped || run.Time != 0.75 || run.Steps != 6 || len(seen) != 3 || seen[2] != 0.75 {
		t.Errorf("got a %v, seen at %v", run, seen)
	}
	wantNear(t, "v", run.B.At(0, 0), 1-math.Exp(-0.75), 1e-6)
}

func TestAStoppedRunResumesToTheSameEnd(t *testing.T) {
	hosttest.Use(t)
	half := func(s step.State) bool { return field.Max(s.B) > 0.5 }
	for _, o := range []step.Options{{Steady: 1e-4}, {Steady: 1e-4, Dt: 0.1}, {Stop: half}} {
		o.Until = 100
		want := hosttest.Must(step.Solve(relaxing(-1), level(0), o))

		o.Checkpoint = temporary(t, "run")
		early := o
		early.Stop = func(s step.State) bool { return s.Steps == want.Steps-1 }
		hosttest.Must(step.Solve(relaxing(-1), level(0), early))
		for _, what := range []string{"resumed", "run again"} {
			got := hosttest.Must(step.Solve(relaxing(-1), level(0), o))
			sameBits(t, what, got, want)
			if !got.Stopped {
				t.Errorf("%s: got a %v", what, got)
			}
		}
	}
}
