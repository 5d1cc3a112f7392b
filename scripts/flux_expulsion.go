//go:build ignore

// Flux expulsion (Weiss 1966). An eddy winds up a uniform field until resistivity clears it
// from the middle. The flux ends in sheets of thickness Rm^−½ at the edges, so the greatest
// field goes as Rm^½. It takes some seconds, and draws flux_expulsion.png.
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

func eddy(x, y float64) (float64, float64) {
	return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
}

// steadyField returns the field that one cell is left with, at a magnetic Reynolds number Rm = 1/η.
func steadyField(g *grid.Grid, rm float64) *field.Field {
	run, err := induction.Problem{
		Grid:        g,
		Velocity:    field.XY(eddy),
		MeanField:   []float64{1, 0},
		Resistivity: 1 / rm,
		// These are the walls that a lattice of such cells has by symmetry.
		Walls: map[grid.Face]induction.Wall{
			grid.LowX: induction.NormalField, grid.HighX: induction.NormalField,
			grid.LowY: induction.Conducting, grid.HighY: induction.Conducting,
		},
	}.Solve(step.Options{Until: 20 + rm})
	if err != nil {
		log.Fatal(err)
	}
	return run.B
}

func main() {
	n := flag.Int("n", 65, "points on each axis")
	largest := flag.Float64("rm", 800, "the largest magnetic Reynolds number")
	flag.Parse()

	// The points crowd toward the walls, where the sheets lie.
	side := grid.Stretched(0, math.Pi, *n, func(s float64) float64 { return s - 0.3*math.Sin(2*s) })
	g := grid.New(side, side)

	var rms, peaks []float64
	var b *field.Field
	fmt.Printf("%6s %8s %8s %8s %10s\n", "Rm", "mean Bx", "mean B²", "B_max", "B_max/√Rm")
	for rm := 25.0; rm <= *largest; rm *= 2 {
		b = steadyField(g, rm)
		flux, square, peak := measure.Mean(b.Component(0)), measure.Mean(field.Dot(b, b)), field.Max(b)
		rms, peaks = append(rms, rm), append(peaks, peak)
		fmt.Printf("%6g %8.6f %8.4g %8.4g %10.3f\n", rm, flux, square, peak, peak/math.Sqrt(rm))
	}
	if len(rms) < 2 {
		log.Fatal("-rm must be at least 50")
	}

	figure := plot.Panels(2,
		plot.Heat(b).FluxLines(b).ColorLabel("|B|").Title(fmt.Sprintf("Rm = %g", rms[len(rms)-1])),
		plot.LogLog("", rms, peaks).Slope(0.5).Labels("Rm", "B_{max}"))
	if err := figure.Save("flux_expulsion.png"); err != nil {
		log.Fatal(err)
	}
}
