package step_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	caseCount = flag.Int("cases", 24, "the number of problems with exact solutions to generate")
	firstCase = flag.Uint64("first", 0, "the seed of the first of them")
)

// hardSeeds are always tried. In the first the ripples of an error in time look like roughness;
// in the second a weak wave gathers many errors that are each below the noise; in the third
// the grid is exact, and the error in time is small and grows with the field; in the fourth a pulse
// enters after many steps in which nothing has happened.
var hardSeeds = []uint64{75, 323, 1453, 1490}

// shortSteps solves a case with fixed steps of fourth order, so short that the error is that in space.
func (c exactCase) shortSteps() *field.Field {
	// No stage may fall on a jump, where the data has two values.
	const steps, gap = 600, 1e-14
	p, start := c.problem, 0.0
	var b *field.Field
	for _, end := range slices.Concat(c.breaks, []float64{c.options.Until}) {
		o := step.Options{Start: start * (1 + gap), Until: end * (1 - gap), Steps: steps}
		o.Solver, o.Method = solve.Band, step.ARK4
		if p.ResistivityField != nil { // Its factors change at every stage, and the case is mild.
			o.Steps /= 3
		}
		b = hosttest.Must(p.Solve(o)).B
		p.Initial, start = b, end
	}
	return b
}

// compare returns the worst ratio of b's error to what is allowed, and whether the grid resolves the case.
func (c exactCase) compare(b, short *field.Field) (ratio float64, resolved bool) {
	const (
		factor = 3
		// Where the grid is exact, steps aim at this share of what varies; and a guide field has its rounding.
		leastError, rounding = 1e-7, 1e-12
		resolvedError        = 0.01
	)
	exact := field.Sample(b.Grid(), c.problem.Initial, c.options.Until)
	resolved = true
	for k, amplitude := range c.amplitudes {
		got := field.Max(field.Difference(b, exact).Component(k))
		inSpace := field.Max(field.Difference(short, exact).Component(k))
		floor := leastError*amplitude + rounding*c.guide
		ratio = max(ratio, got/(factor*inSpace+floor+math.SmallestNonzeroFloat64))
		resolved = resolved && inSpace <= resolvedError*amplitude+floor
	}
	return ratio, resolved
}

// A tally counts the cases of one method.
type tally struct {
	cases, resolved int
	// Of the resolved cases, so many had a warning, and so many of those were right all the same.
	warned, needlessly int
	worstRatio         float64 // of a case with no warning
	mostSteps          int
}

// add runs a case, and compares it with the result of short steps.
func (count *tally) add(t *testing.T, c exactCase, short *field.Field) {
	h := hosttest.Use(t)
	run, err := c.problem.Solve(c.options)
	if err != nil {
		t.Errorf("%s%v", c.name, err)
		return
	}
	warnings := h.Warnings
	ratio, resolved := c.compare(run.B, short)
	right := ratio <= 1

	count.cases++
	count.mostSteps = max(count.mostSteps, run.Steps)
	if warnings == nil {
		count.worstRatio = max(count.worstRatio, ratio)
	}
	if warnings == nil && !right {
		t.Errorf("%sa %v has %.3g times the error that is allowed, and no warning", c.name, run, ratio)
	}
	if resolved {
		count.resolved++
	}
	if resolved && warnings != nil {
		count.warned++
	}
	if resolved && warnings != nil && right {
		count.needlessly++
	}
	if warnings != nil && methods[run.Method] == 4 {
		t.Logf("%sa %v has %.3g of what is allowed, and said %q", c.name, run, ratio, warnings)
	}
}

func TestDefaultStepsAreRightOrSaySo(t *testing.T) {
	testenv.Long(t)
	tallies := make([]tally, step.Auto+1)
	seeds := slices.Clone(hardSeeds)
	for i := range uint64(*caseCount) {
		seeds = append(seeds, *firstCase+i)
	}
	slices.Sort(seeds)
	for _, seed := range slices.Compact(seeds) {
		c := generate(seed)
		hosttest.Use(t)
		short := c.shortSteps()
		tallies[c.options.Method].add(t, c, short)
		if seed%2 == 0 {
			c.options.Method, c.name = step.Auto, c.name+"with Auto; "
			tallies[step.Auto].add(t, c, short)
		}
	}

	// A method of low order mostly cannot reach the grid's accuracy, and must then warn.
	resolved, unwanted := 0, 0
	for method, count := range tallies {
		t.Logf("%v: %+v", step.Method(method), count)
		if methods[step.Method(method)] == 4 || step.Method(method) == step.Auto {
			resolved += count.resolved
			unwanted += count.warned
		}
	}
	if unwanted > 0 && 50*unwanted >= resolved {
		t.Errorf("%d of %d resolved cases had a warning with a method of fourth order", unwanted, resolved)
	}
}
