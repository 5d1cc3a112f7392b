// Package field holds values on grids ([Field]), and the formulas and tables
// that they are sampled from ([Source]).
package field

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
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
	// noWave marks the Magnitude of a wave, which is known at the two points of its mode alone.
	noWave bool
}

var errNoWave = errors.New("the Magnitude of a wave is known at two points of its mode alone: give the vector itself")

// New returns a field that is zero everywhere.
func New(g *grid.Grid, components int) *Field {
	if g == nil {
		panic(host.Misusef("the grid is missing"))
	}
	if components < 1 {
		panic(host.Misusef("a field needs at least 1 component, got %d", components))
	}
	if err := memory.CheckShared("the field", 8*float64(components)*float64(g.Len())); err != nil {
		panic(host.Misusef("%w", err))
	}
	s := slab.Of(g)
	return &Field{grid: g, slab: s, components: components, data: memory.Make[float64](components * s.Len())}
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
	n := (f.slab.End - f.slab.First) * f.slab.Plane // Slab.Len would copy the slab, which costs At a fifth of its time.
	return f.data[component*n : (component+1)*n : (component+1)*n]
}

// locals returns the storage of each component.
func (f *Field) locals() [][]float64 {
	all := make([][]float64, f.components)
	for c := range all {
		all[c] = f.local(c)
	}
	return all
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
func (f *Field) Clone() *Field {
	return &Field{f.grid, f.slab, f.components, slices.Clone(f.data), f.noWave}
}

// Component returns a copy of one component.
func (f *Field) Component(c int) *Field {
	return &Field{f.grid, f.slab, 1, slices.Clone(f.local(c)), f.noWave}
}

// Magnitude returns the length of the vector at each point.
func (f *Field) Magnitude() *Field {
	m := New(f.grid, 1)
	m.noWave = geometry.Waves(f.grid) != nil
	for c := range f.Components() {
		for p, v := range f.local(c) {
			m.data[p] = math.Hypot(m.data[p], v)
		}
	}
	return m
}

// String summarises the field in one line.
func (f *Field) String() string {
	return fmt.Sprintf("field with %s on a %v, largest magnitude %.6g", countComponents(f.Components()), f.grid, Max(f))
}
