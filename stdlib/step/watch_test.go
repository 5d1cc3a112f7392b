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
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A sighting is what a Watch saw of a state with one value.
type sighting struct {
	steps       int
	time, value float64
}

// A logbook watches dv/dt = 1, from v = 1.
type logbook struct{ starts, calls []sighting }

func (l *logbook) system() step.System {
	see := func(s step.State) sighting { return sighting{s.Steps, s.Time, s.B.At(0, 0)} }
	return step.System{
		Rate: operator.Source(grid.New(grid.Interval(0, 1, 2)), one),
		Watch: func(start step.State) func(step.State) string {
			l.starts = append(l.starts, see(start))
			return func(s step.State) string {
				l.calls = append(l.calls, see(s))
				return ""
			}
		},
	}
}

func (l *logbook) steps() (counts []int) {
	for _, call := range l.calls {
		counts = append(counts, call.steps)
	}
	return counts
}

// always returns a Watch that returns inspect.
func always(inspect func(step.State) string) func(step.State) func(step.State) string {
	return func(step.State) func(step.State) string { return inspect }
}

func TestWatchIsCalledEverMoreRarelyAndAtTheEnd(t *testing.T) {
	for until, want := range map[float64][]int{
		3:    {3},
		16:   {8, 16},
		15.5: {8, 16},
		16.5: {8, 16, 17},
		1800: {
			8, 16, 24, 32, 40, 50, 63, 79, 99, 124, 155, 194, 243,
			304, 380, 475, 594, 743, 929, 1162, 1418, 1674, 1800,
		},
	} {
		var l logbook
		hosttest.Must(step.Solve(l.system(), one, step.Options{Until: until, Dt: 1, Method: step.RK4}))
		if !slices.Equal(l.starts, []sighting{{0, 0, 1}}) || !slices.Equal(l.steps(), want) {
			t.Errorf("until %g: it started with %v, and was called after %v steps", until, l.starts, l.steps())
		}
		for _, call := range l.calls {
			if call.time != min(float64(call.steps), until) || !(math.Abs(call.value-1-call.time) < 1e-9) {
				t.Errorf("until %g: it saw %+v", until, call)
			}
		}
	}
}

func TestWatchStartsFromTheInitialFieldWhenARunResumes(t *testing.T) {
	hosttest.Use(t)
	o := step.Options{Start: 5, Until: 25, Dt: 1, Checkpoint: temporary(t, "run")}
	initial := field.XT(func(_, t float64) float64 { return 2 * t })
	hosttest.Must(step.Solve(new(logbook).system(), initial, o))
	o.Until = 40
	for _, want := range [][]int{{24, 32, 35}, {35}} { // The second run finds the work done.
		var l logbook
		hosttest.Must(step.Solve(l.system(), initial, o))
		if !slices.Equal(l.starts, []sighting{{0, 5, 10}}) || !slices.Equal(l.steps(), want) {
			t.Errorf("it started with %v, and was called after %v steps", l.starts, l.steps())
		}
	}
	var l logbook
	_, err := step.Solve(l.system(), one, o)
	if !errors.Is(err, step.ErrOtherProblem) || l.starts != nil {
		t.Errorf("it started with %v in a run that ended with %v", l.starts, err)
	}
}

func TestWatchSeesTheFilteredState(t *testing.T) {
	var l logbook
	system := l.system()
	system.Filter = func(b *field.Field) (*field.Field, error) { return field.New(b.Grid(), 1), nil }
	hosttest.Must(step.Solve(system, one, step.Options{Until: 9.5, Dt: 1}))
	if !slices.Equal(l.calls, []sighting{{8, 8, 0}, {10, 9.5, 0}}) {
		t.Errorf("it saw %v", l.calls)
	}
}

func TestWatchWarnsOnce(t *testing.T) {
	for _, speaksAt := range []int{16, 30} {
		h, last := &hosttest.Recorder{}, 0
		system := new(logbook).system()
		system.Watch = always(func(s step.State) string {
			last = s.Steps
			if s.Steps >= speaksAt {
				return "100% doubtful"
			}
			return ""
		})
		o := step.Options{Until: 1, Steps: 30, Context: host.NewContext(t.Context(), h)}
		run := hosttest.Must(step.Solve(system, one, o))
		if !slices.Equal(h.Warnings, []string{"100% doubtful"}) || last != speaksAt || run.Steps != 30 {
			t.Errorf("a %v said %q, and made the last call after %d steps", run, h.Warnings, last)
		}
	}
}

func TestWatchChangesNoStep(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	plain := hosttest.Must(swaying(12).System())
	for method := range methods {
		for _, o := range []step.Options{{}, {Accuracy: 1e-4}, {Dt: 0.011}} {
			o.Until, o.Method = 0.2, method
			want := hosttest.Must(step.Solve(plain, field.XYT(hump), o))
			for _, inspect := range []func(step.State) string{nil, func(step.State) string { return "" }} {
				watched := plain
				watched.Watch = always(inspect)
				sameBits(t, method.String(), hosttest.Must(step.Solve(watched, field.XYT(hump), o)), want)
			}
		}
	}
}

func TestWatchAllocatesNothing(t *testing.T) {
	hosttest.Use(t)
	system := new(logbook).system()
	allocations := func(watch func(step.State) func(step.State) string) float64 {
		system.Watch = watch
		o := step.Options{Until: 1, Steps: 200, Method: step.RK4}
		return testing.AllocsPerRun(20, func() { hosttest.Must(step.Solve(system, one, o)) })
	}
	extra := allocations(always(func(step.State) string { return "" })) - allocations(nil)
	if extra > 0 {
		t.Errorf("watching allocates %v times", extra)
	}
}

func TestAMisuseInWatchIsTheErrorOfTheRun(t *testing.T) {
	system := new(logbook).system()
	for _, watch := range []func(step.State) func(step.State) string{
		func(step.State) func(step.State) string { panic(host.Misusef("misused")) },
		always(func(step.State) string { panic(host.Misusef("misused")) }),
	} {
		system.Watch = watch
		o := step.Options{Until: 1, Steps: 10, Checkpoint: temporary(t, "run")}
		for range 2 { // The second run would find a lock that the first had left.
			run, err := step.Solve(system, one, o)
			hosttest.WantError(t, err, "misused")
			if run != nil {
				t.Errorf("a %v came with the error", run)
			}
		}
	}
}

func TestWatchIsNotShownAnOverflow(t *testing.T) {
	hosttest.Use(t)
	var l logbook
	system := l.system()
	// Each step multiplies v by about 1e30, so it overflows in the eleventh.
	system.Rate = operator.Identity(system.Rate.Grid()).Scale(1e-3)
	system.Filter = func(b *field.Field) (*field.Field, error) {
		b.Local()[0] *= 1e30
		return b, nil
	}
	_, err := step.Solve(system, one, step.Options{Until: 11, Dt: 1, Method: step.RK4})
	hosttest.WantError(t, err, "overflowed")
	if !slices.Equal(l.steps(), []int{8}) {
		t.Errorf("it saw %v", l.calls)
	}
}
