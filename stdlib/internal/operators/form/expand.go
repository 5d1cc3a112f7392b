package form

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// An Operand is a scalar grid function that a term reads: the result of a
// stage if it has Terms, and otherwise one Component of Data or, without that, of v.
type Operand struct {
	Terms     []Term
	Data      *Data
	Component int
	// Map, if not nil, is applied to the operand of the only term.
	Map *PlaneMap
}

// IsStage reports whether the operand has to be computed.
func (o *Operand) IsStage() bool { return o.Terms != nil }

// A Term is Coef ∘ Line ∘ Operand, with the line along Axis. A nil Line is the identity.
type Term struct {
	Coef    *Coefficient
	Line    *Line
	Axis    int
	Operand *Operand
}

// An Expansion holds the terms of each component of A v, and of f.
type Expansion struct{ Linear, Forcing [][]Term }

// Expand returns the terms of o, for a v with so many components. It panics if o cannot take that.
func (o *Operator) Expand(components int) Expansion { return o.expand(components, mode{}) }

func (o *Operator) expand(components int, m mode) Expansion {
	if conflict(o.in, components) {
		panic(host.Misusef("the operator is for %d components, but the field has %d", o.in, components))
	}
	x := newExpander(o.grid)
	x.mode = m
	// Data goes first, so that an error can name it.
	forcing := x.apply(o, make(vector, components))
	v := make(vector, components)
	for c := range v {
		v[c] = x.leaf(nil, c)
	}
	x.withoutData = true
	linear := x.apply(o, v)

	var e Expansion
	for c := range linear {
		e.Linear = append(e.Linear, x.terms(linear[c]))
		e.Forcing = append(e.Forcing, x.terms(forcing[c]))
	}
	return e
}

// An expander applies operators to symbolic fields.
type expander struct {
	mode
	*tables
}

type mode struct{ withoutData, approximating, onCoefficients bool }

// tables hold what has been derived, so that nothing is derived or computed twice.
type tables struct {
	one      *Coefficient
	leaves   []*Operand
	stages   []stage
	results  map[application]vector
	products map[[2]*Line]*Line
	mapped   map[mapping]*Operand
}

type application struct {
	mode
	operator *Operator
	to       *sum
}

// A stage is an operand that has to be computed, and the sum that it stands for.
type stage struct {
	sum     sum
	operand *Operand
}

func newExpander(g *grid.Grid) expander {
	return expander{tables: &tables{
		one:      Constant(g, 1),
		results:  map[application]vector{},
		products: map[[2]*Line]*Line{},
		mapped:   map[mapping]*Operand{},
	}}
}

func (x expander) apply(o *Operator, v vector) vector {
	key := application{x.mode, o, &v[0]}
	if x.results[key] == nil {
		x.results[key] = o.rule.apply(x, v)
	}
	return x.results[key]
}

// leaf returns one component of the data, or for nil of v.
func (x expander) leaf(d *Data, component int) sum {
	i := slices.IndexFunc(x.leaves, func(o *Operand) bool { return o.Data == d && o.Component == component })
	if i < 0 {
		i = len(x.leaves)
		x.leaves = append(x.leaves, &Operand{Data: d, Component: component})
	}
	return sum{{coef: x.one, operand: x.leaves[i]}}
}

// along returns the line applied to s. A line passes a constant coefficient, and a
// diagonal line any. What lies behind other coefficients has to be computed first.
func (x expander) along(axis int, l *Line, s sum) sum {
	var result, behind sum
	diagonal := len(s) > 0 && l.IsDiagonal()
	for _, m := range s {
		if diagonal || m.coef.IsConstant() {
			result = result.plus(x.multiply(axis, l, m))
		} else {
			behind = append(behind, m)
		}
	}
	if behind != nil {
		result = result.plus(x.multiply(axis, l, x.staged(behind)))
	}
	return result
}

// multiply returns m with l joined to its line on that axis.
func (x expander) multiply(axis int, l *Line, m monomial) sum {
	pair := [2]*Line{l, m.lines[axis]}
	if x.products[pair] == nil {
		x.products[pair] = l.Times(m.lines[axis])
	}
	m.lines[axis] = x.products[pair]
	factor, isScalar := m.lines[axis].scalar()
	if isScalar {
		m.lines[axis] = nil
		m.coef = m.coef.Scale(factor)
	}
	return sum{m}
}

// staged returns s as a multiple of a stage. Sums that are multiples of one another share it.
func (x expander) staged(s sum) monomial {
	for _, known := range x.stages {
		ratio := s.ratio(known.sum)
		if ratio != 0 {
			return monomial{coef: x.one.Scale(ratio), operand: known.operand}
		}
	}
	operand := &Operand{Terms: x.terms(s)}
	x.stages = append(x.stages, stage{s, operand})
	return monomial{coef: x.one, operand: operand}
}

// terms returns s in terms that have one line each.
func (x expander) terms(s sum) []Term {
	terms := []Term{}
	for _, m := range s {
		terms = append(terms, x.term(m))
	}
	return joinLines(terms)
}

// term keeps one line of m, and makes a stage of the others.
func (x expander) term(m monomial) Term {
	axis := m.outerAxis()
	t := Term{Coef: m.coef, Line: m.lines[axis], Axis: axis, Operand: m.operand}
	inner := monomial{coef: x.one, lines: m.lines, operand: m.operand}
	inner.lines[axis] = nil
	if inner.lines != [3]*Line{} {
		inner = x.staged(sum{inner})
		t.Coef = t.Coef.Times(inner.coef)
		t.Operand = inner.operand
	}
	return t
}

// joinLines adds up the lines of terms that can share a pass over the grid: the
// boundary terms of one face, and the terms that damp along one axis.
func joinLines(terms []Term) []Term {
	for i := 0; i < len(terms); i++ {
		first := terms[i]
		factors, lines := []float64{1}, []*Line{first.Line}
		others := slices.DeleteFunc(terms[i+1:], func(t Term) bool {
			ratio := t.Coef.Ratio(first.Coef)
			if ratio == 0 || !canJoin(first, t) {
				return false
			}
			factors = append(factors, ratio)
			lines = append(lines, t.Line)
			return true
		})
		terms = terms[:i+1+len(others)]
		if len(lines) > 1 {
			terms[i].Line = combine(factors, lines)
		}
	}
	return terms
}

func canJoin(s, t Term) bool {
	if s.Line == nil || t.Line == nil || s.Operand != t.Operand || s.Axis != t.Axis || s.Line.Side != t.Line.Side {
		return false
	}
	return s.Line.IsBoundary() || min(s.Line.Order, t.Line.Order) >= 2
}

// ReadsState reports whether some coefficient of A or f depends on the solution.
func (e Expansion) ReadsState() bool {
	return DependenceOf(slices.Concat(slices.Concat(e.Linear, e.Forcing)...))&OnState != 0
}

// DependenceOf returns what the coefficients and the data of the terms depend on.
func DependenceOf(terms []Term) (d Dependence) {
	for _, t := range terms {
		d |= t.Coef.Dependence() | DependenceOf(t.Operand.Terms)
		if t.Operand.Data != nil {
			d |= t.Operand.Data.Dependence()
		}
	}
	return d
}
