package study

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// A projection removes the gradient from a field, as [sbp.Operators.Project] does, but with factors
// of L = div grad. Conjugate gradients would take most of a search's time, above all in thin domains.
type projection struct {
	div, grad *canon.Matrix
	poisson   *linear.Resolvent
	gamma     float64
	passes    int
}

const (
	// L is singular, so I − γL is factored, with γ‖L‖ = poissonStiffness.
	poissonStiffness = 1e13
	// usualProjections is about how many solves with L a search takes.
	usualProjections = 300
	// gradientsTime is the nanoseconds of conjugate gradients, for each point and each point of the longest axis.
	gradientsTime = 50
	mostPasses    = 8
)

// newProjection returns the function that removes the gradient from the values of a field, in place.
func (m *magnetic) newProjection(e *equation) (func(x []float64) error, error) {
	g := m.d.Grid()
	iterative := func(x []float64) error { return e.filter(x, m.solenoidal) }
	if g.Dims() == 3 && len(g.Faces()) == 0 && slices.Min(g.Shape()) > 2 {
		return iterative, nil // Factors are dear, and there is little or nothing to remove.
	}
	closed := m.faces(induction.Conducting)
	open := slices.DeleteFunc(g.Faces(), func(f grid.Face) bool { return slices.Contains(closed, f) })
	inPlane := operator.Select(g, 3, []int{0, 1, 2}[:g.Dims()]...)
	div := operator.Product(sbp.Div(m.d, closed...), inPlane.Transpose())
	grad := operator.Product(inPlane, sbp.Grad(m.d, open...))

	l, passes := operator.Product(div, grad), mostPasses
	if geometry.IsFolded(g) {
		// Next to the axis only the remainder rules out the potential of a line source. With it a pass leaves the grid's error.
		l, passes = operator.Sum(l, m.d.Remainder(operator.Constant(g, 1))), 1
		iterative = func([]float64) error { return nil }
	}
	laplacian, err := canon.New((*form.Operator)(l), 1, 0, e.task.Host())
	if err != nil {
		return nil, err
	}
	if laplacian.Rates().Bound == 0 {
		return iterative, nil
	}
	p := &projection{gamma: poissonStiffness / laplacian.Rates().Bound, passes: passes}
	p.poisson, err = linear.NewResolvent(laplacian, usualProjections, e.task.Interrupted)
	if err != nil {
		return nil, err
	}
	dear := p.poisson.Time(usualProjections) > usualProjections*gradientsTime*float64(g.Len()*slices.Max(g.Shape()))
	if dear && (!geometry.IsFolded(g) || agree.Shared()) {
		return iterative, nil
	}
	p.div, err = canon.ForApplying((*form.Operator)(div), g.Dims(), 0, e.task.Host())
	if err != nil {
		return nil, err
	}
	p.grad, err = canon.ForApplying((*form.Operator)(grad), 1, 0, e.task.Host())
	if err != nil {
		return nil, err
	}
	return func(x []float64) error {
		done, err := p.apply(x[:p.div.Len()])
		if done || err != nil {
			return err
		}
		return iterative(x)
	}, nil
}

// apply adds γ grad (I − γL)⁻¹ div x to x, which divides each wave of its divergence by 1 + γk².
// It repeats that, and reports whether only rounding is left.
func (p *projection) apply(x []float64) (done bool, err error) {
	var work vector.Work
	divergence, potential := make([]float64, p.grad.Len()), make([]float64, p.grad.Len())
	gradient := make([]float64, len(x))
	target := rounding * work.Norm(x) * math.Sqrt(poissonStiffness/p.gamma)
	for range p.passes {
		p.div.Apply(divergence, x)
		if work.Norm(divergence) <= target {
			return true, nil
		}
		if err := p.poisson.Estimate(potential, divergence, p.gamma); err != nil {
			return false, err
		}
		p.grad.Apply(gradient, potential)
		work.Combine(x, vector.Times(1, x), vector.Times(p.gamma, gradient))
	}
	return false, nil
}
