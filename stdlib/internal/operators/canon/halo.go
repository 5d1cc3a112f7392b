package canon

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// checkSlabs returns an error unless each rank has all that the terms read, or can get it from a neighbour.
func checkSlabs(o *form.Operator) error {
	needed := 1
	for _, t := range o.Terms() {
		if t.Line != nil && t.Axis == 0 {
			needed = max(needed, haloWidth(t.Line))
		}
		if p := t.Penalty; p != nil && p.Face.Axis() == 0 {
			needed = max(needed, len(p.Lift), len(p.Trace))
		}
	}
	return checkThickness(o.Grid().Dims(), slab.Of(o.Grid()), needed)
}

func checkThickness(dims int, s slab.Slab, needed int) error {
	switch {
	case ranks.Size() == 1:
		return nil
	case dims == 1:
		return errors.New("a 1-D problem cannot be shared among ranks: run it without MPI")
	case s.Thinnest() < needed:
		return fmt.Errorf("the slabs are too thin for the stencil: %d ranks get as few as %d of the %d points on axis x, and each needs %d; use fewer ranks or more points",
			ranks.Size(), s.Thinnest(), s.Planes, needed)
	}
	return nil
}

// haloWidth returns how far a line on the first axis reaches out of any rank's slab.
func haloWidth(l *form.Line) (width int) {
	for rank := 0; rank < ranks.Size() && ranks.Size() > 1; rank++ {
		first, end := ranks.Share(len(l.Rows), rank)
		for _, r := range l.Rows[first:end] {
			width = max(width, first-r.First, r.First+len(r.Weights)-end)
		}
	}
	return width
}

// An edge holds, for the rows of the grid that read beyond the slab, all that
// they read: the low halo, the slab's first planes, its last ones, the high halo.
type edge struct {
	slab.Slab
	halo, own int         // planes in each of those
	values    [][]float64 // by component
}

// newEdge returns nil if no line reads beyond the slab.
func newEdge(m *Matrix) *edge {
	e := &edge{Slab: m.Slab}
	for _, l := range m.Lines {
		if l.Axis != 0 {
			continue
		}
		e.halo = max(e.halo, haloWidth(l.Line))
		for _, r := range l.Rows[e.First:e.End] {
			if r.First < e.First {
				e.own = max(e.own, r.First+len(r.Weights)-e.First)
			}
			if r.First+len(r.Weights) > e.End {
				e.own = max(e.own, e.End-r.First)
			}
		}
	}
	if e.halo == 0 {
		return nil
	}
	e.own = min(e.own, e.Thickness())
	for range m.Components {
		e.values = append(e.values, make([]float64, 2*(e.halo+e.own)*e.Plane))
	}
	return e
}

// serves reports whether a row of a line reads beyond the slab.
func (e *edge) serves(r form.Row) bool {
	return len(r.Weights) > 0 && (r.First < e.First || r.First+len(r.Weights) > e.End)
}

// place returns which of the edge's planes is plane j of the grid.
func (e *edge) place(j int) int {
	if j-e.First < e.own {
		return e.halo + j - e.First
	}
	return e.halo + 2*e.own + j - e.End
}

func (e *edge) fill(x []float64) {
	halo, own, n := e.halo*e.Plane, e.own*e.Plane, e.Len()
	for c, values := range e.values {
		slab := x[c*n : (c+1)*n]
		copy(values[halo:], slab[:own])
		copy(values[halo+own:], slab[n-own:])
		e.Halo(values[:halo], values[halo+2*own:], slab)
	}
}
