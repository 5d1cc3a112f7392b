package step

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// A part is a share of the right-hand side, and the tableau that steps it.
type part struct {
	*tableau
	matrix *canon.Matrix
	slopes [][]float64 // by stage; nil where nothing reads it
}

// A snapshot is the solution at one time.
type snapshot struct {
	time   float64
	values []float64
}

// pastStates is how many states a method with one solve extrapolates its guess
// from. More would magnify the error that each solve leaves.
const pastStates = 4

// A stepper takes steps of an additive Runge–Kutta scheme.
type stepper struct {
	scheme             *scheme
	implicit, explicit *part // either may be nil
	parts              []*part
	solver             *linear.Solver
	solves             int // in a step
	// lastIsResult tells that the weights are the last row of each tableau.
	lastIsResult bool
	// nested holds the factors of Horner's rule, if that can replace the stages.
	nested []float64

	// history holds the current state, and then earlier ones.
	history []snapshot
	depth   int
	result  snapshot // of the last attempt
	spare   [][]float64
	sum     []float64
	work    vector.Work
	terms   []vector.Term
}

// newStepper prepares steps from the given state. With all, every slope that
// the weights or the estimate use is kept.
func newStepper(s *scheme, implicit, explicit *canon.Matrix, from snapshot, all bool) *stepper {
	st := &stepper{scheme: s, history: []snapshot{from}, depth: 1, lastIsResult: true}
	if implicit != nil {
		st.implicit = &part{tableau: s.implicit, matrix: implicit}
		st.parts, st.solves = append(st.parts, st.implicit), len(s.c)-1
	}
	if explicit != nil {
		st.explicit = &part{tableau: s.explicit, matrix: explicit}
		st.parts = append(st.parts, st.explicit)
	}
	if st.solves == 1 {
		st.depth = pastStates
	}
	for _, p := range st.parts {
		st.lastIsResult = st.lastIsResult && slices.Equal(p.b, p.a[len(p.a)-1])
	}
	buffer := func() []float64 { return memory.Make[float64](len(from.values)) }
	st.result.values, st.sum = buffer(), buffer()
	for range st.depth - 1 {
		st.spare = append(st.spare, buffer())
	}
	if implicit == nil && explicit.Autonomous() && !all {
		st.nested = nestedFactors(s.explicit)
		return st
	}
	for _, p := range st.parts {
		p.slopes = make([][]float64, len(s.c))
		for j := range p.slopes {
			read := slices.ContainsFunc(p.a[j+1:], func(row []float64) bool { return row[j] != 0 })
			if read || p.b[j] != 0 && !st.lastIsResult || all && (p.b[j] != 0 || p.embedded[j] != 0) {
				p.slopes[j] = buffer()
			}
		}
	}
	return st
}

// vectors returns about how many vectors a stepper for the scheme holds.
func (s *scheme) vectors() int {
	if s.implicit != nil && s.explicit != nil {
		return 2*len(s.c) + 3
	}
	return max(len(s.c), pastStates) + 4
}

// nestedFactors returns the r_k with which an explicit step of an equation that
// ignores time is v + r₁Δt F(v + r₂Δt F(…)), innermost first.
func nestedFactors(t *tableau) (factors []float64) {
	for k, previous := 1, 1.0; t.series(t.b, k) != 0; k++ {
		factors, previous = append(factors, t.series(t.b, k)/previous), t.series(t.b, k)
	}
	slices.Reverse(factors)
	return factors
}

func (s *stepper) now() snapshot { return s.history[0] }

// attempt puts in s.result the state after a step of dt that ends at time end.
// Repeats tells whether more steps of this size will follow.
func (s *stepper) attempt(dt, end float64, repeats bool) error {
	s.result.time = end
	if s.nested != nil {
		horner(s.explicit.matrix, s.nested, dt, s.result.values, s.sum, s.now().values, true)
		return nil
	}
	if s.solver != nil {
		s.solver.Begin(s.solves, repeats)
	}
	for i := range s.scheme.c {
		if err := s.stage(i, dt); err != nil {
			return err
		}
	}
	if !s.lastIsResult {
		s.combine(s.result.values, dt, func(p *part) []float64 { return p.b })
	}
	return nil
}

// horner sets out to the result of a step from v, in one fused pass for each factor.
func horner(m *canon.Matrix, factors []float64, dt float64, out, scratch, v []float64, forced bool) {
	if len(factors)%2 == 0 {
		out, scratch = scratch, out
	}
	inner := v
	for _, r := range factors {
		m.Fused(out, r*dt, inner, 0, 1, v)
		if forced {
			m.AddForcing(out, r*dt)
		}
		inner, out, scratch = out, scratch, out
	}
}

func (s *stepper) stageTime(i int, dt float64) float64 {
	if s.scheme.c[i] == 1 {
		return s.result.time
	}
	return s.now().time + s.scheme.c[i]*dt
}

// combine sets dst to the old state plus dt times the weighted slopes.
func (s *stepper) combine(dst []float64, dt float64, weights func(*part) []float64) {
	s.gather(dt, weights)
	s.work.Combine(dst, s.terms...)
}

func (s *stepper) gather(dt float64, weights func(*part) []float64) {
	s.terms = append(s.terms[:0], vector.Times(1, s.now().values))
	for _, p := range s.parts {
		for j, w := range weights(p) {
			if w != 0 {
				s.terms = append(s.terms, vector.Times(dt*w, p.slopes[j]))
			}
		}
	}
}

func (s *stepper) stage(i int, dt float64) error {
	t, solves := s.stageTime(i, dt), s.implicit != nil && i > 0
	if i > 0 && !solves && !s.lastIsResult && s.explicit.slopes[i] == nil {
		return nil
	}
	y := s.now().values
	if i > 0 {
		y = s.result.values
		s.gather(dt, func(p *part) []float64 { return p.a[i][:i] })
	}
	if solves {
		if err := s.solve(i, t, dt, y); err != nil {
			return err
		}
	} else if i > 0 {
		s.work.Combine(y, s.terms...)
	}
	for _, p := range s.parts {
		if p.slopes[i] == nil || solves && p == s.implicit {
			continue
		}
		if err := p.matrix.SetTime(t); err != nil {
			return err
		}
		p.matrix.Apply(p.slopes[i], y)
		p.matrix.AddForcing(p.slopes[i], 1)
	}
	return nil
}

// solve finds the value y of an implicit stage, whose known terms are in s.terms.
func (s *stepper) solve(i int, t, dt float64, y []float64) error {
	p := s.implicit
	if err := p.matrix.SetTime(t); err != nil {
		return err
	}
	gamma, rhs := dt*p.a[i][i], s.now().values
	if len(s.terms) > 1 || p.matrix.Forced() {
		rhs = s.sum
		s.work.Combine(rhs, s.terms...)
	}
	if !s.solver.Direct(gamma) {
		s.guess(i, t, gamma, y, rhs)
	}
	p.matrix.AddForcing(rhs, gamma)
	if err := s.solver.Solve(y, rhs, gamma); err != nil {
		return err
	}
	// The slope follows from the equation. Applying A to y would magnify the solver's error.
	if slope := p.slopes[i]; slope != nil {
		s.work.Combine(slope, vector.Times(1/gamma, y), vector.Times(-1/gamma, rhs))
		p.matrix.AddForcing(slope, 1)
	}
	return nil
}

// guess extrapolates the value of a stage: from past states if it is the only
// one, and otherwise by way of the slopes of the stages before.
func (s *stepper) guess(i int, t, gamma float64, y, known []float64) {
	s.terms = s.terms[:0]
	if s.solves == 1 {
		for j, past := range s.history {
			weight := lagrange(j, len(s.history), t, func(k int) float64 { return s.history[k].time })
			s.terms = append(s.terms, vector.Times(weight, past.values))
		}
	} else {
		s.terms = append(s.terms, vector.Times(1, known))
		from := predictors[i]
		for j, stage := range from {
			weight := lagrange(j, len(from), s.scheme.c[i], func(k int) float64 { return s.scheme.c[from[k]] })
			s.terms = append(s.terms, vector.Times(gamma*weight, s.implicit.slopes[stage]))
		}
	}
	s.work.Combine(y, s.terms...)
}

// predictors are the stages of ARK4 from which each later one's slope is guessed.
var predictors = [...][]int{1: {0}, 2: {0, 1}, 3: {0, 1, 2}, 4: {0, 2, 3}, 5: {0, 3, 4}}

// lagrange returns the polynomial through n nodes that is 1 at node j and 0 at the others, at x.
func lagrange(j, n int, x float64, node func(int) float64) float64 {
	weight := 1.0
	for k := range n {
		if k != j {
			weight *= (x - node(k)) / (node(j) - node(k))
		}
	}
	if math.IsInf(weight, 0) || math.IsNaN(weight) {
		return 0
	}
	return weight
}

// estimate returns the norm of the last attempt's estimated error.
func (s *stepper) estimate(dt float64) float64 {
	s.terms = s.terms[:0]
	for _, p := range s.parts {
		for j, b := range p.b {
			if w := b - p.embedded[j]; w != 0 {
				s.terms = append(s.terms, vector.Times(dt*w, p.slopes[j]))
			}
		}
	}
	return s.work.CombineNorm(s.sum, s.terms...)
}

// accept makes the last attempt the current state.
func (s *stepper) accept() {
	if len(s.history) < s.depth {
		last := len(s.spare) - 1
		s.history, s.spare = append(s.history, snapshot{values: s.spare[last]}), s.spare[:last]
	}
	oldest := s.history[len(s.history)-1]
	copy(s.history[1:], s.history)
	s.history[0], s.result = s.result, oldest
}
