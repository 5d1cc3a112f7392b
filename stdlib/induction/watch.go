package induction

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/step"
)

const (
	// fluxTolerance is how far a mean that should be conserved may move, as a share of the mean
	// field. Twice that share of the energy goes with it.
	fluxTolerance = 0.005
	// A mean field below weakMean of the root mean square may move by that much.
	weakMean = 0.01
	// The largest ‖div B‖/‖∇B‖ that passes; in a field that is all divergence it is about 0.7. It is least
	// in a closed domain where the divergence feeds on the flow, and greatest where the flow carries it off.
	feedingTolerance, closedTolerance, openTolerance = 0.03, 0.15, 0.3
	// Without resistivity the conservative form keeps a divergence, and adds u·div B to the field for ever.
	// That may come to idealTolerance of the field.
	idealTolerance = 0.05
	// A divergence that was there at the start must also have grown by divergenceGrowth.
	divergenceGrowth = 2
	// vanished is the share of its greatest size below which a field is only what the solves left.
	vanished = 1e-7
)

// A watch follows div B and the flux through a run, and says when their drift could spoil it.
type watch struct {
	*equation
	form Form
	// closed tells that the walls keep div B zero, and that no flow crosses them.
	closed bool
	gauge  *gauge // for a flow that may begin to cross a face; otherwise nil
	length float64
	// speed is that of the flow at the time start. It is set only for the conservative form without resistivity.
	speed, start float64
	// conserved lists the components whose mean cannot change, and mean holds all at the start.
	conserved []int
	mean      []float64

	// The norms of B, div B and ∇B that have been seen.
	greatestNorm, greatestGradient, leastDivergence float64
	// firstRatio is ‖div B‖/‖∇B‖ at the start.
	firstRatio float64
	// divergentStart tells that the divergence at the start was beyond the error of the grid.
	divergentStart bool
}

func (e *equation) newWatch(form Form, start step.State) *watch {
	w := &watch{equation: e, form: form, length: e.extent(), mean: e.d.Mean(start.B)}
	if e.Velocity != nil && len(e.Grid.Faces()) > 0 && (e.hasMagneticWallsOnly() || form == Conservative) {
		w.gauge = e.newGauge()
	}
	w.closed = e.hasMagneticWallsOnly() && (w.gauge == nil || !w.gauge.crosses(start.Time))
	if w.gauge != nil && e.Velocity.Signature().Steady && form != Conservative {
		w.gauge = nil
	}
	if form == Conservative && !e.resistive() && e.Velocity != nil {
		w.speed, w.start = field.Max(field.Sample(e.Grid, e.Velocity, start.Time)), start.Time
	}
	w.conserved = e.conservedMeans()
	w.greatestNorm = e.d.Norm(start.B)
	if e.isOnSurface() { // There B has no divergence to speak of.
		return w
	}
	w.greatestGradient = e.d.GradientNorm(start.B)
	w.leastDivergence = e.d.DivergenceNorm(start.B)
	if w.greatestNorm > 0 {
		w.firstRatio = w.leastDivergence / (w.greatestGradient + w.greatestNorm/w.length)
	}
	w.divergentStart = w.firstRatio > feedingTolerance/divergenceGrowth && e.hasDivergence(start.B)
	return w
}

// conservedMeans returns the components whose mean cannot change in a closed domain. The
// mean changes by ∮ n × E, so every face that the component runs along must be a conductor.
func (e *equation) conservedMeans() (components []int) {
	if e.Source != nil {
		return nil
	}
	for c := range e.components {
		turns := e.Grid.Geometry() != grid.Box && e.Grid.AxisName(c) != "z" // Its unit vector does.
		if turns && !e.isOnSurface() {
			continue
		}
		leaks := func(f grid.Face) bool {
			return e.Walls[f] != Conducting && (f.Axis() != c || e.Grid.IsCurvilinear())
		}
		if !slices.ContainsFunc(e.Grid.Faces(), leaks) {
			components = append(components, c)
		}
	}
	return components
}

// inspect returns a warning about the state, or "".
func (w *watch) inspect(s step.State) string {
	if w.gauge != nil && w.gauge.crosses(s.Time) {
		w.closed, w.gauge = false, nil
		if w.form == Conservative {
			return fmt.Sprintf("at t = %.6g the flow crosses a face, where the conservative form lets no field in: "+
				"set Form to induction.PartlyConservative", s.Time)
		}
	}
	norm := w.d.Norm(s.B)
	w.greatestNorm = max(w.greatestNorm, norm)
	if norm <= vanished*w.greatestNorm {
		return ""
	}
	drift := w.fluxDrift(s, norm)
	if drift == "" && !w.isOnSurface() {
		drift = w.divergenceDrift(s, norm)
	}
	if drift == "" {
		return ""
	}
	return fmt.Sprintf("by t = %.6g %s, which may spoil the result in the %s form: %s", s.Time, drift, w.form, w.cure())
}

func (w *watch) fluxDrift(s step.State, norm float64) string {
	if !w.closed || len(w.conserved) == 0 {
		return ""
	}
	meanField := 0.0
	for _, c := range w.conserved {
		meanField = math.Hypot(meanField, w.mean[c])
	}
	allowed := weakMean * norm / math.Sqrt(w.d.Volume())
	if meanField > allowed {
		allowed = fluxTolerance * meanField
	}
	mean := w.d.Mean(s.B)
	for _, c := range w.conserved {
		if math.Abs(mean[c]-w.mean[c]) > allowed {
			return fmt.Sprintf("the flux, which should be conserved, has drifted (the mean of B%s from %.4g to %.4g)",
				w.Grid.AxisName(c), w.mean[c], mean[c])
		}
	}
	return ""
}

func (w *watch) divergenceDrift(s step.State, norm float64) string {
	divergence := w.d.DivergenceNorm(s.B)
	grown := divergence > divergenceGrowth*w.leastDivergence
	w.leastDivergence = min(w.leastDivergence, divergence)

	if added := w.speed * (s.Time - w.start) * divergence / norm; added > idealTolerance {
		return fmt.Sprintf("the flow may have added %.2g of B from a divergence that nothing removes", added)
	}

	// Faces may let in a divergence that is gone again by the end. In one dimension it is a scalar's slope.
	if !w.closed && (!s.Last || w.Grid.Dims() == 1) {
		return ""
	}
	// Where the field can leave, what stays behind is judged against what there was.
	scale := norm / w.length
	if !w.closed {
		scale = w.greatestNorm/w.length + w.greatestGradient
	}
	if divergence <= w.tolerance()*scale {
		return "" // The gradient can only add to the scale.
	}
	gradient := w.d.GradientNorm(s.B)
	w.greatestGradient = max(w.greatestGradient, gradient)
	ratio := divergence / max(scale, gradient+norm/w.length)
	if ratio > w.tolerance() && (grown || ratio > divergenceGrowth*w.firstRatio) {
		return fmt.Sprintf("div B has grown to %.2g of the gradient of B", ratio)
	}
	return ""
}

func (w *watch) tolerance() float64 {
	switch {
	case !w.closed:
		return openTolerance
	case w.form == Conservative:
		return closedTolerance
	}
	return feedingTolerance
}

// cure returns what the user can do about a drift.
func (w *watch) cure() string {
	switch {
	case w.divergentStart || w.speed > 0:
		return "start from a field without divergence, by a Potential or sbp.Operators.Project"
	case w.closed && w.form != Conservative:
		return "set Form to induction.Conservative"
	case w.closed:
		return "use more points, and see that the initial field fits the walls and that no Source has a divergence"
	}
	return "use more points or CleanEvery, and see that the data has no divergence. " +
		"Only periodic axes, and Conducting, NormalField or Insulating walls that no flow crosses, keep div B zero"
}
