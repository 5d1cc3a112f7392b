package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/format"
	"math"
	"os"
	"reflect"
	"slices"
	"time"

	"github.com/alfven-go/alfven/bench/internal/timing"
	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/solve"
)

const (
	fittedSeed, fittedSolves = 1, 20
	// A run is cut short after longestRun.
	longestRun = 800 * time.Millisecond
	// A constant is held to its last value with this weight, so that one which the runs say nothing of stays as it is.
	inertia = 0.05
)

// A measurement holds the means of one run, in nanoseconds.
type measurement struct {
	system                   cost.System
	solver                   cost.Solver
	setUp, solve, iterations float64
}

// fit measures every solver on every problem, and writes the constants that predict that best.
func fit() error {
	var all []measurement
	for number := range *count {
		p := generate(fittedSeed, number)
		for _, c := range p.candidates() {
			m, ok, err := p.measure(c)
			again, okAgain, errAgain := p.measure(c)
			if err := cmp.Or(err, errAgain); err != nil {
				return fmt.Errorf("%v, by %v: %w", p, c, err)
			}
			if ok && okAgain { // Noise only ever adds time.
				m.setUp, m.solve = min(m.setUp, again.setUp), m.iterations*min(m.solve/m.iterations, again.solve/again.iterations)
				all = append(all, m)
			}
		}
	}
	best := minimise(cost.Fitted, all)
	for solver, name := range []string{"lines", "diagonalisation", "dissection of the parts", "dissection", "band"} {
		own := slices.DeleteFunc(slices.Clone(all), func(m measurement) bool { return int(m.solver) != solver })
		factor := func(c cost.Constants) float64 { return math.Exp(math.Sqrt(misfit(&c, own) / float64(3*len(own)))) }
		fmt.Printf("%-24s %3d runs: typically wrong by a factor of %.2f, and before by %.2f\n", name, len(own), factor(best), factor(cost.Fitted))
	}
	return write("internal/cost/fitted.go", best)
}

// measure runs one solver. There is no measurement if that finishes no solve, or passes the work to a stronger one.
func (p problem) measure(c candidate) (m measurement, ok bool, err error) {
	var samples []cost.Sample
	note := func(s cost.Sample) { samples = append(samples, s) }
	_, err = p.run(c.solver, fittedSolves, longestRun, &cost.Trial{Diagonalise: c.diagonalise, Note: note})
	if errors.Is(err, errOutOfTime) {
		samples, err = samples[:max(0, len(samples)-1)], nil // The last may have been interrupted.
	}
	if err != nil || len(samples) == 0 {
		return m, false, err
	}
	m.system, m.solver = samples[0].System, samples[0].Solver
	var setUps, iterationTimes []float64
	for _, s := range samples {
		if s.Solver != m.solver || c.solver == solve.Krylov && s.Solver > cost.Diagonalisation {
			return m, false, nil
		}
		// A solve that found its factors ready has only looked at the clock.
		if s.SetUp > samples[0].SetUp/20 {
			setUps = append(setUps, float64(s.SetUp))
		}
		iterationTimes = append(iterationTimes, float64(s.Solve)/float64(max(1, s.Iterations)))
		m.iterations += float64(max(1, s.Iterations)) / float64(len(samples))
	}
	// The median leaves out the first solve, which touches new memory.
	m.setUp, m.solve = setUps[len(setUps)-1], m.iterations*timing.Median(iterationTimes)
	if m.solver == cost.Diagonalisation { // Later steps keep the modes.
		m.setUp = setUps[0]
	}
	return m, true, nil
}

// misfit returns the sum of the squared logarithms of prediction over measurement.
func misfit(c *cost.Constants, all []measurement) (sum float64) {
	for i := range all {
		m := &all[i]
		sum += squaredLog(c.SetUp(m.solver, &m.system) / m.setUp)
		sum += squaredLog(c.Solve(m.solver, &m.system, m.iterations) / m.solve)
		sum += squaredLog(c.Iterations(m.solver, &m.system) / m.iterations)
	}
	return sum
}

func squaredLog(ratio float64) float64 { return math.Log(ratio) * math.Log(ratio) }

// minimise is a compass search, which the model's corners do not trouble: it scales one constant at a time, by ever smaller factors.
func minimise(start cost.Constants, all []measurement) cost.Constants {
	c := start
	values, starts := reflect.ValueOf(&c).Elem(), reflect.ValueOf(start)
	objective := func() float64 {
		sum := misfit(&c, all)
		for i := range values.NumField() {
			sum += inertia * squaredLog(values.Field(i).Float()/starts.Field(i).Float())
		}
		return sum
	}
	least := objective()
	for factor := 2.0; factor > 1.002; factor = math.Sqrt(factor) {
		for improved := true; improved; {
			improved = false
			for i := range 2 * values.NumField() {
				constant := values.Field(i / 2)
				old := constant.Float()
				constant.SetFloat(old * []float64{factor, 1 / factor}[i%2])
				if sum := objective(); sum < least {
					least, improved = sum, true
				} else {
					constant.SetFloat(old)
				}
			}
		}
	}
	return c
}

func write(path string, c cost.Constants) error {
	text := "package cost\n\n// Fitted holds the constants that go run ./bench/choice fit has found, which writes this file.\nvar Fitted = Constants{\n"
	values := reflect.ValueOf(c)
	for i := range values.NumField() {
		text += fmt.Sprintf("%s: %.3g,\n", values.Type().Field(i).Name, values.Field(i).Float())
	}
	source, err := format.Source([]byte(text + "}\n"))
	if err != nil {
		return err
	}
	return os.WriteFile(path, source, 0o644)
}
