package trace

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

// The pair of orders 5 and 4 of Dormand and Prince. Its last stage is at the end of the step.
var (
	stageWeights = [][]float64{
		{1.0 / 5},
		{3.0 / 40, 9.0 / 40},
		{44.0 / 45, -56.0 / 15, 32.0 / 9},
		{19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
		{9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
		{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
	}
	errorWeights = []float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}
)

// A state is a point in the domain, and the field there.
type state struct {
	Point
	// b has Cartesian components. It points along the line, and is measured by the field's size.
	b r3.Vec
	// beyond is how far outside lay the position that was asked for.
	beyond float64
}

// stateAt returns that at a place, or at the nearest one on a wall.
func (t *tracer) stateAt(place [3]float64) state {
	g := t.Grid
	site, _ := t.Domain.Nearest(place)
	s := state{Point: Point{Vec: cartesian(g, site.Place), Place: site.Place}}
	s.beyond = r3.Norm(r3.Sub(s.Vec, cartesian(g, place)))
	components := t.At(&site)
	if geometry.IsSurface(g) {
		components[0] = 0
	}
	for k, unit := range g.UnitVectors(s.Place[0], s.Place[1], s.Place[2]) {
		s.b = r3.Add(s.b, r3.Scale(t.sense*components[k]/t.Size, vec(unit[0], unit[1], unit[2])))
	}
	return s
}

// A step is one attempt to go on along a line.
type step struct {
	end   state
	error float64 // in the position
	// isAbrupt tells that the field changes by half of itself within the step, as it must on the way to a null.
	isAbrupt bool
}

// try takes a step of length h in dx/ds = B/|B|.
func (t *tracer) try(from state, h float64) (s step) {
	tangents := append(make([]r3.Vec, 0, len(errorWeights)), r3.Unit(from.b))
	for _, weights := range stageWeights {
		x := r3.Add(from.Vec, r3.Scale(h, combine(weights, tangents)))
		s.end = t.stateAt(coordinates(t.Grid, x, from.Place))
		change := r3.Norm(r3.Sub(s.end.b, from.b))
		if math.IsNaN(change) || change > r3.Norm(from.b)/2 {
			s.isAbrupt = true
			return s
		}
		tangents = append(tangents, r3.Unit(s.end.b))
	}
	s.end.Distance = from.Distance + h
	s.error = h * r3.Norm(combine(errorWeights, tangents))
	return s
}

func combine(weights []float64, vectors []r3.Vec) (sum r3.Vec) {
	for i, w := range weights {
		sum = r3.Add(sum, r3.Scale(w, vectors[i]))
	}
	return sum
}

// shorten bisects a step, whose end has passed some mark, and returns the first state found to have passed it.
func (t *tracer) shorten(from, end state, hasPassed func(state) bool) state {
	const halvings = 40
	short, long := 0.0, end.Distance-from.Distance
	for range halvings {
		h := (short + long) / 2
		s := t.try(from, h)
		if !s.isAbrupt && hasPassed(s.end) {
			long, end = h, s.end
		} else {
			short = h
		}
	}
	return end
}
