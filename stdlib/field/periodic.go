package field

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

const (
	// seamProbes is the number of places at which each seam is examined.
	seamProbes = 37
	// rangeProbes is the number of places from which the range of a source is taken.
	rangeProbes = 1 << 13
	// seamTolerance is the largest jump that passes, as a share of that range.
	seamTolerance = 1e-3
	// seamRounding is the jump that rounding explains, as a share of the largest value.
	seamRounding = 1e-11
)

// CheckPeriodic returns an error, which calls the source by name, if at time t it
// jumps where a periodic axis of g wraps around. Differences would take that for a
// steep gradient. Along a [grid.Mode] it must be that wave. With a face, it looks on that face alone. A source that cannot
// be sampled there, or that gives random values, passes.
func CheckPeriodic(name string, source Source, g *grid.Grid, t float64, onFace ...grid.Face) error {
	s := seams{name, source, g, t, onFace}
	for axis := range g.Dims() {
		if g.Axis(axis).IsMode() {
			if err := s.checkWave(axis); err != nil {
				return err
			}
			continue
		}
		if !g.Axis(axis).IsPeriodic() {
			continue
		}
		jump := s.jump(axis)
		if s.exceeds(jump, seamProbes) && s.exceeds(jump, rangeProbes) {
			return fmt.Errorf("%s is not periodic along axis %s: at t = %.6g it jumps by %.3g where the axis wraps "+
				"around, which acts as a steep gradient there", name, g.AxisName(axis), t, jump)
		}
	}
	return nil
}

// seams examines a source at one time. Under MPI all ranks examine the same places.
type seams struct {
	name   string
	source Source
	grid   *grid.Grid
	time   float64
	faces  []grid.Face
}

// probes returns so many grid points, spread evenly by Roberts's low-discrepancy
// sequence. Change may move each one's index first.
func (s seams) probes(count int, change func(index []int)) Points {
	increments := [3]float64{0.8191725133961645, 0.6710436067037893, 0.5497004779019703}
	at := Points{Coordinates: make([][]float64, s.grid.Dims())}
	shape, index := s.grid.Shape(), s.grid.Shape()
	for i := range count {
		for k, n := range shape {
			_, fraction := math.Modf(float64(i) * increments[k])
			index[k] = int(fraction * float64(n))
		}
		for _, face := range s.faces {
			index[face.Axis()] = 0
			if face.IsHigh() {
				index[face.Axis()] = shape[face.Axis()] - 1
			}
		}
		change(index)
		x, y, z := s.grid.Position(s.grid.Index(index...))
		for k, coordinate := range []float64{x, y, z}[:len(shape)] {
			at.Coordinates[k] = append(at.Coordinates[k], coordinate)
		}
	}
	return at
}

// plane returns the probes that have index i on the axis.
func (s seams) plane(axis, i int) Points {
	return s.probes(seamProbes, func(index []int) { index[axis] = i })
}

// values returns the source's components, or nil if it cannot be sampled there.
func (s seams) values(at Points) [][]float64 {
	values := make([][]float64, s.source.Signature().Components)
	for c := range values {
		values[c] = make([]float64, at.Len())
	}
	if Eval(s.name, s.source, values, at, s.time) != nil {
		return nil
	}
	return values
}

// jump returns by how much the source differs between the two ends of an axis.
func (s seams) jump(axis int) float64 {
	start, image := s.plane(axis, 0), s.plane(axis, 0)
	var period [3]float64
	period[0], period[1], period[2] = s.grid.Period(axis)
	for k, coordinates := range image.Coordinates {
		for p := range coordinates {
			coordinates[p] += period[k]
		}
	}
	first, beyond := s.values(start), s.values(image)
	if beyond == nil {
		return s.jumpBetweenPoints(axis)
	}
	jump := distance(first, beyond)
	if s.holdsFieldWith(axis, grid.Axis.IsPeriodic) {
		jump = max(jump, s.jumpBetweenPoints(axis))
	}
	if agree.Any(jump > 0) && agree.Any(distance(first, s.values(start)) > 0) {
		return 0
	}
	return jump
}

// holdsFieldWith reports whether the source is made from a field whose axis is of some kind.
func (s seams) holdsFieldWith(axis int, isOfKind func(grid.Axis) bool) bool {
	return slices.ContainsFunc(fieldsIn(s.source), func(f *Field) bool {
		return axis < f.grid.Dims() && isOfKind(f.grid.Axis(axis))
	})
}

// jumpBetweenPoints serves a table that ends at the last point, and a field that wraps whatever its values. Its step from
// the last point to the first is a jump if it dwarfs the steps on either side.
func (s seams) jumpBetweenPoints(axis int) float64 {
	const dwarfs = 4
	n := s.grid.Axis(axis).Len()
	var planes [4][][]float64
	for k, i := range []int{n - 2, n - 1, 0, 1} {
		planes[k] = s.values(s.plane(axis, i))
	}
	jump := distance(planes[1], planes[2])
	if jump > dwarfs*max(distance(planes[0], planes[1]), distance(planes[2], planes[3])) {
		return jump
	}
	return 0
}

// distance returns the largest difference between two samplings, or 0 if one has failed.
func distance(a, b [][]float64) (largest float64) {
	for c := range min(len(a), len(b)) {
		for p := range a[c] {
			largest = max(largest, math.Abs(a[c][p]-b[c][p]))
		}
	}
	return largest
}

// exceeds reports whether a jump matters beside the source's range over so many probes.
func (s seams) exceeds(jump float64, probes int) bool {
	if !agree.Any(jump > 0) {
		return false
	}
	values := s.values(s.probes(probes, func([]int) {}))
	allowed := 0.0
	for _, component := range values {
		lo, hi := slices.Min(component), slices.Max(component)
		allowed = max(allowed, seamTolerance*(hi-lo), seamRounding*max(-lo, hi))
	}
	return agree.Any(values != nil && jump > allowed)
}
