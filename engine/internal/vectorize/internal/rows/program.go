package rows

import (
	"math"
	"slices"
)

// A Program is a finished [Graph]. It is for one goroutine at a time.
type Program struct {
	nodes          []node
	values         []float64 // of the nodes that depend on no coordinate
	once           []Node    // those of them that change between runs
	pins           []Node    // each must keep the value in its node
	traps, results []Node
	inputs         []Node
	plans          map[hoisting]*plan
}

// Compile returns the program that gives the results, of which there are at most three.
// What they, the pins and the traps do not need is dropped.
func (g *Graph) Compile(results ...Node) *Program {
	needed := make([]bool, len(g.nodes))
	for _, n := range slices.Concat(results, g.traps, g.inputs, []Node{Zero, One, Time, X, X + 1, X + 2}) {
		needed[n] = true
	}
	for id, n := range slices.Backward(g.nodes) {
		if needed[id] = needed[id] || g.pins[Node(id)]; needed[id] {
			for _, arg := range n.args {
				needed[arg] = true
			}
		}
	}
	p := &Program{plans: map[hoisting]*plan{}}
	renamed := make([]Node, len(g.nodes))
	rename := func(nodes []Node) []Node {
		for i, n := range nodes {
			nodes[i] = renamed[n]
		}
		return nodes
	}
	for id, n := range g.nodes {
		if !needed[id] {
			continue
		}
		renamed[id] = Node(len(p.nodes))
		rename(n.args[:])
		p.nodes, p.values = append(p.nodes, n), append(p.values, n.value)
		if n.op != nil && n.axes == 0 {
			p.once = append(p.once, renamed[id])
		}
		if g.pins[Node(id)] {
			p.pins = append(p.pins, renamed[id])
		}
	}
	p.traps, p.results = rename(slices.Clone(g.traps)), rename(slices.Clone(results))
	p.inputs = rename(slices.Clone(g.inputs))
	return p
}

// Prepare works out what depends on no coordinate, at time t. It reports
// whether every pinned node has its value, without which the program is not valid.
func (p *Program) Prepare(t float64) bool {
	v := p.values
	v[Time] = t
	for _, id := range p.once {
		n := &p.nodes[id]
		v[id] = n.op.scalar(v[n.args[0]], v[n.args[1]], v[n.args[2]])
	}
	for _, id := range p.pins {
		if math.Float64bits(v[id]) != math.Float64bits(p.nodes[id].value) {
			return false
		}
	}
	return true
}

func (p *Program) plan(h hoisting) *plan {
	if p.plans[h] == nil {
		p.plans[h] = p.newPlan(h)
	}
	return p.plans[h]
}
