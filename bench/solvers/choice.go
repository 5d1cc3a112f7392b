package main

import (
	"fmt"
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
					if cells <= 16 {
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
					best, each := results[0].Seconds, []string{}
					for i, r := range results[1:] {
						best, each = min(best, r.Seconds), append(each, fmt.Sprintf("%s %.3g (%d)", solvers[i+1], r.Seconds, r.Iterations))
					}
					worst = max(worst, results[0].Seconds/best)
					b.printf("%-9s %5g %4d %6g  %-10s %8.3g %14.2f  %s", flow, eta, n, cells, results[0].Solver, results[0].Seconds, results[0].Seconds/best, strings.Join(each, ", "))
				}
			}
		}
	}
	b.printf("the worst is %.2f", worst)
}
