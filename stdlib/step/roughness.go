package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// The error in space, relative to the change that it spoils, is taken to lie between these.
const leastSpaceError, greatestSpaceError = 1e-9, 1e-2

// A roughness estimates the error in space from how rough a component is.
//
// For a wave of θ radians a cell, central differences of order p are wrong by C_p θ^p of a first
// derivative, with C_p = ((p/2)!)²/(p + 1)!, and by 1/(p/2 + 1) as much of a second. θ is measured
// as ‖δ²v‖/‖δv‖, since higher differences would see the error itself and not the solution.
//
// Each axis counts by its share of the change. So a sheet that lies along the flow counts for nothing.
type roughness struct {
	order    int     // p, or 0 if the system has no derivatives
	constant float64 // C_p
	// slopes and curvatures hold δ and δ² along each axis, for one component.
	slopes, curvatures []*canon.Matrix
	work               vector.Work
}

func newRoughness(d domain) (*roughness, error) {
	r := &roughness{order: d.order()}
	if r.order == 0 {
		return r, nil
	}
	half := r.order / 2
	r.constant = math.Pow(factorial(half), 2) / factorial(2*half+1)
	for k := range d.grid.Dims() {
		slope, err := d.differences(1, k)
		if err != nil {
			return nil, err
		}
		curvature, err := d.differences(2, k)
		if err != nil {
			return nil, err
		}
		r.slopes = append(r.slopes, slope)
		r.curvatures = append(r.curvatures, curvature)
	}
	return r, nil
}

// spaceError returns the error in space of component c, relative to its change, which
// is not zero, in the stepper's last attempt, a step of dt.
func (r *roughness) spaceError(s *stepper, c int, dt, change float64) float64 {
	// The magnitudes in a row of δ² add up to this.
	const curvatureRowSum = 4
	v, scratch := s.component(s.result.values(), c), s.component(s.scratch, c)
	norm := func(difference *canon.Matrix) float64 {
		difference.Apply(scratch, v)
		return r.work.Norm(scratch)
	}
	transport, damping := s.ratesOf(c)
	var moved, wrong float64
	for k := range r.slopes {
		if transport[k] == 0 && damping[k] == 0 {
			continue
		}
		slope, curvature := norm(r.slopes[k]), norm(r.curvatures[k])
		if slope == 0 {
			continue
		}
		carried := dt * transport[k] * slope
		diffused := dt * damping[k] / curvatureRowSum * curvature
		// The bound also keeps the ripples of an error in time from excusing a greater one.
		share := min(r.constant*math.Pow(curvature/slope, float64(r.order)), greatestSpaceError)
		moved += carried + diffused
		wrong += share * (carried + diffused/float64(r.order/2+1))
	}
	// What the derivatives do not explain of the change, as that by stretching or a source, has no such error.
	return max(wrong/max(moved, change), leastSpaceError)
}
