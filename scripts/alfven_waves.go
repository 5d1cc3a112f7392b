//go:build ignore

// Linear Alfvén waves in (u, b), an equation of one's own made from the primitives:
//
//	∂u/∂t = (curl b) × B₀,      ∂b/∂t = curl(u × B₀),
//
// for a cold plasma of unit density. The field B₀ = (c(y), 0, 0) joins two conducting plates,
// where its lines are tied. Each line rings at its own frequency, so neighbours fall
// out of step: that is phase mixing. It takes a second, and draws alfven_waves.png.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/measure"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

func speed(y float64) float64 { return 1 + 0.5*math.Cos(2*math.Pi*y) }

// The exact solution is a standing wave on each line.
func exactU(x, y, t float64) float64 { return math.Sin(math.Pi*x) * math.Cos(math.Pi*speed(y)*t) }
func exactB(x, y, t float64) float64 { return math.Cos(math.Pi*x) * math.Sin(math.Pi*speed(y)*t) }

func main() {
	n := flag.Int("n", 96, "points on each axis")
	until := flag.Float64("until", 4, "the end time")
	flag.Parse()

	g := grid.New(grid.Interval(0, 1, *n), grid.Periodic(0, 1, *n))
	d := sbp.New(g, 4)
	guide := field.XY(func(_, y float64) (float64, float64) { return speed(y), 0 })
	crossB0 := operator.Cross(operator.Coefficients("B₀", g, guide)).Scale(-1) // v ↦ v × B₀

	force := operator.Product(crossB0, sbp.Curl(d))
	// A conductor has no electric field along it. That one condition keeps the energy exactly.
	induction := operator.Product(sbp.Curl(d, grid.LowX, grid.HighX), crossB0)
	waves := operator.Block([][]*operator.Operator{
		{nil, force},
		{induction, nil},
	})

	zero := field.XY(func(_, _ float64) (float64, float64) { return 0, 0 })
	exact := field.Stack(zero, field.ScalarXYT(exactU), zero, field.ScalarXYT(exactB))
	run, err := step.Solve(step.System{Rate: waves}, exact, step.Options{Until: *until, Method: step.RK4})
	if err != nil {
		log.Fatal(err)
	}

	energy := measure.Energy(run.B) / measure.Energy(field.Sample(g, exact, 0))
	fmt.Printf("error %.2g %%\n", 100*field.RelativeError(run.B, field.Sample(g, exact, run.Time)))
	fmt.Printf("energy, as a share of the first: %.5f\n", energy)
	figure := plot.Panels(2, plot.Heat(run.B.Component(2)).Title("u_{z}"), plot.Heat(run.B.Component(5)).Title("b_{z}"))
	if err := figure.SharedColors().Save("alfven_waves.png"); err != nil {
		log.Fatal(err)
	}
}
