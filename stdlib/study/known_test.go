package study_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/study"
)

func uniform(value float64) field.Source { return field.X(func(float64) float64 { return value }) }

// With η = (1 + x)² and B = 0 at both ends of [0, 1], the slowest mode is sin(π log₂(1 + x))/√(1 + x).
func TestVariableResistivity(t *testing.T) {
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 64))}
	p.ResistivityField = field.X(func(x float64) float64 { return (1 + x) * (1 + x) })
	alongZ := field.Stack(uniform(0), uniform(0), field.X(func(x float64) float64 { return math.Sin(math.Pi * x) }))
	for _, p.Initial = range []field.Source{nil, alongZ} {
		for _, wall := range []induction.Wall{induction.Dirichlet, induction.NormalField} {
			p.Walls = allWalls(p.Grid, wall)
			wantExponent(t, quietModes(t, p, study.GrowthOptions{})[0], -0.25-math.Pow(math.Pi/math.Ln2, 2), 0, 1e-3)
		}
	}
}

func alphaSquared(alpha float64) induction.Problem {
	return induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 48)), Order: 8, Resistivity: 0.5, Alpha: uniform(alpha)}
}

// The wave k grows at αk − ηk².
func TestAlphaSquaredDynamo(t *testing.T) {
	modes := quietModes(t, alphaSquared(3.2), study.GrowthOptions{Count: 3})
	for i, k := range []float64{3, 4, 2} {
		wantExponent(t, modes[i], 3.2*k-0.5*k*k, 0, 1e-3)
	}
}

// Between its two windows the ABC flow is no dynamo, though the paper's form grows on this grid.
func TestABCFlowDecaysBetweenItsWindows(t *testing.T) {
	m := quietModes(t, periodicCube(20, 4, 1.0/24, func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
	}), study.GrowthOptions{})[0]
	if math.Abs(m.Rate+0.012) > 0.0005 || m.Spurious || m.Residual > 1e-6 {
		t.Errorf("got %v with the residual %g, want −0.012", m, m.Residual)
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
