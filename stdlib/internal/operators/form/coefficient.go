package form

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// Data is a source, with the name by which errors call it.
type Data struct {
	Name   string
	Source field.Source
}

// NewData returns the named source. It panics unless that can be sampled on g.
func NewData(name string, source field.Source, g *grid.Grid) *Data {
	if err := field.Check(name, source, g); err != nil {
		panic(host.Misusef("%w", err))
	}
	return &Data{name, source}
}

// A Node is a scalar grid function that has to be stored. Exactly one of its
// groups of fields is set.
type Node struct {
	Steady bool

	// One component of a sampled source.
	Data      *Data
	Component int

	// Given values.
	Values []float64

	// A line applied to Factors[0] along an axis; without a Line, the product of both Factors.
	Line    *Line
	Axis    int
	Factors [2]*Coefficient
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

// Stored returns the coefficient that is one node.
func Stored(g *grid.Grid, n *Node) *Coefficient {
	return &Coefficient{grid: g, parts: []Part{{1, n}}}
}

// Grid returns the grid of c.
func (c *Coefficient) Grid() *grid.Grid { return c.grid }

// Parts returns the constant and the parts that c is the sum of.
func (c *Coefficient) Parts() (float64, []Part) { return c.constant, c.parts }

// IsZero reports whether c is zero by its form.
func (c *Coefficient) IsZero() bool { return c.constant == 0 && len(c.parts) == 0 }

// Steady reports whether c ignores time.
func (c *Coefficient) Steady() bool {
	return !slices.ContainsFunc(c.parts, func(p Part) bool { return !p.Node.Steady })
}

// Scale returns factor·c.
func (c *Coefficient) Scale(factor float64) *Coefficient {
	return Constant(c.grid, 0).AddScaled(factor, c)
}

// AddScaled returns c + factor·d. Parts that cancel are dropped.
func (c *Coefficient) AddScaled(factor float64, d *Coefficient) *Coefficient {
	SameGrid(c.grid, d.grid)
	if factor-factor != 0 {
		panic(host.Misusef("cannot scale by %g", factor))
	}
	sum := &Coefficient{c.grid, c.constant + factor*d.constant, slices.Clone(c.parts)}
	for _, p := range d.parts {
		i := slices.IndexFunc(sum.parts, func(q Part) bool { return q.Node == p.Node })
		if i < 0 {
			i, sum.parts = len(sum.parts), append(sum.parts, Part{Node: p.Node})
		}
		sum.parts[i].Weight += factor * p.Weight
	}
	sum.parts = slices.DeleteFunc(sum.parts, func(p Part) bool { return p.Weight == 0 })
	return sum
}

// Times returns the product of c and d at each point.
func (c *Coefficient) Times(d *Coefficient) *Coefficient {
	SameGrid(c.grid, d.grid)
	switch {
	case len(c.parts) == 0:
		return d.Scale(c.constant)
	case len(d.parts) == 0:
		return c.Scale(d.constant)
	}
	return Stored(c.grid, &Node{Steady: c.Steady() && d.Steady(), Factors: [2]*Coefficient{c, d}})
}

// Along returns the line applied to c along an axis.
func (c *Coefficient) Along(axis int, l *Line) *Coefficient {
	return Stored(c.grid, &Node{Steady: c.Steady(), Line: l, Axis: axis, Factors: [2]*Coefficient{c}})
}

// SameGrid panics unless the grids are equal.
func SameGrid(g, h *grid.Grid) {
	if !g.Equal(h) {
		panic(host.Misusef("the grids differ: a %v, and a %v", g, h))
	}
}
