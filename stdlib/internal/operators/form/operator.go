package form

import (
	"cmp"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// An Operator is a map v ↦ A v + f, held as the rule that made it. It never changes.
type Operator struct {
	grid  *grid.Grid
	space *Space // nil until a derivative brings one
	// in and out count the components of v and of the result. They are 0 where
	// the operator treats any number alike.
	in, out int
	// pureData tells that A is absent, so that v may have any components.
	pureData bool
	// approximated tells that some part has an approximation.
	approximated bool
	rule         rule
}

// An Entry is one entry of a matrix that acts at each point.
type Entry struct {
	To, From int
	Coef     *Coefficient
}

// Along returns the operator that applies a line along an axis, to each component.
func Along(g *grid.Grid, s *Space, axis int, l *Line) *Operator {
	return &Operator{grid: g, space: s, rule: lineRule{axis, l}}
}

// Multiply returns the operator that multiplies each component by c.
func Multiply(c *Coefficient) *Operator { return &Operator{grid: c.grid, rule: factorRule{c}} }

// Matrix returns the operator from in components to out that applies a matrix at each point.
func Matrix(g *grid.Grid, out, in int, entries ...Entry) *Operator {
	for _, e := range entries {
		SameGrid(g, e.Coef.grid)
	}
	return &Operator{grid: g, in: in, out: out, rule: matrixRule{out, in, entries}}
}

// ByComponent returns the operator that applies one of three to each component of a vector,
// or of several vectors. If the components do not come in threes, each is taken for a scalar.
func ByComponent(scalar *Operator, vector [3]*Operator) *Operator {
	return scalar.with(byComponentRule{scalar, vector})
}

// ByOperand returns the operator that is one thing on fields, and another on coefficients. Those are no waves along a mode.
func ByOperand(onFields, onCoefficients *Operator) *Operator {
	return onFields.with(byOperandRule{onFields, onCoefficients})
}

// OnVectors returns the operator that applies o, which is on three components, to each of one or
// more vectors. If the components do not come in threes it gives zero.
func OnVectors(o *Operator) *Operator {
	return &Operator{grid: o.grid, space: o.space, rule: onVectorsRule{o}}
}

// Source returns the operator that ignores v and gives the data.
func Source(g *grid.Grid, d *Data) *Operator {
	return &Operator{grid: g, pureData: true, rule: sourceRule{d}}
}

// Grid returns the grid that o acts on.
func (o *Operator) Grid() *grid.Grid { return o.grid }

// Space returns the operators that o was made from, or nil if it has no derivative.
func (o *Operator) Space() *Space { return o.space }

// Components returns how many components o takes and gives. A count is 0 if o does not fix it.
func (o *Operator) Components() (in, out int) { return o.in, o.out }

// IsApproximated reports whether a part of o has an approximation.
func (o *Operator) IsApproximated() bool { return o.approximated }

// with returns an operator of o's shape that follows another rule.
func (o *Operator) with(r rule) *Operator {
	changed := *o
	changed.rule = r
	return &changed
}

// join returns an operator with the grid and the space that o and p share.
func (o *Operator) join(p *Operator, r rule) *Operator {
	SameGrid(o.grid, p.grid)
	if o.space != nil && p.space != nil && o.space.Order != p.space.Order {
		panic(host.Misusef("cannot combine operators of order %d and %d: their norms differ",
			o.space.Order, p.space.Order))
	}
	approximated := o.approximated || p.approximated
	return &Operator{grid: o.grid, space: cmp.Or(o.space, p.space), approximated: approximated, rule: r}
}

func conflict(m, n int) bool { return m != 0 && n != 0 && m != n }

// Plus returns o + p.
func (o *Operator) Plus(p *Operator) *Operator {
	sum := o.join(p, sumRule{o, p})
	if conflict(o.in, p.in) {
		panic(host.Misusef("cannot combine an operator on %d components with one on %d", o.in, p.in))
	}
	if conflict(o.out, p.out) {
		panic(host.Misusef("cannot add an operator that gives %d components to one that gives %d", p.out, o.out))
	}
	sum.in, sum.out = max(o.in, p.in), max(o.out, p.out)
	sum.pureData = o.pureData && p.pureData
	return sum
}

// After returns the operator that applies p and then o.
func (o *Operator) After(p *Operator) *Operator {
	product := o.join(p, productRule{o, p})
	if conflict(o.in, p.out) {
		panic(host.Misusef("cannot apply an operator on %d components after one that gives %d", o.in, p.out))
	}
	product.in, product.out = p.in, o.out
	if p.in == 0 && !p.pureData {
		product.in = o.in
	}
	if o.out == 0 && !o.pureData {
		product.out = p.out
	}
	product.pureData = o.pureData || p.pureData
	return product
}

// Times returns o multiplied by c at each point.
func (o *Operator) Times(c *Coefficient) *Operator { return Multiply(c).After(o) }

// Only returns o with every component of its result zero but one.
func (o *Operator) Only(component int) *Operator {
	return (&Operator{grid: o.grid, rule: onlyRule{component}}).After(o)
}

// Linear returns o without its data.
func (o *Operator) Linear() *Operator { return o.with(linearRule{o}) }

// WithApproximation returns o, with a to stand for it in [Operator.Approximation].
func (o *Operator) WithApproximation(a *Operator) *Operator {
	both := o.Plus(a).with(approximatedRule{o, a})
	both.approximated = true
	return both
}

// Approximation returns o with each part that has an approximation replaced by it.
func (o *Operator) Approximation() *Operator {
	a := o.with(approximationRule{o})
	a.approximated = false
	return a
}

// Transpose returns Aᵀ, which has no data.
func (o *Operator) Transpose() *Operator {
	t := &Operator{grid: o.grid, space: o.space, in: o.out, out: o.in, approximated: o.approximated}
	if o.pureData {
		t.pureData = true
		t.rule = zeroRule{}
	} else {
		t.rule = o.rule.transpose()
	}
	return t
}

// Of returns o applied to a field whose components are the coefficients v.
func (o *Operator) Of(v ...*Coefficient) (result []*Coefficient) {
	for _, c := range v {
		SameGrid(o.grid, c.grid)
	}
	e := o.expand(len(v), mode{onCoefficients: true})
	if o.pureData || len(slices.Concat(e.Forcing...)) > 0 {
		panic(host.Misusef("an operator with a source or boundary data cannot be applied to a coefficient"))
	}
	for _, terms := range e.Linear {
		result = append(result, substitute(terms, v))
	}
	return result
}

// substitute returns the sum of the terms, with v for the input.
func substitute(terms []Term, v []*Coefficient) *Coefficient {
	sum := Constant(v[0].grid, 0)
	for _, t := range terms {
		operand := v[t.Operand.Component]
		if t.Operand.IsStage() {
			operand = substitute(t.Operand.Terms, v)
		}
		if t.Operand.Map != nil {
			operand = operand.Within(t.Operand.Map)
		}
		if t.Line != nil {
			operand = operand.Along(t.Axis, t.Line)
		}
		sum = sum.AddScaled(1, t.Coef.Times(operand))
	}
	return sum
}
