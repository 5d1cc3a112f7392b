package step

import (
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// A scheme without predictors extrapolates its guess from pastStates. After short
	// steps, more would only magnify the error that each solve leaves.
	pastStates = 4
	// A step in which the flow crosses more than about longStep cells has a poor guess and a dear solve.
	// It keeps mostPastStates, if they fit in memory.
	longStep, mostPastStates = 8, 10
)

// historyDepth returns how many states a scheme keeps. Its steps are of dt, or 0 if they adapt.
func historyDepth(method *scheme, implicit *part, dt float64) int {
	switch {
	case implicit == nil || method.predictors != nil:
		return 1
	case dt*implicit.matrix.Rates().TotalTransport() > longStep:
		return mostPastStates
	}
	return pastStates
}

// guess sets y to a guess at implicit stage i, which is at time t and has the given known terms.
func (s *stepper) guess(y, known []float64, i int, t, gamma float64) {
	if s.scheme.predictors == nil {
		s.guessFromHistory(y, t)
	} else {
		s.guessFromSlopes(y, known, i, gamma)
	}
}

// guessFromHistory sets y to the polynomial through past states, at time t.
func (s *stepper) guessFromHistory(y []float64, t float64) {
	s.extrapolate(s.usefulStates(y), t)
	s.work.Combine(y, s.terms...)
}

// usefulStates returns those to extrapolate from. It takes more than pastStates for as long as
// more would have been the better guess at the current state. It overwrites y.
func (s *stepper) usefulStates(y []float64) []snapshot {
	const stride = 3
	states := s.history.states
	count := min(len(states), pastStates)
	if len(states) <= pastStates+1 {
		return states[:count]
	}
	for least := s.miss(y, states[1:count+1]); count < len(states); {
		more := min(len(states), count+stride)
		miss := s.miss(y, states[1:more])
		if !(miss < least) {
			break
		}
		count, least = more, miss
	}
	return states[:count]
}

// miss returns how far the polynomial through some earlier states passes from the current one. It overwrites y.
func (s *stepper) miss(y []float64, earlier []snapshot) float64 {
	s.extrapolate(earlier, s.now().time)
	s.terms = append(s.terms, vector.Times(-1, s.now().values()))
	return s.work.CombineNorm(y, s.terms...)
}

// extrapolate sets s.terms to those of the polynomial through some states, at time t.
func (s *stepper) extrapolate(states []snapshot, t float64) {
	timeOf := func(k int) float64 { return states[k].time }
	s.terms = s.terms[:0]
	for j, past := range states {
		weight := lagrange(j, len(states), t, timeOf)
		s.terms = append(s.terms, vector.Times(weight, past.values()))
	}
}

// guessFromSlopes sets y to known + γK, where K is the polynomial through the
// slopes of the predictors of stage i, at the time of that stage.
func (s *stepper) guessFromSlopes(y, known []float64, i int, gamma float64) {
	c, predictors := s.scheme.c, s.scheme.predictors[i]
	timeOf := func(k int) float64 { return c[predictors[k]] }
	s.terms = append(s.terms[:0], vector.Times(1, known))
	for j, stage := range predictors {
		weight := lagrange(j, len(predictors), c[i], timeOf)
		s.terms = append(s.terms, vector.Times(gamma*weight, s.implicit.slopes[stage]))
	}
	s.work.Combine(y, s.terms...)
}

// lagrange returns the polynomial through n nodes that is 1 at node j and 0 at
// the others, at x. If two nodes coincide it returns 0.
func lagrange(j, n int, x float64, node func(int) float64) float64 {
	weight := 1.0
	for k := range n {
		if k != j {
			weight *= (x - node(k)) / (node(j) - node(k))
		}
	}
	if !float.Finite(weight) {
		return 0
	}
	return weight
}
