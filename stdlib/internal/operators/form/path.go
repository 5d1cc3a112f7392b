package form

import "slices"

// The values of [Path.Axis] that are no axis.
const (
	Pointwise = -1
	Mixed     = -2
)

// A Path is one way through the stages, from a component of v to one of A v:
//
//	Left ∘ Coef ∘ Right, with both lines along Axis.
//
// A nil line is the identity. A path with several coefficients has their product
// where the innermost stands, which is right but for terms of lower order.
// A Mixed path, which has lines on several axes or a [PlaneMap], keeps only its Order.
type Path struct {
	To, From    int
	Axis        int
	Order       int
	Left, Right *Line
	Coef        *Coefficient
}

// Paths returns the paths of A. Preconditioners and estimates of rates are made from them.
func (e Expansion) Paths() []Path {
	var all []Path
	known := map[*Operand][]Path{}
	for to, terms := range e.Linear {
		for _, p := range paths(terms, known) {
			p.To = to
			all = append(all, p)
		}
	}
	return all
}

func paths(terms []Term, known map[*Operand][]Path) (all []Path) {
	for _, t := range terms {
		if !t.Operand.IsStage() {
			all = append(all, start(t))
			continue
		}
		if known[t.Operand] == nil {
			known[t.Operand] = paths(t.Operand.Terms, known)
		}
		for _, inner := range known[t.Operand] {
			if t.Operand.Map != nil {
				inner.Axis = Mixed
			}
			p := extend(inner, t)
			if p.Axis != Mixed || !slices.Contains(all, p) {
				all = append(all, p)
			}
		}
	}
	return all
}

// start returns the path of a term that reads v.
func start(t Term) Path {
	p := Path{From: t.Operand.Component, Axis: Pointwise, Coef: t.Coef}
	if t.Line != nil {
		p.Axis, p.Order, p.Right = t.Axis, t.Line.Order, t.Line
	}
	return p
}

// extend returns p followed by the coefficient and the line of t.
func extend(p Path, t Term) Path {
	if t.Line != nil {
		p.Order += t.Line.Order
		if p.Axis == Pointwise {
			p.Axis = t.Axis
		}
		if p.Axis != t.Axis {
			p.Axis = Mixed
		}
	}
	if p.Axis == Mixed {
		return Path{Axis: Mixed, Order: p.Order}
	}
	p.Left = t.Line.Times(p.Left)
	p.Coef = p.Coef.Times(t.Coef)
	return p
}

// Damping returns the terms of second and higher order, as an operator on the
// space s. It is nil if there are none. The expansion must have one stage.
func (e Expansion) Damping(s *Space) (damping *Operator) {
	n := len(e.Linear)
	for _, p := range e.Paths() {
		if p.Order < 2 {
			continue
		}
		entry := Matrix(s.Grid, n, n, Entry{To: p.To, From: p.From, Coef: p.Coef})
		term := entry.After(Along(s.Grid, s, p.Axis, p.Right))
		if damping == nil {
			damping = term
		} else {
			damping = damping.Plus(term)
		}
	}
	return damping
}

// Arrays returns about how many grid functions it takes to evaluate the expansion.
func (e Expansion) Arrays() int {
	c := census{operands: map[*Operand]bool{}}
	c.addTerms(slices.Concat(slices.Concat(e.Linear, e.Forcing)...))
	return len(c.operands) + len(c.nodes) + c.sums
}

type census struct {
	operands map[*Operand]bool
	nodes    []*Node
	sums     int
}

func (c *census) addTerms(terms []Term) {
	for _, t := range terms {
		if !t.Line.IsBoundary() {
			c.addCoefficient(t.Coef)
		}
		stored := t.Operand.IsStage() || t.Operand.Data != nil && !t.Line.IsBoundary()
		if stored && !c.operands[t.Operand] {
			c.operands[t.Operand] = true
			c.addTerms(t.Operand.Terms)
		}
	}
}

func (c *census) addCoefficient(coef *Coefficient) {
	isNew := false
	for _, part := range coef.parts {
		if !slices.ContainsFunc(c.nodes, part.Node.Equal) {
			isNew = true
			c.nodes = append(c.nodes, part.Node)
			for _, argument := range part.Node.Arguments {
				c.addCoefficient(argument)
			}
		}
	}
	if isNew && len(coef.parts) > 1 {
		c.sums++
	}
}
