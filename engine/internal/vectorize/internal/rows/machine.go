package rows

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
)

const (
	// rowLength keeps the registers of a usual formula in the first cache.
	rowLength = 256
	// tableLimit bounds the numbers that hoisting may keep.
	tableLimit = 4 << 20
	// pollInterval is the number of instructions between two calls of Poll.
	pollInterval = 1 << 12
)

// A Machine runs programs. It keeps its memory from one run to the next.
type Machine struct {
	// Poll is called now and then during a long run, and may panic to end it.
	Poll func()

	memory []float64
	sizes  [3]int
	banks  [banks]bank
	count  int // instructions since the last poll
}

type bank struct {
	data   []float64
	axes   axes
	stride int // from one slot to the next
	// The present row is this part of each slot.
	offset, length int
}

// Run sets dst[c][p] to result c at point p, at the time of [Program.Prepare] and for the given inputs.
// If a trap is sprung, it returns the trap's number and leaves dst unfinished.
func (m *Machine) Run(p *Program, dst [][]float64, at field.Points, inputs ...[]float64) (trap int, sprung bool) {
	if at.Len() == 0 {
		return 0, false
	}
	plan, h := m.choosePlan(p, at)
	m.layOut(plan)
	m.banks[0].data, m.banks[0].stride = p.values, 1
	for k, c := range at.Coordinates {
		m.banks[coordinateBank+k] = bank{data: c, axes: 1 << k}
		if !at.Product {
			m.banks[coordinateBank+k].axes = 1
		}
	}
	for k, input := range inputs {
		copy(m.banks[h[allAxes]].data[k*at.Len():][:at.Len()], input)
	}
	for c := range p.results {
		m.banks[resultBank+c] = bank{data: dst[c][:at.Len()], axes: h[7]}
	}
	for set, stage := range plan.stages {
		if trap, sprung = m.runStage(stage, axes(set)); sprung {
			break
		}
	}
	clear(m.banks[:])
	return trap, sprung
}

func (m *Machine) choosePlan(p *Program, at field.Points) (plan *plan, h hoisting) {
	m.sizes = [3]int{at.Len(), 1, 1}
	if !at.Product {
		return p.plan(scattered), scattered
	}
	for k, c := range at.Coordinates {
		m.sizes[k] = len(c)
	}
	for _, h = range products {
		for set := range h {
			h[set] &= 1<<len(at.Coordinates) - 1
		}
		if plan = p.plan(h); m.tableSize(plan) <= tableLimit {
			break
		}
	}
	return plan, h
}

// extent returns the number of points along each axis of a set, and 1 for the other axes.
func (m *Machine) extent(set axes) [3]int {
	extent := [3]int{1, 1, 1}
	for k := range extent {
		if set>>k&1 != 0 {
			extent[k] = m.sizes[k]
		}
	}
	return extent
}

// points returns the number of combinations of each set of axes.
func (m *Machine) points() [8]int {
	x, y, z := m.sizes[0], m.sizes[1], m.sizes[2]
	return [8]int{1, x, y, x * y, z, x * z, y * z, x * y * z}
}

func (m *Machine) tableSize(plan *plan) (size int) {
	for set, points := range m.points() {
		size += plan.slots[set] * points
	}
	return size
}

func (m *Machine) layOut(plan *plan) {
	size := m.tableSize(plan) + plan.slots[registerBank]*rowLength
	m.memory = slices.Grow(m.memory[:0], size)[:size]
	m.banks[registerBank] = bank{data: m.memory, stride: rowLength}
	rest := m.memory[plan.slots[registerBank]*rowLength:]
	for set, points := range m.points() {
		b := &m.banks[set]
		b.data, b.axes, b.stride = rest, axes(set), points
		rest = rest[plan.slots[set]*points:]
	}
}

// runStage runs instructions at all the combinations of a set of axes. Rows lie
// along the last of them that has more than one point, so that they are
// contiguous in every table.
func (m *Machine) runStage(stage []instruction, set axes) (trap int, sprung bool) {
	if len(stage) == 0 {
		return 0, false
	}
	extent, along := m.extent(set), 2
	for along > 0 && extent[along] == 1 {
		along--
	}
	step := [3]int{1, 1, 1}
	step[along] = rowLength
	for i := 0; i < extent[0]; i += step[0] {
		for j := 0; j < extent[1]; j += step[1] {
			for k := 0; k < extent[2]; k += step[2] {
				start := [3]int{i, j, k}
				m.seek(start, along, min(rowLength, extent[along]-start[along]))
				if trap, sprung = m.runRow(stage); sprung {
					return trap, true
				}
			}
		}
	}
	return 0, false
}

// seek points every bank at the row that begins at start.
func (m *Machine) seek(start [3]int, along, length int) {
	for i := range m.banks {
		b := &m.banks[i]
		b.offset, b.length = 0, 1
		if b.axes == 0 {
			continue
		}
		for k, index := range start {
			if b.axes>>k&1 != 0 {
				b.offset = b.offset*m.sizes[k] + index
			}
		}
		if b.axes>>along&1 != 0 {
			b.length = length
		}
	}
	m.banks[registerBank].length = length
}

func (m *Machine) row(p place) []float64 {
	b := &m.banks[p.bank]
	return b.data[int(p.slot)*b.stride+b.offset:][:b.length]
}

func (m *Machine) runRow(stage []instruction) (trap int, sprung bool) {
	if m.count += len(stage); m.count > pollInterval && m.Poll != nil {
		m.count = 0
		m.Poll()
	}
	for i := range stage {
		in := &stage[i]
		if in.op != nil {
			in.op.apply(m.row(in.dst), m.row(in.args[0]), m.row(in.args[1]), m.row(in.args[2]))
		} else if slices.Contains(m.row(in.args[0]), 1) {
			return int(in.dst.slot), true
		}
	}
	return 0, false
}
