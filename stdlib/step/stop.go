package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// A steadiness follows ‖∂B/∂t‖, to tell when a run has settled.
type steadiness struct {
	// rate is ‖ΔB‖/Δt of the last step, and slowing tells that it was no more than that of the step before.
	rate    float64
	slowing bool
}

// add enters a step. The first has none before it.
func (s *steadiness) add(rate float64, first bool) {
	s.slowing = !first && rate <= s.rate
	s.rate = rate
}

// drift returns the fraction by which a field of the given norm would change, at the present rate, in a unit
// of time or in the time that has elapsed, whichever is longer. The latter guards runs whose unit of time is tiny.
func (s *steadiness) drift(norm, elapsed float64) float64 {
	if s.rate == 0 {
		return 0
	}
	return s.rate * math.Max(1, elapsed) / norm
}

// followSteadiness enters the last attempt, a step of dt that is to be kept.
func (r *runner) followSteadiness(dt float64) {
	if r.options.Steady == 0 {
		return
	}
	s := r.stepper
	change := s.distance(s.result.values(), s.now().values())
	r.steadiness.add(change/dt, r.count.steps == 0)
}

func (r *runner) drift(at snapshot) float64 {
	return r.steadiness.drift(r.stepper.norm(at), at.time-r.options.Start)
}

// isSteady reports whether the state after the last step has settled. A change that
// is small but speeds up is a seed that grows, and is not steady.
func (r *runner) isSteady(at snapshot) bool {
	return r.options.Steady > 0 && r.steadiness.slowing && r.drift(at) <= r.options.Steady
}

// shouldStop reports whether the run is to end at the state after so many steps, whatever its time.
func (r *runner) shouldStop(at snapshot, steps int) (bool, error) {
	if r.isSteady(at) {
		if !r.stepper.autonomous() {
			r.task.Warnf("the run has stopped as steady at t = %.6g, but its data depends on time, and may change the field later", at.time)
		}
		return true, nil
	}
	if r.options.Stop == nil {
		return false, nil
	}
	b, err := r.copyOf(at)
	if err != nil {
		return false, err
	}
	return agree.Any(r.options.Stop(State{B: b, Time: at.time, Steps: steps})), nil
}

// warnIfUnsteady warns of a run that was to settle, and has reached its end first.
func (r *runner) warnIfUnsteady(final snapshot) {
	if r.options.Steady > 0 && !r.stopped {
		r.task.Warnf("the field is not steady by t = %.6g: it drifts by %.2g, where Steady is %g, or its change is speeding up",
			final.time, r.drift(final), r.options.Steady)
	}
}
