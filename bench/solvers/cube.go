//go:build ignore

// Cube is one run of long implicit steps with resistivity in the unit cube, in a flow with |u| ≤ 1.
// It is timed with its set-up, and reported as a line of JSON.
// Without the lines that are marked "after the release", it also runs on the last release.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	n          = flag.Int("n", 48, "points on each axis")
	order      = flag.Int("order", 4, "of the differences")
	eta        = flag.Float64("eta", 0.1, "the resistivity; with a profile, its greatest value")
	dt         = flag.Float64("dt", 0.25, "the step")
	steps      = flag.Int("steps", 4, "how many steps")
	euler      = flag.Bool("euler", false, "take backward Euler, and not the default method")
	periodic   = flag.Int("periodic", 0, "how many axes are periodic")
	conductors = flag.Bool("conductors", false, "make the walls conductors, and not Dirichlet walls")
	form       = flag.String("form", "", "an induction.Form")
	through    = flag.Bool("through", false, "take a screw flow through the walls and a field that fills the cube, and not a hump in cells")
	profile    = flag.String("profile", "", "how η varies a hundredfold: ramp, waves, layer, ball or hole")
)

func flow(x, y, z float64) (float64, float64, float64) {
	sx, sy, sz := math.Sin(2*math.Pi*x), math.Sin(2*math.Pi*y), math.Sin(2*math.Pi*z)
	cx, cy, cz := math.Cos(2*math.Pi*x), math.Cos(2*math.Pi*y), math.Cos(2*math.Pi*z)
	return sx * cy * cz, -cx * sy * cz / 2, -cx * cy * sz / 2
}

func hump(x, y, z float64) (float64, float64, float64) {
	dx, dy, dz := x-0.45, y-0.5, z-0.55
	e := math.Exp(-60 * (dx*dx + dy*dy + dz*dz))
	return -dy * e, dx * e, 0
}

func screw(x, y, _ float64) (float64, float64, float64) { return 0.5 - y, x - 0.5, 0.7 }

func waves(x, y, z float64) (float64, float64, float64) {
	return math.Sin(3 * y), math.Cos(2 * z), math.Sin(x)
}

func rise(s float64) float64 { return (1 + math.Tanh(s/0.05)) / 2 }

func radius(x, y, z float64) float64 { return math.Hypot(x-0.5, math.Hypot(y-0.5, z-0.5)) }

// The profiles go from 0 to 1.
var profiles = map[string]func(x, y, z float64) float64{
	"ramp": func(x, y, z float64) float64 { return (math.Pow(100, (x+y+z)/3) - 1) / 99 },
	"waves": func(x, y, z float64) float64 {
		return (1 + math.Sin(2*math.Pi*x)*math.Sin(2*math.Pi*y)*math.Sin(2*math.Pi*z)) / 2
	},
	"layer": func(x, y, z float64) float64 { return rise(z - 0.5) },
	"ball":  func(x, y, z float64) float64 { return rise(0.3 - radius(x, y, z)) },
	"hole":  func(x, y, z float64) float64 { return rise(radius(x, y, z) - 0.3) },
}

// excess is the resistivity above its least value.
func excess(x, y, z float64) float64 { return 0.99 * *eta * profiles[*profile](x, y, z) }

func problem() induction.Problem {
	axes := []grid.Axis{grid.Interval(0, 1, *n), grid.Interval(0, 1, *n), grid.Interval(0, 1, *n)}
	for k := range *periodic {
		axes[k] = grid.Periodic(0, 1, *n)
	}
	p := induction.Problem{Grid: grid.New(axes...), Order: *order, Resistivity: *eta}
	p.Velocity, p.Initial = field.XYZ(flow), field.XYZ(hump)
	if *through {
		p.Velocity, p.Initial = field.XYZ(screw), field.XYZ(waves)
		p.Boundary = p.Initial
	}
	p.Form = induction.Form(*form) // after the release
	if *profile != "" {
		p.Resistivity = *eta / 100
		p.ResistivityField = field.ScalarXYZ(excess) // after the release
	}
	if *conductors {
		p.Walls = map[grid.Face]induction.Wall{}
		for _, face := range p.Grid.Faces() {
			p.Walls[face] = induction.Conducting
		}
	}
	return p
}

func main() {
	flag.Parse()
	start := time.Now()
	p := problem()
	o, solves := step.Options{Until: float64(*steps) * *dt, Dt: *dt}, 5**steps
	if *euler {
		o.Method, solves = step.BackwardEuler, *steps
	}
	run, err := p.Solve(o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf(`{"seconds": %g, "norm": %.17g, "solver": "%v", "solves": %d, "iterations": %d}`+"\n",
		time.Since(start).Seconds(), sbp.New(p.Grid, p.Order).Norm(run.B), run.Solver, solves, run.Iterations)
}
