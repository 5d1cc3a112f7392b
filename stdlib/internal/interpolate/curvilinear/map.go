// Package curvilinear inverts the map from the indices of a curvilinear grid to the plane.
package curvilinear

import "math"

// Overhang is how far, in cells, the true edge of a grid may bulge past the interpolated one.
const Overhang = 0.02

// An Axis describes one of the two indices.
type Axis struct {
	Count    int // of nodes, without a last one that repeats the first
	Periodic bool
	Shift    [2]float64 // how far a period moves a point
}

// An Interpolant gives two quantities at a fractional index, from their values at the nodes.
type Interpolant func(index [2]float64, values [2][]float64) [2]float64

// A Map takes fractional indices to (x, y), and back. It never changes.
type Map struct {
	axes        [2]Axis
	columns     int
	interpolant Interpolant
	nodes       [2][]float64
	closed      [2][]float64 // the nodes less their drift: periodic along periodic axes
	centre      [2]float64
	snap        float64 // a place this near a node is that node
	tree        []int32 // the nodes as a k-d tree, with each root amid its branches
}

// New returns the map through the nodes, whose x and y come in rows of so many columns.
func New(nodes [2][]float64, columns int, axes [2]Axis, interpolant Interpolant) *Map {
	m := &Map{axes: axes, columns: columns, interpolant: interpolant, nodes: nodes, tree: make([]int32, len(nodes[0]))}
	for c, x := range nodes {
		m.closed[c] = make([]float64, len(x))
		for p, v := range x {
			m.closed[c][p] = v - m.drift(m.indexOf(p), c)
			m.centre[c] += v / float64(len(x))
			m.snap = max(m.snap, 1e-14*math.Abs(v))
			m.tree[p] = int32(p)
		}
	}
	m.grow(m.tree)
	return m
}

func (m *Map) indexOf(node int) [2]float64 {
	return [2]float64{float64(node / m.columns), float64(node % m.columns)}
}

// drift returns the part of coordinate c that grows steadily along periodic axes.
func (m *Map) drift(index [2]float64, c int) (sum float64) {
	for k, a := range m.axes {
		sum += index[k] / float64(a.Count) * a.Shift[c]
	}
	return sum
}

// Place returns x and y at a fractional index, by the given interpolant.
func (m *Map) Place(index [2]float64, interpolant Interpolant) [2]float64 {
	at := interpolant(index, m.closed)
	return [2]float64{at[0] + m.drift(index, 0), at[1] + m.drift(index, 1)}
}

// Reduced moves a point by whole periods, to near the middle of the grid.
func (m *Map) Reduced(at [2]float64) [2]float64 {
	for _, a := range m.axes {
		s := a.Shift
		if length := s[0]*s[0] + s[1]*s[1]; length > 0 {
			periods := math.Round(((at[0]-m.centre[0])*s[0] + (at[1]-m.centre[1])*s[1]) / length)
			at = [2]float64{at[0] - periods*s[0], at[1] - periods*s[1]}
		}
	}
	return at
}

// Locate returns the index of a finite point if that is a node, and otherwise of its [Map.Reduced] image.
// For a point outside it returns an index on the edge, and by how many cells the point lies beyond, which may be +Inf.
func (m *Map) Locate(at [2]float64) (index [2]float64, beyond float64) {
	node, distance := m.nearest(m.tree, at, 0, math.Inf(1))
	if reduced := m.Reduced(at); distance > m.snap*m.snap && reduced != at {
		at = reduced
		node, distance = m.nearest(m.tree, at, 0, math.Inf(1))
	}
	start := m.indexOf(node)
	if distance <= m.snap*m.snap {
		return start, 0
	}
	index, beyond = m.solve(at, start)
	if beyond <= Overhang {
		return index, beyond
	}
	// Where two ends of an axis meet, the nearest node may be at the wrong one.
	for k, a := range m.axes {
		last := float64(a.Count - 1)
		if a.Periodic || start[k] != 0 && start[k] != last {
			continue
		}
		other := start
		other[k] = last - start[k]
		if index, beyond := m.solve(at, other); beyond <= Overhang {
			return index, beyond
		}
	}
	if math.IsInf(beyond, 1) {
		return start, beyond
	}
	return index, beyond
}

// solve inverts the map by Newton's method, kept within the grid. It also
// returns by how many cells the point lies beyond the result: +Inf if it fails.
func (m *Map) solve(at, index [2]float64) (_ [2]float64, beyond float64) {
	const stride = 2 // the longest step, in cells
	for range 60 {
		here := m.Place(index, m.interpolant)
		var d [2][2]float64 // d[k][c] is the derivative of coordinate c along axis k
		for k := range d {
			near, h := index, math.Copysign(1e-4, 0.5-index[k])
			near[k] += h
			there := m.Place(near, m.interpolant)
			d[k] = [2]float64{(there[0] - here[0]) / h, (there[1] - here[1]) / h}
		}
		dx, dy, det := at[0]-here[0], at[1]-here[1], d[0][0]*d[1][1]-d[1][0]*d[0][1]
		step := [2]float64{(dx*d[1][1] - dy*d[1][0]) / det, (dy*d[0][0] - dx*d[0][1]) / det}
		beyond = max(math.Abs(step[0]), math.Abs(step[1]))
		if math.IsNaN(beyond) || math.IsInf(beyond, 0) {
			break
		}
		moved := 0.0
		for k, a := range m.axes {
			next := index[k] + max(-stride, min(step[k], stride))
			if !a.Periodic {
				next = max(0, min(next, float64(a.Count-1)))
			}
			moved, index[k] = max(moved, math.Abs(next-index[k])), next
		}
		if moved < 1e-9 || math.Hypot(dx, dy) <= m.snap/8 {
			return index, beyond
		}
	}
	return index, math.Inf(1)
}
