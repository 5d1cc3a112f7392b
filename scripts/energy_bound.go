//go:build ignore

// The paper's stability theorem at work: backward Euler with no inflow data, at
// steps from h/2 to 1000h. Under rotation the norm never grows, whatever the step.
// Under a flow that stretches, it stays below the theorem's bound while cΔt < 1,
// and beyond that Alfven warns. It takes a second.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

func hump(x, y float64) (float64, float64) {
	e := 4 * math.Exp(-20*((x-0.5)*(x-0.5)+y*y))
	return -y * e, (x - 0.5) * e
}

// report takes ten steps of each size, and prints what became of ‖B‖².
func report(g *grid.Grid, velocity field.Source, cells []float64) {
	fmt.Printf("%8s %8s %12s %12s %8s %8s\n", "Δt/h", "cΔt", "‖B‖²/‖B₀‖²", "bound", "grew", "closes")
	p := induction.Problem{Grid: g, Velocity: velocity, Initial: field.XY(hump), Penalty: 0.5}
	for _, k := range cells {
		dt := k * g.Axis(0).Spacing()
		_, budgets, err := p.SolveWithBudget(step.Options{Until: 10 * dt, Dt: dt, Method: step.BackwardEuler})
		if err != nil {
			log.Fatal(err)
		}
		grew, closes := false, true
		for _, b := range budgets {
			grew = grew || b.After > b.Before
			closes = closes && math.Abs(b.Residual()) < 1e-9*b.Before
		}
		start, last := budgets[0].Before, budgets[len(budgets)-1]
		fmt.Printf("%8g %8.3g %12.4g %12.4g %8v %8v\n", k, last.C*dt, last.After/start, last.Bound/start, grew, closes)
	}
}

func main() {
	n := flag.Int("n", 80, "points on each axis")
	flag.Parse()
	g := grid.New(grid.Interval(-1, 1, *n), grid.Interval(-1, 1, *n))

	fmt.Println("Rotation, u = (−y, x)")
	report(g, field.XY(func(x, y float64) (float64, float64) { return -y, x }), []float64{0.5, 2, 10, 100, 1000})

	fmt.Println("\nStrain, u = (−x, y)")
	report(g, field.XY(func(x, y float64) (float64, float64) { return -x, y }), []float64{0.5, 2, 10, 100})
}
