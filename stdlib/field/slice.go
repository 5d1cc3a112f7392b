package field

import (
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

// Slice returns a copy of the plane of a 3-D field, or the line of a 2-D one,
// on which the given axis has the given index. It keeps all components, and the names of the other axes.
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
	for k := axis + 1; k < g.Dims(); k++ {
		run *= g.Axis(k).Len()
	}
	s := New(g.Without(axis), f.Components())
	s.noWave = f.noWave && geometry.Waves(s.grid) != nil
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
