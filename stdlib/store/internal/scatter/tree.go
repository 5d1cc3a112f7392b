package scatter

import (
	"cmp"
	"math"
	"slices"
)

// A vector has zeros for the coordinates that the data lack.
type vector [3]float64

func (a vector) dot(b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// plus returns a + s b.
func (a vector) plus(s float64, b vector) vector {
	return vector{a[0] + s*b[0], a[1] + s*b[1], a[2] + s*b[2]}
}

// A site is a point of the data.
type site struct {
	x   vector
	row int
}

// A neighbour is a site as seen from some place.
type neighbour struct {
	site
	squared float64 // the distance, squared
}

func (n neighbour) distance() float64 { return math.Sqrt(n.squared) }

// A tree is a k-d tree. Unlike gonum's it is built without chance, and a search skips a branch by the distance to its box.
// That keeps it quick for a place in a large hole.
type tree struct {
	low, high   vector
	sites       []site // of a leaf
	left, right *tree
}

const leafSize = 16

// newTree reorders the sites, and keeps them.
func newTree(sites []site) *tree {
	t := &tree{}
	t.low, t.high = bounds(sites)
	if len(sites) <= leafSize {
		t.sites = sites
		return t
	}
	extent := t.high.plus(-1, t.low)
	widest := slices.Index(extent[:], slices.Max(extent[:]))
	slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.x[widest], b.x[widest]) })
	t.left, t.right = newTree(sites[:len(sites)/2]), newTree(sites[len(sites)/2:])
	return t
}

func bounds(sites []site) (low, high vector) {
	low, high = sites[0].x, sites[0].x
	for _, s := range sites {
		for a, x := range s.x {
			low[a], high[a] = min(low[a], x), max(high[a], x)
		}
	}
	return low, high
}

// nearest adds the sites nearest to x to those found, which it keeps in order of distance and within their capacity.
func (t *tree) nearest(x vector, found []neighbour) []neighbour {
	isCloser := func(squared float64) bool { return len(found) < cap(found) || squared < found[len(found)-1].squared }
	for _, s := range t.sites {
		offset := s.x.plus(-1, x)
		squared := offset.dot(offset)
		if !isCloser(squared) {
			continue
		}
		found = found[:min(len(found)+1, cap(found))]
		i := len(found) - 1
		for ; i > 0 && found[i-1].squared > squared; i-- {
			found[i] = found[i-1]
		}
		found[i] = neighbour{s, squared}
	}
	if t.left == nil {
		return found
	}
	branches := [2]*tree{t.left, t.right}
	if t.right.squaredDistance(x) < t.left.squaredDistance(x) {
		branches = [2]*tree{t.right, t.left}
	}
	for _, branch := range branches {
		if isCloser(branch.squaredDistance(x)) {
			found = branch.nearest(x, found)
		}
	}
	return found
}

// squaredDistance is from x to the tree's box.
func (t *tree) squaredDistance(x vector) (sum float64) {
	for a := range x {
		if below := t.low[a] - x[a]; below > 0 {
			sum += below * below
		} else if above := x[a] - t.high[a]; above > 0 {
			sum += above * above
		}
	}
	return sum
}
