//go:build ignore

// Table 1 of Koley's paper beside our own errors, in per cent, after one turn of
// the hump. Ours use exact boundary data and the default fourth-order steps;
// docs/method.md says why. It takes a few seconds, or a minute with -n 640.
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
	"github.com/alfven-go/alfven/stdlib/study"
)

// hump is the exact solution: it circles the origin once in 2π.
func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

// percentError solves the problem on n × n points.
func percentError(order, n int) (float64, error) {
	g := grid.New(grid.Interval(-1, 1, n), grid.Interval(-1, 1, n))
	run, err := induction.Problem{
		Grid:     g,
		Order:    order,
		Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
		Initial:  field.XYT(hump),
		Boundary: field.XYT(hump),
	}.Solve(step.Options{Until: 2 * math.Pi, Method: step.Auto})
	if err != nil {
		return 0, err
	}
	return 100 * field.RelativeError(run.B, field.Sample(g, field.XYT(hump), run.Time)), nil
}

func main() {
	largest := flag.Int("n", 160, "the largest grid: 40, 80, 160, 320 or 640")
	out := flag.String("o", "", "also draw the table in this .png or .svg file")
	flag.Parse()

	paper := map[int][]float64{
		2: {69, 21, 5.5, 1.3, 0.33},
		4: {8.0, 0.50, 0.045, 0.0051, 0.00064},
	}
	sizes := []int{40}
	for n := 80; n <= *largest && n <= 640; n *= 2 {
		sizes = append(sizes, n)
	}
	table := study.Convergence(sizes...)
	for _, order := range []int{2, 4} {
		name := fmt.Sprint("SBP", order)
		table.Add(name+" paper", paper[order][:len(sizes)]...)
		err := table.Measure(name+" ours", func(n int) (float64, error) { return percentError(order, n) })
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(table)
	if *out != "" {
		if err := table.Plot().Labels("n", "error (%)").Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
