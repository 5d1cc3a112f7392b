//go:build ignore

// Flows carries a field in a velocity that depends on time, and prints its norm.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// mixed has no call that depends on fewer than both coordinates.
func mixed(x, y, t float64) (float64, float64) {
	e := math.Exp(-(x*x + y*y) * (1 + t))
	return e * math.Sin(3*x*y+t), e * math.Cos(2*(x-y)-t)
}

func doubleGyre(x, y, t float64) (float64, float64) {
	x, y = x+1, (y+1)/2
	a := 0.25 * math.Sin(2*math.Pi*t)
	f := a*x*x + (1-2*a)*x
	return -math.Sin(math.Pi*f) * math.Cos(math.Pi*y), math.Cos(math.Pi*f) * math.Sin(math.Pi*y) * (2*a*x + 1 - 2*a)
}

func blinkingVortex(x, y, t float64) (float64, float64) {
	centre := 0.4
	if math.Mod(t, 0.2) >= 0.1 {
		centre = -centre
	}
	x -= centre
	e := 4 * math.Exp(-8*x*x) * math.Exp(-8*y*y)
	return -y * e, x * e
}

func main() {
	name := flag.String("flow", "mixed", "mixed, gyre or blink")
	n := flag.Int("n", 256, "points on each axis")
	steps := flag.Int("steps", 200, "steps of h/2")
	explicit := flag.Bool("rk4", false, "step by RK4, not by the default method")
	flag.Parse()
	flows := map[string]func(x, y, t float64) (float64, float64){"mixed": mixed, "gyre": doubleGyre, "blink": blinkingVortex}
	g := grid.New(grid.Interval(-1, 1, *n), grid.Interval(-1, 1, *n))
	p := induction.Problem{
		Grid:     g,
		Order:    4,
		Velocity: field.XYT(flows[*name]),
		Initial:  field.XY(func(x, y float64) (float64, float64) { return math.Sin(y), math.Cos(x) }),
	}
	options := step.Options{Until: float64(*steps) / float64(*n-1), Steps: *steps}
	if *explicit {
		options.Method = step.RK4
	}
	run, err := p.Solve(options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.10g\n", sbp.New(g, 4).Norm(run.B))
}
