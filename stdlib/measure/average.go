package measure

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Average returns the mean of each component over the listed axes, weighted by volume, as a field on the
// other axes. Axes of one point drop out too. An average over φ or z alone stays a cylinder or
// a sphere, with grid.Mode(0) for that axis. On a curvilinear grid the result is a function of the map's argument.
func Average(f *field.Field, axes ...int) *field.Field { return Order(0).Average(f, axes...) }

// Average is [Average] at this order.
func (o Order) Average(f *field.Field, axes ...int) *field.Field {
	s := o.on(f)
	needWave(f)
	g := f.Grid()
	if len(axes) == 0 {
		panic(host.Misusef("an average needs the axes to be taken over, as in measure.Average(b, 0): for all use measure.Mean"))
	}
	over := chosen(g, axes)
	for k, n := range g.Shape() {
		over[k] = over[k] || n == 1
	}
	average := field.New(gridOfAverage(g, over), f.Components())
	for _, k := range geometry.Waves(g) {
		if over[k] {
			warnOfWave(g, k)
			return average
		}
	}
	for c, means := range s.means(f, over) {
		copy(component(average, c), slab.Of(average.Grid()).Cut(means))
	}
	return average
}

// Fluctuation returns f less its [Average] over the listed axes, or over all if none is listed, on the grid of f.
func Fluctuation(f *field.Field, axes ...int) *field.Field { return Order(0).Fluctuation(f, axes...) }

// Fluctuation is [Fluctuation] at this order.
func (o Order) Fluctuation(f *field.Field, axes ...int) *field.Field {
	s := o.on(f)
	needWave(f)
	g, over := f.Grid(), chosen(f.Grid(), axes)
	if len(axes) == 0 {
		over = [3]bool{true, true, true}
	}
	fluctuation := f.Clone()
	if slices.ContainsFunc(geometry.Waves(g), func(k int) bool { return over[k] }) {
		return fluctuation
	}
	for c, means := range s.means(f, over) {
		values := component(fluctuation, c)
		for p, q := range places(g, over) {
			values[p] -= means[q]
		}
	}
	return fluctuation
}

// means returns, on every rank, the means of each component over some axes, at all the points of the others.
func (s *scheme) means(f *field.Field, over [3]bool) [][]float64 {
	g, weights, size := s.Grid(), s.volumes(), 1
	for k, n := range g.Shape() {
		if !over[k] {
			size *= n
		}
	}
	volumes := make([]float64, size)
	for p, q := range places(g, over) {
		volumes[q] += weights[p]
	}
	vector.Totals(volumes)

	means := make([][]float64, f.Components())
	for c := range means {
		values, integrals := component(f, c), make([]float64, size)
		for p, q := range places(g, over) {
			integrals[q] += weights[p] * values[p]
		}
		vector.Totals(integrals)
		floats.Div(integrals, volumes)
		means[c] = integrals
	}
	return means
}

// gridOfAverage returns what is left of g by an average over some axes.
func gridOfAverage(g *grid.Grid, over [3]bool) *grid.Grid {
	var gone []int
	var kept []grid.Axis
	for k := range g.Dims() {
		if over[k] {
			gone = append(gone, k)
		} else {
			kept = append(kept, g.Axis(k))
		}
	}
	switch {
	case len(kept) == 0:
		panic(host.Misusef("this average leaves no axis of a %v: for a single number use measure.Mean", g))
	case g.IsCurvilinear():
		return grid.New(kept...)
	case g.Geometry() == grid.Cylinder && over == [3]bool{1: true}:
		return grid.Cylindrical(kept[0], grid.Mode(0), kept[1])
	case g.Geometry() == grid.Cylinder && over == [3]bool{2: true}:
		return grid.Cylindrical(kept[0], kept[1], grid.Mode(0))
	case g.Geometry() == grid.Sphere && over == [3]bool{2: true}:
		return grid.Spherical(kept[0], kept[1], grid.Mode(0))
	}
	return g.Without(gone...)
}
