package step_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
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
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/store"
)

// quietly fails the test if anything in it gives a warning about its steps.
func quietly(t *testing.T) *hosttest.Recorder {
	h := hosttest.Use(t)
	t.Cleanup(func() {
		if warnings := h.BesidesResolution(); len(warnings) > 0 {
			t.Errorf("warnings: %q", warnings)
		}
	})
	return h
}

func wantNear(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.10g, want %.10g to within %g", name, got, want, tolerance)
	}
}

// box returns the function that is height between two times, and otherwise 0.
func box(from, to, height float64) func(t float64) float64 {
	return func(t float64) float64 {
		if t > from && t < to {
			return height
		}
		return 0
	}
}

func bell(s float64) float64 { return math.Exp(-s * s) }

// sheared has the flow u = (y·rate(t), 0) act on B = (0, 1), so that Bx = ∫ rate dt.
func sheared(rate func(t float64) float64) induction.Problem {
	return induction.Problem{
		Grid:     grid.New(grid.Periodic(0, 1, 8), grid.Interval(0, 1, 9)),
		Initial:  field.XY(func(_, _ float64) (float64, float64) { return 0, 1 }),
		Velocity: field.XYT(func(_, y, t float64) (float64, float64) { return y * rate(t), 0 }),
	}
}

func finalBx(p induction.Problem, o step.Options) float64 {
	return hosttest.Must(p.Solve(o)).B.At(0, 3, 4)
}

// integral solves dv/dt = f on two points, from v = 0.
func integral(f field.Source, o step.Options) *step.Run {
	g := grid.New(grid.Interval(0, 1, 2))
	initial := field.New(g, f.Signature().Components)
	return hosttest.Must(step.Solve(step.System{Rate: operator.Source(g, f)}, initial, o))
}

func inTime(f func(t float64) float64) field.Source {
	return field.XT(func(_, t float64) float64 { return f(t) })
}

func readTable(t *testing.T, content string, o store.Options) field.Source {
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return hosttest.Must(store.ReadWith(path, o))
}

func TestAPulseInTheFlowIsNotSkipped(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	p := sheared(box(40.15, 40.55, 2.5))
	wantNear(t, "default steps", finalBx(p, step.Options{Until: 100}), 1, 1e-7)
	wantNear(t, "an Accuracy", finalBx(p, step.Options{Until: 100, Accuracy: 1e-10}), 1, 1e-7)

	var rows strings.Builder
	for k := range 1001 {
		rate := box(401, 406, 2.5)(float64(k))
		for corner := range 4 {
			fmt.Fprintf(&rows, "%v,%v,%v,%v,0\n", float64(k)/10, corner/2, corner%2, rate*float64(corner%2))
		}
	}
	p.Velocity = readTable(t, "t,x,y,u,v\n"+rows.String(), store.Options{})
	wantNear(t, "a table", finalBx(p, step.Options{Until: 100}), 1, 1e-7)
}

func TestAnEventOfATenThousandthOfTheRunIsFound(t *testing.T) {
	quietly(t)
	const length = 1e-4
	for k := range 24 {
		from := math.Mod(float64(k)*math.Phi, 1) * (1 - length)
		method := []step.Method{step.DIRK4, step.RK4, step.ARK4}[k%3]
		// The event is weak beside what else the data does.
		pulse := box(from, from+length, 0.1)
		run := integral(inTime(func(t float64) float64 { return math.Cos(t) + pulse(t) }),
			step.Options{Until: 1, Method: method})
		wantNear(t, fmt.Sprint(method, " from ", from), (run.B.At(0, 0)-math.Sin(1))/(0.1*length), 1, 1e-3)
	}
}

func TestMethodsOfLowOrderFindBothEndsOfAnEvent(t *testing.T) {
	hosttest.Use(t)
	for _, method := range []step.Method{step.BackwardEuler, step.IMEXEuler, step.ImplicitMidpoint} {
		for _, from := range []float64{0.1234, 0.5, 0.87654} {
			run := integral(inTime(box(from, from+1e-4, 1e4)), step.Options{Until: 1, Method: method})
			wantNear(t, fmt.Sprint(method, " from ", from), run.B.At(0, 0), 1, 0.02)
		}
	}
}

func TestTheMidpointRuleSeesAJumpLateInAStep(t *testing.T) {
	quietly(t)
	// The source is switched on at a point that is not sampled beforehand, in the second half of a step.
	g := grid.New(grid.Interval(0, 1999, 2000))
	const on = 0.5 + 0.8/32
	switched := field.XT(func(x, t float64) float64 { return box(on, 2, 1)(t) * box(0.5, 1.5, 1)(x) })
	o := step.Options{Until: 1, Method: step.ImplicitMidpoint, Accuracy: 1e-3}
	run := hosttest.Must(step.Solve(step.System{Rate: operator.Source(g, switched)}, field.New(g, 1), o))
	wantNear(t, "the integral", run.B.At(0, 1), 1-on, 1e-3)
}

func TestEventsAreFoundInEachKindOfData(t *testing.T) {
	quietly(t)
	const from, length = 61.3, 0.02
	pulse := box(from, from+length, 1)
	ring := grid.New(grid.Periodic(0, 2*math.Pi, 32))
	zero := field.X(func(float64) float64 { return 0 })
	o := step.Options{Until: 100}

	resistive := induction.Problem{Grid: ring, ResistivityField: inTime(pulse)}
	resistive.Initial = field.Stack(zero, field.X(math.Cos))
	wantNear(t, "η", hosttest.Must(resistive.Solve(o)).B.At(1, 0), math.Exp(-length), 1e-5)

	// The field is its own curl, so α makes it grow.
	helical := induction.Problem{Grid: ring, Alpha: inTime(pulse), Resistivity: 1e-12}
	helical.Initial = field.Stack(zero, field.X(math.Sin), field.X(math.Cos))
	wantNear(t, "α", hosttest.Must(helical.Solve(o)).B.At(2, 0), math.Exp(length), 1e-5)

	// What enters is still in the channel at the end, and the scheme conserves it.
	const cells, speed = 64, 0.005
	channel := induction.Problem{Grid: grid.New(grid.Interval(0, 1, cells+1)), Order: 2, Initial: zero}
	channel.Velocity = field.X(func(float64) float64 { return speed })
	channel.Boundary = inTime(pulse)
	b := hosttest.Must(channel.Solve(o)).B.Values(0)
	flux := -b[0] / 2
	for _, v := range b {
		flux += v
	}
	wantNear(t, "boundary data", flux/cells/(speed*length), 1, 1e-4)
}

func TestALongerEventIsFoundAtASinglePoint(t *testing.T) {
	quietly(t)
	g := grid.New(grid.Interval(0, 99, 100))
	for _, place := range []int{0, 17, 58, 99} {
		spark := field.XT(func(x, t float64) float64 {
			return box(0.41, 0.412, 500)(t) * box(-0.5, 0.5, 1)(x-float64(place))
		})
		system := step.System{Rate: operator.Source(g, spark)}
		run := hosttest.Must(step.Solve(system, field.New(g, 1), step.Options{Until: 1}))
		wantNear(t, fmt.Sprint("point ", place), run.B.At(0, place), 1, 1e-6)
	}
}

func TestNoPeriodIsAliased(t *testing.T) {
	testenv.Long(t)
	quietly(t)
	squaredSine := func(t float64) float64 { return (1 - math.Cos(4*math.Pi*t)) / 2 }
	wantNear(t, "64 periods", finalBx(sheared(squaredSine), step.Options{Until: 64, Method: step.RK4}), 32, 1e-6)

	// Here the period divides the interval at which the data is sampled.
	const periods = 4 * 12288
	o := step.Options{Until: periods / 2, Method: step.RK4, Accuracy: 1e-2}
	wantNear(t, "many periods", integral(inTime(squaredSine), o).B.At(0, 0)/o.Until, 0.5, 1e-3)
}

func TestMaxDtFindsShorterEvents(t *testing.T) {
	quietly(t)
	last := 0.0
	o := step.Options{Until: 1, MaxDt: 2e-5, Method: step.RK4}
	o.Observers = []step.Observer{{Do: func(s step.State) error {
		dt := s.Time - last
		last = s.Time
		if dt > o.MaxDt*(1+1e-8) {
			return fmt.Errorf("a step of %g", dt)
		}
		return nil
	}}}
	wantNear(t, "the integral", integral(inTime(box(0.50003, 0.500055, 4e4)), o).B.At(0, 0), 1, 1e-6)
}

func TestTheTimesOfATableAreHonoured(t *testing.T) {
	quietly(t)
	// A spike of area 1e-6, far too short for sampling to find.
	const spike = "t,x,u\n0,0,0\n0,7,0\n0.3,0,0\n0.3,7,0\n0.300001,0,1\n0.300001,7,1\n" +
		"0.300002,0,0\n0.300002,7,0\n1,0,0\n1,7,0\n"
	table := readTable(t, spike, store.Options{TimePeriod: 1})
	o := step.Options{Start: -1, Until: 2}
	wantNear(t, "alone", integral(table, o).B.At(0, 0), 3e-6, 1e-12)
	wantNear(t, "stacked", integral(field.Stack(inTime(math.Cos), table), o).B.At(1, 0), 3e-6, 1e-12)

	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 32)), ResistivityField: table}
	p.Initial = field.Stack(one, field.X(math.Cos))
	wantNear(t, "as η", hosttest.Must(p.Solve(o)).B.At(1, 0), math.Exp(-3e-6), 1e-9)
}

func TestRoundingInTheDataIsNoEvent(t *testing.T) {
	quietly(t)
	// The second component is a standing wave, which on both walls is zero but for rounding.
	standing := field.XT(func(x, t float64) float64 { return math.Sin(2*math.Pi*(x-t)) + math.Sin(2*math.Pi*(x+t)) })
	p := induction.Problem{Grid: grid.New(grid.Interval(1, 2, 21)), Resistivity: 0.01}
	p.Initial = field.Stack(field.X(math.Sin), field.X(func(float64) float64 { return 0 }))
	p.Boundary = field.Stack(field.X(math.Sin), standing)
	if run := hosttest.Must(p.Solve(step.Options{Until: 1})); run.Steps > 1000 {
		t.Errorf("it took a %v", run)
	}
}

func TestWarningsAreAboutStepsThatWereKept(t *testing.T) {
	quietly(t)
	gaussian := func(t float64) float64 { return bell((t-40.6)/0.5) / (0.5 * math.SqrtPi) }
	wantNear(t, "Bx", finalBx(sheared(gaussian), step.Options{Until: 100, Accuracy: 1e-8}), 1, 1e-6)

	// The first attempt, of a 32nd of the run, has cΔt = 2.
	growing := step.System{Rate: operator.Identity(grid.New(grid.Interval(0, 1, 2)))}
	hosttest.Must(step.Solve(growing, one, step.Options{Until: 32, Accuracy: 1e-8}))
}

func TestTheAdviceAboutLongStepsCanBeFollowed(t *testing.T) {
	h := hosttest.Use(t)
	growing := step.System{Rate: operator.Identity(grid.New(grid.Interval(0, 1, 2)))}
	for _, maxDt := range []float64{0, 0.49} {
		hosttest.Must(step.Solve(growing, one, step.Options{Until: 32, Accuracy: 1e-2, MaxDt: maxDt}))
	}
	if len(h.Warnings) != 1 || !strings.HasSuffix(h.Warnings[0], "Steps below 0.5 are covered: set MaxDt") {
		t.Errorf("warnings: %q", h.Warnings)
	}
}

// wantSameBitsWhenResumed interrupts a run after every so many steps.
func wantSameBitsWhenResumed(t *testing.T, p induction.Problem, o step.Options, every int) {
	t.Helper()
	h := hosttest.Use(t)
	want := hosttest.Must(p.Solve(o))
	wantWarnings := h.Warnings
	h.Warnings = nil
	o.Checkpoint = filepath.Join(t.TempDir(), "run")
	o.Observers = []step.Observer{{Do: func(s step.State) error { h.Stop = s.Steps%every == every-1; return nil }}}
	got, err := p.Solve(o)
	for errors.Is(err, host.ErrInterrupted) {
		h.Stop = false
		got, err = p.Solve(o)
	}
	h.Stop = false
	if err != nil || got.Rejected != want.Rejected || !slices.Equal(got.B.Local(), want.B.Local()) {
		t.Errorf("got a %v and %v, want a %v", got, err, want)
	}
	warnings := slices.DeleteFunc(h.Warnings, func(w string) bool { return strings.HasPrefix(w, "resuming") })
	if !slices.Equal(warnings, wantWarnings) {
		t.Errorf("it said %q, want %q", warnings, wantWarnings)
	}
}

func TestARunThroughAnEventResumesWithTheSameBits(t *testing.T) {
	testenv.Long(t)
	wantSameBitsWhenResumed(t, sheared(box(40.15, 40.55, 2.5)), step.Options{Until: 100}, 23)
	slow := travelling(80, func(float64) float64 { return 1 }, func(t float64) float64 { return t })
	wantSameBitsWhenResumed(t, slow, step.Options{Until: 3, Method: step.BackwardEuler}, 1900)
}

func TestContinuingARunKeepsItsEarlierSnapshots(t *testing.T) {
	quietly(t)
	path := filepath.Join(t.TempDir(), "b.npz")
	g := grid.New(grid.Interval(0, 1, 2))
	system, b := step.System{Rate: operator.Source(g, one)}, field.New(g, 1)
	for _, c := range []struct {
		start, until float64
		snapshots    int
	}{{0, 1, 5}, {1, 1.5, 7}, {0, 0.5, 3}} {
		b.Local()[0] = c.start
		o := step.Options{Start: c.start, Until: c.until, Observers: []step.Observer{step.Save(path, 0.25)}}
		hosttest.Must(step.Solve(system, b, o))
		files := hosttest.Must(filepath.Glob(filepath.Join(filepath.Dir(path), "b_*.npz")))
		wantNear(t, "snapshots", float64(len(files)), float64(c.snapshots), 0)
		series := hosttest.Must(store.Read(path))
		for time := 0.0; time <= c.until; time += 0.25 {
			wantNear(t, "a snapshot", field.Sample(g, series, time).At(0, 0), time, 1e-12)
		}
	}
}
