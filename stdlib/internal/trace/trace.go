// Package trace follows field lines. It steps in Cartesian coordinates, in which the axis and the centre are ordinary places.
package trace

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/interpolate"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// Lengths, in cells.
const (
	longestStep  = 0.5
	shortestStep = 1e-6
	// tolerance is the error of a step.
	tolerance = 1e-10
	// grazing is how far a step may end beyond a wall and be put back, so that a line can run along one.
	grazing = 1e-6
	// closing is by how much a closed line may miss its seed.
	closing = 0.01
)

const (
	// vanishing is the strength, as a share of the field's size, below which its direction is lost in rounding.
	vanishing = 1e-13
	// maxPoints bounds the memory of a line that never ends.
	maxPoints = 1 << 20
)

// A Field is a vector field on a grid.
type Field struct {
	Grid   *grid.Grid
	Domain *interpolate.Domain
	// At returns the components along the grid's unit vectors.
	At func(*interpolate.Site) [3]float64
	// Size is that of the largest component anywhere.
	Size float64
}

// A Point of a line is given both in Cartesian coordinates and as a Place in the grid's.
type Point struct {
	r3.Vec
	Place    [3]float64
	Distance float64 // from the seed, along the line
}

// An Ending is the reason for which a line ends.
type Ending int

// The endings.
const (
	AtLength Ending = iota
	AtWall
	AtNull
	Closed
)

type tracer struct {
	Field
	sense   float64 // 1 along the field, and −1 against it
	cell    float64
	periods []r3.Vec
	seed    state
	h       float64 // the length of the next step to try
}

// Follow returns the line from a seed in the domain, up to a length, which is negative against the field.
// With an error it returns the points so far.
func Follow(work *task.Task, f Field, seed [3]float64, length float64) ([]Point, Ending, error) {
	t := &tracer{Field: f, sense: math.Copysign(1, length), cell: cellSize(f.Grid), periods: periods(f.Grid)}
	if t.Size == 0 {
		t.Size = 1
	}
	t.seed, t.h = t.stateAt(seed), longestStep*t.cell
	length = math.Abs(length)
	points := []Point{t.seed.Point}
	for here := t.seed; here.Distance < length; {
		if err := t.check(work, here, len(points)); err != nil {
			return points, AtLength, err
		}
		if r3.Norm(here.b) <= vanishing {
			return points, AtNull, nil
		}
		next, isAbrupt := t.advance(here, length)
		if isAbrupt {
			return points, AtNull, checkFinite(next)
		}
		next, ending := t.meet(here, next)
		if ending != AtWall || r3.Norm(r3.Sub(next.Vec, here.Vec)) > grazing*t.cell {
			points = append(points, next.Point)
		} else {
			points[len(points)-1] = next.Point // It was at the wall already.
		}
		if ending != AtLength {
			return points, ending, nil
		}
		here = next
		work.Progress(here.Distance / length)
	}
	return points, AtLength, nil
}

// check returns the reason, if there is one, for which a line of so many points must not go on.
func (t *tracer) check(work *task.Task, here state, points int) error {
	const pointsBetweenLooks = 256
	if points%pointsBetweenLooks == 0 && work.Interrupted() {
		return work.Cause(fmt.Errorf("a field line was %w at length %.6g", host.ErrInterrupted, here.Distance))
	}
	if points == maxPoints {
		return fmt.Errorf("the field line has not ended after %d points, at length %.6g: give a shorter length", points, here.Distance)
	}
	if math.IsInf(t.Size, 0) || math.IsNaN(t.Size) {
		return fmt.Errorf("cannot trace a field that is %g somewhere", t.Size)
	}
	return checkFinite(here)
}

func checkFinite(s state) error {
	if math.IsNaN(r3.Norm(s.b)) {
		return fmt.Errorf("cannot trace the field: it is not finite near %.6g", s.Place)
	}
	return nil
}

// advance takes one step that is accurate enough, and no further than a length. It fails if even the shortest is abrupt.
func (t *tracer) advance(from state, length float64) (_ state, isAbrupt bool) {
	const safety, mostGrowth, leastGrowth, order = 0.8, 4, 0.1, 5
	shortest, allowed := shortestStep*t.cell, tolerance*t.cell
	for {
		rest := length - from.Distance
		h := min(t.h, rest)
		s := t.try(from, h)
		growth := max(leastGrowth, min(safety*math.Pow(allowed/s.error, 1.0/order), mostGrowth))
		if s.isAbrupt {
			growth = 0.5
		}
		t.h = max(shortest, min(growth*h, longestStep*t.cell))
		if h == rest {
			s.end.Distance = length
		}
		if h <= shortest || !s.isAbrupt && s.error <= allowed {
			return s.end, s.isAbrupt
		}
	}
}

// meet cuts a step short where the line closes or leaves the domain. Otherwise the ending is AtLength.
func (t *tracer) meet(from, to state) (state, Ending) {
	if back, isClosed := t.closes(from, to); isClosed {
		return back, Closed
	}
	if to.beyond > grazing*t.cell {
		return t.shorten(from, to, func(s state) bool { return s.beyond > 0 }), AtWall
	}
	return to, AtLength
}

// closes reports whether a step crosses the plane through the seed that is normal to the line, near the seed, and where.
func (t *tracer) closes(from, to state) (state, bool) {
	offset := lessPeriods(r3.Sub(to.Vec, t.seed.Vec), t.periods)
	image := r3.Sub(to.Vec, offset)
	hasPassed := func(s state) bool { return r3.Dot(r3.Sub(s.Vec, image), t.seed.b) >= 0 }
	if from.Distance == 0 || r3.Norm(offset) > t.cell || hasPassed(from) || !hasPassed(to) {
		return to, false
	}
	back := t.shorten(from, to, hasPassed)
	radius := back.Distance / (2 * math.Pi) // A spiral smaller than a cell is judged by its own size.
	return back, r3.Norm(r3.Sub(back.Vec, image)) <= closing*min(t.cell, radius)
}
