package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/alfven-go/alfven/bench/internal/timing"
	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/solve"
)

// The problems that are judged have another seed than those that are fitted, and a run has judgedSolves.
const judgedSeed, judgedSolves = 3, 40

// judge prints, for each problem, the default's own time over that of the fastest solver.
func judge() error {
	var ratios []float64
	for number := range *count {
		p := generate(judgedSeed, number)
		chosen, others, err := p.timeAll()
		if err != nil {
			return fmt.Errorf("%v: %w", p, err)
		}
		fastest := slices.Index(others, slices.Min(others))
		ratios = append(ratios, chosen/min(chosen, others[fastest]))
		fmt.Printf("%-100v %7.3f s %5.2f of %v\n", p, chosen, chosen/others[fastest], p.candidates()[fastest])
	}
	slices.Sort(ratios)
	fmt.Printf("default ÷ fastest: the median is %.2f, nine in ten are within %.2f, and the worst is %.2f\n",
		timing.Median(ratios), ratios[len(ratios)*9/10], slices.Max(ratios))
	return nil
}

// timeAll returns the median seconds of the default, and of each candidate. One that is far slower is cut short.
func (p problem) timeAll() (chosen float64, others []float64, err error) {
	var defaults []float64
	seconds := make([][]float64, len(p.candidates()))
	for range *rounds {
		elapsed, err := p.run(solve.Auto, judgedSolves, time.Hour, nil)
		if err != nil {
			return 0, nil, err
		}
		defaults = append(defaults, elapsed.Seconds())
		for i, c := range p.candidates() {
			if len(seconds[i]) > 0 && math.IsInf(seconds[i][0], 1) {
				continue
			}
			other, err := p.run(c.solver, judgedSolves, elapsed*3/2, &cost.Trial{Diagonalise: c.diagonalise})
			switch {
			case errors.Is(err, errOutOfTime):
				seconds[i] = append(seconds[i], math.Inf(1))
			case err != nil:
				return 0, nil, err
			default:
				seconds[i] = append(seconds[i], other.Seconds())
			}
		}
	}
	for _, times := range seconds {
		others = append(others, timing.Median(times))
	}
	return timing.Median(defaults), others, nil
}
