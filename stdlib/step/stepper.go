package step

import (
	"fmt"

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

// A stepper takes steps of an additive Runge–Kutta scheme. With a sum over the parts,
//
//	Yᵢ = vⁿ + Δt Σ aᵢⱼ Kⱼ,   Kᵢ = A(tᵢ) Yᵢ + f(tᵢ),   vⁿ⁺¹ = vⁿ + Δt Σ bᵢ Kᵢ.
type stepper struct {
	scheme             *scheme
	implicit, explicit *part // either may be nil
	parts              []*part
	components         int
	// lastStageIsResult tells that every part is stiffly accurate.
	lastStageIsResult bool
	// withSlopes has an attempt keep its slopes. Without it, an explicit one takes a shortcut: horner, if that is not nil.
	withSlopes bool
	horner     hornerRule
	// If watchesBound, greatestBound is that on ‖A‖∞ of the explicit part, over the stages of the last attempt.
	watchesBound  bool
	greatestBound float64

	solver     *linear.Solver  // nil without an implicit part
	lastSolver linear.Kind     // the one that took the last attempt
	iteration  *stageIteration // nil unless the implicit part is nonlinear
	// forIncrement has stages solved for their difference from the current state. The solver's
	// tolerance is then relative to the change, and a weak wave is not lost beside a strong field.
	forIncrement bool
	// mayRest lets the current state stand for a stage whose solve fails, if it is steady to rounding.
	mayRest  bool
	residual []float64 // of the current state in a stage's equation, made when first needed

	history history
	result  snapshot // of the last attempt
	// scratch holds nothing between calls, so the other parts of a run may use it, as they may work.
	scratch []float64
	work    vector.Work
	terms   []vector.Term
}

// fields returns about how many fields a stepper for the method holds, with its solver.
func (m Method) fields() int {
	if m == Auto {
		return ARK4.fields()
	}
	s := &schemes[m]
	const solver = 12 // the line factors, and the basis of an ordinary solve
	if s.implicit != nil && s.explicit != nil {
		return 2*s.stages() + 3 + solver
	}
	return max(s.stages(), pastStates) + 4 + solver
}

// newParts returns the shares of a system that a scheme takes implicitly and explicitly, at time t.
func newParts(s *scheme, system System, d domain, t float64) (implicit, explicit *part, err error) {
	newPart := func(table *tableau) (*part, error) {
		m, err := d.matrix(s.share(system, table), t)
		if m == nil || err != nil {
			return nil, err
		}
		return &part{tableau: table, matrix: m}, nil
	}
	implicit, err = newPart(s.implicit)
	if err != nil {
		return nil, nil, err
	}
	explicit, err = newPart(s.explicit)
	return implicit, explicit, err
}

// newStepper returns a stepper at the given state. The caller gives it a method, and then a solver.
func newStepper(d domain, from snapshot, depth int) *stepper {
	s := &stepper{components: d.components, history: newHistory(d, from, depth)}
	s.result.field = d.newField()
	s.scratch = memory.Make[float64](len(from.values()))
	return s
}

// use makes the steps to come those of a method with these parts. With allSlopes, it
// has room for every slope that the weights or the estimate use.
func (s *stepper) use(method *scheme, implicit, explicit *part, allSlopes bool) {
	s.scheme, s.implicit, s.explicit = method, implicit, explicit
	s.parts, s.lastStageIsResult = nil, true
	s.horner, s.solver, s.iteration = nil, nil, nil
	for _, p := range []*part{implicit, explicit} {
		if p != nil {
			s.parts = append(s.parts, p)
			s.lastStageIsResult = s.lastStageIsResult && p.stifflyAccurate()
		}
	}
	if implicit == nil && s.autonomous() && !s.nonlinear() {
		s.horner = newHornerRule(explicit.tableau)
	}
	switch {
	case s.horner != nil && !allSlopes:
	case method.explicit == classical && !allSlopes:
		explicit.slopes = [][]float64{memory.Make[float64](len(s.scratch))}
	default:
		for _, p := range s.parts {
			s.allocateSlopes(p, allSlopes)
		}
	}
}

func (s *stepper) allocateSlopes(p *part, allSlopes bool) {
	p.slopes = make([][]float64, s.scheme.stages())
	for j := range p.slopes {
		feedsResult := p.b[j] != 0 && !s.lastStageIsResult
		hasWeight := p.b[j] != 0 || p.embedded[j] != 0
		if p.feedsLaterStage(j) || feedsResult || allSlopes && hasWeight {
			p.slopes[j] = memory.Make[float64](len(s.scratch))
		}
	}
}

// now returns the current state: the result of the last step that was accepted.
func (s *stepper) now() snapshot { return s.history.states[0] }

// autonomous reports whether the whole equation ignores time.
func (s *stepper) autonomous() bool {
	for _, p := range s.parts {
		if !p.matrix.Autonomous() {
			return false
		}
	}
	return true
}

// attempt puts in s.result the state after a step of dt that ends at time end.
// Repeats tells whether more steps of this size will follow.
func (s *stepper) attempt(dt, end float64, repeats bool) error {
	s.result.time, s.greatestBound = end, 0
	if err := s.takeStages(dt, repeats); err != nil {
		return fmt.Errorf("in the step to t = %.6g: %w", end, err)
	}
	return nil
}

func (s *stepper) takeStages(dt float64, repeats bool) error {
	if s.horner != nil && !s.withSlopes {
		s.horner.step(s.explicit.matrix, dt, s.result.values(), s.scratch, s.now().values(), withForcing)
		return nil
	}
	if s.scheme.explicit == classical && !s.withSlopes {
		return s.classicalStep(dt)
	}
	if s.solver != nil {
		s.solver.Begin(s.implicit.solves(), repeats)
		defer func() { s.lastSolver = s.solver.Choice.Kind }()
	}
	for i := range s.scheme.stages() {
		if err := s.stage(i, dt); err != nil {
			return err
		}
	}
	if !s.lastStageIsResult {
		s.combine(s.result.values(), dt, func(p *part) []float64 { return p.b })
	}
	return nil
}

// accept makes the last attempt the current state.
func (s *stepper) accept() { s.result = s.history.push(s.result) }

func (s *stepper) stageTime(i int, dt float64) float64 {
	if s.scheme.c[i] == 1 {
		return s.result.time // The sum below may miss it by rounding.
	}
	return s.now().time + s.scheme.c[i]*dt
}

// gather sets s.terms to the old state and dt times the weighted slopes.
func (s *stepper) gather(dt float64, weights func(*part) []float64) {
	s.terms = append(s.terms[:0], vector.Times(1, s.now().values()))
	for _, p := range s.parts {
		for j, w := range weights(p) {
			if w != 0 {
				s.terms = append(s.terms, vector.Times(dt*w, p.slopes[j]))
			}
		}
	}
}

// combine sets dst to the old state plus dt times the weighted slopes.
func (s *stepper) combine(dst []float64, dt float64, weights func(*part) []float64) {
	s.gather(dt, weights)
	s.work.Combine(dst, s.terms...)
}

// stage finds the value of stage i, and those of its slopes that are kept.
func (s *stepper) stage(i int, dt float64) error {
	t, y := s.stageTime(i, dt), s.result.values()
	earlier := func(p *part) []float64 { return p.a[i][:i] }
	solved := s.implicit != nil && s.implicit.isImplicit(i)
	switch {
	case i == 0:
		y = s.now().values()
	case solved:
		s.gather(dt, earlier)
		if err := s.solveStage(i, t, dt, y); err != nil {
			return err
		}
	case s.lastStageIsResult || s.keepsSlope(i):
		s.combine(y, dt, earlier)
	}
	for _, p := range s.parts {
		known := solved && p == s.implicit
		if p.slopes[i] == nil || known {
			continue
		}
		if err := s.setStage(p, t, y); err != nil {
			return err
		}
		p.matrix.Apply(p.slopes[i], y)
		p.matrix.AddForcing(p.slopes[i], 1)
	}
	return nil
}

// setStage brings a part to time t and the state y.
func (s *stepper) setStage(p *part, t float64, y []float64) error {
	if err := p.matrix.SetState(t, y); err != nil {
		return err
	}
	if s.watchesBound && p == s.explicit {
		s.greatestBound = max(s.greatestBound, p.matrix.Rates().Bound)
	}
	return nil
}

// keepsSlope reports whether some part keeps its slope at stage i.
func (s *stepper) keepsSlope(i int) bool {
	for _, p := range s.parts {
		if p.slopes[i] != nil {
			return true
		}
	}
	return false
}

// solveStage finds the value y of an implicit stage, and its slope, from
//
//	(I − γA) y = known + γf,   γ = aᵢᵢΔt,
//
// where the known terms are in s.terms.
func (s *stepper) solveStage(i int, t, dt float64, y []float64) error {
	p := s.implicit
	gamma := dt * p.a[i][i]
	if s.iteration != nil {
		return s.solveNonlinearStage(i, t, gamma, y)
	}
	if err := p.matrix.SetTime(t); err != nil {
		return err
	}
	rhs := s.now().values()
	if len(s.terms) > 1 || p.matrix.Forced() {
		rhs = s.scratch
		s.work.Combine(rhs, s.terms...)
	}
	if !s.solver.Direct(gamma) {
		s.guess(y, rhs, i, t, gamma)
	}
	p.matrix.AddForcing(rhs, gamma)
	if err := s.solve(y, rhs, gamma); err != nil {
		return err
	}
	// The slope follows from the equation. Applying A to y would magnify the solver's error.
	if p.slopes[i] != nil {
		s.work.Combine(p.slopes[i], vector.Times(1/gamma, y), vector.Times(-1/gamma, rhs))
		p.matrix.AddForcing(p.slopes[i], 1)
	}
	return nil
}
