package step

import (
	"cmp"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/operator"
)

// A tableau is Butcher's: row i of a ends at the diagonal. The weights
// embedded give a second result, of another order, to estimate the error by.
type tableau struct {
	a           [][]float64
	b, embedded []float64
}

// A scheme is an additive Runge–Kutta method: an implicit tableau, an explicit
// one, or both. The first stage is always the old state; stages that nothing
// reads are skipped.
type scheme struct {
	name string
	// The result is of order order, and the estimate of its error goes as Δt^estimate.
	order, estimate int
	// c holds the time of each stage, as a share of the step.
	c                  []float64
	implicit, explicit *tableau
	// predictors names, for each implicit stage, the earlier stages from whose
	// slopes its own is extrapolated, as a guess for the linear solver. A scheme
	// without them extrapolates from past steps.
	predictors [][]int
}

func (s *scheme) stages() int { return len(s.c) }

// lastWeightedStage returns the last stage whose slope enters the result.
func (s *scheme) lastWeightedStage() int {
	b := cmp.Or(s.implicit, s.explicit).b
	i := len(b) - 1
	for b[i] == 0 {
		i--
	}
	return i
}

// share returns what one of the scheme's tableaux steps of a system.
func (s *scheme) share(system System, t *tableau) *operator.Operator {
	switch {
	case t == nil:
		return nil
	case s.implicit == nil || s.explicit == nil:
		return operator.Sum(system.Rate, system.Stiff)
	case t == s.implicit:
		return system.Stiff
	}
	return system.Rate
}

// errorConstants returns the sizes of the leading terms, in z = λΔt, of a
// step's error and of its estimate.
func (s *scheme) errorConstants() (actual, estimated float64) {
	t := s.implicit
	if t == nil {
		t = s.explicit
	}
	actual = t.series(t.b, s.order+1) - 1/factorial(s.order+1)
	estimated = t.series(t.b, s.estimate) - t.series(t.embedded, s.estimate)
	return math.Abs(actual), math.Abs(estimated)
}

func factorial(n int) float64 { return math.Gamma(float64(n + 1)) }

// series returns the coefficient of z^k, k ≥ 1, in what a step with these
// weights multiplies v by when dv/dt = λv and z = λΔt.
func (t *tableau) series(weights []float64, k int) (sum float64) {
	for i, w := range weights {
		if k == 1 {
			sum += w
		} else if w != 0 {
			sum += w * t.series(t.a[i], k-1)
		}
	}
	return sum
}

// isImplicit reports whether stage i needs a solve.
func (t *tableau) isImplicit(i int) bool { return t.a[i][i] != 0 }

// solves returns how many stages need a solve.
func (t *tableau) solves() (count int) {
	for i := range t.a {
		if t.isImplicit(i) {
			count++
		}
	}
	return count
}

// stifflyAccurate reports whether the last stage is the result.
func (t *tableau) stifflyAccurate() bool { return slices.Equal(t.b, t.a[len(t.a)-1]) }

// feedsLaterStage reports whether some later stage reads the slope of stage j.
func (t *tableau) feedsLaterStage(j int) bool {
	return slices.ContainsFunc(t.a[j+1:], func(row []float64) bool { return row[j] != 0 })
}

// A stabilityFunction is the R with which a step takes v to R·v when dv/dt = (λ + μ)v,
// where λ is taken explicitly and μ implicitly.
type stabilityFunction struct {
	scheme *scheme
	stages []complex128
}

func newStabilityFunction(s *scheme) stabilityFunction {
	return stabilityFunction{scheme: s, stages: make([]complex128, s.stages())}
}

// at returns R for explicit = λΔt and implicit = μΔt.
func (r stabilityFunction) at(explicit, implicit complex128) complex128 {
	s := r.scheme
	weight := func(entry func(*tableau) float64) (z complex128) {
		if s.explicit != nil {
			z += explicit * complex(entry(s.explicit), 0)
		}
		if s.implicit != nil {
			z += implicit * complex(entry(s.implicit), 0)
		}
		return z
	}
	result := complex(1, 0)
	for i := range r.stages {
		r.stages[i] = 1
		for j := range i {
			r.stages[i] += weight(func(t *tableau) float64 { return t.a[i][j] }) * r.stages[j]
		}
		r.stages[i] /= 1 - weight(func(t *tableau) float64 { return t.a[i][i] })
		result += weight(func(t *tableau) float64 { return t.b[i] }) * r.stages[i]
	}
	return result
}
