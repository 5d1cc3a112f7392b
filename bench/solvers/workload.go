//go:build ignore

// Workload is our side of every comparison: one run, timed with its set-up, and
// reported as a line of JSON.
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
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	n          = flag.Int("n", 320, "points on each axis")
	dims       = flag.Int("dims", 2, "2 or 3")
	order      = flag.Int("order", 4, "of the differences")
	method     = flag.String("method", "DIRK4", "a step.Method")
	solver     = flag.String("solver", "Auto", "a solve.Solver")
	cells      = flag.Float64("cells", 0, "Δt/h; 0 for default steps")
	steps      = flag.Int("steps", 0, "how many steps; 0 for one turn, with exact boundary data")
	flow       = flag.String("flow", "rotation", "rotation, bent, unsteady or layer")
	eta        = flag.Float64("eta", 0, "the resistivity")
	periodic   = flag.Bool("periodic", false, "make the axes periodic")
	primitives = flag.Bool("primitives", false, "build the scheme as scripts/from_primitives.go does")
)

func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

func humps() induction.Problem {
	axis := grid.Interval(-1, 1, *n)
	if *periodic {
		axis = grid.Periodic(-1, 1, *n)
	}
	p := induction.Problem{Grid: grid.New(axis, axis), Order: *order, Initial: field.XYT(hump), Resistivity: *eta}
	p.Velocity = map[string]field.Source{
		"rotation": field.XY(func(x, y float64) (float64, float64) { return -y, x }),
		"bent":     field.XY(func(x, y float64) (float64, float64) { return -y + 0.1*x*x*y, x - 0.1*x*y*y }),
		"unsteady": field.XYT(func(x, y, t float64) (float64, float64) { return -y + 0.1*x*x*y*math.Cos(t), x - 0.1*x*y*y*math.Cos(t) }),
	}[*flow]
	if *dims == 3 {
		p.Grid = grid.New(axis, axis, axis)
		p.Velocity = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
			return (z - y + 0.1*x*y*z) / 2, (x - z + 0.1*x*y*z) / 2, (y - x + 0.1*x*y*z) / 2
		})
		p.Initial = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
			e := math.Exp(-20 * ((x-0.4)*(x-0.4) + y*y + z*z))
			return -y * e, (x - 0.4) * e, 0
		})
	}
	if *steps == 0 {
		p.Boundary = p.Initial
	}
	return p
}

// layer is a flow toward the wall y = 0, against which a wave is held in a layer
// of thickness η: B_x = exp(−y/η)·cos(x − t)·exp(−ηt).
func layer() induction.Problem {
	thickness := *eta
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		return math.Exp(-y/thickness-thickness*t) * math.Cos(x-t), 0
	})
	across := grid.Stretched(0, 1, *n, func(s float64) float64 { return math.Sinh(4*s) / math.Sinh(4) })
	return induction.Problem{
		Grid: grid.New(grid.Periodic(0, 2*math.Pi, *n), across), Order: *order, Resistivity: thickness,
		Velocity: field.XY(func(x, y float64) (float64, float64) { return 1, -1 }), Initial: exact, Boundary: exact,
	}
}

func fromPrimitives(p induction.Problem, o step.Options) (*step.Run, error) {
	d, u := sbp.New(p.Grid, p.Order), operator.Coefficients("the velocity", p.Grid, p.Velocity)
	dx, dy := d.D(0), d.D(1)
	return step.Solve(step.System{Rate: operator.Sum(
		operator.Sum(dx.Times(u[0]), dy.Times(u[1])).Scale(-1),
		operator.Matrix([][]*operator.Coefficient{{dy.Of(u[1]).Scale(-1), dy.Of(u[0])}, {dx.Of(u[1]), dx.Of(u[0]).Scale(-1)}}),
		sat.Inflow(d, u, 1, p.Boundary),
	)}, p.Initial, o)
}

func main() {
	flag.Parse()
	start := time.Now()
	p := humps()
	if *flow == "layer" {
		p = layer()
	}
	o := step.Options{Until: 2 * math.Pi, Dt: *cells * p.Grid.Axis(0).Spacing()}
	if *steps > 0 {
		o.Until = o.Dt * float64(*steps)
	}
	for o.Method.String() != *method && o.Method.String() != fmt.Sprintf("Method(%d)", o.Method) {
		o.Method++
	}
	for o.Solver.String() != *solver && o.Solver <= solve.Band {
		o.Solver++
	}
	advance := p.Solve
	if *primitives {
		advance = func(o step.Options) (*step.Run, error) { return fromPrimitives(p, o) }
	}
	run, err := advance(o)
	if err != nil {
		log.Fatal(err)
	}
	seconds, relative := time.Since(start).Seconds(), 0.0
	if p.Boundary != nil {
		relative = field.RelativeError(run.B, field.Sample(p.Grid, p.Initial, run.Time))
	}
	fmt.Printf(`{"seconds": %g, "norm": %.17g, "error": %g, "solver": "%v", "steps": %d, "iterations": %d}`+"\n",
		seconds, sbp.New(p.Grid, p.Order).Norm(run.B), relative, run.Solver, run.Steps, run.Iterations)
}
