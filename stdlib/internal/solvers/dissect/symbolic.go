package dissect

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// The boxes of the tree know only how far a row reaches along each axis. For a matrix with mixed terms
// that overstates the corners, and misses the entries that join distant points. So its fronts are fitted to the
// entries themselves, by symbolic factorisation: Liu, SIAM Rev. 34 (1992) 82–109.

// A node is a front with its place in the tree.
type node struct {
	*front
	parent *node
	// first and last are the least and the greatest number, in postorder, of the node and those beneath it.
	first, last int
	beside      []int32 // the unknowns of later fronts that its own are joined to, some of them many times
}

// covers reports whether m is n or lies beneath it.
func (n *node) covers(m *node) bool { return n.first <= m.last && m.last <= n.last }

// A fitter works out which unknowns each front needs.
type fitter struct {
	system canon.Sparse
	points int
	nodes  []*node // in postorder
	owner  []*node // of each unknown: the one that eliminates it
}

// fit replaces the points of all the fronts under a root, of which it reads only their own.
func fit(root *front, system canon.Sparse, points, components int) {
	t := &fitter{system: system, points: points, owner: make([]*node, points*components)}
	t.add(root, nil)
	if system.FarAxis() >= 0 {
		t.eachEntry(t.promote)
	}
	for unknown, n := range t.owner {
		n.points = append(n.points, int32(unknown))
	}
	t.eachEntry(func(earlier, later int) {
		if t.owner[earlier].last > t.owner[later].last {
			earlier, later = later, earlier
		}
		t.owner[earlier].beside = append(t.owner[earlier].beside, int32(later))
	})
	listedBy := slices.Clone(t.owner)
	for _, n := range t.nodes {
		n.own = len(n.points)
		for _, unknown := range n.beside {
			if listedBy[unknown] != n && t.owner[unknown] != n {
				listedBy[unknown] = n
				n.points = append(n.points, unknown)
			}
		}
		slices.Sort(n.points[n.own:])
		n.beside = nil
		if n.parent != nil {
			n.parent.beside = append(n.parent.beside, n.points[n.own:]...)
		}
	}
}

// add numbers the fronts from f down, and takes their points from them.
func (t *fitter) add(f *front, parent *node) {
	n := &node{front: f, parent: parent, first: len(t.nodes)}
	for _, child := range f.children {
		t.add(child, n)
	}
	n.last = len(t.nodes)
	t.nodes = append(t.nodes, n)
	for _, unknown := range f.points[:f.own] {
		t.owner[unknown] = n
	}
	f.points = nil
}

// eachEntry visits the entries whose row and column belong to different fronts.
func (t *fitter) eachEntry(visit func(row, column int)) {
	var row int
	inRow := func(component, point int, _ float64) {
		column := component*t.points + point
		if t.owner[column] != t.owner[row] {
			visit(row, column)
		}
	}
	for row = range t.owner {
		t.system.Row(row/t.points, row%t.points, inRow)
	}
}

// promote hands the column of an entry that crosses a separator to the front of that separator.
func (t *fitter) promote(row, column int) {
	for !t.owner[column].covers(t.owner[row]) && !t.owner[row].covers(t.owner[column]) {
		t.owner[column] = t.owner[column].parent
	}
}
