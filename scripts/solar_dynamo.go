//go:build ignore

// The solar dynamo benchmark. It is from Jouve et al., Astron. Astrophys. 483 (2008) 949. Spectral codes put the onset of case B at
// C_α = 0.40866, with the frequency 172.81; and that of case A (-core 1) at 0.38613, with 159.33. It takes a few seconds.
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
	"github.com/alfven-go/alfven/stdlib/study"
)

// zone is 1 in the convection zone, and 0 beneath it.
func zone(r float64) float64 { return (1 + math.Erf((r-0.7)/0.02)) / 2 }

func main() {
	core := flag.Float64("core", 0.01, "the resistivity beneath the convection zone")
	n := flag.Int("n", 48, "points along θ; r has a third more")
	out := flag.String("o", "", "also draw the mode in this .png or .svg file")
	flag.Parse()

	sun := func(cAlpha float64) induction.Problem {
		return induction.Problem{
			Grid: grid.Spherical(grid.Interval(0.65, 1, *n*4/3), grid.Colatitude(*n), grid.Mode(0)),
			Velocity: field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
				return 0, 0, 1.4e5 * r * math.Sin(theta) * zone(r) * (0.08 - 0.2*math.Pow(math.Cos(theta), 2))
			}),
			Alpha: field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { // It acts on B_φ alone.
				return 0, 0, cAlpha * 1.5 * math.Sqrt(3) * zone(r) * math.Pow(math.Sin(theta), 2) * math.Cos(theta)
			}),
			ResistivityField: field.ScalarXYZ(func(r, _, _ float64) float64 { return *core + (1-*core)*zone(r) }),
			Walls:            map[grid.Face]induction.Wall{grid.LowX: induction.Conducting, grid.HighX: induction.Insulating},
		}
	}
	cAlpha, mode, err := study.Onset(sun, 0.3, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("onset at C_α = %.5f, frequency %.2f\n", cAlpha, mode.Frequency)

	if *out != "" {
		phase := func(b *field.Field) *plot.Figure { return plot.Heat(b.Component(2)).PoloidalLines(b, 1.4) }
		figure := plot.Panels(2, phase(mode.Real), phase(mode.Imag)).SharedColors().ColorLabel("B_{φ}")
		if err := figure.Title("A quarter of a cycle apart").Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
