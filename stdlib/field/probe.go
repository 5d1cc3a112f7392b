package field

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Probe returns all components at a place, which has the coordinates that a function on the grid takes:
//
//	by := b.Probe(0.3, 0.7)[1]
//
// Between points it interpolates at order 8. Periodic axes wrap, and along a [grid.Mode] the wave is exact.
// It panics with a [host.Misuse] if the place is outside the domain.
func (f *Field) Probe(place ...float64) []float64 {
	mustBePlace(f, place)
	at := Points{Coordinates: make([][]float64, len(place))}
	for k := range place {
		at.Coordinates[k] = place[k : k+1]
	}
	return f.probeAll(at)
}

// Cut returns one component at n evenly spaced places from one to another, and the distance s of each from the first:
//
//	s, by := b.Cut(1, []float64{0, 0}, []float64{1, 2}, 200)
//	plot.Line("By", s, by)
//
// The places are as for [Field.Probe], and the cut is straight in those coordinates. So along an angle it is an arc.
func (f *Field) Cut(component int, from, to []float64, n int) (s, values []float64) {
	mustBePlace(f, from)
	mustBePlace(f, to)
	if n < 2 {
		panic(host.Misusef("a cut needs at least 2 places, got %d", n))
	}
	one := *f
	one.components, one.data = 1, f.local(component)
	at := Points{Coordinates: make([][]float64, len(from))}
	for k := range from {
		at.Coordinates[k] = floats.Span(make([]float64, n), from[k], to[k])
	}
	return distancesAlong(f.grid, from, to, n), one.probeAll(at)
}

func mustBePlace(f *Field, place []float64) {
	mustExist(f)
	if len(place) != f.grid.Dims() {
		panic(host.Misusef("a place on a %v has %d coordinates, got %v", f.grid, f.grid.Dims(), place))
	}
}

// probeAll returns each component in turn at the points, which all processes give alike.
func (f *Field) probeAll(at Points) []float64 {
	plan, err := f.plan(at)
	if err != nil {
		panic(host.Misusef("cannot probe the field: %w", err))
	}
	all, values := f.storage(at.Len())
	if plan.ReadsGhosts() {
		plan.Apply(values, f.unfolded())
		return all
	}
	plan.Apply(values, f.block())
	vector.Totals(all)
	return all
}

// distancesAlong returns the lengths ∫ √Σ(h_k dq_k)² up to n even places on a line that is straight in the coordinates q.
func distancesAlong(g *grid.Grid, from, to []float64, n int) []float64 {
	speed := func(share float64) (length float64) {
		var place [3]float64
		for k := range from {
			place[k] = from[k] + share*(to[k]-from[k])
		}
		for k := range from {
			length = math.Hypot(length, geometry.Scale(g, k, place)*(to[k]-from[k]))
		}
		return length
	}
	const gaussPoints = 16
	var nodes, weights [gaussPoints]float64
	step := 1 / float64(n-1)
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, step)
	s := make([]float64, n)
	for i := range n - 1 {
		length := 0.0
		for a, node := range nodes {
			length += weights[a] * speed(float64(i)*step+node)
		}
		s[i+1] = s[i] + length
	}
	return s
}
