//go:build ignore

// The leading mode of the solar benchmark's case B at its onset, found with no hint. It prints JSON.
package main

import (
	"fmt"
	"log"
	"math"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/study"
)

func zone(r float64) float64 { return (1 + math.Erf((r-0.7)/0.02)) / 2 }

func rotation(r, theta, _ float64) (float64, float64, float64) {
	cos := math.Cos(theta)
	return 0, 0, 1.4e5 * r * math.Sin(theta) * zone(r) * (0.08 - 0.2*cos*cos)
}

func alpha(r, theta, _ float64) (float64, float64, float64) {
	sin := math.Sin(theta)
	return 0, 0, 0.40867 * 1.5 * math.Sqrt(3) * zone(r) * sin * sin * math.Cos(theta)
}

func main() {
	start := time.Now()
	p := induction.Problem{Grid: grid.Spherical(grid.Interval(0.65, 1, 64), grid.Colatitude(48), grid.Mode(0))}
	p.Velocity, p.Alpha = field.XYZ(rotation), field.XYZ(alpha)
	p.ResistivityField = field.ScalarXYZ(func(r, _, _ float64) float64 { return 0.01 + 0.99*zone(r) })
	p.Walls = map[grid.Face]induction.Wall{grid.LowX: induction.Conducting, grid.HighX: induction.Insulating}
	modes, err := study.GrowthRates(p, study.GrowthOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf(`{"seconds": %g, "norm": %.17g}`+"\n", time.Since(start).Seconds(), math.Hypot(modes[0].Rate, modes[0].Frequency))
}
