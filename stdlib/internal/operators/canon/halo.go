package canon

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// checkShared returns an error unless all ranks have the same operator, and each
// holds all that its terms read or can get it from a neighbour.
func checkShared(o *form.Operator, e form.Expansion) error {
	if !agree.Shared() {
		return nil
	}
	needed, weights := 1, 0.0
	walk(slices.Concat(slices.Concat(e.Linear, e.Forcing)...), map[*form.Operand]bool{}, func(t form.Term) {
		weights += logWeight(t.Coef)
		if t.Line != nil {
			weights += math.Log1p(t.Line.Rows[0].Sum() + t.Line.Rows[len(t.Line.Rows)/2].Sum())
		}
		if t.Line != nil && t.Axis == 0 {
			needed = max(needed, planesNeeded(t.Line))
		}
	})
	if err := agree.Same("a number of the problem", float64(o.Grid().Len()), weights); err != nil {
		return err
	}
	if rowAxis(o.Grid()) == 0 {
		return errors.New("a 1-D problem cannot be shared among ranks: run it without MPI")
	}
	return checkThickness(slab.Of(o.Grid()), needed)
}

// walk visits the terms, and once those of each stage that they read.
func walk(terms []form.Term, seen map[*form.Operand]bool, visit func(form.Term)) {
	for _, t := range terms {
		visit(t)
		if !seen[t.Operand] {
			seen[t.Operand] = true
			walk(t.Operand.Terms, seen, visit)
		}
	}
}

// logWeight sums the logarithms of the numbers in c, so that small ones count too.
func logWeight(c *form.Coefficient) (sum float64) {
	constant, parts := c.Parts()
	if constant != 0 {
		sum = math.Log(math.Abs(constant))
	}
	for _, part := range parts {
		sum += math.Log(math.Abs(part.Weight))
	}
	return sum
}

// planesNeeded returns how thick each slab must be for a line on the first axis.
func planesNeeded(l *form.Line) int {
	if !l.IsBoundary() {
		return haloWidth(l)
	}
	rows := fromFace(l)
	return max(len(rows), width(rows))
}

func checkThickness(s slab.Slab, needed int) error {
	if !agree.Shared() || s.Thinnest() >= needed {
		return nil
	}
	return fmt.Errorf("the slabs are too thin for the stencil: %d ranks get as few as %d of the %d points on the first axis, "+
		"and each needs %d; use fewer ranks or more points", agree.Processes(), s.Thinnest(), s.Planes, needed)
}

// haloWidth returns how far a line on the first axis reaches out of any rank's slab.
func haloWidth(l *form.Line) (width int) {
	if !agree.Shared() {
		return 0
	}
	for first, end := range slab.Shares(len(l.Rows)) {
		for _, r := range l.Rows[first:end] {
			width = max(width, first-r.First, r.End()-end)
		}
	}
	return width
}

// An edge holds, for the rows of the grid that read beyond the slab, all that
// they read: the low halo, the slab's first planes, its last ones, the high halo.
type edge struct {
	slab.Slab
	halo, own int // planes in each of those
	functions []*function
	values    [][]float64 // by function
}

// newEdge returns nil if no term of the functions reads beyond the slab.
func newEdge(held slab.Slab, functions []*function) *edge {
	e := &edge{Slab: held}
	for _, f := range functions {
		for _, t := range f.terms {
			if t.line != nil && t.axis == 0 {
				e.include(t)
			}
		}
	}
	if e.halo == 0 {
		return nil
	}
	e.own = min(e.own, e.Thickness())
	for range e.functions {
		e.values = append(e.values, make([]float64, 2*(e.halo+e.own)*e.Plane))
	}
	return e
}

func (e *edge) include(t term) {
	e.halo = max(e.halo, haloWidth(t.line))
	for _, r := range t.line.Rows[e.First:e.End] {
		if r.First < e.First {
			e.own = max(e.own, r.End()-e.First)
		}
		if r.End() > e.End {
			e.own = max(e.own, e.End-r.First)
		}
	}
	if !slices.Contains(e.functions, t.from) {
		e.functions = append(e.functions, t.from)
	}
}

func (e *edge) of(f *function) []float64 { return e.values[slices.Index(e.functions, f)] }

// serves reports whether a row of a line reads beyond the slab.
func (e *edge) serves(r form.Row) bool {
	return len(r.Weights) > 0 && (r.First < e.First || r.End() > e.End)
}

// place returns which of the edge's planes is plane j of the grid.
func (e *edge) place(j int) int {
	if j-e.First < e.own {
		return e.halo + j - e.First
	}
	return e.halo + 2*e.own + j - e.End
}

// fill fetches the current values. It does nothing on nil.
func (e *edge) fill() {
	if e == nil {
		return
	}
	halo, own := e.halo*e.Plane, e.own*e.Plane
	for k, values := range e.values {
		held := e.functions[k].values
		copy(values[halo:], held[:own])
		copy(values[halo+own:], held[len(held)-own:])
		e.Halo(values[:halo], values[halo+2*own:], held)
	}
}
