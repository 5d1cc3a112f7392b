package rows

import "slices"

// A hoisting tells over which axes to work out something that depends on each set of them.
type hoisting [8]axes

var (
	scattered = hoisting{0, 1, 1, 1, 1, 1, 1, 1} // the points count as one axis
	// For products, from the least work to the least memory.
	products = [...]hoisting{{0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 2, 7, 4, 7, 7, 7}, {0, 7, 7, 7, 7, 7, 7, 7}}
)

// Numbers are kept in banks. Banks 0 to 7 hold tables over each set of axes.
const (
	registerBank   = 8 // parts of a row, which live only within a stage
	coordinateBank = 9
	resultBank     = coordinateBank + 3
	banks          = resultBank + 3
)

// A place is one table or register of a bank.
type place struct{ bank, slot int32 }

// An instruction is an operation on rows. With no op, it is trap number dst.slot on args[0].
type instruction struct {
	op   *Op
	dst  place
	args [3]place
}

// A plan is the program for one hoisting: a stage for each set of axes, which
// comes after the stages of its subsets.
type plan struct {
	stages [8][]instruction
	slots  [registerBank + 1]int // the size of each bank
}

// A step is an instruction whose operands have no places yet.
type step struct {
	operation
	stage  axes
	result Node  // if it makes a node
	dst    place // if it does not
}

func (p *Program) steps(h hoisting) []step {
	var steps []step
	for id, n := range p.nodes {
		if n.op != nil && n.axes != 0 {
			steps = append(steps, step{operation: n.operation, stage: h[n.axes], result: Node(id)})
		}
	}
	for i, n := range p.traps {
		steps = append(steps, step{operation: operation{args: [3]Node{n}}, stage: h[p.nodes[n].axes], dst: place{slot: int32(i)}})
	}
	for c, n := range p.results {
		steps = append(steps, step{operation: operation{Mul, [3]Node{n, One}}, stage: h[7], dst: place{bank: resultBank + int32(c)}})
	}
	return steps
}

// newPlan gives a node a table if another stage needs it, and otherwise a register.
func (p *Program) newPlan(h hoisting) *plan {
	steps := p.steps(h)
	lastUse, shared := make([]int, len(p.nodes)), make([]bool, len(p.nodes))
	for i, s := range steps {
		for _, arg := range s.args {
			lastUse[arg] = i
			shared[arg] = shared[arg] || h[p.nodes[arg].axes] != s.stage
		}
	}
	places := make([]place, len(p.nodes))
	for id := range places {
		places[id] = place{0, int32(id)}
	}
	for k := range 3 {
		places[X+Node(k)] = place{bank: coordinateBank + int32(k)}
	}
	plan := new(plan)
	for k, input := range p.inputs { // They take the first tables over all the points.
		places[input] = place{int32(h[allAxes]), int32(k)}
	}
	plan.slots[h[allAxes]] = len(p.inputs)
	var free [8][]int32
	var registers [8]int
	for i, s := range steps {
		in := instruction{op: s.op, dst: s.dst}
		if s.result != Zero {
			switch spare := free[s.stage]; {
			case shared[s.result]:
				in.dst = place{int32(s.stage), int32(plan.slots[s.stage])}
				plan.slots[s.stage]++
			case len(spare) > 0:
				in.dst, free[s.stage] = place{registerBank, spare[len(spare)-1]}, spare[:len(spare)-1]
			default:
				in.dst = place{registerBank, int32(registers[s.stage])}
				registers[s.stage]++
			}
			places[s.result] = in.dst
		}
		for k, arg := range s.args {
			in.args[k] = places[arg]
			if in.args[k].bank == registerBank && lastUse[arg] == i && !slices.Contains(s.args[:k], arg) {
				free[s.stage] = append(free[s.stage], in.args[k].slot)
			}
		}
		plan.stages[s.stage] = append(plan.stages[s.stage], in)
	}
	plan.slots[registerBank] = slices.Max(registers[:])
	return plan
}
