//go:build ignore

// The s₁t₁ flow of Dudley and James, in a ball with a vacuum outside. It is from Proc. R. Soc. Lond. A 425 (1989) 407. Li, Livermore
// and Jackson, J. Comput. Phys. 229 (2010) 8666, give the growth rate 0.313 ± 34.84i. It takes some ten seconds.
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

func roll(r, theta, _ float64) (float64, float64, float64) {
	const rm, epsilon = 160, 0.17
	f, slope := math.Sin(math.Pi*r), math.Pi*math.Cos(math.Pi*r)
	sin, cos := math.Sin(theta), math.Cos(theta)
	return rm * 2 * epsilon * f / r * cos, -rm * epsilon * (f/r + slope) * sin, rm * f * sin
}

func main() {
	n := flag.Int("n", 40, "points along r and θ")
	out := flag.String("o", "", "also draw the mode in this .png or .svg file")
	flag.Parse()

	p := induction.Problem{
		Grid:        grid.Spherical(grid.Radius(1, *n), grid.Colatitude(*n), grid.Mode(1)),
		Velocity:    field.XYZ(roll),
		Resistivity: 1,
		Walls:       map[grid.Face]induction.Wall{grid.HighX: induction.Insulating},
	}
	modes, err := study.GrowthRates(p, study.GrowthOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("growth rate %.3f, drifting east at %.2f\n", modes[0].Rate, modes[0].Speed[2])

	if *out != "" {
		b := modes[0].Real
		figure := plot.Panels(3,
			plot.Heat(b).Title("|B| in a meridian"),
			plot.Slice(b, 1, *n/2).FieldLines(b).Title("in the equator"),
			plot.Slice(b.Component(0), 0, *n-1).Title("B_{r} on the surface"))
		if err := figure.Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
