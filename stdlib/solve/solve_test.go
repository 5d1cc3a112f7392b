package solve_test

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
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
)

var solvers = []solve.Solver{solve.Auto, solve.Krylov, solve.Dissection, solve.Band}

func equation(p induction.Problem) *operator.Operator {
	s := hosttest.Must(p.System())
	return operator.Sum(s.Rate, s.Stiff)
}

func noise(g *grid.Grid, components int) *field.Field {
	b := field.New(g, components)
	slab.Of(g).Noise(b.Local(), 0)
	return b
}

// residual returns ‖x − dt·A x − b‖/‖b‖.
func residual(a *operator.Operator, x, b *field.Field, dt float64) float64 {
	r := hosttest.Must(a.Apply(x, 0))
	floats.AddScaledTo(r.Local(), x.Local(), -dt, r.Local())
	return field.RelativeError(r, b)
}

var (
	rotation = field.XY(func(x, y float64) (float64, float64) { return -y, x })
	square   = grid.New(grid.Interval(-1, 1, 30), grid.Interval(-1, 1, 34))
)

func problems() []induction.Problem {
	swirl := field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return 1 + 0.01*math.Sin(y), 0.01 * math.Cos(z), -0.5
	})
	return []induction.Problem{
		{Grid: square, Velocity: rotation, Penalty: 0.5},
		{Grid: grid.New(grid.Periodic(0, 1, 50)), Order: 8, Velocity: field.X(func(float64) float64 { return 1 })},
		{
			Grid: grid.New(grid.Periodic(-1, 1, 21), grid.Stretched(-1, 1, 18, math.Sinh)), Order: 6, Resistivity: 0.1,
			Velocity: field.XY(func(_, y float64) (float64, float64) { return y, 0 }),
			Walls:    map[grid.Face]induction.Wall{grid.LowY: induction.Conducting},
		},
		{Grid: grid.New(grid.Interval(0, 1, 8), grid.Periodic(0, 2*math.Pi, 7), grid.Interval(0, 1, 9)), Velocity: swirl, Resistivity: 1e-3},
	}
}

func TestEverySolverAtEveryStep(t *testing.T) {
	for _, p := range problems() {
		a, b := equation(p), noise(p.Grid, p.Grid.Dims())
		for _, solver := range solvers {
			system := solve.New(a, solve.Settings{Solver: solver})
			for _, dt := range testenv.Size([]float64{1e-13, 0.01, 0.3, 100}, []float64{1e-13, 0.01}) {
				if r := residual(a, hosttest.Must(system.Step(b, 0, dt)), b, dt); !(r < 2e-10) {
					t.Errorf("%v, %v, Δt = %g: residual %g", p.Grid, solver, dt, r)
				}
			}
		}
	}
}

// Along one axis alone the line factors are the inverse, and with nothing to
// couple the components so is the dissection: each is then right to single
// precision, and two iterations are enough.
func TestPreconditionersAreExactWhereTheyCanBe(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		g := grid.New(grid.Periodic(0, 1, 9), grid.Stretched(0, 1, 19, math.Exp), grid.Interval(0, 1, 21))
		d := sbp.New(g, 4)
		u := operator.Coefficients("u", g, field.XYZ(func(x, y, z float64) (float64, float64, float64) { return 2 + y, z - 0.4, x - 0.5 }))
		zero := operator.Constant(g, 0)
		var whole *operator.Operator
		check := func(a *operator.Operator, solver solve.Solver, components int) {
			system, b := solve.New(a, solve.Settings{Solver: solver}), noise(g, components)
			r := residual(a, hosttest.Must(system.Step(b, 0, 0.5)), b, 0.5)
			if used, iterations := system.Used(); !(r < 1e-10) || used != solver || iterations > 2 {
				t.Errorf("%v, %d components: residual %g after %d iterations of %v", solver, components, r, iterations, used)
			}
		}
		for k := range 3 {
			along := []*operator.Coefficient{zero, zero, zero}
			along[k] = u[k]
			a := operator.Sum(d.D(k).Times(u[k]).Scale(-1), sat.Inflow(d, along, 1, nil))
			for components := 1; components <= 4; components++ {
				check(a, solve.Krylov, components)
			}
			whole = operator.Sum(whole, a)
		}
		check(whole, solve.Dissection, 2)
	})
}

func TestNoConvergenceIsAnError(t *testing.T) {
	a, b := equation(problems()[0]), noise(square, 2)
	x, err := solve.New(a, solve.Settings{Solver: solve.Krylov, MaxIterations: 2}).Step(b, 0, 5)
	if hosttest.WantError(t, err, "did not converge", "residual is", "after 2 iterations"); x != nil {
		t.Error("a field came with the error")
	}
	_, err = solve.New(a, solve.Settings{Solver: solve.Krylov, Tolerance: 1e-30}).Step(b, 0, 0.01)
	hosttest.WantError(t, err, "did not converge", "rounding")
}

func TestSingularSystemsAreErrors(t *testing.T) {
	for _, solver := range solvers {
		g := grid.New(grid.Interval(0, 1, 9))
		if x, err := solve.New(operator.Identity(g), solve.Settings{Solver: solver}).Step(noise(g, 1), 0, 1); err == nil {
			t.Errorf("%v solved 0·x = b, with %v", solver, x)
		}
	}
}

func TestBandThatCannotFitIsRefused(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 100), grid.Interval(0, 1, 100), grid.Interval(0, 1, 100))
	d := sbp.New(g, 8)
	_, err := solve.New(d.Laplacian(), solve.Settings{Solver: solve.Band}).Step(field.New(g, 3), 0, 1)
	hosttest.WantError(t, err, "band LU", "TB", "solve.Krylov")
}

func Example() {
	// One step of backward Euler for the heat equation divides sin x by 1 + Δt.
	g := grid.New(grid.Periodic(0, 2*math.Pi, 32))
	system := solve.New(sbp.New(g, 6).Laplacian(), solve.Settings{})
	v, _ := system.Step(field.Sample(g, field.X(math.Sin), 0), 0.25, 0.25)
	fmt.Printf("%.5f\n", v.At(0, 8))
	// Output: 0.80000
}
