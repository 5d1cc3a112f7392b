package form

import (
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
	// IsCoefficient tells that it multiplies v, and is not a part of f.
	IsCoefficient bool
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

// Dependence returns what the data depends on.
func (d *Data) Dependence() Dependence {
	if d.Source.Signature().Steady {
		return 0
	}
	return OnTime
}

// A Dependence is the set of things, besides the place, that some values depend on.
type Dependence uint8

// The things.
const (
	OnTime Dependence = 1 << iota
	OnState
)

// A Kind tells how the values of a [Node] come about.
type Kind int

// The kinds, each with the fields of Node that it uses.
const (
	Sampled      Kind = iota // one Component of Data
	Given                    // Values
	Derivative               // Line along Axis, applied to Arguments[0]
	Product                  // Arguments[0]·Arguments[1]
	PositivePart             // max(Arguments[0], 0)
	Mapped                   // Map applied to Arguments[0]
	State                    // one Component of the solution
	Function                 // Law of the Arguments, which errors call by Name
)

// A Node is a scalar grid function that has to be stored.
type Node struct {
	Kind       Kind
	Dependence Dependence
	Data       *Data
	Component  int
	Values     []float64
	Line       *Line
	Axis       int
	Map        *PlaneMap
	Law        field.Law
	Name       string
	Arguments  []*Coefficient
}

// Equal reports whether two nodes are worked out in the same way.
func (n *Node) Equal(m *Node) bool {
	if n == m || n.Kind != m.Kind || n.Kind == Function {
		return n == m
	}
	if n.Kind == Given {
		return len(n.Values) == len(m.Values) && (len(n.Values) == 0 || &n.Values[0] == &m.Values[0])
	}
	return n.Data == m.Data && n.Component == m.Component && n.Axis == m.Axis && n.Map == m.Map &&
		slices.EqualFunc(n.Arguments, m.Arguments, (*Coefficient).Equal) && n.Line.Equal(m.Line)
}
