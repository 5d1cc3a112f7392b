package lines

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// maxOverlap is how many planes of each neighbour a rank solves for as well.
// The disturbance from cutting a line dies away within a few planes, so with
// ordinary steps a solve takes as many iterations as on one rank.
const maxOverlap = 4

// An overlap extends a rank's lines along the first axis into its neighbours'
// slabs. Its methods do nothing on nil.
type overlap struct {
	slab.Slab
	halo int // values at each end of an extended slab
	// The lines cover this part of an extended slab: beyond a face there is nothing.
	from, to int
	// The lines' own coefficients and their extensions.
	own, extended [][]float64
	values        []float64 // the components, as far as the lines cover them
	components    int
}

// newOverlap returns the overlap, and the terms on the extended lines.
func newOverlap(s slab.Slab, part canon.AxisPart, components int) (*overlap, canon.AxisPart) {
	width := min(maxOverlap, s.Thinnest()/2)
	first, end := s.First-width, s.End+width
	if !s.Periodic {
		first, end = max(first, 0), min(end, s.Planes)
	}
	o := &overlap{Slab: s, halo: width * s.Plane, from: (first - s.First + width) * s.Plane, components: components}
	o.to = o.from + (end-first)*s.Plane
	o.values = memory.Make[float64](components * (o.to - o.from))
	part.N = end - first
	part.Paths = slices.Clone(part.Paths)
	for k := range part.Paths {
		p := &part.Paths[k]
		p.Left, p.Right = p.Left.Window(first, end), p.Right.Window(first, end)
		if p.Coef.Data != nil {
			extended := make([]float64, s.Len()+2*o.halo)
			o.own = append(o.own, p.Coef.Data)
			o.extended = append(o.extended, extended)
			p.Coef.Data = extended[o.from:o.to]
		}
	}
	elsewhere := func(b *canon.BoundaryTerm) bool { return len(b.Gain) == 0 }
	part.Boundary = slices.DeleteFunc(slices.Clone(part.Boundary), elsewhere)
	return o, part
}

func (o *overlap) coefficients() {
	for k := 0; o != nil && k < len(o.own); k++ {
		o.Extend(o.extended[k], o.own[k])
	}
}

// component returns the three pieces of component c on the extended lines.
func (o *overlap) component(c int) (low, middle, high []float64) {
	values := o.values[c*(o.to-o.from):][:o.to-o.from]
	start := o.halo - o.from
	return values[:start], values[start:][:o.Len()], values[start+o.Len():]
}

// enter returns where a sweep from src to dst is to work.
func (o *overlap) enter(dst, src []float64) (newDst, newSrc []float64) {
	if o == nil {
		return dst, src
	}
	for c := range o.components {
		low, middle, high := o.component(c)
		copy(middle, src[c*o.Len():])
		o.Halo(low, high, middle)
	}
	return o.values, o.values
}

func (o *overlap) leave(dst []float64) {
	for c := 0; o != nil && c < o.components; c++ {
		_, middle, _ := o.component(c)
		copy(dst[c*o.Len():], middle)
	}
}
