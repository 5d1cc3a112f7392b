//go:build ignore

// The first window of the ABC dynamo: the field grows for 8.9 < 1/η < 17.5. At
// 1/η = 12 a spectral code gives the rate 0.00807 ± 0.6177i. It takes under a minute.
package main

import (
	"flag"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/study"
)

func abc(x, y, z float64) (float64, float64, float64) {
	return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
}

func main() {
	rm := flag.Float64("rm", 12, "the magnetic Reynolds number, 1/η")
	n := flag.Int("n", 32, "points on each axis")
	flag.Parse()

	axis := grid.Periodic(0, 2*math.Pi, *n)
	p := induction.Problem{Grid: grid.New(axis, axis, axis), Order: 8, Velocity: field.XYZ(abc), Resistivity: 1 / *rm}
	modes, err := study.GrowthRates(p, study.GrowthOptions{})
	if err != nil {
		log.Fatal(err)
	}
	study.Record("growth", math.Round(modes[0].Rate*1e5)/1e5)
	study.Record("frequency", math.Round(modes[0].Frequency*1e4)/1e4)
}
