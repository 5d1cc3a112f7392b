//go:build ignore

// The growth rate of the Roberts dynamo. A spectral code gives 0.100486 at
// η = 0.1, and onset at 1/η = 5.5214. It takes a few seconds.
package main

import (
	"flag"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/study"
)

func roberts(x, y, z float64) (float64, float64, float64) {
	return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y), math.Sqrt2 * math.Sin(x) * math.Sin(y)
}

func main() {
	eta := flag.Float64("eta", 0.1, "the resistivity")
	n := flag.Int("n", 24, "points on each axis")
	out := flag.String("o", "", "also draw the mode in this .png or .svg file")
	flag.Parse()

	axis := grid.Periodic(0, 2*math.Pi, *n)
	p := induction.Problem{Grid: grid.New(axis, axis, axis), Order: 6, Velocity: field.XYZ(roberts), Resistivity: *eta}
	modes, err := study.GrowthRates(p, study.GrowthOptions{})
	if err != nil {
		log.Fatal(err)
	}
	study.Record("growth", math.Round(modes[0].Rate*1e6)/1e6)
	if *out != "" {
		b := modes[0].Real
		figure := plot.Panels(2, plot.Slice(b, 2, 0), plot.Slice(b, 1, 0)).SharedColors().Title("The growing mode")
		if err := figure.Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
