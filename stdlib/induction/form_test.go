package induction_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

func warned(h *hosttest.Recorder, words string) bool {
	return slices.ContainsFunc(h.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func TestTheChoiceOfForm(t *testing.T) {
	type problem = induction.Problem
	scalar := field.ScalarXY(func(_, _ float64) float64 { return 0.1 })
	gradient := field.XY(func(x, _ float64) (float64, float64) { return 1 + 0.01*math.Sin(x), 0 })
	eddies := field.XY(func(x, y float64) (float64, float64) {
		return 5 * math.Sin(2*x) * math.Cos(5*y), -2 * math.Cos(2*x) * math.Sin(5*y)
	})
	loop := field.XY(func(x, y float64) (float64, float64) {
		dx, dy := x-1.5, y-1.6
		if r := math.Hypot(dx, dy); r < 1 {
			return -dy / r, dx / r
		}
		return 0, 0
	})
	lateLeak := field.XYT(func(x, _, t float64) (float64, float64) { return math.Sin(x), max(0, t-0.008) })
	for name, c := range map[string]struct {
		edit func(p *problem)
		want induction.Form
	}{
		"magnetic walls":          {func(*problem) {}, induction.Conservative},
		"periodic":                {func(p *problem) { *p = expulsionOnATorus(12) }, induction.Conservative},
		"no flow":                 {func(p *problem) { p.Velocity = nil }, induction.Conservative},
		"a barely resolved field": {func(p *problem) { p.Initial = eddies }, induction.Conservative},
		"a field with a jump":     {func(p *problem) { p.Initial = loop }, induction.Conservative},
		"a solenoidal source":     {func(p *problem) { p.Source = eddies }, induction.Conservative},
		"a mean field alone":      {func(p *problem) { p.Initial, p.MeanField = nil, []float64{1, 0} }, induction.Conservative},
		"variable η, and a wall":  {func(p *problem) { p.ResistivityField, p.Walls = scalar, nil }, induction.Conservative},
		"asked for, and ideal":    {func(p *problem) { p.Form, p.Resistivity, p.Walls = induction.Conservative, 0, nil }, induction.Conservative},
		"asked for the paper's":   {func(p *problem) { p.Form = induction.Paper }, induction.Paper},
		"ideal":                   {func(p *problem) { *p = expulsionOnATorus(12); p.Resistivity = 0 }, induction.Paper},
		"a Dirichlet wall":        {func(p *problem) { delete(p.Walls, grid.HighY) }, induction.Paper},
		"an open wall":            {func(p *problem) { p.Walls[grid.LowX] = induction.Open }, induction.Paper},
		"a flow through a wall":   {func(p *problem) { p.Velocity = uniform(0, 1) }, induction.Paper},
		"a flow that leaks later": {func(p *problem) { p.Velocity = lateLeak }, induction.Paper},
		"a short burst": {func(p *problem) {
			p.Velocity = field.XYT(func(x, _, t float64) (float64, float64) { return math.Sin(x), max(0, 1-2e6*math.Abs(t-0.00437)) })
		}, induction.Paper},
		"a small true divergence":  {func(p *problem) { p.Initial = gradient }, induction.Paper},
		"a source with divergence": {func(p *problem) { p.Source = gradient }, induction.Paper},
		"variable η, and a leak":   {func(p *problem) { p.ResistivityField, p.Velocity = scalar, uniform(1, 0) }, induction.PartlyConservative},
		"one dimension": {func(p *problem) {
			*p = problem{Grid: grid.New(grid.Periodic(0, 1, 9)), Resistivity: 1, MeanField: []float64{1, 1}}
		}, induction.Paper},
	} {
		hosttest.Use(t)
		p := expulsionInABox(20)
		c.edit(&p)
		run := hosttest.Must(p.Solve(step.Options{Until: 0.01, Steps: 1}))
		if run.Form != c.want || !strings.Contains(run.String(), "in the "+string(c.want)+" form") {
			t.Errorf("%s: got a %v, want the %s form", name, run, c.want)
		}
	}
}

func TestARandomFieldIsSampledOnce(t *testing.T) {
	h := hosttest.Use(t)
	noise := func() field.Source {
		r := rand.New(rand.NewPCG(1, 2))
		return field.XY(func(_, _ float64) (float64, float64) { return r.NormFloat64(), r.NormFloat64() })
	}
	p, o := expulsionOnATorus(16), step.Options{Until: 0.01, Steps: 1}
	p.Initial = noise()
	got := hosttest.Must(p.Solve(o)).B
	p.Initial, p.Form = field.Sample(p.Grid, noise(), 0), induction.Paper
	if e := field.RelativeError(got, hosttest.Must(p.Solve(o)).B); e != 0 || warned(h, "periodic") {
		t.Errorf("the runs differ by %g, with the warnings %q", e, h.Warnings)
	}
}

// Release 0309989 wrote the file, after 4 of these steps.
func TestACheckpointResumesInTheFormThatWroteIt(t *testing.T) {
	hosttest.Use(t)
	o := step.Options{Until: 2, Dt: 0.125}
	p := expulsionInABox(12)
	p.Form = induction.Paper
	want := hosttest.Must(p.Solve(o)).B

	o.Checkpoint = filepath.Join(t.TempDir(), "run")
	if err := os.WriteFile(o.Checkpoint, hosttest.Must(os.ReadFile("testdata/expulsion.checkpoint")), 0o666); err != nil {
		t.Fatal(err)
	}
	p.Form = induction.Conservative
	if _, err := p.Solve(o); !errors.Is(err, step.ErrOtherProblem) {
		t.Errorf("asked for another form, got the error %v", err)
	}
	p.Form, p.Resistivity = "", 0.02
	if _, err := p.Solve(o); !errors.Is(err, step.ErrOtherProblem) {
		t.Errorf("with another resistivity, got the error %v", err)
	}
	run := hosttest.Must(expulsionInABox(12).Solve(o))
	if e := field.RelativeError(run.B, want); run.Form != induction.Paper || !(e < 1e-9) {
		t.Errorf("got a %v, with the error %g", run, e)
	}
}

func TestAConservativeRunResumesWithTheSameBits(t *testing.T) {
	cleaned := expulsionInABox(16)
	cleaned.CleanEvery = 2
	for _, p := range []induction.Problem{everyTerm(), cleaned} {
		h, o := hosttest.Use(t), step.Options{Until: 1}
		want := hosttest.Must(p.Solve(o))
		o.Checkpoint = filepath.Join(t.TempDir(), "run")
		o.Observers = []step.Observer{{Do: func(s step.State) error {
			h.Stop = s.Steps == 4
			return nil
		}}}
		if run, err := p.Solve(o); err == nil || run.Steps != 4 {
			t.Fatalf("got %v and the error %v", run, err)
		}
		h.Stop = false
		got := hosttest.Must(p.Solve(o))
		if !slices.Equal(got.B.Local(), want.B.Local()) || got.Form != induction.Conservative {
			t.Errorf("got a %v, want the same bits as a %v", got, want)
		}
	}
}

func TestDriftDrawsOneWarningThatNamesTheCure(t *testing.T) {
	testenv.Long(t)
	paper := func(p induction.Problem) induction.Problem {
		p.Form = induction.Paper
		return p
	}
	noFlux := paper(expulsionInABox(21))
	noFlux.Walls = allWalls(noFlux.Grid, induction.NormalField)
	noFlux.Initial = field.XY(func(x, y float64) (float64, float64) { return math.Sin(y), math.Sin(x) })
	divergent := expulsionOnATorus(24)
	divergent.Initial = field.XY(func(x, y float64) (float64, float64) { return 1, math.Sin(y) * math.Sin(x) })
	ideal := divergent
	ideal.Form, ideal.Resistivity = induction.Conservative, 0
	for name, c := range map[string]struct {
		problem     induction.Problem
		drift, cure string
	}{
		"a false dynamo":      {paper(expulsionOnATorus(64)), "the flux", "set Form to induction.Conservative"},
		"a lost field":        {paper(expulsionInABox(33)), "the flux", "set Form to induction.Conservative"},
		"no flux to watch":    {noFlux, "div B has grown", "set Form to induction.Conservative"},
		"a divergent start":   {divergent, "paper's form", "start from a field without divergence"},
		"nothing to clear it": {ideal, "nothing removes", "start from a field without divergence"},
	} {
		h := hosttest.Use(t)
		hosttest.Must(c.problem.Solve(step.Options{Until: 40, Method: step.RK4}))
		drifts := slices.DeleteFunc(h.Warnings, func(w string) bool { return !strings.Contains(w, "may spoil") })
		if len(drifts) != 1 || !strings.Contains(drifts[0], c.drift) || !strings.Contains(drifts[0], c.cure) {
			t.Errorf("%s: warnings %q", name, drifts)
		}
	}
}

func TestAFlowThatCrossesUnforeseenDrawsAWarning(t *testing.T) {
	h, p := hosttest.Use(t), expulsionInABox(12)
	p.Velocity = field.XYT(func(_, _, t float64) (float64, float64) { return 0, max(0, t-2) })
	system := hosttest.Must(p.System())
	hosttest.Must(step.Solve(system, p.Initial, step.Options{Until: 3}))
	if system.Form != induction.Conservative || !warned(h, "the flow crosses a face") {
		t.Errorf("in the %s form, warnings %q", system.Form, h.Warnings)
	}
}

func TestThePapersProblemDrawsNoWarningOfDrift(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	for _, order := range []int{2, 4} {
		for _, g := range []field.Source{nil, field.XYT(hump)} {
			p := rotating(40)
			p.Order, p.Boundary = order, g
			hosttest.Must(p.Solve(step.Options{Until: 2 * math.Pi}))
		}
	}
	if warned(h, "may spoil") {
		t.Errorf("warnings %q", h.Warnings)
	}
}

// The fields are exact modes of decay, so cleaning has only the grid's own error to remove.
func TestCleaningRespectsTheWalls(t *testing.T) {
	for wall, shift := range map[induction.Wall]float64{induction.Conducting: 0, induction.NormalField: 0.5} {
		axis := grid.Interval(0, 1, 32)
		p := induction.Problem{Grid: grid.New(axis, axis), Resistivity: 0.02}
		p.Walls = allWalls(p.Grid, wall)
		p.Initial = decaying(0.1*math.Pi*math.Pi, func(x, y float64) (float64, float64) {
			sx, cx := math.Sincos(math.Pi * (x + shift))
			sy, cy := math.Sincos(math.Pi * (2*y + shift))
			return cx * sy, 2 * sx * cy
		})
		var errors [2]float64
		var runs [2]*step.Run
		for every := range runs {
			p.CleanEvery = every
			runs[every] = hosttest.Must(p.Solve(step.Options{Until: 2}))
			errors[every] = field.RelativeError(runs[every].B, field.Sample(p.Grid, p.Initial, 2))
		}
		if errors[1] > 1.5*errors[0] || runs[1].Steps > 2*runs[0].Steps {
			t.Errorf("%v: errors %.2g, in %d and %d steps", wall, errors, runs[0].Steps, runs[1].Steps)
		}
	}
}

// A uniform field is a gradient that passes through the walls. Conductors let none of it stay.
func TestCleaningLetsNoFluxThroughAConductor(t *testing.T) {
	hosttest.Use(t)
	g := grid.New(grid.Periodic(0, 1, 8), grid.Interval(0, 1, 16))
	p := induction.Problem{Grid: g, Resistivity: 1, Walls: allWalls(g, induction.Conducting), Initial: uniform(1, 1), CleanEvery: 1}
	b := hosttest.Must(p.Solve(step.Options{Until: 1e-9, Steps: 1})).B
	if e := field.RelativeError(b, field.Sample(p.Grid, uniform(1, 0), 0)); !(e < 1e-7) {
		t.Errorf("error %g", e)
	}
}

func TestAMeanFieldThatIsAddedAgainDrawsAWarning(t *testing.T) {
	h, turn := hosttest.Use(t), grid.Periodic(0, 2*math.Pi, 16)
	p := induction.Problem{Grid: grid.New(turn, turn), Resistivity: 1, MeanField: []float64{0.5, 0}}
	p.Initial = field.Sample(p.Grid, field.XY(func(_, y float64) (float64, float64) { return math.Sin(y), 0 }), 0)
	o := step.Options{Until: 0.1}
	p.Initial = hosttest.Must(p.Solve(o)).B
	if h.Warnings != nil {
		t.Errorf("the first run warns %q", h.Warnings)
	}
	hosttest.Must(p.Solve(o))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "set MeanField to nil") {
		t.Errorf("the second run warns %q", h.Warnings)
	}
}

func TestAMeanFieldBesideAPotential(t *testing.T) {
	axis := grid.Periodic(0, 2*math.Pi, 32)
	p := induction.Problem{Grid: grid.New(axis, axis), Order: 8, Velocity: uniform(1, 0.5)}
	p.Potential = field.ScalarXY(func(x, y float64) float64 { return y + math.Sin(x) })
	_, err := p.Solve(step.Options{Until: 1})
	hosttest.WantError(t, err, "Potential is not periodic along axis y", "MeanField")

	p.Potential, p.MeanField = field.ScalarXY(func(x, _ float64) float64 { return math.Sin(x) }), []float64{1, 0, 2}
	want := field.Stack(
		field.XY(func(x, _ float64) (float64, float64) { return 1, -math.Cos(x - 1) }),
		field.ScalarXY(func(_, _ float64) float64 { return 2 }))
	if e := field.RelativeError(hosttest.Must(p.Solve(step.Options{Until: 1})).B, field.Sample(p.Grid, want, 0)); !(e < 1e-7) {
		t.Errorf("error %g", e)
	}
}

func TestDataThatIsNotPeriodicIsNoticedAtAnyTime(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 16), grid.Periodic(0, 1, 16))
	ramp := field.XYT(func(_, y, t float64) (float64, float64) { return max(0, t-0.5) * y, 0 })
	slope := field.ScalarXY(func(x, _ float64) float64 { return 1 + x })
	for name, edit := range map[string]func(p *induction.Problem){
		"the velocity":      func(p *induction.Problem) { p.Velocity = ramp },
		"the source term":   func(p *induction.Problem) { p.Source = ramp },
		"the resistivity":   func(p *induction.Problem) { p.ResistivityField = slope },
		"the initial field": func(p *induction.Problem) { p.Initial = field.Sample(g, ramp, 2) },
		"the boundary data": func(p *induction.Problem) {
			p.Grid, p.Boundary = grid.New(grid.Interval(0, 1, 9), g.Axis(1)), ramp
		},
	} {
		p := induction.Problem{Grid: g, Velocity: uniform(1, 0), Initial: uniform(0, 1), Resistivity: 0.01}
		edit(&p)
		for _, run := range []func(o step.Options) (*step.Run, error){
			p.Solve,
			func(o step.Options) (*step.Run, error) { return step.Solve(hosttest.Must(p.System()), p.Initial, o) },
		} {
			h := hosttest.Use(t)
			hosttest.Must(run(step.Options{Until: 1}))
			seams := slices.DeleteFunc(h.Warnings, func(w string) bool { return !strings.HasPrefix(w, name+" is not periodic") })
			if len(seams) != 1 {
				t.Errorf("%s: warnings %q", name, seams)
			}
		}
	}
}

func TestBadTermsOfTheConservativeForm(t *testing.T) {
	scalar := field.ScalarXY(func(x, _ float64) float64 { return x - 1 })
	for want, edit := range map[string]func(p *induction.Problem){
		"cannot hold a ResistivityField":        func(p *induction.Problem) { p.Form, p.ResistivityField = induction.Paper, scalar },
		"cannot hold Alpha":                     func(p *induction.Problem) { p.Form, p.Alpha = induction.Paper, scalar },
		`no Form "curl"`:                        func(p *induction.Problem) { p.Form = "curl" },
		"must not be negative, but is -0.99 at": func(p *induction.Problem) { p.ResistivityField = scalar },
		"ResistivityField must be a scalar":     func(p *induction.Problem) { p.ResistivityField = cells },
		"3 diagonal entries or all 9":           func(p *induction.Problem) { p.Alpha = cells },
		"with Alpha the field B needs 3":        func(p *induction.Problem) { p.Alpha = scalar },
		"MeanField has 3 components":            func(p *induction.Problem) { p.MeanField = []float64{1, 2, 3} },
		"MeanField must be finite":              func(p *induction.Problem) { p.MeanField = []float64{math.NaN()} },
		"boundary data has 1 components": func(p *induction.Problem) {
			p.Form, p.Walls, p.Boundary = induction.Conservative, nil, scalar
		},
	} {
		p := expulsionInABox(12)
		edit(&p)
		_, err := p.Solve(step.Options{Until: 1})
		hosttest.WantError(t, err, want)
	}
}

// On a sheared grid the normals are not along the axes.
func TestInflowOnASkewedGrid(t *testing.T) {
	axis := grid.Interval(0, 1, 21)
	g := grid.Mapped(axis, axis, func(r, s float64) (float64, float64) { return r + 2*s, s })
	p := induction.Problem{Grid: g, Velocity: uniform(2, 1), Initial: uniform(0, 0), Boundary: uniform(1, 1)}
	hosttest.Use(t)
	// The flow runs along the faces LowX and HighX, and brings in 1 of each component in unit time.
	b := hosttest.Must(p.Solve(step.Options{Until: 0.2, Method: step.RK4})).B
	if mean := sbp.New(g, 4).Mean(b); math.Abs(mean[0]-0.2) > 1e-6 {
		t.Errorf("the mean is %v, want 0.2", mean)
	}
}
