//go:build ignore

// The rate of convergence of every order: for transport on each kind of grid, and
// for diffusion at each kind of wall. Order 2p must show about p + 1 or more, and
// 2p on periodic axes. It takes under a minute.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/study"
)

var n = flag.Int("n", 100, "points on the coarser grid")

func sinh(s float64) float64 { return math.Sinh(2*s) / math.Sinh(2) }

func even(n int) grid.Axis      { return grid.Interval(-1, 1, n) }
func stretched(n int) grid.Axis { return grid.Stretched(-1, 1, n, sinh) }
func ring(n int) grid.Axis      { return grid.Periodic(-1, 1, n) }

// report prints the rates from n to 2n points of a problem whose Initial is its
// exact solution, and checks each run's energy against the budget of the proof.
func report(name string, n int, problem func(n int) induction.Problem) {
	fmt.Printf("%-34s", name)
	for _, order := range []int{2, 4, 6, 8} {
		table := study.Convergence(n, 2*n)
		err := table.Measure(name, func(n int) (float64, error) {
			p := problem(n)
			p.Order, p.Boundary = order, p.Initial
			run, budgets, err := p.SolveWithBudget(step.Options{Until: 0.2, Steps: max(n/2, 100), Method: step.ARK4, Tolerance: 1e-13})
			if err != nil {
				return 0, err
			}
			for _, b := range budgets {
				if math.Abs(b.Residual()) > 1e-9*b.Before || b.Commutator+b.Stretching > (b.C*b.Dt+1e-12)*b.Before {
					return 0, fmt.Errorf("the energy estimate fails: %+v", b)
				}
			}
			return sbp.New(p.Grid, order).Norm(field.Difference(run.B, field.Sample(p.Grid, p.Initial, run.Time))), nil
		})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%8.1f", table.Rates(name)[0])
	}
	fmt.Println()
}

func transport(name string, n int, shape func(n int) *grid.Grid) {
	report("transport, "+name, n, func(n int) induction.Problem {
		return induction.Problem{
			Grid:     shape(n),
			Velocity: field.XY(func(x, y float64) (float64, float64) { return 1, 0.5 }),
			Initial: field.XYT(func(x, y, t float64) (float64, float64) {
				return math.Sin(math.Pi * (x + y - 1.5*t)), math.Cos(math.Pi * (x - y - 0.5*t))
			}),
		}
	})
}

// diffusion takes the shapes of the normal and the tangential component that suit the wall.
func diffusion(wall induction.Wall, normal, tangential func(float64) float64) {
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		decay := math.Exp(-0.05 * math.Pi * math.Pi * t)
		return decay * normal(math.Pi*x), decay * tangential(math.Pi*x)
	})
	for i, axis := range []func(int) grid.Axis{even, stretched} {
		report(fmt.Sprint("diffusion, ", wall, []string{"", ", stretched"}[i]), *n, func(n int) induction.Problem {
			return induction.Problem{
				Grid: grid.New(axis(n), ring(9)), Initial: exact, Resistivity: 0.05,
				Velocity: field.XY(func(x, y float64) (float64, float64) { return 0, 0 }),
				Walls:    map[grid.Face]induction.Wall{grid.LowX: wall, grid.HighX: wall},
			}
		})
	}
}

func main() {
	flag.Parse()
	fmt.Printf("%-34s%8d%8d%8d%8d\n", "order", 2, 4, 6, 8)
	transport("uniform", *n, func(n int) *grid.Grid { return grid.New(even(n), even(n)) })
	transport("periodic", 20, func(n int) *grid.Grid { return grid.New(ring(n), ring(n)) })
	transport("stretched", *n, func(n int) *grid.Grid { return grid.New(stretched(n), ring(n)) })
	transport("wavy channel", *n, func(n int) *grid.Grid {
		return grid.Mapped(ring(n), even(n), func(r, s float64) (float64, float64) { return r, s + 0.1*math.Sin(math.Pi*r) })
	})
	diffusion(induction.Dirichlet, math.Cos, math.Sin)
	diffusion(induction.Conducting, math.Sin, math.Cos)
	diffusion(induction.NormalField, math.Cos, math.Sin)
	diffusion(induction.Open, math.Cos, math.Cos)
}
