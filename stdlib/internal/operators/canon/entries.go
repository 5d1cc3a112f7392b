package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A Visitor is given one entry of a row: the component and the point of its column,
// and a value. A column may come several times, and its values add up.
type Visitor func(component, point int, v float64)

// A Sparse is a matrix whose entries can be listed, by a process that holds the whole grid.
type Sparse interface {
	// Row visits the entries in the row of one component at one point.
	Row(component, point int, visit Visitor)
	// Pattern returns, for each index on the axis, the sorted indices that a row
	// there can reach, itself among them.
	Pattern(axis int) [][]int
	// Mixed reports whether a column can differ from its row on more than one axis.
	Mixed() bool
	// FarAxis returns the axis across which lie some planes whose points may all be joined, whatever
	// the patterns of the other axes say. If there are no such planes it is −1.
	FarAxis() int
}

// Row makes a Matrix a [Sparse].
func (m *Matrix) Row(component, point int, visit Visitor) {
	m.linear.row(m.linear.outputs[component], point, 1, visit)
}

// Entries calls visit with every entry of A: the point and component of its
// row and of its column, and a value. A place may come several times.
func (m *Matrix) Entries(visit func(p, c, q, d int, v float64)) {
	var p, c int
	inRow := func(d, q int, v float64) { visit(p, c, q, d, v) }
	for c = range m.Results {
		for p = range m.Grid.Len() {
			m.Row(c, p, inRow)
		}
	}
}

// row visits the entries of f at a point, times a factor. Those of a chain are sparse products.
func (p *program) row(f *function, point int, factor float64, visit Visitor) {
	if f.level == 0 {
		visit(f.component, point, factor)
		return
	}
	if f.within != nil {
		f.within.entries(point, func(q int, v float64) { p.row(f.terms[0].from, q, factor*v, visit) })
		return
	}
	for _, t := range f.terms {
		coef := factor * t.coef.At(point)
		if t.line == nil {
			p.row(t.from, point, coef, visit)
			continue
		}
		stride := p.strides[t.axis]
		i := point / stride % len(t.line.Rows)
		for j, w := range t.line.Entries(i) {
			p.row(t.from, point+(j-i)*stride, coef*w, visit)
		}
	}
	for _, b := range f.boundary {
		n := p.grid.Axis(b.Face.Axis()).Len()
		b.entries(point, n, func(q int, v float64) { p.row(b.from, q, factor*v, visit) })
	}
}

// Pattern makes a Matrix a [Sparse].
func (m *Matrix) Pattern(axis int) [][]int {
	n := m.Grid.Axis(axis).Len()
	patterns := map[*function][][]int{}
	for _, f := range m.linear.inputs {
		patterns[f] = diagonalPattern(n)
	}
	for _, f := range m.linear.computed() {
		patterns[f] = make([][]int, n)
		for i := range n {
			patterns[f][i] = f.reach(axis, i, n, patterns)
		}
	}
	pattern := diagonalPattern(n)
	for i := range pattern {
		for _, f := range m.linear.outputs {
			pattern[i] = append(pattern[i], patterns[f][i]...)
		}
		pattern[i] = sortedSet(pattern[i])
	}
	return pattern
}

// FarAxis makes a Matrix a [Sparse]. The plane maps of one grid all lie across the same axis.
func (m *Matrix) FarAxis() int {
	for _, f := range m.linear.computed() {
		if f.within != nil {
			return f.within.Axis
		}
	}
	return -1
}

// reach returns the indices of v on an axis of n points that f reads from index i.
func (f *function) reach(axis, i, n int, patterns map[*function][][]int) (indices []int) {
	for _, t := range f.terms {
		var line *form.Line
		if t.axis == axis {
			line = t.line
		}
		for j := range line.Entries(i) {
			indices = append(indices, patterns[t.from][j]...)
		}
	}
	for _, b := range f.boundary {
		read := []int{i}
		if b.Face.Axis() == axis {
			read = b.columnsOf(i, n)
		}
		for _, j := range read {
			indices = append(indices, patterns[b.from][j]...)
		}
	}
	return sortedSet(indices)
}

func diagonalPattern(n int) [][]int {
	pattern := make([][]int, n)
	for i := range pattern {
		pattern[i] = []int{i}
	}
	return pattern
}

func sortedSet(indices []int) []int {
	slices.Sort(indices)
	return slices.Compact(indices)
}

// Mixed makes a Matrix a [Sparse].
func (m *Matrix) Mixed() (mixed bool) {
	axes := map[*function]int{} // a bit for each axis along which the function reaches
	for _, f := range m.linear.computed() {
		mixed = mixed || f.within != nil
		include := func(from *function, bit int) {
			mixed = mixed || bit != 0 && axes[from]&^bit != 0
			axes[f] |= axes[from] | bit
		}
		for _, t := range f.terms {
			if t.line == nil {
				include(t.from, 0)
			} else {
				include(t.from, 1<<t.axis)
			}
		}
		for _, b := range f.boundary {
			include(b.from, 1<<b.Face.Axis())
		}
	}
	return mixed
}
