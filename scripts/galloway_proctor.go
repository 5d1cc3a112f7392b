//go:build ignore

// The fast dynamo of Galloway and Proctor, Nature 356 (1992) 691: a flow that wobbles in a circle,
// and one wave along z. A spectral code gives the growth rate 0.29996 at η = 0.01. It takes some ten seconds.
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

func wobbling(x, y, _, t float64) (float64, float64, float64) {
	x, y = x+math.Cos(t), y+math.Sin(t)
	a := math.Sqrt(1.5)
	return a * math.Cos(y), a * math.Sin(x), a * (math.Sin(y) + math.Cos(x))
}

func main() {
	eta := flag.Float64("eta", 0.01, "the resistivity")
	n := flag.Int("n", 48, "points along x and y")
	out := flag.String("o", "", "also draw the mode in this .png or .svg file")
	flag.Parse()

	axis := grid.Periodic(0, 2*math.Pi, *n)
	p := induction.Problem{Grid: grid.New(axis, axis, grid.Mode(0.57)), Velocity: field.XYZT(wobbling), Resistivity: *eta}
	modes, err := study.GrowthRates(p, study.GrowthOptions{Period: 2 * math.Pi})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("growth rate %.5f\n", modes[0].Rate)

	if *out != "" {
		if err := plot.Heat(modes[0].Real.Component(2)).ColorLabel("B_{z}").Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
