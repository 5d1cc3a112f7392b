//go:build ignore

// The paper's scheme, put together from the primitives. It runs on the same
// kernels as package induction, so it is the place to start an equation of your
// own. It takes a second.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// hump is the exact solution: it circles the origin once in 2π.
func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

func main() {
	n := flag.Int("n", 160, "points on each axis")
	flag.Parse()

	g := grid.New(grid.Interval(-1, 1, *n), grid.Interval(-1, 1, *n))
	d := sbp.New(g, 4)
	dx, dy := d.D(0), d.D(1)
	u := operator.Coefficients("the velocity", g, field.XY(func(x, y float64) (float64, float64) { return -y, x }))

	// dB/dt = −u·∇B + (∇u − (div u) I) B, with a penalty where the flow enters.
	transport := operator.Sum(dx.Times(u[0]), dy.Times(u[1])).Scale(-1)
	stretching := operator.Matrix([][]*operator.Coefficient{
		{dy.Of(u[1]).Scale(-1), dy.Of(u[0])},
		{dx.Of(u[1]), dx.Of(u[0]).Scale(-1)},
	})
	inflow := sat.Inflow(d, u, 1, field.XYT(hump))

	system := step.System{Rate: operator.Sum(transport, stretching, inflow)}
	run, err := step.Solve(system, field.XYT(hump), step.Options{Until: 2 * math.Pi, Method: step.Auto})
	if err != nil {
		log.Fatal(err)
	}
	exact := field.Sample(g, field.XYT(hump), run.Time)
	fmt.Printf("error %.4g %%, norm %.13g\n", 100*field.RelativeError(run.B, exact), d.Norm(run.B))
}
