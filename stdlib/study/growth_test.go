package study_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/study"
)

func periodicCube(n, order int, eta float64, u func(x, y, z float64) (float64, float64, float64)) induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, n)
	return induction.Problem{Grid: grid.New(axis, axis, axis), Order: order, Resistivity: eta, Velocity: field.XYZ(u)}
}

func roberts(x, y, _ float64) (float64, float64, float64) {
	return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y), math.Sqrt2 * math.Sin(x) * math.Sin(y)
}

func leading(p induction.Problem, o study.GrowthOptions) study.Mode {
	o.Tolerance = 1e-5
	return hosttest.Must(study.GrowthRates(p, o))[0]
}

// The figures for both dynamos are from spectral codes.
func TestRobertsDynamo(t *testing.T) {
	testenv.Long(t)
	if m := leading(periodicCube(16, 8, 0.1, roberts), study.GrowthOptions{}); math.Abs(m.Rate/0.100486-1) > 0.005 || m.Spurious {
		t.Errorf("got %v", m)
	}
	for rm, sign := range map[float64]float64{5.5: -1, 5.55: 1} { // Onset is at 5.5214.
		if m := leading(periodicCube(14, 8, 1/rm, roberts), study.GrowthOptions{}); m.Rate*sign <= 0 || math.Abs(m.Rate) > 0.002 || m.Spurious {
			t.Errorf("1/η = %v: got %v", rm, m)
		}
	}
}

func TestABCDynamo(t *testing.T) {
	testenv.Long(t)
	m := leading(periodicCube(22, 8, 1.0/12, func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
	}), study.GrowthOptions{})
	if math.Abs(m.Rate/0.00807-1) > 0.03 || math.Abs(m.Frequency/0.6177-1) > 0.003 {
		t.Errorf("got %v", m)
	}
}

// In a uniform flow the wave exp(ikx) has the exponent −ηk² − iku. Neither the
// mean field nor the gradients, which decay more slowly or as slowly, may show.
func TestModesOfAUniformFlow(t *testing.T) {
	testenv.Long(t)
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 32), grid.Periodic(0, 1, 9)), Order: 8, Resistivity: 0.1}
	p.Velocity = field.XY(func(_, _ float64) (float64, float64) { return 3, 0 })
	modes := hosttest.Must(study.GrowthRates(p, study.GrowthOptions{Count: 2}))
	for i, m := range modes {
		k := float64(i + 1)
		if math.Abs(m.Rate+0.1*k*k) > 1e-3 || math.Abs(m.Frequency-3*k) > 1e-3 || m.Spurious || field.Max(m.Real.Component(0)) > 1e-5 {
			t.Errorf("mode %d: %v", i, m)
		}
	}
	// A quarter period on, Re(mode·i) = −Imag.
	m := modes[0]
	p.Initial = m.Real
	later, want := hosttest.Must(p.Solve(step.Options{Until: math.Pi / 6})).B, m.Imag.Clone()
	if floats.Scale(-math.Exp(m.Rate*math.Pi/6), want.Local()); field.RelativeError(later, want) > 1e-4 {
		t.Errorf("the mode does not evolve as it says: error %g", field.RelativeError(later, want))
	}

	p.Velocity = field.XYT(func(_, _, t float64) (float64, float64) { return 0.5 + math.Sin(math.Pi*t), 0 })
	if m := leading(p, study.GrowthOptions{Period: 2}); math.Abs(m.Rate+0.1) > 1e-5 || math.Abs(m.Frequency-0.5) > 1e-5 {
		t.Errorf("Floquet: got %v, want −0.1 ± 0.5i", m)
	}
	for want, period := range map[string]float64{"give its Period": 0, "does not repeat": 3, "must be positive": -1} {
		_, err := study.GrowthRates(p, study.GrowthOptions{Period: period})
		hosttest.WantError(t, err, want)
	}
}

func TestWalls(t *testing.T) {
	h, axis := hosttest.Use(t), grid.Interval(0, 1, 16)
	p := induction.Problem{Grid: grid.New(axis, axis), Resistivity: 1, Velocity: field.XY(func(_, _ float64) (float64, float64) { return 0, 0 })}
	with := func(w induction.Wall) study.Mode {
		p.Walls = map[grid.Face]induction.Wall{grid.LowX: w, grid.HighX: w, grid.LowY: w, grid.HighY: w}
		return leading(p, study.GrowthOptions{})
	}
	if m := with(induction.Conducting); math.Abs(m.Rate/(-2*math.Pi*math.Pi)-1) > 2e-3 || m.Spurious {
		t.Errorf("conducting walls: got %v, want −2π²", m)
	}
	// Open walls keep a uniform field, and Dirichlet walls have (sin πx sin πy, 0).
	if open, fixed := with(induction.Open), with(induction.Dirichlet); !open.Spurious || !fixed.Spurious || len(h.Warnings) != 2 {
		t.Errorf("got %v and %v, with the warnings %q", open, fixed, h.Warnings)
	}
}

func ExampleGrowthRates() {
	axis := grid.Periodic(0, 2*math.Pi, 14)
	modes, _ := study.GrowthRates(induction.Problem{
		Grid: grid.New(axis, axis, axis), Order: 8, Resistivity: 0.1,
		Velocity: field.XYZ(func(x, y, _ float64) (float64, float64, float64) {
			return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y), math.Sqrt2 * math.Sin(x) * math.Sin(y)
		}),
	}, study.GrowthOptions{})
	fmt.Printf("%.2f\n", modes[0].Rate)
	// Output: 0.10
}
