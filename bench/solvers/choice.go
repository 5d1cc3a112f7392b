package main

import (
	"fmt"
	"math"
	"strings"
)

// choice runs the default solver beside each of the others that stands a chance.
func (b *bench) choice() {
	b.printf("%-9s %5s %4s %6s  %-10s %8s %14s  %s", "flow", "η", "n", "Δt/h", "default", "s", "default ÷ best", "seconds (iterations) of each")
	worst := 0.0
	for _, flow := range []string{"bent", "unsteady"} {
		for _, eta := range []float64{0, 0.01} {
			for _, n := range []int{40, 120, 320} {
				for _, cells := range []float64{0.25, 1, 2, 4, 16, 100} {
					steps := 40
					if flow == "unsteady" {
						steps = min(40, 1600/n)
					}
					solvers := []string{"Auto", "Dissection"}
					if cells <= 4 || cells <= 16 && (n < 320 || eta > 0) || eta > 0 && flow == "unsteady" {
						solvers = append(solvers, "Krylov")
					}
					if n == 40 {
						solvers = append(solvers, "Band")
					}
					var programs []program
					for _, s := range solvers {
						programs = append(programs, b.ours("-method BackwardEuler -flow %s -eta %g -n %d -cells %g -steps %d -solver %s", flow, eta, n, cells, steps, s))
					}
					results := b.sameWork(programs...)
					// Where the default did just what a named solver did, that run stands for it, and noise cancels.
					chosen, best, each := results[0].Seconds, math.Inf(1), []string{}
					for i, r := range results[1:] {
						if r.Solver == results[0].Solver && r.Iterations == results[0].Iterations {
							chosen = r.Seconds
						}
						best, each = min(best, r.Seconds), append(each, fmt.Sprintf("%s %.3g (%d)", solvers[i+1], r.Seconds, r.Iterations))
					}
					worst = max(worst, chosen/best)
					b.printf("%-9s %5g %4d %6g  %-10s %8.3g %14.2f  %s", flow, eta, n, cells, results[0].Solver, chosen, chosen/best, strings.Join(each, ", "))
				}
			}
		}
	}
	b.printf("the worst is %.2f", worst)
}
