package sbp

import (
	"context"
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// projectFolded is Project where Grad is not the adjoint of Div. The adjoint would take out a divergence by
// letting flux leave through the axis. So it gets only what is left after a smooth gradient, which is the grid's error.
func (d *Operators) projectFolded(b *field.Field, closed, open []grid.Face) (*field.Field, error) {
	const smoothPasses, exactPasses = 2, 8
	if agree.Shared() {
		return nil, errors.New("on a grid that reaches the axis, a projection cannot be shared among ranks: " +
			"start from a Potential, or run this without MPI")
	}
	projecting := task.Begin(context.Background(), "projecting")
	defer projecting.End()
	div, grad := Div(d, closed...), Grad(d, open...)
	weights := (*operator.Coefficient)(form.FromValues(d.Grid(), d.space().Weights()))
	adjoint := operator.Product(d.InverseNorm(), operator.Product(div.Transpose(), operator.Identity(d.Grid()).Times(weights)))

	clean := b.Clone()
	x := clean.Local()[:3*d.Grid().Len()]
	removeByFactors(x, div, grad, d.Remainder(operator.Constant(d.Grid(), 1)), smoothPasses, projecting)
	removeByFactors(x, div, adjoint.Scale(-1), nil, exactPasses, projecting)
	if projecting.Interrupted() {
		return nil, fmt.Errorf("the projection was %w", host.ErrInterrupted)
	}
	size, err := d.derivativeSize()
	if err != nil {
		return nil, err
	}
	divergence := make([]float64, d.Grid().Len())
	d.divergenceMatrix(closed).Apply(divergence, x)
	left := vector.WeightedNorm(d.space().Weights(), divergence)
	if !(left <= projectionTolerance*size*d.Norm(b)) {
		return nil, fmt.Errorf("the projection did not converge: ‖div B‖/‖B‖ is still %.3g", left/d.Norm(b))
	}
	return clean, nil
}

// removeByFactors adds γ grad (I − γL)⁻¹ div x to x, so many times, with L = div grad + damping.
// That divides each wave of the divergence by 1 + γk². L itself is singular.
func removeByFactors(x []float64, div, grad, damping *operator.Operator, passes int, t *task.Task) {
	const stiffness = 1e13 // γ‖L‖
	laplacian, err := canon.New((*form.Operator)(operator.Sum(operator.Product(div, grad), damping)), 1, 0, nil)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	gamma := stiffness / laplacian.Rates().Bound
	factors := dissect.New[float64](laplacian, true, t.Interrupted)
	factors.Factor(gamma)

	divergenceOf, gradientOf := matrixOf(div, 3), matrixOf(grad, 1)
	divergence, potential := make([]float64, laplacian.Len()), make([]float64, laplacian.Len())
	gradient := make([]float64, len(x))
	var work vector.Work
	for range passes {
		divergenceOf.Apply(divergence, x)
		factors.Solve(potential, divergence)
		gradientOf.Apply(gradient, potential)
		work.Combine(x, vector.Times(1, x), vector.Times(gamma, gradient))
	}
}
