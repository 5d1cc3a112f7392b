//go:build ignore

// The leading growth rate of the ABC flow at 1/η = 12, on the coarsest grid that gives 0.00807 to 1 %. It prints JSON.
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
	"github.com/alfven-go/alfven/stdlib/study"
)

var (
	n         = flag.Int("n", 21, "points on each axis")
	tolerance = flag.Float64("tolerance", 0, "the residual to reach; 0 for the default")
)

func abc(x, y, z float64) (float64, float64, float64) {
	return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
}

func main() {
	flag.Parse()
	start := time.Now()
	axis := grid.Periodic(0, 2*math.Pi, *n)
	p := induction.Problem{Grid: grid.New(axis, axis, axis), Order: 8, Velocity: field.XYZ(abc), Resistivity: 1.0 / 12}
	modes, err := study.GrowthRates(p, study.GrowthOptions{Tolerance: *tolerance})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf(`{"seconds": %g, "norm": %.17g}`+"\n", time.Since(start).Seconds(), modes[0].Rate)
}
