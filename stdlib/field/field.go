// Package field holds values on grids ([Field]), and the formulas and tables
// that they are sampled from ([Source]).
package field

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/memory"
)

// A Field has one or more components at every point of a grid.
type Field struct {
	grid *grid.Grid
	data []float64
}

// New returns a field that is zero everywhere.
func New(g *grid.Grid, components int) *Field {
	if g == nil {
		panic(host.Misusef("the grid is missing"))
	}
	if components < 1 {
		panic(host.Misusef("a field needs at least 1 component, got %d", components))
	}
	if err := memory.Check("the field", 8*float64(components)*float64(g.Len())); err != nil {
		panic(host.Misusef("%w", err))
	}
	return &Field{g, make([]float64, components*g.Len())}
}

// Grid returns the grid that the field lives on.
func (f *Field) Grid() *grid.Grid { return f.grid }

// Components returns the number of values at each point.
func (f *Field) Components() int { return len(f.data) / f.grid.Len() }

// At returns one component at the point with the given index on each axis.
// All count from 0.
func (f *Field) At(component int, index ...int) float64 {
	return f.Values(component)[f.grid.Index(index...)]
}

// Set changes the value that At returns.
func (f *Field) Set(value float64, component int, index ...int) {
	f.Values(component)[f.grid.Index(index...)] = value
}

// Values returns the storage of one component, in the grid's order of points.
func (f *Field) Values(component int) []float64 {
	if component < 0 || component >= f.Components() {
		panic(host.Misusef("a field with %s has no component %d: they count from 0", countComponents(f.Components()), component))
	}
	n := f.grid.Len()
	return f.data[component*n : (component+1)*n : (component+1)*n]
}

// Data returns the storage of all components, one after the other.
func (f *Field) Data() []float64 { return f.data }

// Clone returns a copy.
func (f *Field) Clone() *Field { return &Field{f.grid, slices.Clone(f.data)} }

// Component returns a copy of one component.
func (f *Field) Component(c int) *Field { return &Field{f.grid, slices.Clone(f.Values(c))} }

// Magnitude returns the length of the vector at each point.
func (f *Field) Magnitude() *Field {
	m := New(f.grid, 1)
	for c := range f.Components() {
		for p, v := range f.Values(c) {
			m.data[p] = math.Hypot(m.data[p], v)
		}
	}
	return m
}

// Slice returns a copy of the plane of a 3-D field, or the line of a 2-D one,
// on which the given axis has the given index. It keeps all components.
func (f *Field) Slice(axis, index int) *Field {
	g := f.grid
	if g.Dims() == 1 || g.IsCurvilinear() {
		panic(host.Misusef("cannot slice a field on a %v", g))
	}
	n := g.Axis(axis).Len()
	at := make([]int, g.Dims())
	at[axis] = index
	first, run := g.Index(at...), 1
	var axes []grid.Axis
	for k := range g.Dims() {
		if k != axis {
			axes = append(axes, g.Axis(k))
		}
		if k > axis {
			run *= g.Axis(k).Len()
		}
	}
	s := New(grid.New(axes...), f.Components())
	for to := 0; to < len(s.data); to += run {
		copy(s.data[to:to+run], f.data[first+to*n:])
	}
	return s
}

// String summarises the field in one line.
func (f *Field) String() string {
	return fmt.Sprintf("field with %s on a %v, largest magnitude %.6g", countComponents(f.Components()), f.grid, Max(f))
}

// Signature makes a field a steady [Source], so that one run can start from another.
func (f *Field) Signature() Signature { return Signature{f.grid.Dims(), f.Components(), true} }

// Eval copies values from the field's own points. It does not interpolate:
// any other point is an error.
func (f *Field) Eval(dst [][]float64, at Points, _ float64) error {
	find := finder(f.grid)
	for p := range at.Len() {
		x, y, z := at.Position(p)
		q, ok := find([3]float64{x, y, z})
		if !ok {
			return fmt.Errorf("%s is not a point of its %v", describe(at, p), f.grid)
		}
		for c := range dst {
			dst[c][p] = f.data[c*f.grid.Len()+q]
		}
	}
	return nil
}

// finder returns a function that gives the number of the grid point at a place.
func finder(g *grid.Grid) func([3]float64) (int, bool) {
	if g.IsCurvilinear() {
		numbers := make(map[[3]float64]int, g.Len())
		for p := range g.Len() {
			x, y, z := g.Position(p)
			numbers[[3]float64{x, y, z}] = p
		}
		return func(place [3]float64) (int, bool) {
			p, ok := numbers[place]
			return p, ok
		}
	}
	axes := PointsOf(g).Coordinates
	return func(place [3]float64) (int, bool) {
		p := 0
		for k, axis := range axes {
			slack := 1e-9 * g.Axis(k).Spacing()
			i, _ := slices.BinarySearch(axis, place[k]-slack)
			if i == len(axis) || axis[i] > place[k]+slack {
				return 0, false
			}
			p = p*len(axis) + i
		}
		return p, true
	}
}
