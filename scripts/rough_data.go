//go:build ignore

// Two problems whose data is not smooth, with and without artificial dissipation:
// the field loop of Gardiner and Stone, given by its potential, and a jump that
// crosses the grid at an angle. It takes under a minute.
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

func uniform(u, v float64) field.Source {
	return field.XY(func(x, y float64) (float64, float64) { return u, v })
}

func solve(p induction.Problem, until float64) *field.Field {
	run, err := p.Solve(step.Options{Until: until, Method: step.RK4})
	if err != nil {
		log.Fatal(err)
	}
	return run.B
}

// loop is carried once across a periodic box.
func loop(n int, dissipation float64) *plot.Figure {
	g := grid.New(grid.Periodic(-1, 1, 2*n), grid.Periodic(-0.5, 0.5, n))
	potential := field.ScalarXY(func(x, y float64) float64 { return math.Max(1e-3*(0.3-math.Hypot(x, y)), 0) })
	b := solve(induction.Problem{Grid: g, Velocity: uniform(2, 1), Potential: potential, Dissipation: dissipation}, 2)
	start := measure.Current(field.Sample(g, potential, 0)) // curl A
	fmt.Printf("loop, dissipation %g: energy %.4g, at first %.4g (exactly 1.414e-07); error %.1f %%; div B at rounding level: %v\n",
		dissipation, measure.Energy(b), measure.Energy(start), 100*field.RelativeError(b, start), field.Max(measure.Divergence(b)) < 1e-13)
	return plot.Heat(b).Title(fmt.Sprintf("Field loop, dissipation %g", dissipation))
}

func front(x, y, t float64) (float64, float64) {
	if x-t > y-2*t+1e-12 {
		return 2, 2
	}
	return 0, 0
}

func jump(n int, dissipation float64) *plot.Figure {
	g := grid.New(grid.Interval(0, 1, n), grid.Interval(0, 1, n))
	exact := field.XYT(front)
	b := solve(induction.Problem{Grid: g, Velocity: uniform(1, 2), Initial: exact, Boundary: exact, Dissipation: dissipation}, 0.5)
	fmt.Printf("jump, dissipation %g: error %.1f %%; overshoot %.0f %%\n",
		dissipation, 100*field.RelativeError(b, field.Sample(g, exact, 0.5)), 100*(field.Max(b.Component(0))/2-1))
	return plot.Heat(b.Component(0)).Title(fmt.Sprintf("Jump, dissipation %g", dissipation))
}

func main() {
	n := flag.Int("n", 128, "points on the shorter axis")
	out := flag.String("o", "rough_data.png", "the figure, as .png or .svg")
	flag.Parse()
	if err := plot.Panels(2, loop(*n, 0), loop(*n, 2), jump(*n, 0), jump(*n, 2)).Save(*out); err != nil {
		log.Fatal(err)
	}
	fmt.Println("wrote", *out)
}
