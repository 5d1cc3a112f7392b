//go:build ignore

// The rotating hump on a curvilinear grid: an annulus, periodic in the angle.
// Prints the error of each order against the number of points across, and draws
// the hump. It takes under a minute.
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
	"github.com/alfven-go/alfven/stdlib/study"
)

// hump is the exact solution: it circles the origin once in 2π.
func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

func polar(r, angle float64) (float64, float64) { return r * math.Cos(angle), r * math.Sin(angle) }

func main() {
	n := flag.Int("n", 16, "points across the coarsest grid")
	out := flag.String("o", "annulus.png", "the figure, as .png or .svg")
	until := flag.Float64("until", 2, "the end time")
	flag.Parse()

	var last *field.Field
	table := study.Convergence(*n, 2**n, 4**n)
	for _, order := range []int{2, 4, 6} {
		err := table.Measure(fmt.Sprint("order ", order), func(n int) (float64, error) {
			g := grid.Mapped(grid.Interval(0.25, 1, n), grid.Periodic(0, 2*math.Pi, 6*n), polar)
			run, err := induction.Problem{
				Grid:     g,
				Order:    order,
				Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
				Initial:  field.XYT(hump),
				Boundary: field.XYT(hump),
			}.Solve(step.Options{Until: *until, Method: step.Auto})
			if err != nil {
				return 0, err
			}
			last = run.B
			return field.RelativeError(run.B, field.Sample(g, field.XYT(hump), run.Time)), nil
		})
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(table)
	if err := plot.Heat(last).Title(fmt.Sprintf("|B| at t = %g", *until)).Save(*out); err != nil {
		log.Fatal(err)
	}
	fmt.Println("wrote", *out)
}
