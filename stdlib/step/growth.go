package step

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// A growthBound follows the constant c of the stability theorem,
//
//	2⟨v, A v⟩ ≤ c ‖v‖²   for every v,
//
// which covers steps with cΔt < 1: see docs/method.md. It is that of the
// operator's approximation, with second derivatives taken to damp.
type growthBound struct {
	parts  []*part
	bounds []*canon.Growth // of each part, or else of the whole
	whole  *canon.Matrix
	// constant is c as it was last worked out.
	constant float64
	warned   bool
}

const (
	// For a flow that changes, c is worked out anew at every step whose number is a
	// power of two or a multiple of growthInterval, and, unless that is costly,
	// whenever cΔt may exceed nearTheoremLimit.
	growthInterval   = 32
	nearTheoremLimit = 0.25
)

func newGrowthBound(parts []*part, d domain, whole *operator.Operator, start snapshot, t *task.Task) (*growthBound, error) {
	g := &growthBound{parts: parts}
	var matrices []*canon.Matrix
	for _, p := range parts {
		matrices = append(matrices, p.matrix)
	}
	// What one part adds, as the α effect does, only the other may hold in check.
	if len(parts) > 1 && slices.ContainsFunc(matrices, (*canon.Matrix).HasCostlyGrowth) {
		var err error
		g.whole, err = d.matrix(whole.Linear(), start.time)
		if err != nil {
			return nil, err
		}
		matrices = []*canon.Matrix{g.whole}
	}
	for _, m := range matrices {
		bound, err := canon.NewGrowth(m, t.Interrupted)
		if err != nil {
			return nil, err
		}
		g.bounds = append(g.bounds, bound)
	}
	return g, g.evaluate(start)
}

// follow brings a bound that was made for the whole matrix to a stepper that now has these parts.
func (g *growthBound) follow(parts []*part, whole *canon.Matrix) {
	g.parts, g.whole = parts, nil
	if len(parts) > 1 {
		g.whole = whole
	}
}

// evaluate works c out for the matrices as a step to the state end has left them.
func (g *growthBound) evaluate(end snapshot) error {
	if g.whole != nil {
		if err := g.whole.SetState(end.time, end.values()); err != nil {
			return err
		}
	}
	sum := 0.0
	for _, bound := range g.bounds {
		c, err := bound.Constant()
		if err != nil {
			return err
		}
		sum += c
	}
	g.constant = sum
	return nil
}

// update works c out anew, if that is due after an attempt of dt, to the state end, that follows so many steps.
func (g *growthBound) update(steps int, dt float64, end snapshot) error {
	powerOfTwo := steps&(steps-1) == 0
	due := powerOfTwo || steps%growthInterval == 0
	for _, p := range g.parts {
		if p.matrix.Steady() {
			continue
		}
		if due {
			return g.evaluate(end)
		}
		nearLimit := dt*max(g.constant, 2*p.matrix.Rates().Pointwise) > nearTheoremLimit
		costly := p.matrix.HasCostlyGrowth() || g.whole != nil && g.whole.HasCostlyGrowth()
		if nearLimit && !costly {
			return g.evaluate(end)
		}
	}
	return nil
}

// warnIfUncovered warns, once in a run, if the step of dt that was kept, and ends at the state end,
// has cΔt ≥ 1. Default steps keep below that by themselves.
func (g *growthBound) warnIfUncovered(t *task.Task, o *Options, dt float64, end snapshot) error {
	if o.defaultSteps() || g.warned || g.constant*dt < 1 {
		return nil
	}
	// The constant may be that of an attempt that was not kept.
	if o.adaptive() && slices.ContainsFunc(g.parts, func(p *part) bool { return !p.matrix.Steady() }) {
		if err := g.evaluate(end); err != nil || g.constant*dt < 1 {
			return err
		}
	}
	g.warned = true
	c, option := g.constant, "Dt"
	if o.adaptive() {
		option = "MaxDt"
	}
	t.Warnf("cΔt = %.3g ≥ 1 at t = %.6g, where the stability theorem promises nothing: "+
		"the flow may stretch the field at a rate up to c = %.3g. Steps below %.3g are covered: set %s",
		c*dt, end.time, c, 1/c, option)
	return nil
}
