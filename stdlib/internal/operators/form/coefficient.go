package form

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A Part is a node times a weight.
type Part struct {
	Weight float64
	Node   *Node
}

// A Coefficient is a scalar function of place, time and the state: a constant plus a sum
// of parts. It never changes.
type Coefficient struct {
	grid     *grid.Grid
	constant float64
	parts    []Part
}

// Constant returns the coefficient with one value everywhere.
func Constant(g *grid.Grid, value float64) *Coefficient {
	return &Coefficient{grid: g, constant: value}
}

// Sample returns the coefficient that is one component of the data.
func Sample(g *grid.Grid, d *Data, component int) *Coefficient {
	return stored(g, &Node{Kind: Sampled, Dependence: d.Dependence(), Data: d, Component: component})
}

// FromValues returns the steady coefficient with the given values at this process's points.
func FromValues(g *grid.Grid, values []float64) *Coefficient {
	return stored(g, &Node{Kind: Given, Values: values})
}

// StateComponent returns the coefficient that is one component of the solution.
func StateComponent(g *grid.Grid, component int) *Coefficient {
	return stored(g, &Node{Kind: State, Dependence: OnState, Component: component})
}

// FunctionOf returns the coefficient that a law makes of others, at each point.
func FunctionOf(g *grid.Grid, name string, law field.Law, arguments []*Coefficient) *Coefficient {
	n := &Node{Kind: Function, Name: name, Law: law, Arguments: arguments}
	if !law.Steady() {
		n.Dependence = OnTime
	}
	return stored(g, n)
}

// stored returns the coefficient of a new node, which also depends on all that its arguments do.
func stored(g *grid.Grid, n *Node) *Coefficient {
	for _, argument := range n.Arguments {
		SameGrid(g, argument.grid)
		n.Dependence |= argument.Dependence()
	}
	return &Coefficient{grid: g, parts: []Part{{1, n}}}
}

// Grid returns the grid of c.
func (c *Coefficient) Grid() *grid.Grid { return c.grid }

// Parts returns the constant and the parts that c is the sum of.
func (c *Coefficient) Parts() (float64, []Part) { return c.constant, c.parts }

// IsConstant reports whether c is a number by its form.
func (c *Coefficient) IsConstant() bool { return len(c.parts) == 0 }

// IsZero reports whether c is zero by its form.
func (c *Coefficient) IsZero() bool { return c.IsConstant() && c.constant == 0 }

// Dependence returns what c depends on.
func (c *Coefficient) Dependence() (d Dependence) {
	for _, p := range c.parts {
		d |= p.Node.Dependence
	}
	return d
}

// find returns the index of the part with that node, or −1.
func (c *Coefficient) find(n *Node) int {
	return slices.IndexFunc(c.parts, func(p Part) bool { return p.Node.Equal(n) })
}

// Ratio returns the r with c = r·d, or 0 if their forms show none.
func (c *Coefficient) Ratio(d *Coefficient) float64 {
	if len(c.parts) != len(d.parts) || d.IsZero() {
		return 0
	}
	if c.IsConstant() {
		return c.constant / d.constant
	}
	ratio := 0.0
	for _, p := range c.parts {
		i := d.find(p.Node)
		if i < 0 {
			return 0
		}
		if ratio == 0 {
			ratio = p.Weight / d.parts[i].Weight
		}
		if !nearlyEqual(p.Weight, ratio*d.parts[i].Weight) {
			return 0
		}
	}
	if !nearlyEqual(c.constant, ratio*d.constant) {
		return 0
	}
	return ratio
}

// Equal reports whether c and d have the same form.
func (c *Coefficient) Equal(d *Coefficient) bool { return c == d || c.Ratio(d) == 1 }

// Scale returns factor·c.
func (c *Coefficient) Scale(factor float64) *Coefficient {
	return Constant(c.grid, 0).AddScaled(factor, c)
}

// AddScaled returns c + factor·d. Parts that cancel are dropped.
func (c *Coefficient) AddScaled(factor float64, d *Coefficient) *Coefficient {
	SameGrid(c.grid, d.grid)
	if math.IsNaN(factor) || math.IsInf(factor, 0) {
		panic(host.Misusef("cannot scale by %g", factor))
	}
	// The conversions keep a processor from fusing what must cancel exactly.
	sum := &Coefficient{c.grid, c.constant + float64(factor*d.constant), slices.Clone(c.parts)}
	for _, p := range d.parts {
		i := sum.find(p.Node)
		if i < 0 {
			i = len(sum.parts)
			sum.parts = append(sum.parts, Part{Node: p.Node})
		}
		sum.parts[i].Weight += float64(factor * p.Weight)
	}
	sum.parts = slices.DeleteFunc(sum.parts, func(p Part) bool { return p.Weight == 0 })
	return sum
}

// normalised returns c as a number times a coefficient of weight 1,
// so that multiples of one coefficient share what is stored for it.
func (c *Coefficient) normalised() (float64, *Coefficient) {
	if len(c.parts) != 1 || c.constant != 0 {
		return 1, c
	}
	return c.parts[0].Weight, &Coefficient{grid: c.grid, parts: []Part{{1, c.parts[0].Node}}}
}

// Times returns the product of c and d at each point.
func (c *Coefficient) Times(d *Coefficient) *Coefficient {
	SameGrid(c.grid, d.grid)
	if c.IsConstant() {
		return d.Scale(c.constant)
	}
	if d.IsConstant() {
		return c.Scale(d.constant)
	}
	cWeight, c := c.normalised()
	dWeight, d := d.normalised()
	product := &Node{Kind: Product, Arguments: []*Coefficient{c, d}}
	return stored(c.grid, product).Scale(cWeight * dWeight)
}

// Positive returns max(c, 0).
func (c *Coefficient) Positive() *Coefficient {
	return stored(c.grid, &Node{Kind: PositivePart, Arguments: []*Coefficient{c}})
}

// Along returns the line applied to c along an axis.
func (c *Coefficient) Along(axis int, l *Line) *Coefficient {
	if l.Wave {
		return Constant(c.grid, 0)
	}
	return stored(c.grid, &Node{Kind: Derivative, Line: l, Axis: axis, Arguments: []*Coefficient{c}})
}

// Within returns the map applied to c.
func (c *Coefficient) Within(m *PlaneMap) *Coefficient {
	return stored(c.grid, &Node{Kind: Mapped, Map: m, Arguments: []*Coefficient{c}})
}

// SameGrid panics unless the grids are equal.
func SameGrid(g, h *grid.Grid) {
	if !g.Equal(h) {
		panic(host.Misusef("the grids differ: a %v, and a %v", g, h))
	}
}
