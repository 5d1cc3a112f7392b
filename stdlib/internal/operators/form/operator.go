package form

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// All, as a term's component, means each component by itself.
const All = -1

// A Term is Coef times one of the following, added to component To.
//
//   - With a Line: that line along Axis, applied to the same component.
//   - With a Penalty: that penalty on the same component.
//   - With Data: the same component of that source.
//   - Otherwise: component From, at the same point. If To is All, so is From.
type Term struct {
	Coef     *Coefficient
	To, From int
	Line     *Line
	Axis     int
	Penalty  *Penalty
	Data     *Data
}

// A Penalty is a boundary term. On each grid line that meets the face it is
//
//	Lift_i · σ · (Σ_j Trace_j v_j − g),
//
// with i and j counted from the face. A nil Data is g = 0.
type Penalty struct {
	Face        grid.Face
	Lift, Trace []float64
	// Strength is σ on the face; with Clip, only where it is positive.
	Strength *Coefficient
	Clip     bool
	Data     *Data
}

// IsPointwise reports whether the term is an entry of the matrix at each point.
func (t Term) IsPointwise() bool { return t.Line == nil && t.Penalty == nil && t.Data == nil }

// Acts reports whether the term adds to component c.
func (t Term) Acts(c int) bool { return t.To == All || t.To == c }

// An Operator is a sum of terms. It never changes.
type Operator struct {
	grid       *grid.Grid
	space      *Space // nil until a term brings one
	components int    // 0 if any number will do
	terms      []Term
}

// New returns the sum of the terms, with like ones joined. The space may be
// nil, and components 0.
func New(g *grid.Grid, s *Space, components int, terms ...Term) *Operator {
	o := &Operator{grid: g, space: s, components: components}
	for _, t := range terms {
		SameGrid(g, t.Coef.grid)
		if !t.IsPointwise() || t.To != All || components == 0 {
			o.add(t)
			continue
		}
		for c := range components {
			t.To, t.From = c, c
			o.add(t)
		}
	}
	o.terms = slices.DeleteFunc(o.terms, func(t Term) bool { return t.Coef.IsZero() })
	return o
}

func (o *Operator) add(t Term) {
	for i, like := range o.terms {
		if like.Coef = t.Coef; like == t {
			o.terms[i].Coef = o.terms[i].Coef.AddScaled(1, t.Coef)
			return
		}
	}
	o.terms = append(o.terms, t)
}

// Along returns the operator that applies a line along an axis.
func Along(g *grid.Grid, s *Space, axis int, l *Line) *Operator {
	return New(g, s, 0, Term{Coef: Constant(g, 1), To: All, Line: l, Axis: axis})
}

// Grid returns the grid that o acts on.
func (o *Operator) Grid() *grid.Grid { return o.grid }

// Space returns the operators that o was made from, or nil if it has no derivative.
func (o *Operator) Space() *Space { return o.space }

// Components returns the number of components that o needs, or 0 if any will do.
func (o *Operator) Components() int { return o.components }

// Terms returns the terms, which the caller must not change.
func (o *Operator) Terms() []Term { return o.terms }

// Plus returns o + p.
func (o *Operator) Plus(p *Operator) *Operator {
	return o.join(p, slices.Concat(o.terms, p.terms))
}

// join returns the operator with the given terms on what o and p act on.
func (o *Operator) join(p *Operator, terms []Term) *Operator {
	SameGrid(o.grid, p.grid)
	space := o.space
	if space == nil {
		space = p.space
	} else if p.space != nil && p.space.Order != space.Order {
		panic(host.Misusef("cannot combine operators of order %d and %d: their norms differ", space.Order, p.space.Order))
	}
	if o.components != 0 && p.components != 0 && o.components != p.components {
		panic(host.Misusef("cannot combine an operator on %d components with one on %d", o.components, p.components))
	}
	return New(o.grid, space, max(o.components, p.components), terms...)
}

// Map returns o with each term passed through f, which may drop it.
func (o *Operator) Map(f func(Term) (Term, bool)) *Operator {
	var terms []Term
	for _, t := range o.terms {
		if t, keep := f(t); keep {
			terms = append(terms, t)
		}
	}
	return New(o.grid, o.space, o.components, terms...)
}

// Times returns o multiplied by c at each point.
func (o *Operator) Times(c *Coefficient) *Operator {
	return o.Map(func(t Term) (Term, bool) {
		t.Coef = t.Coef.Times(c)
		return t, true
	})
}

// Linear returns o without its sources and boundary data.
func (o *Operator) Linear() *Operator {
	return o.Map(func(t Term) (Term, bool) {
		if t.Penalty != nil {
			p := *t.Penalty
			p.Data, t.Penalty = nil, &p
		}
		return t, t.Data == nil
	})
}

// After returns the operator that applies p and then o. It panics if that has
// no canonical form.
func (o *Operator) After(p *Operator) *Operator {
	var terms []Term
	for _, a := range o.terms {
		if a.Data != nil {
			terms = append(terms, a)
			continue
		}
		for _, b := range p.terms {
			if t, ok := compose(a, b); ok {
				terms = append(terms, t)
			}
		}
	}
	return o.join(p, terms)
}

// compose returns the term a∘b, or false if a does not read what b writes.
func compose(a, b Term) (Term, bool) {
	reads := a.To
	if a.IsPointwise() {
		reads = a.From
	}
	if reads != All && !b.Acts(reads) {
		return Term{}, false
	}
	mixes := func(t Term) bool { return t.IsPointwise() && t.To != t.From }
	t := b
	switch {
	case a.IsPointwise() && b.IsPointwise():
		if b.From == All {
			t.From = a.From
		}
	case mixes(a) || mixes(b):
		panic(host.Misusef("this product would take a derivative of one component into another, which an operator cannot hold"))
	case a.IsPointwise():
	case a.Line == nil || b.Line == nil && !b.IsPointwise():
		panic(host.Misusef("boundary terms and sources can be multiplied only by coefficients, from the left"))
	case len(b.Coef.parts) > 0:
		panic(host.Misusef("an operator cannot hold the derivative of a coefficient times v: write D(c v) as c·Dv + (Dc)·v, with Times and Of"))
	case b.IsPointwise():
		t = Term{To: b.To, Line: a.Line, Axis: a.Axis}
	case a.Axis == b.Axis:
		t.Line = a.Line.Times(b.Line)
	default:
		panic(host.Misusef("an operator cannot hold a mixed derivative: apply one factor after the other"))
	}
	if a.To != All {
		t.To = a.To
	}
	t.Coef = a.Coef.Times(b.Coef)
	return t, true
}

// Of returns o applied to the scalar c.
func (o *Operator) Of(c *Coefficient) *Coefficient {
	sum := Constant(o.grid, 0)
	for _, t := range o.terms {
		switch {
		case t.To != All || t.Penalty != nil || t.Data != nil:
			panic(host.Misusef("only derivatives, and their sums and multiples, can be applied to a coefficient"))
		case t.Line != nil:
			sum = sum.AddScaled(1, t.Coef.Times(c.Along(t.Axis, t.Line)))
		default:
			sum = sum.AddScaled(1, t.Coef.Times(c))
		}
	}
	return sum
}
