package sbp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
)

const (
	// projectionTolerance is the divergence that is left, relative to ‖b‖ times the size of a derivative.
	projectionTolerance = 3e-14
	// projectionIterations is how many are allowed for each point along an axis.
	projectionIterations = 100
)

// Project returns the field nearest to b, in the P-norm, whose divergence is
// zero: less than 1e-13·‖b‖/h. It never raises the norm. This is the least-norm
// projection of Ranocha, Ostaszewski and Heinisch, found by conjugate gradients.
// On a grid that reaches the axis it is found by factors, and is the nearest only to the order of the scheme.
//
// The result is also free of flux through the closed faces, in the weak sense:
// at their points the divergence equals (B·n)/(h w₀).
func (d *Operators) Project(b *field.Field, closed ...grid.Face) (*field.Field, error) {
	d.checkVector(b)
	open := slices.DeleteFunc(d.Grid().Faces(), func(f grid.Face) bool { return slices.Contains(closed, f) })
	if geometry.IsFolded(d.Grid()) {
		return d.projectFolded(b, closed, open)
	}
	div := d.divergenceMatrix(closed)
	grad := matrixOf(operator.Product(d.inPlane().Transpose(), Grad(d, open...)), 1)

	clean, scale := b.Clone(), d.Norm(b)
	if scale == 0 {
		return clean, nil
	}
	var work vector.Work
	x := clean.Local()[:div.Len()]
	work.Combine(x, vector.Times(1/scale, x))
	if err := d.removeGradient(x, div, grad); err != nil {
		return nil, err
	}
	work.Combine(x, vector.Times(scale, x))
	return clean, nil
}

// derivativeSize returns the mean over the axes of a typical row sum of D.
func (d *Operators) derivativeSize() (size float64, err error) {
	dims := d.Grid().Dims()
	for k := range dims {
		m, err := canon.New((*form.Operator)(d.D(k)), 1, 0, nil)
		if err != nil {
			return 0, err
		}
		size += m.Rates().TotalTransport() / float64(dims)
	}
	return size, nil
}

// removeGradient subtracts from x, whose norm is about 1, the gradient that has its
// divergence. That is conjugate gradients on −div grad, since −grad is the adjoint of div.
func (d *Operators) removeGradient(x []float64, div, grad *canon.Matrix) error {
	size, err := d.derivativeSize()
	if err != nil {
		return err
	}
	target, limit := projectionTolerance*size, projectionIterations
	for _, n := range d.Grid().Shape() {
		limit += projectionIterations * n
	}
	projecting := task.Begin(context.Background(), "projecting")
	defer projecting.End()

	var work vector.Work
	weights := d.space().Weights()
	residual, direction := make([]float64, len(weights)), make([]float64, len(weights))
	change := make([]float64, len(x))
	for iteration, previous := 0, math.Inf(1); ; iteration++ {
		div.Apply(residual, x)
		squares := vector.Inner(weights, residual, residual)
		switch {
		case squares <= target*target:
			return nil
		case projecting.Interrupted():
			return fmt.Errorf("the projection was %w", host.ErrInterrupted)
		case iteration == limit || math.IsNaN(squares):
			return fmt.Errorf("the projection did not converge in %d iterations: ‖div B‖/‖B‖ is still %.3g",
				iteration, math.Sqrt(squares))
		}
		work.Combine(direction, vector.Times(1, residual), vector.Times(squares/previous, direction))
		grad.Apply(change, direction)
		length := vector.Inner(weights, residual, direction) / vector.Inner(weights, change, change)
		work.Combine(x, vector.Times(1, x), vector.Times(length, change))
		previous = squares
	}
}
