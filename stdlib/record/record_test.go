package record_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/record"
	"github.com/alfven-go/alfven/stdlib/step"
)

const speed, eta = 3.0, 0.2

// drifting has the solution B_y = exp(−ηt) sin(x − ut).
func drifting(n int) induction.Problem {
	return induction.Problem{
		Grid:        grid.New(grid.Periodic(0, 2*math.Pi, n), grid.Mode(0)),
		Velocity:    field.XY(func(_, _ float64) (float64, float64) { return speed, 0 }),
		Initial:     field.XY(func(x, _ float64) (float64, float64) { return 0, math.Sin(x) }),
		Resistivity: eta,
	}
}

func exact(x, t float64) float64 { return math.Exp(-eta*t) * math.Sin(x-speed*t) }

func probe(b *field.Field) float64            { return b.At(1, 0, 0) }
func by(b *field.Field) *field.Field          { return b.Component(1) }
func squared(b *field.Field) float64          { return probe(b) * probe(b) }
func clock(_ *field.Field, t float64) float64 { return t }

func run(p induction.Problem, r *record.Recorder, o step.Options) (*step.Run, error) {
	o.Observers = append(o.Observers, r.Observer())
	return p.Solve(o)
}

func TestARecordHoldsTheSolution(t *testing.T) {
	spoil := func(b *field.Field) float64 {
		clear(b.Local())
		return 0
	}
	r := record.New(0.25).Number("spoil", spoil).Number("probe", probe).NumberT("t", clock).Profile("B_y", by)
	hosttest.Must(run(drifting(64), r, step.Options{Until: 1.1}))

	times, clocks := r.Values("t")
	if want := []float64{0, 0.25, 0.5, 0.75, 1, 1.1}; !slices.Equal(times, want) || !slices.Equal(clocks, want) {
		t.Errorf("the times are %v and %v", times, clocks)
	}
	_, probes := r.Values("probe")
	_, places, profiles := r.Profiles("B_y")
	for i, time := range times {
		for j, x := range places {
			if math.Abs(profiles[i][j]-exact(x, time)) > 2e-5 || probes[i] != profiles[i][0] {
				t.Fatalf("at x = %g, t = %g got %g, want %g; the probe has %g", x, time, profiles[i][j], exact(x, time), probes[i])
			}
		}
	}
}

func TestFittedRatesConvergeAtTheOrderOfTheScheme(t *testing.T) {
	h := hosttest.Use(t)
	for name, factor := range map[string]float64{"probe": 1, "B_y": 1, "square": 2} {
		var errs [2][2]float64
		for level, n := range []int{24, 48} {
			r := record.New(0).Number("probe", probe).Number("square", squared).Profile("B_y", by)
			hosttest.Must(run(drifting(n), r, step.Options{Until: 6, Accuracy: 1e-9, Method: step.RK4}))
			fit := hosttest.Must(r.Fit(name, 1, 6))
			errs[level] = [2]float64{fit.Growth + factor*eta, fit.Frequency - factor*speed}
		}
		for k := range 2 {
			if order := math.Log2(errs[0][k] / errs[1][k]); !(math.Abs(order-4) < 0.1) {
				t.Errorf("%s: the errors are %v", name, errs)
			}
		}
	}
	if h.Warnings != nil {
		t.Errorf("it said %q", h.Warnings)
	}
}

func TestADoubtfulFitWarns(t *testing.T) {
	for words, f := range map[string]func(t float64) float64{
		"has not settled": func(t float64) float64 { return math.Exp(0.1*t) + math.Exp(-0.2*t) },
		"is not one wave": func(t float64) float64 { return math.Sin(3*t) + 0.8*math.Sin(7*t) },
		"may be an alias": func(t float64) float64 { return math.Sin(20 * t) },
	} {
		r := record.New(0.1).NumberT("y", func(_ *field.Field, t float64) float64 { return f(t) })
		hosttest.Must(run(drifting(16), r, step.Options{Until: 10}))
		h := hosttest.Use(t)
		hosttest.Must(r.Fit("y", 0, math.Inf(1)))
		if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], words) {
			t.Errorf("it said %q, want %q", h.Warnings, words)
		}
	}
}

func TestRunningAgainReplacesAndContinuingExtends(t *testing.T) {
	p, r := drifting(16), record.New(0.5).Number("probe", probe)
	hosttest.Must(run(drifting(24), r, step.Options{Until: 3}))
	p.Initial = hosttest.Must(run(p, r, step.Options{Until: 1})).B
	hosttest.Must(run(p, r, step.Options{Start: 1, Until: 2}))
	if times, _ := r.Values("probe"); !slices.Equal(times, []float64{0, 0.5, 1, 1.5, 2}) {
		t.Errorf("the times are %v", times)
	}
}

func table(t *testing.T, r *record.Recorder) string {
	path := filepath.Join(t.TempDir(), "record.csv")
	if err := r.Save(path); err != nil {
		t.Fatal(err)
	}
	return string(hosttest.Must(os.ReadFile(path)))
}

func TestARecordSurvivesACheckpoint(t *testing.T) {
	hosttest.Use(t)
	fresh := func(every float64) *record.Recorder {
		return record.New(every).Number("probe", probe).Profile("B_y", by)
	}
	for _, o := range []step.Options{{Dt: 0.07}, {}} {
		for _, every := range []float64{0, 0.03, 0.2} {
			o.Until = 1
			looks := func(do func(step.State) error) []step.Observer { return []step.Observer{{Every: every, Do: do}} }
			want := fresh(every)
			hosttest.Must(run(drifting(16), want, o))

			// Each run is a new process, as it were, and is interrupted after three readings.
			broken, runs := o, 0
			broken.Checkpoint = filepath.Join(t.TempDir(), "run")
			var got *record.Recorder
			for err := host.ErrInterrupted; err != nil; runs++ {
				if !errors.Is(err, host.ErrInterrupted) || runs > 100 {
					t.Fatal(err)
				}
				ctx, cancel := context.WithCancel(t.Context())
				calls := 0
				broken.Context, broken.Observers = ctx, looks(func(step.State) error {
					if calls++; calls == 4 {
						cancel()
					}
					return nil
				})
				got = fresh(every)
				_, err = run(drifting(16), got, broken)
				cancel()
			}
			if runs < 2 || table(t, got) != table(t, want) {
				t.Errorf("Dt = %g, every %g: after %d runs got a %v, want a %v", o.Dt, every, runs, got, want)
			}
		}
	}
}

func TestAResumedRunMayRecordOtherThings(t *testing.T) {
	h := hosttest.Use(t)
	o := step.Options{Until: 1, Dt: 0.25, Checkpoint: filepath.Join(t.TempDir(), "run")}
	hosttest.Must(run(drifting(16), record.New(1).NumberT("old", clock).NumberT("both", clock), o))

	o.Until = 2
	_, err := drifting(16).Solve(o)
	hosttest.WantError(t, err, "this run would lose")

	r := record.New(1).NumberT("=new", clock).NumberT("both", clock)
	hosttest.Must(run(drifting(16), r, o))
	if got, want := table(t, r), "t,'=new,both,old\n0,,0,0\n1,,1,1\n2,2,2,\n"; !strings.HasSuffix(strings.ReplaceAll(got, "\r", ""), want) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if !strings.Contains(strings.Join(h.Warnings, "\n"), `no record of "=new"`) {
		t.Errorf("it said %q", h.Warnings)
	}
}

func TestDamagedMemoryIsRefused(t *testing.T) {
	r := record.New(0.5).Profile("B_y", by)
	hosttest.Must(run(drifting(16), r, step.Options{Until: 1}))
	m, want := r.Observer().Memory, table(t, r)
	data := m.Encode(1)
	for n := 1; n < len(data); n++ {
		if m.Decode(data[:n]) == nil {
			t.Fatalf("%d bytes of %d were taken", n, len(data))
		}
	}
	data[7] = 0x7f // The first length is now vast.
	if m.Decode(data) == nil || table(t, r) != want {
		t.Error("a false length was taken, or the record has changed")
	}
}

func TestPlotsNameWhatTheyShow(t *testing.T) {
	h := hosttest.Use(t)
	r := record.New(0.1).Number("probe", probe).Number("square", squared).Profile("wave", by)
	if content := hosttest.Must(r.Display()); len(content) != 1 {
		t.Errorf("an empty recorder shows %v", reflect.ValueOf(content).MapKeys())
	}
	hosttest.Must(run(drifting(24), r, step.Options{Until: 2}))
	for _, names := range [][]string{nil, {"probe"}, {"probe", "square"}, {"wave"}, {"wave", "square"}} {
		path := filepath.Join(t.TempDir(), "record.svg")
		if err := r.Plot(names...).Save(path); err != nil {
			t.Fatal(err)
		}
		svg := string(hosttest.Must(os.ReadFile(path)))
		for _, name := range []string{"probe", "square", "wave"} {
			if want := names == nil || slices.Contains(names, name); strings.Contains(svg, ">"+name+"<") != want {
				t.Errorf("the plot of %q: has %q is not %v", names, name, want)
			}
		}
	}
	if hosttest.Must(r.Display())["image/png"] == nil || h.Warnings != nil {
		t.Errorf("it shows no picture, or said %q", h.Warnings)
	}
}

func TestMisuse(t *testing.T) {
	r := record.New(1).Number("a", probe).Profile("b", by)
	hosttest.WantMisuse(t, func() { record.New(-1) }, "interval")
	hosttest.WantMisuse(t, func() { r.Number("a", probe) }, `already has a "a"`)
	hosttest.WantMisuse(t, func() { r.Number("c", nil) }, "missing")
	hosttest.WantMisuse(t, func() { r.Values("c") }, `no "c"`, `"a" "b"`)
	hosttest.WantMisuse(t, func() { r.Plot() }, "give its Observer to a run")
	hosttest.Must(run(drifting(16), r, step.Options{Until: 1}))
	hosttest.WantMisuse(t, func() { r.Values("b") }, "use Profiles")
	_, err := r.Fit("a", 1, 0)
	hosttest.WantError(t, err, "later")
	_, err = r.Fit("a", 5, 6)
	hosttest.WantError(t, err, "has 0 readings")

	plane := field.New(grid.New(grid.Interval(0, 1, 4), grid.Interval(0, 1, 4)), 1)
	for words, bad := range map[string]*record.Recorder{
		"one component, not 2": record.New(1).Profile("p", func(b *field.Field) *field.Field { return b }),
		"along one axis":       record.New(1).Profile("p", func(*field.Field) *field.Field { return plane }),
		"and increase":         record.New(1).Curve("p", func(*field.Field) (x, y []float64) { return []float64{1, 0}, []float64{1, 0} }),
		"earlier times": record.New(1).Curve("p", func(b *field.Field) (x, y []float64) {
			return []float64{-5, probe(b)}, []float64{1, 0}
		}),
	} {
		_, err := run(drifting(16), bad, step.Options{Until: 1})
		hosttest.WantError(t, err, `cannot record "p"`, words)
	}
}
