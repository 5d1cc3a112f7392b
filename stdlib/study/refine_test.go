package study_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/study"
)

var startingGrids = flag.Int("starting-grids", 1, "how many first grids to refine each known answer from")

// A knownAnswer refines from a grid of about n points, at an order.
type knownAnswer struct {
	exact  float64
	least  int // points, at order 4
	refine func(n, order int) (study.Estimate, error)
}

func energyOf(order int) func(*step.Run) float64 {
	return func(run *step.Run) float64 {
		d := sbp.New(run.B.Grid(), order)
		return d.Inner(run.B, run.B) / d.Volume()
	}
}

func squareOf(axis grid.Axis) *grid.Grid { return grid.New(axis, axis) }

func sameWall(g *grid.Grid, wall induction.Wall) map[grid.Face]induction.Wall {
	walls := map[grid.Face]induction.Wall{}
	for _, f := range g.Faces() {
		walls[f] = wall
	}
	return walls
}

func knownAnswers() map[string]knownAnswer {
	eddies := field.XY(func(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y) })
	rotation := field.XY(func(x, y float64) (float64, float64) { return -y, x })
	spreading := field.XYT(func(x, y, t float64) (float64, float64) {
		s, dx, dy := 1+0.8*t, x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 / (s * s) * math.Exp(-20*(dx*dx+dy*dy)/s)
		return -dy * e, dx * e
	})
	corner := func(run *step.Run) float64 { return run.B.At(0, 0, run.B.Grid().Axis(1).Len()-1) }
	zero := field.X(func(float64) float64 { return 0 })
	box := func(n int, eta float64) induction.Problem {
		p := induction.Problem{Grid: squareOf(grid.Interval(0, math.Pi, n)), Velocity: eddies, MeanField: []float64{1}, Resistivity: eta}
		p.Walls = sameWall(p.Grid, induction.Conducting)
		p.Walls[grid.LowX], p.Walls[grid.HighX] = induction.NormalField, induction.NormalField
		return p
	}
	// The figures of flux expulsion are from ../induction/testdata/flux_expulsion.py, and that of Roberts from testdata/dynamos.py.
	return map[string]knownAnswer{
		"flux expulsion, periodic": {3.41657, 12, func(n, order int) (study.Estimate, error) {
			p := induction.Problem{Grid: squareOf(grid.Periodic(0, 2*math.Pi, n)), Order: order, Velocity: eddies, MeanField: []float64{1}, Resistivity: 0.1}
			return study.Refine(p, step.Options{Until: 60}, energyOf(order))
		}},
		"flux expulsion, walls": {10.69346, 16, func(n, order int) (study.Estimate, error) {
			p := box(n, 0.01)
			p.Order = order
			return study.Refine(p, step.Options{Until: 130}, energyOf(order))
		}},
		"flux expulsion, greatest field": {8.9434, 12, func(n, order int) (study.Estimate, error) {
			p := box(n, 0.04)
			p.Order = order
			return study.Refine(p, step.Options{Until: 80}, func(run *step.Run) float64 { return field.Max(run.B) })
		}},
		"the spreading hump's error": {0, 20, func(n, order int) (study.Estimate, error) {
			p := induction.Problem{Grid: squareOf(grid.Interval(-1, 1, n)), Order: order, Velocity: rotation, Initial: spreading, Boundary: spreading, Resistivity: 0.01}
			return study.Refine(p, step.Options{Until: 1}, func(run *step.Run) float64 {
				return field.RelativeError(run.B, field.Sample(run.B.Grid(), spreading, 1))
			})
		}},
		"a decaying mode at a corner, by backward Euler": {math.Exp(-0.2 * math.Pi * math.Pi), 9, func(n, order int) (study.Estimate, error) {
			g := grid.New(grid.Periodic(0, 2, n), grid.Stretched(0, 1, n, func(s float64) float64 { return math.Sinh(s) / math.Sinh(1) }))
			p := induction.Problem{Grid: g, Order: order, Resistivity: 0.1, Walls: sameWall(g, induction.Conducting)}
			p.Initial = field.XY(func(x, y float64) (float64, float64) {
				return -math.Cos(math.Pi*x) * math.Cos(math.Pi*y), -math.Sin(math.Pi*x) * math.Sin(math.Pi*y)
			})
			return study.Refine(p, step.Options{Until: 1, Steps: 27, Method: step.BackwardEuler}, corner)
		}},
		"variable resistivity": {-0.25 - math.Pi*math.Pi/(math.Ln2*math.Ln2), 9, func(n, order int) (study.Estimate, error) {
			p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, n)), Order: order, Initial: field.Stack(zero, zero)}
			p.ResistivityField = field.X(func(x float64) float64 { return (1 + x) * (1 + x) })
			return study.RefineGrowthRate(p, study.GrowthOptions{})
		}},
		"α²": {2*2 - 0.5*4, 9, func(n, order int) (study.Estimate, error) {
			p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, n)), Order: order, Resistivity: 0.5}
			p.Alpha = field.X(func(float64) float64 { return 2 })
			return study.RefineGrowthRate(p, study.GrowthOptions{})
		}},
		"conducting walls": {-2 * math.Pi * math.Pi, 9, func(n, order int) (study.Estimate, error) {
			p := induction.Problem{Grid: squareOf(grid.Interval(0, 1, n)), Order: order, Resistivity: 1}
			p.Walls = sameWall(p.Grid, induction.Conducting)
			return study.RefineGrowthRate(p, study.GrowthOptions{})
		}},
	}
}

func TestErrorBarsCoverTheKnownAnswers(t *testing.T) {
	testenv.Long(t)
	const figures = 2e-6 // of the answers that are not exact
	tried, converging := 0, 0
	for name, known := range knownAnswers() {
		for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
			for k := range *startingGrids {
				h, n := hosttest.Use(t), max(known.least, 2*order)+3*k
				e := hosttest.Must(known.refine(n, order))
				t.Logf("%s, order %d, n = %d: %v; the error is %.2g", name, order, n, e, e.Value-known.exact)
				warned := slices.ContainsFunc(h.Warnings, func(w string) bool { return strings.Contains(w, "not yet converging") })
				covered := math.Abs(e.Value-known.exact) <= 3*e.Error+figures*math.Abs(known.exact)
				if e.Converging == warned || e.Converging && !covered {
					t.Errorf("%s, order %d, n = %d: got %v, with the warnings %q; exactly %v", name, order, n, e, h.Warnings, known.exact)
				}
				tried++
				if e.Converging {
					converging++
				}
			}
		}
	}
	if 3*converging < 2*tried {
		t.Errorf("only %d of %d converge", converging, tried)
	}
}

// The measure ignores the run, so the values are exactly those of the formula.
func TestTheEstimateOfAKnownSequence(t *testing.T) {
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 1, 27)), Resistivity: 1, MeanField: []float64{1}}
	refine := func(f func(h float64) float64) study.Estimate {
		return hosttest.Must(study.Refine(p, step.Options{Until: 1, Steps: 1}, func(run *step.Run) float64 {
			return f(run.B.Grid().Axis(0).Spacing())
		}))
	}
	h := hosttest.Use(t)
	e := refine(func(h float64) float64 { return 5 + 7*h*h*h })
	if trueError := 7.0 / (64 * 64 * 64); math.Abs(e.Order-3) > 1e-6 || math.Abs(e.Error/trueError-1.25) > 1e-6 || !e.Converging {
		t.Errorf("a power: got %v", e)
	}
	if e := refine(func(float64) float64 { return 5 }); !e.Converging || e.Error > 1e-6 || h.Warnings != nil {
		t.Errorf("a constant: got %v, with the warnings %q", e, h.Warnings)
	}
	if e := refine(math.Log); e.Converging || len(h.Warnings) != 1 {
		t.Errorf("a logarithm: got %v, with the warnings %q", e, h.Warnings)
	}

	_, err := study.Refine(p, step.Options{Until: 1}, func(*step.Run) float64 { return math.NaN() })
	hosttest.WantError(t, err, "the measure is NaN")
	_, err = study.Refine(p, step.Options{Until: 1, Checkpoint: "run"}, func(*step.Run) float64 { return 1 })
	hosttest.WantError(t, err, "cannot share a Checkpoint")
}

func ExampleRefine() {
	// The mean of B² that flux expulsion ends with.
	axis := grid.Periodic(0, 2*math.Pi, 24)
	p := induction.Problem{Grid: grid.New(axis, axis), MeanField: []float64{1, 0}, Resistivity: 0.1}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y) })
	e, _ := study.Refine(p, step.Options{Until: 60}, func(run *step.Run) float64 {
		d := sbp.New(run.B.Grid(), 4)
		return d.Inner(run.B, run.B) / d.Volume()
	})
	fmt.Printf("%.3f ± %.3f, order %.0f\n", e.Value, e.Error, e.Order)
	// Output: 3.416 ± 0.001, order 4
}
