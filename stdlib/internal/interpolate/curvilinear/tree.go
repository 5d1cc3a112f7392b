package curvilinear

import (
	"cmp"
	"math"
	"slices"
)

// grow orders nodes into a tree that halves the wider coordinate each time.
// A root that halves y is stored as the complement of its number.
func (m *Map) grow(nodes []int32) {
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
func (m *Map) nearest(nodes []int32, at [2]float64, best int, distance float64) (int, float64) {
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
