//go:build ignore

// A flow of your own: copy this file, and change the three functions. Here a
// stream along x sways and swirls, and carries a field in through the left wall.
// Prints the energy as it goes, and draws the end. It takes a few seconds.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/measure"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/step"
)

// velocity may depend on time, and need not be incompressible.
func velocity(x, y, t float64) (float64, float64) {
	swirl := 0.3 * math.Sin(2*t)
	return 1 + swirl*math.Sin(math.Pi*x)*math.Cos(math.Pi*y), -swirl * math.Cos(math.Pi*x) * math.Sin(math.Pi*y)
}

// initial is B at t = 0.
func initial(x, y float64) (float64, float64) { return 0, 1 }

// inflow is B where the flow enters. It should agree with initial at t = 0.
func inflow(x, y, t float64) (float64, float64) { return 0, math.Cos(3 * t) }

func main() {
	n := flag.Int("n", 80, "points across the channel")
	until := flag.Float64("until", 3, "the end time")
	out := flag.String("o", "custom_flow.png", "the figure, as .png or .svg")
	flag.Parse()

	g := grid.New(grid.Interval(0, 2, 2**n), grid.Interval(0, 1, *n))
	p := induction.Problem{
		Grid:     g,
		Order:    4,
		Velocity: field.XYT(velocity),
		Initial:  field.XY(initial),
		Boundary: field.XYT(inflow),
	}
	report := step.Observer{Every: 0.5, Do: func(s step.State) error {
		fmt.Printf("t = %.1f   energy = %.5f\n", s.Time, measure.Energy(s.B))
		return nil
	}}
	run, err := p.Solve(step.Options{Until: *until, Method: step.Auto, Observers: []step.Observer{report}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("‖div B‖/‖B‖ = %.2g\n", math.Sqrt(measure.Energy(measure.Divergence(run.B))/measure.Energy(run.B)))

	figure := plot.Heat(run.B).FieldLines(run.B).Title(fmt.Sprintf("|B| and field lines at t = %g", run.Time))
	if err := figure.Save(*out); err != nil {
		log.Fatal(err)
	}
	fmt.Println("wrote", *out)
}
