package induction

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// At orders 6 and 8 the one-sided stencils next to a wall have modes that a flow makes grow,
// once |u|h/η is above about 15 there. The conservative form damps them with a speed of
//
//	closureStrength · max(0, |u| − resolvedReynolds·η/h),
//
// the largest near the faces of each axis. That keeps the flux, and is zero on a grid that
// resolves the wall, so it keeps the order too. The constants are from the spectra of random plane flows.
const (
	leastDampedOrder = 6
	closureStrength  = 2.5
	resolvedReynolds = 10
	// closureProbes is the number of points at which the speed is taken.
	closureProbes = 512
)

// closureDissipation returns that term, or nil if there is none.
func (e *equation) closureDissipation() (sum *operator.Operator) {
	if e.d.Order() < leastDampedOrder || e.Velocity == nil || !e.resistive() {
		return nil
	}
	for k := range e.Grid.Dims() {
		if slices.Contains(e.Grid.Faces(), grid.Face(2*k+1)) {
			sum = operator.Sum(sum, e.d.ClosureDissipation(k).Times(e.closureSpeed(k)))
		}
	}
	return sum
}

func (e *equation) closureSpeed(axis int) *operator.Coefficient {
	probes, spacings := e.probesNearFaces(axis)
	steady := e.Velocity.Signature().Steady && (e.ResistivityField == nil || e.ResistivityField.Signature().Steady)
	if !steady {
		source := e.newExcessSpeed(listOf(field.PointsOf(e.Grid), probes), spacings)
		return operator.Coefficients(velocityName, e.Grid, source)[0]
	}

	// Steady data may be a field, of which each process knows its own points alone.
	first, end := heldPlanes(e.Grid)
	plane := e.Grid.Len() / e.Grid.Axis(0).Len()
	for i, p := range slices.Backward(probes) {
		if p < first*plane || p >= end*plane {
			probes, spacings = slices.Delete(probes, i, i+1), slices.Delete(spacings, i, i+1)
		}
	}
	source := e.newExcessSpeed(listOf(field.PointsOf(e.Grid), probes), spacings)
	speed, err := source.at(0, field.Eval)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return operator.Constant(e.Grid, largestOfAll(e.Grid, speed))
}

// probesNearFaces returns points among the one-sided stencils of an axis, and the spacing along it at each.
func (e *equation) probesNearFaces(axis int) (points []int, spacings []float64) {
	g, shape := e.Grid, e.Grid.Shape()
	depth := e.d.Order()
	across := [3]float64{math.Sqrt2, math.Sqrt(3), math.Sqrt(5)} // Their multiples spread evenly.
	for i := range closureProbes {
		index := make([]int, len(shape))
		for k, n := range shape {
			_, fraction := math.Modf(float64(i) * across[k])
			index[k] = int(fraction * float64(n))
		}
		inward := 1
		index[axis] = i / 2 % depth
		if i%2 == 1 || e.isOnAxis(grid.Face(2*axis)) {
			inward, index[axis] = -1, shape[axis]-1-index[axis]
		}
		p := g.Index(index...)
		index[axis] += inward
		points = append(points, p)
		spacings = append(spacings, separation(g, p, g.Index(index...)))
	}
	return points, spacings
}

// An excessSpeed is the speed of the dissipation, as a source that is the same everywhere.
type excessSpeed struct {
	problem  Problem
	probes   field.Points
	spacings []float64
	u        [][]float64
	eta      []float64
}

func (e *equation) newExcessSpeed(probes field.Points, spacings []float64) *excessSpeed {
	eta := slices.Repeat([]float64{e.Resistivity}, len(spacings))
	return &excessSpeed{e.Problem, probes, spacings, storageFor(e.Velocity, probes), eta}
}

// An evaluation has the form of [field.Eval].
type evaluation func(name string, source field.Source, dst [][]float64, at field.Points, t float64) error

func (s *excessSpeed) at(t float64, eval evaluation) (float64, error) {
	if err := eval(velocityName, s.problem.Velocity, s.u, s.probes, t); err != nil {
		return 0, err
	}
	if s.problem.ResistivityField != nil {
		if err := eval(resistivityName, s.problem.totalResistivity(), [][]float64{s.eta}, s.probes, t); err != nil {
			return 0, err
		}
	}
	excess := 0.0
	for p, h := range s.spacings {
		speed := 0.0
		for k, component := range s.u[:s.problem.Grid.Dims()] {
			if !s.problem.Grid.Axis(k).IsMode() { // Along one, derivatives are exact.
				speed = math.Hypot(speed, component[p])
			}
		}
		excess = max(excess, speed-resolvedReynolds*s.eta[p]/h)
	}
	return closureStrength * excess, nil
}

func (s *excessSpeed) Signature() field.Signature {
	return field.Signature{Dims: s.problem.Grid.Dims(), Components: 1}
}

// Unwrap returns what the speed is made from, so that a run honours the times of tables.
func (s *excessSpeed) Unwrap() []field.Source {
	if s.problem.ResistivityField == nil {
		return []field.Source{s.problem.Velocity}
	}
	return []field.Source{s.problem.Velocity, s.problem.ResistivityField}
}

func (s *excessSpeed) Eval(dst [][]float64, at field.Points, t float64) error {
	speed, err := s.at(t, func(_ string, source field.Source, dst [][]float64, at field.Points, t float64) error {
		return source.Eval(dst, at, t)
	})
	for p := range dst[0][:at.Len()] {
		dst[0][p] = speed
	}
	return err
}
