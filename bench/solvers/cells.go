//go:build ignore

// Cells is one run of a resistive field in a cellular flow, in a given form of the
// equation. It is timed with its set-up, and reported as a line of JSON.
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
	n        = flag.Int("n", 320, "points on each axis")
	dims     = flag.Int("dims", 2, "2 or 3")
	order    = flag.Int("order", 4, "of the differences")
	paper    = flag.Bool("paper", false, "take the paper's form, and not the conservative one")
	method   = flag.String("method", "DIRK4", "a step.Method")
	cells    = flag.Float64("cells", 0.5, "Δt/h; 0 for default steps")
	steps    = flag.Int("steps", 50, "how many steps; with default steps, how many cells to cross")
	reynolds = flag.Float64("reynolds", 10, "|u|h/η")
	walls    = flag.Bool("walls", false, "put the flow between conductors, and not on periodic axes")
	unsteady = flag.Bool("unsteady", false, "let the flow's strength depend on time")
)

func flow2D(x, y float64) (float64, float64) {
	return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
}

func flow3D(x, y, z float64) (float64, float64, float64) {
	sx, cx, sy, cy, sz, cz := math.Sin(x), math.Cos(x), math.Sin(y), math.Cos(y), math.Sin(z), math.Cos(z)
	return sx * cy * cz, -cx * sy * cz / 2, -cx * cy * sz / 2
}

func problem() induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, *n)
	if *walls {
		axis = grid.Interval(0, 2*math.Pi, *n)
	}
	p := induction.Problem{Order: *order, Resistivity: axis.Spacing() / *reynolds, Form: induction.Conservative}
	if *paper {
		p.Form = induction.Paper
	}
	if *dims == 2 {
		p.Grid, p.Velocity = grid.New(axis, axis), field.XY(flow2D)
		p.Initial = field.XY(func(x, y float64) (float64, float64) {
			return 2 * math.Sin(x) * math.Cos(2*y), -math.Cos(x) * math.Sin(2*y)
		})
		if *unsteady {
			p.Velocity = field.XYT(func(x, y, t float64) (float64, float64) {
				u, v := flow2D(x, y)
				return u * math.Cos(t), v * math.Cos(t)
			})
		}
	} else {
		p.Grid, p.Velocity = grid.New(axis, axis, axis), field.XYZ(flow3D)
		p.Initial = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
			return 2 * math.Sin(x) * math.Cos(2*y) * math.Cos(z), -math.Cos(x) * math.Sin(2*y) * math.Cos(z), 0
		})
	}
	p.Walls = map[grid.Face]induction.Wall{}
	for _, face := range p.Grid.Faces() {
		p.Walls[face] = induction.Conducting
	}
	return p
}

func main() {
	flag.Parse()
	start := time.Now()
	p := problem()
	h := p.Grid.Axis(0).Spacing()
	o := step.Options{Until: float64(*steps) * h}
	if *cells > 0 {
		o.Dt = *cells * h
		o.Until = float64(*steps) * o.Dt
	}
	for o.Method.String() != *method && o.Method.String() != fmt.Sprintf("Method(%d)", o.Method) {
		o.Method++
	}
	run, err := p.Solve(o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf(`{"seconds": %g, "norm": %.17g, "solver": "%v", "steps": %d, "iterations": %d}`+"\n",
		time.Since(start).Seconds(), sbp.New(p.Grid, p.Order).Norm(run.B), run.Solver, run.Steps, run.Iterations)
}
