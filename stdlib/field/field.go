// Package field holds values on grids ([Field]), and the formulas and tables
// that they are sampled from ([Source]).
package field

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A Field has one or more components at every point of a grid.
type Field struct {
	grid       *grid.Grid
	slab       slab.Slab
	components int
	data       []float64 // of the slab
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
	s := slab.Of(g)
	return &Field{g, s, components, memory.Make[float64](components * s.Len())}
}

// Grid returns the grid that the field lives on.
func (f *Field) Grid() *grid.Grid { return f.grid }

// Components returns the number of values at each point.
func (f *Field) Components() int { return f.components }

// At returns one component at the point with the given index on each axis.
// All count from 0.
func (f *Field) At(component int, index ...int) float64 {
	values, p := f.local(component), f.grid.Index(index...)
	if !agree.Shared() {
		return values[p]
	}
	var value [1]float64
	f.slab.Fetch(value[:], values, p)
	return value[0]
}

// Set changes the value that At returns.
func (f *Field) Set(value float64, component int, index ...int) {
	values := f.local(component)
	p := f.grid.Index(index...) - f.slab.Offset()
	if 0 <= p && p < len(values) { // Otherwise another rank holds the point.
		values[p] = value
	}
}

func (f *Field) local(component int) []float64 {
	if component < 0 || component >= f.components {
		panic(host.Misusef("a field with %s has no component %d: they count from 0", countComponents(f.components), component))
	}
	n := f.slab.Len()
	return f.data[component*n : (component+1)*n : (component+1)*n]
}

// Values returns the storage of one component, in the grid's order of points.
// Under MPI no process has that, and it panics.
func (f *Field) Values(component int) []float64 {
	if agree.Shared() {
		panic(host.Misusef("under MPI no rank holds all the Values of a field: use At, Slice, a norm or a mean"))
	}
	return f.local(component)
}

// Local returns the storage of all components, one after the other, for the
// points that this process holds. Without MPI those are all.
func (f *Field) Local() []float64 { return f.data }

// Clone returns a copy.
func (f *Field) Clone() *Field { return &Field{f.grid, f.slab, f.components, slices.Clone(f.data)} }

// Component returns a copy of one component.
func (f *Field) Component(c int) *Field { return &Field{f.grid, f.slab, 1, slices.Clone(f.local(c))} }

// Magnitude returns the length of the vector at each point.
func (f *Field) Magnitude() *Field {
	m := New(f.grid, 1)
	for c := range f.Components() {
		for p, v := range f.local(c) {
			m.data[p] = math.Hypot(m.data[p], v)
		}
	}
	return m
}

// Slice returns a copy of the plane of a 3-D field, or the line of a 2-D one,
// on which the given axis has the given index. It keeps all components.
// The slice of a cylinder or a sphere is a flat picture of the other two coordinates.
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
			axes = append(axes, flat(g.Axis(k)))
		}
		if k > axis {
			run *= g.Axis(k).Len()
		}
	}
	s := New(grid.New(axes...), f.Components())
	if axis > 0 {
		for to := 0; to < len(s.data); to += run {
			copy(s.data[to:to+run], f.data[first+to*n:])
		}
		return s
	}
	plane := make([]float64, run)
	for c := range f.components {
		f.slab.Fetch(plane, f.local(c), first)
		copy(s.local(c), s.slab.Cut(plane))
	}
	return s
}

// flat returns an axis with the same points that a box can have.
func flat(a grid.Axis) grid.Axis {
	lo, _ := a.Bounds()
	switch {
	case a.IsPeriodic():
	case a.Len() == 1:
		return grid.Mode(0)
	case a.At(0) > lo && a.IsUniform():
		return grid.Interval(a.At(0), a.At(a.Len()-1), a.Len())
	case a.At(0) > lo:
		return grid.Points(a.Points())
	}
	return a
}

// String summarises the field in one line.
func (f *Field) String() string {
	return fmt.Sprintf("field with %s on a %v, largest magnitude %.6g", countComponents(f.Components()), f.grid, Max(f))
}
