// Package rows evaluates a formula in x, y, z and t a row of points at a time.
//
// The formula is a [Graph] of operations without branches. Whatever depends on
// no coordinate is worked out once in a run. On a product of axes, whatever
// depends on some of the coordinates is worked out once for each combination of those.
package rows

import "math"

// A Node is a number in a [Graph].
type Node int32

// The nodes that every graph begins with.
const (
	Zero Node = iota // also false
	One              // also true
	Time
	X // followed by y and z
)

// axes is a set of coordinates, x in the lowest bit.
type axes uint8

const allAxes axes = 7

type operation struct {
	op   *Op
	args [3]Node // Zero where there is none
}

type node struct {
	operation
	axes     axes // what it depends on
	constant bool
	value    float64 // at present, if it depends on no coordinate
}

// A Graph is a formula being built. Equal operations share a node.
type Graph struct {
	nodes      []node
	operations map[operation]Node
	constants  map[uint64]Node
	pins       map[Node]bool
	traps      []Node
	inputs     []Node
}

// NewGraph returns an empty graph, with t as the present time.
func NewGraph(t float64) *Graph {
	g := &Graph{operations: map[operation]Node{}, constants: map[uint64]Node{}, pins: map[Node]bool{}}
	g.Constant(0)
	g.Constant(1)
	g.nodes = append(g.nodes, node{value: t}, node{axes: 1}, node{axes: 2}, node{axes: 4})
	return g
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

func (g *Graph) add(n node) Node {
	g.nodes = append(g.nodes, n)
	return Node(len(g.nodes) - 1)
}

// Input returns the node of a further value that is given at each point. Inputs are numbered from 0.
func (g *Graph) Input() Node {
	g.inputs = append(g.inputs, g.add(node{axes: allAxes}))
	return g.inputs[len(g.inputs)-1]
}

// Constant returns the node of a constant.
func (g *Graph) Constant(v float64) Node {
	n, ok := g.constants[math.Float64bits(v)]
	if !ok {
		n = g.add(node{constant: true, value: v})
		g.constants[math.Float64bits(v)] = n
	}
	return n
}

// Apply returns the node of op(args...).
func (g *Graph) Apply(op *Op, args ...Node) Node {
	n := node{operation: operation{op: op}, constant: !op.reads}
	copy(n.args[:], args)
	if known, ok := g.operations[n.operation]; ok {
		return known
	}
	for _, arg := range args {
		n.axes |= g.nodes[arg].axes
		n.constant = n.constant && g.nodes[arg].constant
	}
	if n.axes == 0 {
		n.value = op.scalar(g.nodes[n.args[0]].value, g.nodes[n.args[1]].value, g.nodes[n.args[2]].value)
	}
	if n.constant {
		return g.Constant(n.value)
	}
	g.operations[n.operation] = g.add(n)
	return g.operations[n.operation]
}

// Select returns yes where the condition holds and no elsewhere. A NaN in the
// one that is not chosen has no effect.
func (g *Graph) Select(condition, yes, no Node) Node {
	switch {
	case condition == One || yes == no:
		return yes
	case condition == Zero:
		return no
	case yes == One && no == Zero:
		return condition
	}
	return g.Apply(choose, condition, yes, no)
}

// Not negates a truth value.
func (g *Graph) Not(a Node) Node {
	if n := g.nodes[a]; n.op == choose && n.args[1] == Zero && n.args[2] == One {
		return n.args[0]
	}
	return g.Select(a, Zero, One)
}

// And returns whether all the conditions hold.
func (g *Graph) And(conditions ...Node) Node {
	all := One
	for _, c := range conditions {
		all = g.Select(all, c, Zero)
	}
	return all
}

// Or returns whether either condition holds.
func (g *Graph) Or(a, b Node) Node { return g.Select(a, One, b) }

// Varies reports whether n depends on a coordinate.
func (g *Graph) Varies(n Node) bool { return g.nodes[n].axes != 0 }

// IsConstant reports whether n is the same in every run.
func (g *Graph) IsConstant(n Node) bool { return g.nodes[n].constant }

// Pin returns the present value of a node that does not vary, and makes the
// program valid only while the node has that value.
func (g *Graph) Pin(n Node) float64 {
	if !g.nodes[n].constant {
		g.pins[n] = true
	}
	return g.nodes[n].value
}

// Trap makes a run fail if the condition holds at any point. Traps are numbered from 0.
func (g *Graph) Trap(condition Node) { g.traps = append(g.traps, condition) }
