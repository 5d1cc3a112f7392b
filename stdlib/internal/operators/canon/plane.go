package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A planeTerm applies a [form.PlaneMap] to grid functions.
type planeTerm struct {
	*form.PlaneMap
	slab      slab.Slab
	n, stride int // of the map's axis
	size      float64
	x, y      []float64
}

func newPlaneTerm(g *grid.Grid, m *form.PlaneMap) *planeTerm {
	return &planeTerm{
		PlaneMap: m, slab: slab.Of(g), n: g.Axis(m.Axis).Len(), stride: form.Stride(g, m.Axis),
		size: m.Size(), x: make([]float64, m.Len()), y: make([]float64, m.Len()),
	}
}

// point returns the grid's number for point q of a plane.
func (t *planeTerm) point(plane, q int) int { return LineStart(q, t.n, t.stride) + plane*t.stride }

// apply sets the map's planes of out. Under MPI a plane across the first axis lies on one
// process. Any other is spread over all, and each maps the whole of it.
func (t *planeTerm) apply(out, in []float64) {
	offset := t.slab.Offset()
	for _, plane := range t.Planes {
		first, end := 0, t.Len()
		if t.Axis > 0 {
			first, end = offset/t.n, (offset+t.slab.Len())/t.n
		} else if plane < t.slab.First || plane >= t.slab.End {
			continue
		}
		clear(t.x)
		for q := first; q < end; q++ {
			t.x[q] = in[t.point(plane, q)-offset]
		}
		if t.Axis > 0 {
			vector.Totals(t.x)
		}
		image := t.Apply(t.x, t.y)
		for q := first; q < end; q++ {
			out[t.point(plane, q)-offset] = image[q]
		}
	}
}

// entries calls visit with the point and the value of each entry in the row of
// point p. It serves a process that holds the whole grid.
func (t *planeTerm) entries(p int, visit func(q int, v float64)) {
	plane := p / t.stride % t.n
	if !slices.Contains(t.Planes, plane) {
		return
	}
	row := t.Row(p/(t.stride*t.n)*t.stride + p%t.stride)
	for k, w := range row.Weights {
		if w != 0 {
			visit(t.point(plane, row.First+k), w)
		}
	}
}
