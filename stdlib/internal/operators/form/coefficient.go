package form

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// Data is a source, with the name by which errors call it.
type Data struct {
	Name   string
	Source field.Source
	// Warned is set once the user has been told that the source is not periodic, so that
	// runs and matrices that share an operator do not repeat it.
	Warned atomic.Bool
}

// NewData returns the named source. It panics unless that can be sampled on g.
func NewData(name string, source field.Source, g *grid.Grid) *Data {
	err := field.Check(name, source, g)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return &Data{Name: name, Source: source}
}

// A Kind tells how the values of a [Node] come about.
type Kind int

// The kinds, each with the fields of Node that it uses.
const (
	Sampled      Kind = iota // one Component of Data
	Given                    // Values
	Derivative               // Line along Axis, applied to Factors[0]
	Product                  // Factors[0]·Factors[1]
	PositivePart             // max(Factors[0], 0)
)

// A Node is a scalar grid function that has to be stored.
type Node struct {
	Kind      Kind
	Steady    bool
	Data      *Data
	Component int
	Values    []float64
	Line      *Line
	Axis      int
	Factors   [2]*Coefficient
}

// Equal reports whether two nodes are worked out in the same way.
func (n *Node) Equal(m *Node) bool {
	if n == m || n.Kind != m.Kind {
		return n == m
	}
	switch n.Kind {
	case Sampled:
		return n.Data == m.Data && n.Component == m.Component
	case Derivative:
		return n.Axis == m.Axis && n.Factors[0].Equal(m.Factors[0]) && n.Line.Equal(m.Line)
	case Product:
		return n.Factors[0].Equal(m.Factors[0]) && n.Factors[1].Equal(m.Factors[1])
	case PositivePart:
		return n.Factors[0].Equal(m.Factors[0])
	}
	return len(n.Values) == len(m.Values) && (len(n.Values) == 0 || &n.Values[0] == &m.Values[0])
}

// A Part is a node times a weight.
type Part struct {
	Weight float64
	Node   *Node
}

// A Coefficient is a scalar function of place and time: a constant plus a sum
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
	return stored(g, &Node{Kind: Sampled, Steady: d.Source.Signature().Steady, Data: d, Component: component})
}

// FromValues returns the steady coefficient with the given values at this process's points.
func FromValues(g *grid.Grid, values []float64) *Coefficient {
	return stored(g, &Node{Kind: Given, Steady: true, Values: values})
}

func stored(g *grid.Grid, n *Node) *Coefficient {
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

// Steady reports whether c ignores time.
func (c *Coefficient) Steady() bool {
	return !slices.ContainsFunc(c.parts, func(p Part) bool { return !p.Node.Steady })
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
	return c.parts[0].Weight, stored(c.grid, c.parts[0].Node)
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
	product := &Node{Kind: Product, Steady: c.Steady() && d.Steady(), Factors: [2]*Coefficient{c, d}}
	return stored(c.grid, product).Scale(cWeight * dWeight)
}

// Positive returns max(c, 0).
func (c *Coefficient) Positive() *Coefficient {
	return stored(c.grid, &Node{Kind: PositivePart, Steady: c.Steady(), Factors: [2]*Coefficient{c}})
}

// Along returns the line applied to c along an axis.
func (c *Coefficient) Along(axis int, l *Line) *Coefficient {
	return stored(c.grid, &Node{Kind: Derivative, Steady: c.Steady(), Line: l, Axis: axis, Factors: [2]*Coefficient{c}})
}

// SameGrid panics unless the grids are equal.
func SameGrid(g, h *grid.Grid) {
	if !g.Equal(h) {
		panic(host.Misusef("the grids differ: a %v, and a %v", g, h))
	}
}
