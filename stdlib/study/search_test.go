package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/study"
)

// quietModes returns the modes, and fails the test on an error or a warning.
func quietModes(t *testing.T, p induction.Problem, o study.GrowthOptions) []study.Mode {
	t.Helper()
	return quietly(t, study.GrowthRates, p, o)
}

type method = func(induction.Problem, study.GrowthOptions) ([]study.Mode, error)

func quietly(t *testing.T, find method, p induction.Problem, o study.GrowthOptions) []study.Mode {
	t.Helper()
	h := hosttest.Use(t)
	modes, err := find(p, o)
	if err != nil || len(h.Warnings) > 0 {
		t.Fatalf("got %v, with the error %v and the warnings %q", modes, err, h.Warnings)
	}
	return modes
}

// wantExponent fails the test unless the mode is physical, and has the exponent to within an error.
func wantExponent(t *testing.T, m study.Mode, rate, frequency, within float64) {
	t.Helper()
	if !(math.Hypot(m.Rate-rate, m.Frequency-frequency) <= within) || m.Spurious {
		t.Errorf("got %v (%.9g), want %.9g ± %.9gi to within %g", m, m.Rate, rate, frequency, within)
	}
}

func allWalls(g *grid.Grid, wall induction.Wall) map[grid.Face]induction.Wall {
	walls := map[grid.Face]induction.Wall{}
	for _, face := range g.Faces() {
		walls[face] = wall
	}
	return walls
}

func plates(length float64, n int) induction.Problem {
	g := grid.New(grid.Periodic(0, length, n), grid.Interval(0, 1, 24))
	return induction.Problem{Grid: g, Resistivity: 1, Walls: allWalls(g, induction.Conducting)}
}

// Between conducting plates a unit apart the slowest solenoidal field decays at π², however long
// they are. Gradients decay far more slowly, and so does the sawtooth of an even number of points.
func TestThinDomains(t *testing.T) {
	testenv.Long(t)
	for _, c := range []struct {
		length float64
		n      int
	}{{10, 65}, {20, 65}, {100, 65}, {10, 8}, {100, 64}, {1000, 16}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			m := quietModes(t, plates(c.length, c.n), study.GrowthOptions{})[0]
			wantExponent(t, m, -math.Pi*math.Pi, 0, 1e-3)
		})
	}
	for name, find := range study.Methods {
		for _, form := range []induction.Form{induction.Paper, induction.Conservative} {
			t.Run(name+" "+string(form), func(t *testing.T) {
				p := plates(50, 12)
				p.Form = form
				wantExponent(t, quietly(t, find, p, study.GrowthOptions{})[0], -math.Pi*math.Pi, 0, 1e-3)
			})
		}
	}
	t.Run("periodic in time", func(t *testing.T) {
		p := plates(50, 8)
		p.Velocity = field.XYT(func(_, _, t float64) (float64, float64) { return math.Sin(2 * math.Pi * t / 3), 0 })
		wantExponent(t, quietModes(t, p, study.GrowthOptions{Period: 3})[0], -math.Pi*math.Pi, 0, 1e-3)
	})
}

// The flow spreads a uniform Bx at the rate div u. The mean is then not conserved, and may not be left out.
func TestFlowLeavesThroughConductors(t *testing.T) {
	testenv.Long(t)
	p := plates(1, 12)
	p.Velocity = field.XY(func(_, y float64) (float64, float64) { return 0, 2 * (y - 0.5) })
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -2, 0, 1e-5)

	// This flow leaves only for a hundredth of the period, long after t = 1.
	p = plates(1, 8)
	p.Resistivity = 0.05
	p.Velocity = field.XYT(func(_, y, t float64) (float64, float64) {
		if s := math.Mod(t, 5); s < 3.21 || s > 3.26 {
			return 0, 0
		}
		return 0, 2 * (y - 0.5)
	})
	wantExponent(t, quietModes(t, p, study.GrowthOptions{Period: 5})[0], -0.02, 0, 1e-5)
}

func line(n int, u, eta float64) induction.Problem {
	flow := field.X(func(float64) float64 { return u })
	return induction.Problem{Grid: grid.New(grid.Interval(0, 1, n)), Velocity: flow, Resistivity: eta}
}

func TestTwentyModesOfARod(t *testing.T) {
	for name, find := range study.Methods {
		t.Run(name, func(t *testing.T) {
			modes := quietly(t, find, line(201, 0, 1), study.GrowthOptions{Count: 20})
			if len(modes) != 20 {
				t.Fatalf("got %d modes", len(modes))
			}
			for i, m := range modes {
				rate := -math.Pow(float64(i+1)*math.Pi, 2)
				wantExponent(t, m, rate, 0, -1e-3*rate)
			}
		})
	}
}

// The mode is exp(ux/2η) sin πx, so the condition of its rate −u²/4η − ηπ² is about exp(u/2η).
func TestFlowThroughARod(t *testing.T) {
	testenv.Long(t)
	for name, find := range study.Methods {
		for _, eta := range []float64{0.03, 0.01} {
			t.Run(fmt.Sprint(name, eta), func(t *testing.T) {
				m := quietly(t, find, line(201, 1, eta), study.GrowthOptions{})[0]
				wantExponent(t, m, -1/(4*eta)-eta*math.Pi*math.Pi, 0, 0.01)
			})
		}
	}
	m := quietModes(t, line(1001, -1, 0.002), study.GrowthOptions{})[0]
	wantExponent(t, m, -125-0.002*math.Pi*math.Pi, 0, 0.05)
}

// kicks returns two shears in each period of 2. Each lasts a short time, and moves the fluid by up to 1.
func kicks(n int, eta, start, length float64) induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, n)
	u := field.XYT(func(x, y, t float64) (float64, float64) {
		switch s := math.Mod(t, 2) - start; {
		case s >= 0 && s < length:
			return math.Sin(y) / length, 0
		case s >= 1 && s < 1+length:
			return 0, math.Sin(x) / length
		}
		return 0, 0
	})
	return induction.Problem{Grid: grid.New(axis, axis), Velocity: u, Resistivity: eta}
}

// floquetOfKicks returns the exponents of [kicks], from the exponentials of its three dense matrices.
func floquetOfKicks(p induction.Problem, start, length float64) (rates []float64) {
	after := func(t, duration float64) *mat.Dense {
		var e mat.Dense
		a := denseMatrix(p, 2, t)
		a.Scale(duration, a)
		e.Exp(a)
		return &e
	}
	rest := after(start+0.5, 1-length)
	var period mat.Dense
	period.Product(rest, after(start+1+length/2, length), rest, after(start+length/2, length))
	var eigen mat.Eigen
	eigen.Factorize(&period, mat.EigenNone)
	for _, mu := range eigen.Values(nil) {
		rates = append(rates, math.Log(cmplx.Abs(mu))/2)
	}
	return rates
}

// With no flow at all the rate is −0.0999. With the kicks testdata/dynamos.py gives −0.106583.
func TestShortKicks(t *testing.T) {
	testenv.Long(t)
	for length, form := range map[float64]induction.Form{0.01: "", 0.00021: induction.Paper} {
		p := kicks(12, 0.1, 0.127, length)
		p.Form = form
		m := quietModes(t, p, study.GrowthOptions{Period: 2})[0]
		wantExponent(t, m, -0.106583, 0, 3e-4)
		equal := func(rate float64) bool { return math.Abs(rate-m.Rate) < 1e-6 }
		if !slices.ContainsFunc(floquetOfKicks(p, 0.127, length), equal) {
			t.Errorf("kicks of length %g: %v is no exponent of the dense matrices", length, m)
		}
	}
	// These kicks need far shorter steps than the rest of the period. A plane flow can only hasten the decay at −η.
	m := quietModes(t, kicks(24, 0.05, 0.13, 0.05), study.GrowthOptions{Period: 2})[0]
	if m.Rate > -0.052 || m.Spurious {
		t.Errorf("got %v", m)
	}
}

// A smooth pulse of α, of area 1/2, multiplies the wave of helicity k = 1 by exp(1/2).
func TestShortPulse(t *testing.T) {
	const width = 2e-5
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 16)), Order: 8, Resistivity: 1}
	p.Alpha = field.XT(func(_, t float64) float64 {
		return 0.5 * math.Exp(-math.Pow((math.Mod(t, 1)-0.7391)/width, 2)) / (width * math.SqrtPi)
	})
	wantExponent(t, quietModes(t, p, study.GrowthOptions{Period: 1})[0], -0.5, 0, 1e-5)
}

// One component has a slow mode with the rate 2.5. Two others turn into each other at a high frequency,
// and lead by a little. Their modes are far from any real shift, and the slow one converges first.
func TestFastOscillationLeads(t *testing.T) {
	testenv.Long(t)
	g := grid.New(grid.Periodic(0, 2*math.Pi, 400))
	for frequency, rates := range map[float64][]float64{30: {3}, 300: {3, 2.501}, 3000: {2.501}, 1e5: {3}} {
		for _, rate := range rates {
			constant := func(v float64) *operator.Coefficient { return operator.Constant(g, v) }
			system := step.System{Stiff: sbp.New(g, 4).Laplacian(), Rate: operator.Matrix([][]*operator.Coefficient{
				{constant(2.5), nil, nil},
				{nil, constant(rate), constant(frequency)},
				{nil, constant(-frequency), constant(rate)},
			})}
			wantExponent(t, hosttest.Must(study.SystemByFactors(system, 3))[0], rate, frequency, 1e-4)
		}
	}
}

// The rates −10 − k² lie so close together, beside their distance from zero, that the shift must move to them.
func TestFactorsApproachACluster(t *testing.T) {
	testenv.Long(t)
	g := grid.New(grid.Periodic(0, 2000, 4000))
	system := step.System{Stiff: sbp.New(g, 2).Laplacian(), Rate: operator.Identity(g).Scale(-10)}
	wantExponent(t, hosttest.Must(study.SystemByFactors(system, 1))[0], -10, 0, 1e-7)
}

func TestWarnings(t *testing.T) {
	axis := grid.Periodic(0, 2*math.Pi, 12)
	spin := field.XY(func(x, y float64) (float64, float64) { return -y, x })
	for want, c := range map[string]struct {
		p     induction.Problem
		count int
	}{
		"not periodic":        {induction.Problem{Grid: grid.New(axis, axis), Velocity: spin, Resistivity: 0.05}, 1},
		"without resistivity": {line(50, 1, 0), 1},
		"of the 20 modes":     {line(16, 0, 1), 20},
		"not resolve mode":    {line(16, 0, 1), 7},
		"resolve the leading": {line(24, 1, 0.01), 1},
	} {
		h := hosttest.Use(t)
		hosttest.Must(study.GrowthRates(c.p, study.GrowthOptions{Count: c.count}))
		if !strings.Contains(strings.Join(h.Warnings, "\n"), want) {
			t.Errorf("got the warnings %q, want one with %q", h.Warnings, want)
		}
	}

	// Antidiffusion of fourth order outgrows diffusion only in the shortest waves.
	h, d := hosttest.Use(t), sbp.New(grid.New(axis), 2)
	fourth := operator.Product(d.Laplacian(), d.Laplacian())
	system := step.System{Rate: operator.Sum(d.Laplacian(), fourth.Scale(0.075))}
	m := hosttest.Must(study.SystemGrowthRates(system, 1, study.GrowthOptions{}))[0]
	if math.Abs(m.Rate) > 1e-6 || len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "grid's own scale grows") {
		t.Errorf("got %v, with the warnings %q", m, h.Warnings)
	}
}

// The penalties of a rod's ends have modes of their own, which are smooth but for one point.
func TestAModeOfThePenaltiesIsMarked(t *testing.T) {
	hosttest.Use(t)
	for i, m := range hosttest.Must(study.GrowthRates(line(16, 0, 1), study.GrowthOptions{Count: 7})) {
		exact := -math.Pow(math.Pi*float64(i+1), 2)
		if m.Spurious != (math.Abs(m.Rate/exact-1) > 0.1) {
			t.Errorf("mode %d: got %v, and the exact rate is %g", i, m, exact)
		}
	}
}

// Each component feeds the next, so the rate −π² is a fivefold root, which no units can make well conditioned.
func TestIllConditionedModeIsSaidSo(t *testing.T) {
	const components = 5
	g := grid.New(grid.Interval(0, 1, 24))
	d := sbp.New(g, 4)
	feed := make([][]*operator.Coefficient, components)
	for c := range feed {
		feed[c] = make([]*operator.Coefficient, components)
		if c > 0 {
			feed[c][c-1] = operator.Constant(g, 100)
		}
	}
	walls := operator.Sum(sat.Dirichlet(d, grid.LowX, nil), sat.Dirichlet(d, grid.HighX, nil))
	h := hosttest.Use(t)
	system := step.System{Rate: operator.Matrix(feed), Stiff: operator.Sum(d.Laplacian(), walls)}
	m := hosttest.Must(study.SystemGrowthRates(system, components, study.GrowthOptions{}))[0]
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "ill-conditioned") {
		t.Errorf("got %v, with the condition %g and the warnings %q", m, m.Condition, h.Warnings)
	}
}

func TestContextInterrupts(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	_, steady := study.SteadyState(expulsion(16), study.SteadyOptions{Context: ctx})
	_, periodic := study.GrowthRates(kicks(12, 0.1, 0, 0.1), study.GrowthOptions{Context: ctx, Period: 2})
	errs := []error{steady, periodic}
	for _, find := range study.Methods {
		_, err := find(line(32, 0, 1), study.GrowthOptions{Context: ctx})
		errs = append(errs, err)
	}
	for _, err := range errs {
		if !errors.Is(err, host.ErrInterrupted) || !errors.Is(err, cause) {
			t.Errorf("got the error %v", err)
		}
	}
}

// A strong α puts many oscillating modes to the right of the first shift.
func TestFactorsFindModesBeyondTheShift(t *testing.T) {
	testenv.Long(t)
	s := newSeeded(25)
	s.Grid = grid.New(grid.Periodic(0, 2*math.Pi, 18), grid.Interval(0, math.Pi, 20))
	s.Resistivity /= 25
	h := hosttest.Use(t)
	want := hosttest.Must(study.Methods["steps"](s.Problem, study.GrowthOptions{}))[0]
	got := hosttest.Must(study.Methods["factors"](s.Problem, study.GrowthOptions{}))[0]
	wantExponent(t, got, want.Rate, want.Frequency, 1e-4)
	if h.BesidesResolution() != nil {
		t.Errorf("warnings: %q", h.Warnings)
	}
}

// The wave exp(ix) in a uniform flow has the exponent −η − iu, and leads.
func TestASearchRecoversFromStepsThatAreUnstable(t *testing.T) {
	for _, speed := range []float64{0.5, 5, 20} {
		p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 48)), Order: 8, Resistivity: 0.1}
		p.Velocity = field.X(func(float64) float64 { return speed })
		for percent := 64; percent < 90; percent++ {
			find := func(p induction.Problem, _ study.GrowthOptions) ([]study.Mode, error) {
				return study.WithShareOfRadius(float64(percent)/100, p)
			}
			wantExponent(t, quietly(t, find, p, study.GrowthOptions{})[0], -0.1, speed, 1e-6)
		}
	}
}
