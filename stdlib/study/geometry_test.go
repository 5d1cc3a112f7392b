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

type walls = map[grid.Face]induction.Wall

func everywhere(value float64) field.Source {
	return field.ScalarXYZ(func(_, _, _ float64) float64 { return value })
}

// root returns a zero of f between two places where its signs differ.
func root(f func(float64) float64, lo, hi float64) float64 {
	for range 60 {
		if middle := (lo + hi) / 2; f(lo)*f(middle) > 0 {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

func ballInVacuum(n, m, order int) induction.Problem {
	g := grid.Spherical(grid.Radius(1, n), grid.Colatitude(n), grid.Mode(float64(m)))
	return induction.Problem{Grid: g, Order: order, Resistivity: 1, Walls: walls{grid.HighX: induction.Insulating}}
}

// The dipole decays at π², and the next modes at the square of the first zero of j₁.
func TestFreeDecayOfABall(t *testing.T) {
	testenv.Long(t)
	const zero = 4.493409457909064
	for m, want := range []float64{math.Pi * math.Pi, math.Pi * math.Pi, zero * zero} {
		for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
			var errors [2]float64
			for i, n := range []int{16, 24} {
				errors[i] = math.Abs(quietModes(t, ballInVacuum(n, m, order), study.GrowthOptions{})[0].Rate/want + 1)
				if order > 4 || m == 2 {
					break // The errors are too small for a rate to mean much, or the work is the same.
				}
			}
			if errors[1] > errors[0]/math.Pow(1.5, float64(order)-0.5) || errors[0] > math.Pow(math.Pi/16, float64(min(order, order/2+2))) {
				t.Errorf("m = %d, order %d: the errors are %.2g", m, order, errors)
			}
		}
	}
	wantExponent(t, quietModes(t, ballInVacuum(24, 0, 4), study.GrowthOptions{Count: 2})[1], -zero*zero, 0, 1e-3*zero*zero)

	estimate := hosttest.Must(study.RefineGrowthRate(ballInVacuum(12, 0, 4), study.GrowthOptions{}))
	if e := math.Abs(estimate.Value + math.Pi*math.Pi); !estimate.Converging || e > 3*estimate.Error || e > 1e-3 {
		t.Errorf("refined, the dipole has the rate %v", estimate)
	}
	onset, _, err := study.Onset(func(alpha float64) induction.Problem {
		p := ballInVacuum(20, 0, 4)
		p.Alpha, p.Quenching = everywhere(alpha), 1e-9 // The field is weak even beside that.
		return p
	}, 4, 5)
	if err != nil || math.Abs(onset-zero) > 1e-3 {
		t.Errorf("the α² dynamo sets in at %v: %v", onset, err)
	}
}

// Each rate is −(q² + k²), for the q at which the field inside joins the one outside.
func TestFreeDecayBesideInsulators(t *testing.T) {
	testenv.Long(t)
	const k0, k1 = 0.4210244382, 0.6019072302 // at 1: Abramowitz and Stegun, table 9.8
	const besselZero = 2.404825557695773
	slab := root(func(q float64) float64 { return q*math.Tan(q) - 1 }, 0, 1.5)
	rod := root(func(q float64) float64 { return q*math.J0(q)/math.J1(q) + k0/k1 }, 2, 3.5)
	shell := root(func(q float64) float64 { // j₀(q) y₂(q/2) = y₀(q) j₂(q/2)
		x := q / 2
		j2, y2 := (3/(x*x)-1)*math.Sin(x)-3/x*math.Cos(x), (1-3/(x*x))*math.Cos(x)-3/x*math.Sin(x)
		return math.Sin(q)*y2 + math.Cos(q)*j2
	}, 2, 4.5)
	turn, across, r := grid.Periodic(0, 2*math.Pi, 16), grid.Interval(-1, 1, 16), grid.Radius(1, 24)
	for name, c := range map[string]struct {
		grid *grid.Grid
		rate float64
	}{
		"a line":           {grid.New(grid.Interval(-1, 1, 32)), math.Pi * math.Pi / 4},
		"a slab, one wave": {grid.New(across, grid.Mode(0.6), grid.Mode(0.8)), slab*slab + 1},
		"a slab in 2-D":    {grid.New(turn, across), slab*slab + 1},
		"a slab in 3-D":    {grid.New(turn, grid.Periodic(0, 1, 5), across), slab*slab + 1},
		"a rod, k = 1":     {grid.Cylindrical(r, grid.Mode(0), grid.Mode(1)), rod*rod + 1},
		"a rod, m = 1":     {grid.Cylindrical(r, grid.Mode(1), grid.Mode(0)), besselZero * besselZero},
		"a rod, k = m = 0": {grid.Cylindrical(r, grid.Mode(0), grid.Mode(0)), besselZero * besselZero},
		"a shell":          {grid.Spherical(grid.Interval(0.5, 1, 16), grid.Colatitude(16), grid.Mode(0)), shell * shell},
	} {
		t.Run(name, func(t *testing.T) {
			p := induction.Problem{Grid: c.grid, Resistivity: 1, Walls: allWalls(c.grid, induction.Insulating)}
			wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -c.rate, 0, 2e-3*c.rate)
		})
	}
}

// The harmonics of degree l decay at l(l + 1)/R², and a rigid rotation carries them along.
func TestDecayOnASurface(t *testing.T) {
	p := induction.Problem{Grid: grid.Spherical(grid.Surface(2), grid.Colatitude(24), grid.Periodic(0, 2*math.Pi, 32)), Resistivity: 1}
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -0.5, 0, 1e-3)
	p.Grid = grid.Spherical(grid.Surface(2), grid.Colatitude(24), grid.Mode(-3))
	p.Velocity = field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, 0, 0.7 * r * math.Sin(theta) })
	m := quietModes(t, p, study.GrowthOptions{})[0]
	wantExponent(t, m, -3, 2.1, 1e-3)
	if math.Abs(m.Speed[2]-0.7) > 1e-9 || !strings.Contains(m.String(), "moving along φ at 0.7") {
		t.Errorf("got %v, with the speeds %v", m, m.Speed)
	}
}

func screw(cells int, m, k float64) induction.Problem {
	spin := 17.72212 / math.Hypot(1, 1.3141)
	return induction.Problem{
		Grid: grid.Cylindrical(grid.Radius(12-0.5/float64(cells), 12*cells), grid.Mode(m), grid.Mode(k)),
		Velocity: field.XYZ(func(r, _, _ float64) (float64, float64, float64) {
			if r > 1 {
				return 0, 0, 0
			}
			return 0, spin * r, spin * 1.3141
		}),
		Resistivity: 1, Walls: walls{grid.HighX: induction.Insulating},
	}
}

// The onset of Ponomarenko's dynamo is exact. Its wave drifts with the flow along z, and the opposite twist decays.
func TestPonomarenko(t *testing.T) {
	const frequency = 0.41019
	for _, sign := range []float64{1, -1} {
		m := quietModes(t, screw(24, sign, -sign*0.3875), study.GrowthOptions{})[0]
		wantExponent(t, m, 0, frequency, 1e-3)
		if math.Abs(m.Speed[2]-frequency/0.3875) > 5e-3 || math.Abs(m.Speed[1]+frequency) > 2e-3 {
			t.Errorf("got %v", m)
		}
	}
	if m := quietModes(t, screw(8, 1, 0.3875), study.GrowthOptions{})[0]; !(m.Rate < -0.1) {
		t.Errorf("with the opposite twist: %v", m)
	}
}

// A run that starts from a mode must show the Speed that the mode claims.
func TestAModeTravelsAsItSays(t *testing.T) {
	p := screw(8, 1, -0.3875)
	m := quietModes(t, p, study.GrowthOptions{})[0]
	p.Initial = m.Real
	quarter := math.Pi / 2 / math.Abs(m.Speed[1])
	b := hosttest.Must(p.Solve(step.Options{Until: quarter})).B
	// The pattern turns by a quarter of a circle, against φ: what was at φ = π/2 comes to φ = 0.
	for c := range 3 {
		got, want := b.At(c, 5, 0, 0), math.Exp(m.Rate*quarter)*m.Real.At(c, 5, 1, 0)
		if m.Speed[1] > 0 || math.Abs(got-want) > 1e-3*field.Max(m.Real) {
			t.Errorf("component %d is %g, want %g", c, got, want)
		}
	}
}

// The figure is from testdata/dynamos.py.
func TestRobertsWithOneWave(t *testing.T) {
	testenv.Long(t)
	axis := grid.Periodic(0, 2*math.Pi, 32)
	p := induction.Problem{Grid: grid.New(axis, axis, grid.Mode(0.538462)), Velocity: field.XYZ(roberts), Resistivity: 0.125}
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], 0.156055, 0, 1e-4)
}

// With no axis but modes, the α² dynamo has the rate α|k| − ηk² exactly.
func TestOnlyModes(t *testing.T) {
	p := induction.Problem{Grid: grid.New(grid.Mode(0.6), grid.Mode(0), grid.Mode(-0.8)), Alpha: everywhere(2), Resistivity: 0.5}
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], 1.5, 0, 1e-9)
}

// For weak fields, dv/dt = ∇²v + 3v/(1 + v²) has the rate 3.
func TestWeakLimitOfASystem(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 16))
	law := func(f func(v float64) float64) *operator.Coefficient {
		return operator.Function("the law", field.LawXYZ(func(_, _, _ float64, v []float64) float64 { return f(v[0]) }), operator.State(g, 1)...)
	}
	system := step.System{Stiff: sbp.New(g, 4).Laplacian()}
	system.Rate = operator.Identity(g).Times(law(func(v float64) float64 { return 3 / (1 + v*v) }))
	wantExponent(t, hosttest.Must(study.SystemGrowthRates(system, 1, study.GrowthOptions{}))[0], 3, 0, 1e-9)
	_, err := study.SystemSteadyState(system, uniform(1), study.SteadyOptions{})
	hosttest.WantError(t, err, "only for a linear equation")

	system.Rate = operator.Identity(g).Times(law(func(v float64) float64 { return 1 / v }))
	_, err = study.SystemGrowthRates(system, 1, study.GrowthOptions{})
	hosttest.WantError(t, err, "no limit of weak fields", "the law is +Inf")
	system.Rate = operator.Source(g, uniform(1)).Times(law(math.Sin))
	_, err = study.SystemGrowthRates(system, 1, study.GrowthOptions{})
	hosttest.WantError(t, err, "a source or boundary term")
}

// A meridional flow sweeps the field into a rope along the axis. By Cowling's theorem that decays, but
// one that is a cell or two wide may grow.
func TestARopeOnTheAxisMustBeResolved(t *testing.T) {
	testenv.Long(t)
	circulation := func(n int) induction.Problem {
		return induction.Problem{
			Grid: grid.Spherical(grid.Interval(0.4, 1, 20), grid.Colatitude(n), grid.Mode(0)),
			Velocity: field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { // from ψ = f sin²θ
				f, slope := (1-r)*(r-0.4), 1.4-2*r
				return 2 * f * math.Cos(theta) / (r * r), -slope * math.Sin(theta) / r, 0
			}),
			Resistivity: 0.005,
			Walls:       walls{grid.LowX: induction.Insulating, grid.HighX: induction.Insulating},
		}
	}
	resolved := quietModes(t, circulation(64), study.GrowthOptions{})[0].Rate

	recorder := hosttest.Use(t)
	coarse := hosttest.Must(study.GrowthRates(circulation(20), study.GrowthOptions{}))[0].Rate
	if !(resolved < 0) || math.Abs(coarse/resolved-1) < 0.05 {
		t.Fatalf("the rate is %g on the coarse grid, and %g on the fine one", coarse, resolved)
	}
	if warnings := strings.Join(recorder.Warnings, "\n"); !strings.Contains(warnings, "along axis θ") {
		t.Errorf("the rate %g, in place of %g, came with the warnings %q", coarse, resolved, warnings)
	}
}
