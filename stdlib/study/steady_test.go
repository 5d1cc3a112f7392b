package study_test

import (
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
	"github.com/alfven-go/alfven/stdlib/study"
)

func expulsion(n int) induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, n)
	cells := field.XY(func(x, y float64) (float64, float64) {
		return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
	})
	return induction.Problem{Grid: grid.New(axis, axis), Velocity: cells, Resistivity: 0.01, MeanField: []float64{1}}
}

// The mean of B² is 10.693, by ../induction/testdata/flux_expulsion.py.
func TestFluxExpulsion(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	walled, side := expulsion(64), grid.Interval(0, math.Pi, 33)
	walled.Grid, walled.MeanField = grid.New(side, side), nil
	walled.Initial = field.XY(func(_, _ float64) (float64, float64) { return 1, 0 })
	walled.Walls = allWalls(walled.Grid, induction.Conducting)
	walled.Walls[grid.LowX], walled.Walls[grid.HighX] = induction.NormalField, induction.NormalField
	const want = 10.693
	for _, p := range []induction.Problem{expulsion(64), walled} {
		b, d := hosttest.Must(study.SteadyState(p, study.SteadyOptions{})), sbp.New(p.Grid, 4)
		squares, mean := d.Inner(b, b)/d.Volume(), d.Mean(b)
		if math.Abs(squares/want-1) > 0.01 || math.Abs(mean[0]-1) > 1e-8 || len(h.Warnings) > 0 {
			t.Errorf("mean B² = %v and mean Bx = %v, want %v and 1; warnings %q", squares, mean[0], want, h.Warnings)
		}
	}
	hosttest.Must(study.SteadyState(expulsion(20), study.SteadyOptions{}))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "does not resolve the steady state") {
		t.Errorf("a coarse grid drew the warnings %q", h.Warnings)
	}
	walled.Form = induction.Paper
	_, err := study.SteadyState(walled, study.SteadyOptions{})
	hosttest.WantError(t, err, "induction.Conservative")
}

// (ηB′)′ = 0 with η = exp(12x), B(0) = 0 and B(1) = 1. Its slowest mode is far slower than the greatest η suggests.
func TestSteadyStateWithBoundaryData(t *testing.T) {
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 200))}
	p.Boundary = field.X(func(x float64) float64 { return x })
	p.ResistivityField = field.X(func(x float64) float64 { return math.Exp(12 * x) })
	want := field.Sample(p.Grid, field.X(func(x float64) float64 { return math.Expm1(-12*x) / math.Expm1(-12) }), 0)
	if e := field.RelativeError(hosttest.Must(study.SteadyState(p, study.SteadyOptions{})), want); e > 1e-4 {
		t.Errorf("the error is %g", e)
	}
}

// Under dv/dt = (2 + sin x)·v″ the mean of v/(2 + sin x) is conserved, so v = 2 + sin x ends at √3.
func TestSteadyStateOfASystem(t *testing.T) {
	g := grid.New(grid.Periodic(0, 2*math.Pi, 48))
	profile := field.X(func(x float64) float64 { return 2 + math.Sin(x) })
	system := step.System{Stiff: sbp.New(g, 4).Laplacian().Times(operator.Coefficients("η", g, profile)[0])}
	b := hosttest.Must(study.SystemSteadyState(system, profile, study.SteadyOptions{}))
	if e := field.RelativeError(b, field.Sample(g, uniform(math.Sqrt(3)), 0)); e > 1e-8 {
		t.Errorf("the error is %g", e)
	}

	for want, source := range map[string]field.Source{
		"no steady state": field.X(func(x float64) float64 { return 1e-6 + math.Cos(x) }),
		"without t":       field.XT(func(_, t float64) float64 { return t }),
	} {
		system.Rate = operator.Source(g, source)
		_, err := study.SystemSteadyState(system, profile, study.SteadyOptions{})
		hosttest.WantError(t, err, want)
	}
}
