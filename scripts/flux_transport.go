//go:build ignore

// Flux transport on the Sun's surface: differential rotation shears a tilted bipolar region, and supergranules
// diffuse it. Lengths are in solar radii and times in years. Neither changes the axial dipole, but for its
// decay as exp(−2ηt). It takes a few seconds.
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

// spot is a patch of flux at a latitude and a longitude, in degrees.
func spot(theta, phi, latitude, longitude float64) float64 {
	theta0, phi0 := (90-latitude)*math.Pi/180, longitude*math.Pi/180
	cosine := math.Cos(theta)*math.Cos(theta0) + math.Sin(theta)*math.Sin(theta0)*math.Cos(phi-phi0)
	return math.Exp(40 * (cosine - 1))
}

func main() {
	n := flag.Int("n", 64, "points along θ; φ has twice as many")
	out := flag.String("o", "", "also draw the field in this .png or .svg file")
	flag.Parse()

	const eta, years = 0.03, 0.5
	g := grid.Spherical(grid.Surface(1), grid.Colatitude(*n), grid.Periodic(0, 2*math.Pi, 2**n))
	region := field.ScalarXYZ(func(_, theta, phi float64) float64 { return spot(theta, phi, 15, 195) - spot(theta, phi, 25, 170) })
	p := induction.Problem{
		Grid: g,
		Velocity: field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
			return 0, 0, r * math.Sin(theta) * (1 - 15*math.Pow(math.Cos(theta), 2))
		}),
		Resistivity: eta,
		Initial:     region,
	}
	run, err := p.Solve(step.Options{Until: years})
	if err != nil {
		log.Fatal(err)
	}
	first := field.Sample(g, region, 0)
	dipole := field.Sample(g, field.ScalarXYZ(func(_, theta, _ float64) float64 { return math.Cos(theta) }), 0)
	fmt.Printf("the dipole decays at the rate %.4f\n", math.Log(measure.Inner(first, dipole)/measure.Inner(run.B, dipole))/years)

	if *out != "" {
		figure := plot.Panels(1, plot.Heat(first).Title("at first"), plot.Heat(run.B).Title("half a year on")).ColorLabel("B_{r}")
		if err := figure.Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
