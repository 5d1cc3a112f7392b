package induction_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

// Line factors take 50 to 200 iterations on these grids, and more on finer ones.
func TestLongResistiveStepsInACubeTakeFewIterations(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	wall, ring := grid.Interval(0, 1, 28), grid.Periodic(0, 1, 28)
	hundredfold := field.ScalarXYZ(func(x, y, z float64) float64 { return math.Pow(10, 2*(x+y+z)/3-2) })
	for name, c := range map[string]struct {
		problem induction.Problem
		most    int
	}{
		"walls":        {induction.Problem{Grid: grid.New(wall, wall, wall), Resistivity: 0.1}, 30},
		"periodic":     {induction.Problem{Grid: grid.New(ring, ring, ring), Resistivity: 0.1}, 30},
		"conservative": {induction.Problem{Grid: grid.New(wall, wall, wall), Resistivity: 0.1, Form: induction.Conservative}, 30},
		"varying":      {induction.Problem{Grid: grid.New(wall, wall, wall), ResistivityField: hundredfold}, 60},
	} {
		p := c.problem
		p.Velocity = field.XYZ(func(x, y, _ float64) (float64, float64, float64) {
			return math.Sin(2*math.Pi*x) * math.Cos(2*math.Pi*y), -math.Cos(2*math.Pi*x) * math.Sin(2*math.Pi*y), 0
		})
		p.Initial = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
			e := math.Exp(-40 * ((x-0.4)*(x-0.4) + (y-0.5)*(y-0.5) + (z-0.5)*(z-0.5)))
			return -(y - 0.5) * e, (x - 0.4) * e, 0
		})
		run := hosttest.Must(p.Solve(step.Options{Until: 0.25, Steps: 1, Method: step.BackwardEuler}))
		if run.Solver != solve.Krylov || run.Iterations > c.most {
			t.Errorf("%s: %v", name, run)
		}
	}
}
