package induction

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// sample is [field.Sample], with an error that calls the source by name.
func sample(name string, g *grid.Grid, source field.Source, t float64) (*field.Field, error) {
	b := field.New(g, count(source))
	if err := field.Eval(name, source, componentsOf(b), field.LocalPoints(g), t); err != nil {
		return nil, err
	}
	return b, nil
}

// componentsOf returns the storage of each component, for the points that this process holds.
func componentsOf(b *field.Field) [][]float64 {
	points := len(b.Local()) / b.Components()
	if points == 0 {
		return make([][]float64, b.Components())
	}
	return slices.Collect(slices.Chunk(b.Local(), points))
}

// goldenFraction returns number k of a sequence in [0, 1) that spreads evenly, and that no period can hide behind.
func goldenFraction(k int) float64 {
	_, fraction := math.Modf(float64(k) * math.Phi)
	return fraction
}

// sampleTimes returns the times at which to examine a source: for one that changes, so many between from and to.
func sampleTimes(source field.Source, from, to float64, samples int) []float64 {
	if source.Signature().Steady || !(to > from) || math.IsInf(to-from, 0) {
		return []float64{from}
	}
	times := []float64{to}
	for k := range samples - 1 {
		times = append(times, from+goldenFraction(k)*(to-from))
	}
	return times
}

// listOf returns the points with the chosen numbers.
func listOf(all field.Points, chosen []int) field.Points {
	list := field.Points{Coordinates: make([][]float64, len(all.Coordinates))}
	for _, p := range chosen {
		x, y, z := all.Position(p)
		for k, coordinate := range []float64{x, y, z}[:len(list.Coordinates)] {
			list.Coordinates[k] = append(list.Coordinates[k], coordinate)
		}
	}
	return list
}

// storageFor returns room for the values of a source at some points.
func storageFor(source field.Source, at field.Points) [][]float64 {
	values := make([][]float64, count(source))
	for c := range values {
		values[c] = make([]float64, at.Len())
	}
	return values
}

// separation returns the distance between two points of a grid.
func separation(g *grid.Grid, p, q int) float64 {
	x, y, z := g.Cartesian(g.Position(p))
	u, v, w := g.Cartesian(g.Position(q))
	return math.Hypot(math.Hypot(x-u, y-v), z-w)
}

// heldPlanes returns the indices [first, end) on the first axis of the points that [field.LocalPoints] gives.
func heldPlanes(g *grid.Grid) (first, end int) {
	held, planes := field.LocalPoints(g), g.Axis(0).Len()
	plane := g.Len() / planes
	for ; held.Len() > 0 && first < planes; first++ {
		x, y, z := held.Position(0)
		u, v, w := g.Position(first * plane)
		if x == u && y == v && z == w {
			break
		}
	}
	return first, first + held.Len()/plane
}

// largestOfAll returns the largest of what was found in each part of a grid, which is not negative.
func largestOfAll(g *grid.Grid, found float64) float64 {
	tally := field.New(grid.New(grid.Interval(0, 1, max(2, g.Axis(0).Len()))), 1)
	for p := range tally.Local() {
		tally.Local()[p] = found
	}
	return field.Max(tally)
}
