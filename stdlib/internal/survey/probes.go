package survey

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// The fine pass has edgeProbes points on a face of a 2-D grid, and leastProbes elsewhere.
	edgeProbes, leastProbes = 4, 16
	// A large grid can afford one for each pointsPerProbe of its own, up to mostProbes.
	pointsPerProbe, mostProbes = 512, 64
	// So many candidates are drawn for each probe, since some repeat and some are never read.
	candidatesPerProbe = 16
)

// probeCount returns the number of points for the fine pass.
func probeCount(g *grid.Grid, in canon.Input) int {
	switch {
	case !in.OnFace:
		return min(max(g.Len()/pointsPerProbe, leastProbes), mostProbes)
	case g.Dims() == 2:
		return edgeProbes
	}
	return leastProbes
}

// isDense reports whether so many points, spread over the input's region, are at most a few cells apart.
func isDense(g *grid.Grid, in canon.Input, points int) bool {
	const cellsApart = 4
	needed := 1.0
	for axis, n := range g.Shape() {
		if !in.OnFace || axis != in.Face.Axis() {
			needed *= math.Ceil(float64(n) / cellsApart)
		}
	}
	return float64(points) >= needed
}

// robertsIncrements generate Roberts's low-discrepancy sequence in one, two and three dimensions.
var robertsIncrements = [...][]float64{
	1: {0.6180339887498949},
	2: {0.7548776662466927, 0.5698402909980532},
	3: {0.8191725133961645, 0.6710436067037893, 0.5497004779019703},
}

func fraction(x float64) float64 { return x - math.Floor(x) }

// candidate returns point k of a sequence that fills the input's region evenly.
func candidate(g *grid.Grid, in canon.Input, k int) int {
	index, dims := g.Shape(), g.Dims()
	if in.OnFace {
		dims--
	}
	increments := robertsIncrements[dims]
	for axis, n := range index {
		switch {
		case !in.OnFace || axis != in.Face.Axis():
			index[axis] = int(fraction(0.5+float64(k)*increments[0]) * float64(n))
			increments = increments[1:]
		case in.Face.IsHigh():
			index[axis] = n - 1
		default:
			index[axis] = 0
		}
	}
	return g.Index(index...)
}

// choosePoints returns up to count grid points at which the input is read, the same on all
// processes. However many are taken from the front, they are spread evenly.
func choosePoints(g *grid.Grid, in canon.Input, count int) (points []int) {
	offset := slab.Of(g).Offset()
	var candidates []int
	var read []float64 // 1 for a candidate that is read
	drawn := map[int]bool{}
	for k := range candidatesPerProbe * count {
		p := candidate(g, in, k)
		if drawn[p] {
			continue
		}
		drawn[p] = true
		candidates = append(candidates, p)
		read = append(read, 0)
		_, listed := slices.BinarySearch(in.Points, p-offset)
		if listed || !in.OnFace {
			read[len(read)-1] = 1
		}
	}
	vector.Totals(read)
	for k, p := range candidates {
		if read[k] > 0 && len(points) < count {
			points = append(points, p)
		}
	}
	return points
}

// probes sample a source at a few grid points. Each process samples those that it holds.
type probes struct {
	source      field.Source
	interrupted func() bool
	// A sample holds so many components, one after the other, at count points.
	components, count int
	// This process's points are at, and stand in a sample from first on.
	at    field.Points
	first int
}

func newProbes(g *grid.Grid, source field.Source, points []int, interrupted func() bool) *probes {
	p := &probes{source: source, interrupted: interrupted, count: len(points)}
	p.components = source.Signature().Components
	p.at.Coordinates = make([][]float64, g.Dims())
	held := slab.Of(g)
	for _, point := range slices.Sorted(slices.Values(points)) {
		switch {
		case point < held.Offset():
			p.first++
		case point < held.Offset()+held.Len():
			x, y, z := g.Position(point)
			for k, coordinate := range []float64{x, y, z}[:g.Dims()] {
				p.at.Coordinates[k] = append(p.at.Coordinates[k], coordinate)
			}
		}
	}
	return p
}
