//go:build ignore

// A flow from a table winds up a uniform field, and ParaView gets a series of
// snapshots: open b.pvd. Give your own table, which must cover [−1, 1]², with
// -flow. Without one it tabulates a vortex first. It takes a few seconds.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/store"
)

func vortex(x, y float64) (float64, float64) {
	rate := 2 * math.Exp(-6*(x*x+y*y))
	return -y * rate, x * rate
}

func square(n int) *grid.Grid { return grid.New(grid.Interval(-1, 1, n), grid.Interval(-1, 1, n)) }

func main() {
	flow := flag.String("flow", "", "a file with the velocity: a table x, y, u, v, or .npz, or VTK")
	folder := flag.String("o", "tabulated_flow", "the folder for the results")
	n := flag.Int("n", 80, "points on each axis")
	until := flag.Float64("until", 4, "the final time")
	flag.Parse()

	if err := os.MkdirAll(*folder, 0o777); err != nil {
		log.Fatal(err)
	}
	if *flow == "" {
		*flow = filepath.Join(*folder, "vortex.csv")
		if err := store.Write(*flow, field.Sample(square(41), field.XY(vortex), 0)); err != nil {
			log.Fatal(err)
		}
	}
	velocity, err := store.Read(*flow)
	if err != nil {
		log.Fatal(err)
	}

	uniform := field.XY(func(x, y float64) (float64, float64) { return 1, 0 })
	p := induction.Problem{Grid: square(*n), Order: 4, Velocity: velocity, Initial: uniform, Boundary: uniform, Resistivity: 1e-3}
	series := filepath.Join(*folder, "b.pvd")
	run, err := p.Solve(step.Options{Until: *until, Method: step.Auto, Observers: []step.Observer{step.Save(series, *until/20)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the largest |B| at t = %g is %.4f\n", run.Time, field.Max(run.B))
	fmt.Println("wrote", series)
}
