package induction_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/optest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

var walls = []induction.Wall{induction.Dirichlet, induction.Conducting, induction.NormalField, induction.Open}

func allWalls(g *grid.Grid, wall induction.Wall) map[grid.Face]induction.Wall {
	all := map[grid.Face]induction.Wall{}
	for _, f := range g.Faces() {
		all[f] = wall
	}
	return all
}

func sinh(s float64) float64 { return math.Sinh(2*s) / math.Sinh(2) }

func annulus(n int) *grid.Grid {
	return grid.Mapped(grid.Interval(0.25, 1, n), grid.Periodic(0, 2*math.Pi, 5*n), func(r, a float64) (float64, float64) {
		return r * math.Cos(a), r * math.Sin(a)
	})
}

// channel is wavy along its first axis.
func channel(along, across grid.Axis) *grid.Grid {
	return grid.Mapped(along, across, func(r, s float64) (float64, float64) {
		return r + 0.05*math.Sin(2*s), s + 0.1*math.Sin(math.Pi*r)
	})
}

// largestGrowth returns the largest eigenvalue of A + A*, under P, or 0; and the size of A.
func largestGrowth(d *sbp.Operators, a *operator.Operator, components int) (largest, size float64) {
	m := hosttest.Must(a.Dense(components, 0))
	return optest.EnergyRate(d, m), mat.Norm(m, 1)
}

func TestDiffusionNeverRaisesTheEnergy(t *testing.T) {
	zero := field.X(func(float64) float64 { return 0 })
	for _, order := range orders {
		least := map[int]int{2: 3, 4: 8, 6: 12, 8: 16}[order]
		axes := []grid.Axis{grid.Periodic(0, 1, least), grid.Interval(0, 1, 40), grid.Stretched(0, 1, 40, sinh), grid.Stretched(0, 1, least, math.Exp)}
		for n := least; n < least+4; n++ {
			axes = append(axes, grid.Interval(0, 1, n))
		}
		for _, axis := range axes {
			for _, wall := range walls {
				// The operator is a sum over axes, so one axis, with a normal and a tangential component, covers all.
				g := grid.New(axis)
				p := induction.Problem{Grid: g, Order: order, Velocity: field.Stack(zero, zero), Resistivity: 1, Walls: allWalls(g, wall)}
				if largest, size := largestGrowth(sbp.New(g, order), hosttest.Must(p.System()).Stiff, 2); largest > 1e-14*size {
					t.Errorf("order %d, %v walls, %v: the energy can grow at the rate %g", order, wall, g, largest)
				}
			}
		}
	}
}

func TestTheEnergyEstimate(t *testing.T) {
	hosttest.Use(t)
	flow := field.XY(func(x, y float64) (float64, float64) {
		return 0.3 + math.Sin(math.Pi*x)*math.Cos(math.Pi*y)/4, math.Cos(math.Pi*x) / 2
	})
	for _, order := range orders {
		n := max(8, 2*order)
		line, ring := grid.Interval(-1, 1, n), grid.Periodic(-1, 1, order+3)
		for i, g := range []*grid.Grid{grid.New(line, ring), grid.New(ring, grid.Stretched(-1, 1, n, math.Sinh)), channel(ring, line), grid.New(ring, ring)} {
			p := induction.Problem{Grid: g, Order: order, Velocity: flow, Initial: field.XYT(hump), Penalty: 0.5, Dissipation: 0.1}
			p.Form = induction.Paper
			if !g.IsCurvilinear() {
				p.Resistivity, p.Walls = 1e-3, allWalls(g, walls[(i+order/2)%4])
			}
			_, budgets, err := p.SolveWithBudget(step.Options{Until: 1e-3, Steps: 1, Method: step.BackwardEuler})
			system := hosttest.Must(p.System())
			largest, _ := largestGrowth(sbp.New(g, order), operator.Sum(system.Rate, system.Stiff), 2)
			// In the continuum the rate is below |∇u + ∇uᵀ| + |div u| < 4.
			if c := hosttest.Must(budgets, err)[0].C; largest > c || largest > 4 {
				t.Errorf("order %d, %v: the energy can grow at the rate %g, and c = %g", order, g, largest, c)
			}
		}
	}
}

func TestRotationNeverRaisesTheNorm(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	stretched := rotating(24)
	stretched.Grid = grid.New(grid.Stretched(-1, 1, 24, sinh), grid.Interval(-1, 1, 20))
	for _, p := range []induction.Problem{rotating(24), stretched} {
		p.Penalty = 0.5
		for _, method := range []step.Method{step.BackwardEuler, step.ImplicitMidpoint, step.DIRK4} {
			for _, dt := range []float64{0.04, 1, 100, 1e4} {
				_, budgets, err := p.SolveWithBudget(step.Options{Until: 4 * dt, Dt: dt, Method: method})
				for _, b := range hosttest.Must(budgets, err) {
					if b.After > b.Before*(1+1e-9) || b.C != 0 || b.Boundary > 0 {
						t.Errorf("%v, Δt = %g: %+v", method, dt, b)
					}
				}
			}
		}
	}
	if h.BesidesResolution() != nil {
		t.Errorf("warnings: %q", h.Warnings)
	}
}

func TestTheBudgetCloses(t *testing.T) {
	p := rotating(20)
	p.Velocity = field.XYT(func(x, y, t float64) (float64, float64) { return x*y + math.Cos(t), math.Sin(x + t) })
	p.Boundary, p.Source, p.Resistivity, p.Dissipation = uniform(0.1, 0), uniform(0, 0.2), 0.05, 0.1
	for method := step.DIRK4; method <= step.ARK4; method++ {
		_, budgets, err := p.SolveWithBudget(step.Options{Until: 0.05, Dt: 0.004, Method: method})
		for _, b := range hosttest.Must(budgets, err) {
			if !(math.Abs(b.Residual()) < 1e-9*b.Before) || b.Commutator*b.Stretching*b.Boundary*b.Resistive*b.Source == 0 {
				t.Errorf("%v: residual %g in %+v", method, b.Residual(), b)
			}
		}
	}
}

// For u = (ax, 0), the commutator term is a‖B‖² and the stretching term −2a‖B₂‖².
func TestBudgetTermsAreThoseOfTheProof(t *testing.T) {
	p := rotating(60)
	p.Velocity = field.XY(func(x, _ float64) (float64, float64) { return -x / 2, 0 })
	run, budgets, err := p.SolveWithBudget(step.Options{Until: 0.1, Steps: 1, Method: step.BackwardEuler})
	b, d := hosttest.Must(budgets, err)[0], sbp.New(p.Grid, 4)
	change := field.Difference(run.B, field.Sample(p.Grid, p.Initial, 0))
	got := []float64{b.Commutator / b.After, b.Stretching / math.Pow(d.Norm(run.B.Component(1)), 2), b.Damping / d.Inner(change, change)}
	if want := []float64{-0.05, 0.1, 1}; !floats.EqualApprox(got, want, 1e-4) || b.After > b.Bound {
		t.Errorf("got %v, want %v, in %+v", got, want, b)
	}
}

func TestLongStepsDrawAWarning(t *testing.T) {
	p := rotating(16)
	for _, velocity := range []field.Source{
		field.XY(func(x, y float64) (float64, float64) { return -x, y }),
		field.XYT(func(x, y, t float64) (float64, float64) { return -x * t, y * t }),
	} {
		for dt, want := range map[float64]int{0.05: 0, 0: 0, 0.5: 1} {
			h := hosttest.Use(t)
			p.Velocity = velocity
			if hosttest.Must(p.Solve(step.Options{Until: 1, Dt: dt})); len(h.BesidesResolution()) != want {
				t.Errorf("Δt = %g: warnings %q", dt, h.Warnings)
			}
		}
	}
}
