package interp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// overhang is how far, in cells, a point may lie beyond a mesh and count as on
// its edge: the true curve bulges past the interpolated one.
const overhang = 0.02

// A mesh finds the indices at which a curvilinear grid passes through a point.
type mesh struct {
	lines   [2]*line
	nodes   [2][]float64
	closed  [2][]float64  // the nodes less their drift: periodic along periodic axes
	shift   [2][2]float64 // of a period of each axis
	centre  [2]float64
	snap    float64
	outside Extension
	tree    []int32 // the nodes as a k-d tree, with each root amid its branches
}

func newMesh(d Data, outside Extension) (*mesh, error) {
	m := &mesh{nodes: d.Mesh, shift: d.Shift, outside: outside, tree: make([]int32, len(d.Mesh[0]))}
	for k := range m.lines {
		var err error
		if m.lines[k], err = newLine("ij"[k:k+1], d.Axes[k], false, Nearest); err != nil {
			return nil, err
		}
	}
	for c, x := range m.nodes {
		m.closed[c] = make([]float64, len(x))
		for p, v := range x {
			m.closed[c][p] = v - m.drift(m.indexOf(p), c)
			m.centre[c] += v / float64(len(x))
			m.snap = max(m.snap, 1e-14*math.Abs(v))
			m.tree[p] = int32(p)
		}
	}
	m.grow(m.tree)
	return m, m.refuseFolds()
}

// refuseFolds requires all cells to turn one way. A cell may have collapsed, as at a pole.
func (m *mesh) refuseFolds() error {
	x, y, n := m.nodes[0], m.nodes[1], len(m.lines[1].Nodes)
	turn := 0.0
	for p := range len(x) - n - 1 {
		if p%n == n-1 {
			continue
		}
		area := (x[p+n+1]-x[p])*(y[p+1]-y[p+n]) - (y[p+n+1]-y[p])*(x[p+1]-x[p+n])
		if area*turn < 0 {
			return fmt.Errorf("its curvilinear grid folds at (x, y) = (%g, %g), the point (%d, %d)", x[p], y[p], p/n, p%n)
		}
		if area != 0 {
			turn = math.Copysign(1, area)
		}
	}
	return nil
}

func (m *mesh) indexOf(node int) [2]float64 {
	columns := len(m.lines[1].Nodes)
	return [2]float64{float64(node / columns), float64(node % columns)}
}

// drift returns the part of coordinate c that grows steadily along periodic axes.
func (m *mesh) drift(index [2]float64, c int) float64 {
	return index[0]/float64(m.lines[0].count)*m.shift[0][c] + index[1]/float64(m.lines[1].count)*m.shift[1][c]
}

func (m *mesh) place(index [2]float64) (at [2]float64) {
	across, _ := m.lines[0].at(index[0])
	along, _ := m.lines[1].at(index[1])
	for c := range at {
		at[c] = dotPlane(&across, &along, m.closed[c], len(m.lines[1].Nodes)) + m.drift(index, c)
	}
	return at
}

// locate returns the indices of a point, or false if it is outside and that is refused.
func (m *mesh) locate(at [2]float64) ([2]float64, bool) {
	if sum := at[0] + at[1]; sum-sum != 0 {
		return at, false
	}
	node, distance := m.nearest(m.tree, at, 0, math.Inf(1))
	if distance > m.snap*m.snap && m.shift != [2][2]float64{} {
		for _, s := range m.shift {
			if length := s[0]*s[0] + s[1]*s[1]; length > 0 {
				periods := math.Round(((at[0]-m.centre[0])*s[0] + (at[1]-m.centre[1])*s[1]) / length)
				at = [2]float64{at[0] - periods*s[0], at[1] - periods*s[1]}
			}
		}
		node, distance = m.nearest(m.tree, at, 0, math.Inf(1))
	}
	start := m.indexOf(node)
	if distance <= m.snap*m.snap {
		return start, true
	}
	edge, beyond := m.solve(at, start)
	if beyond <= overhang {
		return edge, true
	}
	// Where two ends of an axis meet, the nearest node may be at the wrong one.
	for k, l := range m.lines {
		if other, last := start, float64(l.count-1); l.Period == 0 && (start[k] == 0 || start[k] == last) {
			other[k] = last - start[k]
			if index, beyond := m.solve(at, other); beyond <= overhang {
				return index, true
			}
		}
	}
	switch {
	case m.outside != Nearest:
		return [2]float64{math.NaN(), math.NaN()}, m.outside == Zero
	case math.IsInf(beyond, 1):
		return start, true
	}
	return edge, true
}

// solve inverts the map by Newton's method, kept within the grid. It also
// returns by how many cells the point lies beyond the result: +Inf if it fails.
func (m *mesh) solve(at, index [2]float64) (_ [2]float64, beyond float64) {
	const stride = 2 // the longest step, in cells
	for range 60 {
		here := m.place(index)
		var d [2][2]float64 // d[k][c] is the derivative of coordinate c along axis k
		for k := range d {
			near, h := index, math.Copysign(1e-4, 0.5-index[k])
			near[k] += h
			there := m.place(near)
			d[k] = [2]float64{(there[0] - here[0]) / h, (there[1] - here[1]) / h}
		}
		dx, dy, det := at[0]-here[0], at[1]-here[1], d[0][0]*d[1][1]-d[1][0]*d[0][1]
		step := [2]float64{(dx*d[1][1] - dy*d[1][0]) / det, (dy*d[0][0] - dx*d[0][1]) / det}
		beyond = max(math.Abs(step[0]), math.Abs(step[1]))
		if beyond-beyond != 0 {
			break
		}
		moved := 0.0
		for k, l := range m.lines {
			next := index[k] + max(-stride, min(step[k], stride))
			if l.Period == 0 {
				next = max(0, min(next, float64(l.count-1)))
			}
			moved, index[k] = max(moved, math.Abs(next-index[k])), next
		}
		if moved < 1e-9 || math.Hypot(dx, dy) <= m.snap/8 {
			return index, beyond
		}
	}
	return index, math.Inf(1)
}

// grow orders nodes into a tree that halves the wider coordinate each time.
// A root that halves y is stored as the complement of its number.
func (m *mesh) grow(nodes []int32) {
	if len(nodes) < 2 {
		return
	}
	var width [2]float64
	for c, x := range m.nodes {
		lo, hi := math.Inf(1), math.Inf(-1)
		for _, p := range nodes {
			lo, hi = min(lo, x[p]), max(hi, x[p])
		}
		width[c] = hi - lo
	}
	x, middle := m.nodes[0], len(nodes)/2
	if width[1] > width[0] {
		x = m.nodes[1]
	}
	slices.SortFunc(nodes, func(p, q int32) int { return cmp.Compare(x[p], x[q]) })
	if width[1] > width[0] {
		nodes[middle] = ^nodes[middle]
	}
	m.grow(nodes[:middle])
	m.grow(nodes[middle+1:])
}

// nearest improves on the best node so far and its squared distance.
func (m *mesh) nearest(nodes []int32, at [2]float64, best int, distance float64) (int, float64) {
	if len(nodes) == 0 {
		return best, distance
	}
	middle := len(nodes) / 2
	root, c := int(nodes[middle]), 0
	if root < 0 {
		root, c = ^root, 1
	}
	offset := [2]float64{at[0] - m.nodes[0][root], at[1] - m.nodes[1][root]}
	if d := offset[0]*offset[0] + offset[1]*offset[1]; d < distance {
		best, distance = root, d
	}
	near, far := nodes[:middle], nodes[middle+1:]
	if offset[c] > 0 {
		near, far = far, near
	}
	best, distance = m.nearest(near, at, best, distance)
	if offset[c]*offset[c] < distance {
		return m.nearest(far, at, best, distance)
	}
	return best, distance
}
