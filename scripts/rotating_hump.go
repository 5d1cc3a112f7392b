//go:build ignore

// The test problem of Koley's paper: a magnetic hump is carried once round the
// origin. Prints the error of orders 2 and 4, and draws the paper's figure.
// It takes a second or two.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/plot"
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
	out := flag.String("o", "rotating_hump.png", "the figure, as .png or .svg")
	flag.Parse()

	g := grid.New(grid.Interval(-1, 1, *n), grid.Interval(-1, 1, *n))
	var panels []*plot.Figure
	for _, order := range []int{2, 4} {
		p := induction.Problem{
			Grid:     g,
			Order:    order,
			Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
			Initial:  field.XYT(hump),
			Boundary: field.XYT(hump),
		}
		var half *field.Field
		halfway := step.Observer{Times: []float64{math.Pi}, Do: func(s step.State) error {
			half = s.B
			return nil
		}}
		run, err := p.Solve(step.Options{Until: 2 * math.Pi, Method: step.Auto, Observers: []step.Observer{halfway}})
		if err != nil {
			log.Fatal(err)
		}
		exact := field.Sample(g, field.XYT(hump), run.Time)
		fmt.Printf("SBP%d: error %.4g %% after %d steps\n", order, 100*field.RelativeError(run.B, exact), run.Steps)
		panels = append(panels,
			plot.Heat(half).Title(fmt.Sprintf("SBP%d, t = π", order)),
			plot.Heat(run.B).Title(fmt.Sprintf("SBP%d, t = 2π", order)))
	}
	figure := plot.Panels(2, panels[0], panels[2], panels[1], panels[3]).SharedColors()
	if err := figure.Save(*out); err != nil {
		log.Fatal(err)
	}
	fmt.Println("wrote", *out)
}
