package study_test

import (
	"math"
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

func uniform(value float64) field.Source { return field.X(func(float64) float64 { return value }) }

// With η = (1 + x)² and B = 0 at both ends of [0, 1], the slowest mode is sin(π log₂(1 + x))/√(1 + x).
func TestVariableResistivity(t *testing.T) {
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 64))}
	p.ResistivityField = field.X(func(x float64) float64 { return (1 + x) * (1 + x) })
	const k = math.Pi / math.Ln2
	alongZ := field.Stack(uniform(0), uniform(0), field.X(func(x float64) float64 { return math.Sin(math.Pi * x) }))
	for _, p.Initial = range []field.Source{nil, alongZ} {
		for _, wall := range []induction.Wall{induction.Dirichlet, induction.NormalField} {
			p.Walls = allWalls(p.Grid, wall)
			wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -0.25-k*k, 0, 1e-3)
		}
	}
}

func alphaSquared(alpha float64) induction.Problem {
	g := grid.New(grid.Periodic(0, 2*math.Pi, 48))
	return induction.Problem{Grid: g, Order: 8, Resistivity: 0.5, Alpha: uniform(alpha)}
}

// The wave k grows at αk − ηk².
func TestAlphaSquaredDynamo(t *testing.T) {
	modes := quietModes(t, alphaSquared(3.2), study.GrowthOptions{Count: 3})
	for i, k := range []float64{3, 4, 2} {
		wantExponent(t, modes[i], 3.2*k-0.5*k*k, 0, 1e-3)
	}
}

// The ABC flow is no dynamo for 17.5 < 1/η < 27: Galloway and Frisch, Geophys. Astrophys. Fluid Dyn. 36 (1986) 53–83.
// The paper's form grows on this grid.
func TestABCFlowDecaysBetweenItsWindows(t *testing.T) {
	testenv.Long(t)
	modes := quietModes(t, periodicCube(20, 4, 1.0/24, func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
	}), study.GrowthOptions{})
	if m := modes[0]; !(m.Rate < 0) || m.Frequency == 0 || m.Spurious {
		t.Errorf("got %v, want an oscillation that decays", m)
	}
}

// In an annulus of conductors the field 1/r round it never decays. The slowest that does is
// B_φ = J₁(kr)Y₀(k) − Y₁(kr)J₀(k), whose current vanishes at r = 1 and 2 if k = 3.1230309.
func TestAnnulusLeavesOutItsFlux(t *testing.T) {
	g := grid.Mapped(grid.Interval(1, 2, 20), grid.Periodic(0, 2*math.Pi, 32), func(r, phi float64) (float64, float64) {
		return r * math.Cos(phi), r * math.Sin(phi)
	})
	p := induction.Problem{Grid: g, Resistivity: 1, Walls: allWalls(g, induction.Conducting)}
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -3.1230309*3.1230309, 0, 0.01)
}

// The α² dynamo sets in at α = ηk.
func TestOnset(t *testing.T) {
	h := hosttest.Use(t)
	onset, m, err := study.Onset(alphaSquared, 0, 7)
	if err != nil || math.Abs(onset-0.5) > 1e-6 || math.Abs(m.Rate) > 1e-6 || m.Spurious || len(h.Warnings) > 0 {
		t.Errorf("got %v, %v and %v, with the warnings %q; want 0.5", onset, m, err, h.Warnings)
	}
	jumping := func(alpha float64) induction.Problem { return alphaSquared(math.Floor(alpha)) }
	_, _, err = study.Onset(jumping, 0.9999, 1.0002)
	hosttest.WantError(t, err, "jumps across zero")
	_, _, err = study.Onset(alphaSquared, 1, 2)
	hosttest.WantError(t, err, "changes sign")
	_, _, err = study.Onset(alphaSquared, 2, 1)
	hosttest.WantError(t, err, "lo < hi")
}

// In a rectangle of conductors the slowest field shares its rate with a gradient, and the grid's error mixes the two.
func TestFreeDecayInARectangle(t *testing.T) {
	g := grid.New(grid.Interval(0, 2, 17), grid.Stretched(0, 1, 20, math.Sinh))
	for _, form := range []induction.Form{induction.Paper, induction.Conservative} {
		for name, find := range study.Methods {
			p := induction.Problem{Grid: g, Resistivity: 1, Walls: allWalls(g, induction.Conducting), Form: form}
			m := quietly(t, find, p, study.GrowthOptions{})[0]
			wantExponent(t, m, -(0.25+math.Pow(math.Sinh(1), -2))*math.Pi*math.Pi, 0, 0.005)
			if m.Divergence > 0.01 {
				t.Errorf("%s, in the %s form: the divergence is %g", name, form, m.Divergence)
			}
		}
	}
}

// Between Dirichlet plates Bx = sin πy and By = sin πy decay alike, and only the first is solenoidal.
func TestSolenoidalModeOfARepeatedRate(t *testing.T) {
	p := plates(1, 8)
	p.Walls = nil
	wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -math.Pi*math.Pi, 0, 1e-3)
}

// Parker's wave: a shear makes By from Bz, and α makes Bz from By. With the dynamo number
// D = αG/η²k³ it has the exponent ηk²(−1 + (1 ± i)√(D/2)), in any units.
func TestParkersWaveInAnyUnits(t *testing.T) {
	for _, unit := range []struct{ length, time float64 }{{1, 1}, {7e8, 3e15}, {1e-9, 1e-12}} {
		g := grid.New(grid.Periodic(0, 2*math.Pi*unit.length, 32))
		d := sbp.New(g, 8)
		eta, shear, alpha := unit.length*unit.length/unit.time, 1e4/unit.time, 8e-4*unit.length/unit.time
		system := step.System{Stiff: d.Laplacian().Scale(eta), Rate: operator.Block([][]*operator.Operator{
			{nil, operator.Identity(g).Scale(shear)},
			{d.D(0).Scale(alpha), nil},
		})}
		m := hosttest.Must(study.SystemGrowthRates(system, 2, study.GrowthOptions{}))[0]
		wantExponent(t, m, 1/unit.time, 2/unit.time, 1e-6/unit.time)
	}
}

// The Residual is what it says, and the system of a problem has its modes, with those of div B marked.
func TestResidualAndSystemOfAProblem(t *testing.T) {
	hosttest.Use(t)
	p := periodicCube(10, 4, 0.1, roberts)
	system, d := hosttest.Must(p.System()), sbp.New(p.Grid, 4)
	m := hosttest.Must(study.GrowthRates(p, study.GrowthOptions{Tolerance: 1e-4}))[0]
	shifted := operator.Sum(system.Rate, system.Stiff, operator.Identity(p.Grid).Scale(-m.Rate))
	image := hosttest.Must(shifted.Apply(m.Real, 0))
	// The flow crosses the box at a rate between 0.1 and 1.
	if ratio := d.Norm(image) / m.Residual; m.Residual > 1e-4 || ratio < 0.1 || ratio > 1 {
		t.Errorf("‖AB − λB‖ = %g, and the Residual is %g", d.Norm(image), m.Residual)
	}
	wantExponent(t, hosttest.Must(study.SystemGrowthRates(system, 3, study.GrowthOptions{}))[0], m.Rate, 0, 1e-5)

	system = hosttest.Must(plates(5, 12).System())
	modes := hosttest.Must(study.SystemGrowthRates(system, 2, study.GrowthOptions{Count: 2}))
	if math.Abs(modes[0].Rate) > 1e-6 || !modes[1].Spurious {
		t.Errorf("got %v, want the mean field and a gradient", modes)
	}
}

// The steps of a stiff problem are implicit. With η = 1 + 0.9 sin 2πt the slowest mode decays at π² on average.
func TestStiffPeriodicProblem(t *testing.T) {
	testenv.Long(t)
	p := line(200, 0, 0)
	p.ResistivityField = field.XT(func(_, t float64) float64 { return 1 + 0.9*math.Sin(2*math.Pi*t) })
	wantExponent(t, quietModes(t, p, study.GrowthOptions{Period: 1, Steps: 8})[0], -math.Pi*math.Pi, 0, 1e-5)
}

// The field grows by exp(960) in a period, at the mean of αk − ηk² for k = 8.
func TestGrowthBeyondTheRangeOfFloats(t *testing.T) {
	testenv.Long(t)
	p := alphaSquared(0)
	p.Alpha = field.XT(func(_, t float64) float64 { return 8 + math.Sin(2*math.Pi*t/30) })
	wantExponent(t, quietModes(t, p, study.GrowthOptions{Period: 30, Tolerance: 1e-2})[0], 32, 0, 0.1)
}
