package induction_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// helical returns B = (guide, b cos(kx + phase), b sin(kx + phase)).
func helical(guide, b, k, phase float64) field.Source {
	return field.Stack(
		field.X(func(float64) float64 { return guide }),
		field.X(func(x float64) float64 { return b * math.Cos(k*x+phase) }),
		field.X(func(x float64) float64 { return b * math.Sin(k*x+phase) }))
}

var fourthOrder = []step.Method{step.DIRK4, step.ARK4, step.RK4}

func ring(n int) *grid.Grid { return grid.New(grid.Periodic(0, math.Pi, n)) }

// wantWave runs a problem with default steps, and holds its error against the amplitude of the wave.
func wantWave(t *testing.T, p induction.Problem, until float64, want field.Source, amplitude float64) {
	t.Helper()
	h := hosttest.Use(t)
	for _, method := range fourthOrder {
		run := hosttest.Must(p.Solve(step.Options{Until: until, Method: method}))
		if e := field.Max(field.Difference(run.B, field.Sample(p.Grid, want, 0))) / amplitude; !(e < 1e-4) || len(h.Warnings) > 0 {
			t.Errorf("amplitude %g: a %v has the error %g, and the warnings %q", amplitude, run, e, h.Warnings)
		}
	}
}

// The whistler has ω = hB₀k², whatever its amplitude.
func TestWhistler(t *testing.T) {
	testenv.Long(t)
	const hall, guide, k = 0.25, 1.5, 2
	for _, b := range []float64{1e-8, 0.3, 4} {
		p := induction.Problem{Grid: ring(64), Hall: hall, Initial: helical(guide, b, k, 0)}
		wantWave(t, p, 4, helical(guide, b, k, 4*hall*guide*k*k), b)
	}
}

// Under ambipolar drift the same wave decays at γB₀²k².
func TestAmbipolarDecay(t *testing.T) {
	const gamma, guide, k = 0.1, 1.5, 2
	for _, b := range []float64{1e-8, 0.3, 4} {
		p := induction.Problem{Grid: ring(48), Ambipolar: gamma, Initial: helical(guide, b, k, 0)}
		left := b * math.Exp(-gamma*guide*guide*k*k)
		wantWave(t, p, 1, helical(guide, left, k, 0), left)
	}
}

// An α² dynamo ends at B² = B_eq²(α/ηk − 1).
func TestQuenching(t *testing.T) {
	testenv.Long(t)
	const alpha, eta, k, equipartition = -0.9, 0.25, 2, 3
	p := induction.Problem{Grid: ring(40), Resistivity: eta, Quenching: equipartition, Initial: helical(0, 1e-3, k, 0)}
	p.Alpha = field.X(func(float64) float64 { return alpha })
	b := equipartition * math.Sqrt(-alpha/(eta*k)-1)
	wantWave(t, p, 30, helical(0, b, k, 0), b)

	// The same helix about y has an x component.
	aboutY := func(b float64) field.Source {
		return field.XYZ(func(_, y, _ float64) (float64, float64, float64) { return b * math.Sin(k*y), 0, b * math.Cos(k*y) })
	}
	p.Grid, p.Initial = grid.New(grid.Mode(0), p.Grid.Axis(0), grid.Mode(0)), aboutY(1e-3)
	p.Alpha = field.ScalarXYZ(func(_, _, _ float64) float64 { return alpha })
	wantWave(t, p, 30, aboutY(b), b)
}

// The Hall term does no work, and ambipolar drift takes 2γ|J × B|² from ‖B‖².
func TestWorkOfTheDrifts(t *testing.T) {
	testenv.Long(t)
	axis := grid.Interval(0, math.Pi, 20)
	g := grid.New(axis, axis)
	b := field.Stack(cells, field.ScalarXY(func(x, y float64) float64 { return math.Cos(x) * math.Cos(2*y) }))
	p := induction.Problem{Grid: g, Resistivity: 1e-9, Walls: allWalls(g, induction.Conducting), Initial: b, Hall: 2}
	d, first := sbp.New(g, 4), field.Sample(g, b, 0)
	if work := d.Inner(first, hosttest.Must(wholeOperator(p).Apply(first, 0))); math.Abs(work) > 1e-7 {
		t.Errorf("the Hall term does the work %g", work)
	}
	p.Ambipolar = 0.5
	current, weights, want := d.Curl(first), d.Weights().Values(0), 0.0
	for point, w := range weights {
		for c := range 3 {
			i, j := (c+1)%3, (c+2)%3
			force := current.Values(i)[point]*first.Values(j)[point] - current.Values(j)[point]*first.Values(i)[point]
			want -= p.Ambipolar * w * force * force
		}
	}
	if work := d.Inner(first, hosttest.Must(wholeOperator(p).Apply(first, 0))); math.Abs(work/want-1) > 0.01 {
		t.Errorf("ambipolar drift does the work %g, want %g", work, want)
	}
	_, budgets, err := p.SolveWithBudget(step.Options{Until: 0.01, Steps: 2})
	if err != nil || math.Abs(budgets[1].Residual()) > 1e-8*budgets[1].After {
		t.Errorf("the budget %+v does not close: %v", budgets, err)
	}
}
