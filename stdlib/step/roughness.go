package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// The error in space, relative to the change that it spoils, is taken to lie between these.
	leastSpaceError, greatestSpaceError = 1e-9, 1e-2
	// However long the run, a wave is wrong by at most lostWave times its amplitude: its phase is then half a turn off.
	lostWave = 2
)

// A roughness estimates the error in space from how rough a component is.
//
// For a wave of θ radians a cell, central differences of order p are wrong by C_p θ^p of a first
// derivative, with C_p = ((p/2)!)²/(p + 1)!, and by 1/(p/2 + 1) as much of a second. Two waves are fitted
// to the component, and the one with the greater error counts:
//
//   - the long wave, with θ = ‖δ²v‖/‖δv‖, is that of the solution;
//   - the short wave, with θ = ‖δ^p v‖/‖δ^(p−1) v‖, is the tail of its spectrum, which at a high order has nearly
//     all the error. It may also be ripples that are error themselves, as those from a wall are. Their error does not
//     add up step by step, so a whole run counts no more than lostWave times the amplitude.
//
// Each axis counts by its share of the change. So a sheet that lies along the flow counts for nothing.
type roughness struct {
	order    int     // p, or 0 if the system has no derivatives
	constant float64 // C_p
	span     float64 // of the run
	// differences holds, for each axis, δ^j of one component by its order j.
	differences []map[int]*canon.Matrix
	work        vector.Work
}

func newRoughness(d domain, span float64) (*roughness, error) {
	r := &roughness{order: d.order(), span: span}
	if r.order == 0 {
		return r, nil
	}
	half := r.order / 2
	r.constant = math.Pow(factorial(half), 2) / factorial(2*half+1)
	for k := range d.grid.Dims() {
		along := map[int]*canon.Matrix{}
		for _, j := range []int{1, 2, r.order - 1, r.order} {
			if along[j] != nil {
				continue
			}
			difference, err := d.differences(j, k)
			if err != nil {
				return nil, err
			}
			along[j] = difference
		}
		r.differences = append(r.differences, along)
	}
	return r, nil
}

// A wave goes θ radians in a cell along one axis. Its amplitude is a norm over the grid.
type wave struct {
	theta, amplitude float64
	// In a step it changes by these shares of itself.
	carried, diffused float64
}

// fit returns the wave with the differences δ^(j−1) and δ^j along axis k that
// component c has after the stepper's last attempt, a step of dt.
func (r *roughness) fit(s *stepper, c, k, j int, dt float64) wave {
	// The magnitudes in a row of δ² add up to this.
	const curvatureRowSum = 4
	transport, damping := s.ratesOf(c)
	if transport[k] == 0 && damping[k] == 0 {
		return wave{}
	}
	v, scratch := s.component(s.result.values(), c), s.component(s.scratch, c)
	norm := func(order int) float64 {
		r.differences[k][order].Apply(scratch, v)
		return r.work.Norm(scratch)
	}
	lower, higher := norm(j-1), norm(j)
	if lower == 0 {
		return wave{}
	}
	theta := max(higher/lower, roundingError) // A straight line is a very long wave.
	return wave{
		theta:     theta,
		amplitude: lower / math.Pow(theta, float64(j-1)),
		carried:   dt * transport[k] * theta,
		diffused:  dt * damping[k] / curvatureRowSum * theta * theta,
	}
}

// errorOf returns the error of a wave in one step, relative to its amplitude. A first derivative is wrong by at most bound.
func (r *roughness) errorOf(w wave, bound float64) float64 {
	share := min(r.constant*math.Pow(w.theta, float64(r.order)), bound)
	return share * (w.carried + w.diffused/float64(r.order/2+1))
}

// spaceError returns the error in space of component c, relative to its change, which
// is not zero, in the stepper's last attempt, a step of dt.
func (r *roughness) spaceError(s *stepper, c int, dt, change float64) float64 {
	var moved, ofLongWaves, ofShortWaves float64
	for k := range r.differences {
		long := r.fit(s, c, k, 2, dt)
		moved += long.amplitude * (long.carried + long.diffused)
		// The bound also keeps the ripples of an error in time from excusing a greater one.
		ofLongWaves += long.amplitude * r.errorOf(long, greatestSpaceError)
	}
	// The rates are the greatest on the grid, so they may overstate the change. What they do
	// not explain of it, as that by stretching or a source, has no error in space.
	actual := change / max(moved, change)
	if r.order > 2 {
		for k := range r.differences {
			short := r.fit(s, c, k, r.order, dt)
			ofShortWaves += short.amplitude * min(actual*r.errorOf(short, 1), lostWave*dt/r.span)
		}
	}
	share := max(actual*ofLongWaves/change, min(ofShortWaves/change, greatestSpaceError))
	return max(share, leastSpaceError)
}
