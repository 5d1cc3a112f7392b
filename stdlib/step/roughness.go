package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// The error in space, relative to the change that it spoils, is taken to lie between these.
const leastSpaceError, greatestSpaceError = 1e-9, 1e-2

// A roughness estimates the error in space from how rough a field is.
//
// For a wave of θ radians a cell, central differences of order p are wrong by
// C_p θ^p of what they compute, with C_p = ((p/2)!)²/(p + 1)!. θ is measured as
// ‖δ²v‖/‖δv‖, since higher differences would see the error itself and not the solution.
type roughness struct {
	order     int             // p, or 0 if the system has no derivatives
	constant  float64         // C_p
	slopes    []*canon.Matrix // δ along each axis
	curvature *canon.Matrix   // δ², summed over the axes
	work      vector.Work
}

func newRoughness(d domain) (r *roughness, err error) {
	r = &roughness{order: d.order()}
	if r.order == 0 {
		return r, nil
	}
	half := r.order / 2
	r.constant = math.Pow(factorial(half), 2) / factorial(2*half+1)
	var axes []int
	for k := range d.grid.Dims() {
		slope, err := d.differences(1, k)
		if err != nil {
			return nil, err
		}
		r.slopes = append(r.slopes, slope)
		axes = append(axes, k)
	}
	r.curvature, err = d.differences(2, axes...)
	return r, err
}

// spaceError returns the error of the differences of v, relative to the change that they compute.
func (r *roughness) spaceError(v, scratch []float64) float64 {
	if r.order == 0 {
		return leastSpaceError
	}
	norm := func(difference *canon.Matrix) float64 {
		difference.Apply(scratch, v)
		return r.work.Norm(scratch)
	}
	// A field that is uniform to within this share has no roughness to measure.
	const uniform = 1e-8
	slope := uniform*r.work.Norm(v) + math.SmallestNonzeroFloat64
	for _, difference := range r.slopes {
		slope = math.Hypot(slope, norm(difference))
	}
	theta := norm(r.curvature) / slope
	spaceError := r.constant * math.Pow(theta, float64(r.order))
	return min(max(spaceError, leastSpaceError), greatestSpaceError)
}
