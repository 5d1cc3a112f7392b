package dissect

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// leafPoints is the number of unknowns at which a box is no longer cut.
const leafPoints = 24

// A box is a product of sets of indices, one for each axis.
type box [][]int

// A front is one step of the elimination: a separator, or a whole small box,
// together with the points around the box that it cuts.
type front struct {
	points   []int32 // its own, and then those around; once for each component
	own      int
	children []*front
	inParent []int32 // where each point around stands in the parent's front
	// Where its numbers begin: in the factors, and in the level's updates and vectors.
	lower, upper, update, vector int
}

func (f *front) around() int { return len(f.points) - f.own }

// A cutter builds the tree of fronts.
type cutter struct {
	strides            []int
	points, components int
	adjacent           [][][]int // by axis and index, both ways
	mixed              bool      // whether a stencil reaches the corners of a box
	borderAxis         int
	border             []int // planes within which any points may be joined
	position           []int32
	levels             [][]*front
}

// adjacency returns, for each index on an axis, those that it reads or is read by.
func adjacency(pattern [][]int) [][]int {
	adjacent := make([][]int, len(pattern))
	for i, columns := range pattern {
		for _, j := range columns {
			if !slices.Contains(adjacent[i], j) {
				adjacent[i] = append(adjacent[i], j)
				adjacent[j] = append(adjacent[j], i)
			}
		}
	}
	return adjacent
}

// dissect returns the fronts of a system, by depth.
func dissect(g *grid.Grid, system canon.Sparse, components int) [][]*front {
	c := &cutter{points: g.Len(), components: components, mixed: system.Mixed()}
	c.position = make([]int32, components*g.Len())
	c.borderAxis, c.border = system.Border()
	var whole box
	for k, n := range g.Shape() {
		c.strides = append(c.strides, form.Stride(g, k))
		c.adjacent = append(c.adjacent, adjacency(system.Pattern(k)))
		indices := make([]int, n)
		for i := range indices {
			indices[i] = i
		}
		whole = append(whole, indices)
	}
	c.cut(whole, 0)
	return c.levels
}

// neighbours returns the sorted indices beside a sorted set, but not in it.
func neighbours(adjacent [][]int, set []int) (beside []int) {
	for _, i := range set {
		for _, j := range adjacent[i] {
			if j >= set[0] && j <= set[len(set)-1] {
				if _, inside := slices.BinarySearch(set, j); inside {
					continue
				}
			}
			beside = append(beside, j)
		}
	}
	slices.Sort(beside)
	return slices.Compact(beside)
}

// split divides a set into two halves and the indices that separate them.
func split(adjacent [][]int, set []int) (low, separator, high []int) {
	divide := func(count int) {
		low, separator, high = set[:count], nil, nil
		beside := neighbours(adjacent, low)
		for _, i := range set[count:] {
			if slices.Contains(beside, i) {
				separator = append(separator, i)
			} else {
				high = append(high, i)
			}
		}
	}
	divide(len(set) / 2)
	divide(max(1, (len(set)-len(separator)+1)/2))
	return low, separator, high
}

func (b box) with(axis int, set []int) box {
	b = slices.Clone(b)
	b[axis] = set
	return b
}

func (b box) size() int {
	size := 1
	for _, set := range b {
		size *= len(set)
	}
	return size
}

func (c *cutter) appendPoints(points []int32, b box, axis, base int) []int32 {
	for _, i := range b[axis] {
		if p := base + i*c.strides[axis]; axis == len(b)-1 {
			for component := range c.components {
				points = append(points, int32(component*c.points+p))
			}
		} else {
			points = c.appendPoints(points, b, axis+1, p)
		}
	}
	return points
}

// divide returns the smallest separator of a box, and the parts that it leaves. No separator
// can cross the planes of the border, so those are taken off first.
func (c *cutter) divide(b box) (own box, parts []box) {
	own, axis := b, c.borderAxis
	for k := 0; k < len(b) && b.size()*c.components > leafPoints; k++ {
		low, separator, high := split(c.adjacent[k], b[k])
		candidate := b.with(k, separator)
		if len(high) > 0 && candidate.size() < own.size() {
			own, parts, axis = candidate, []box{b.with(k, low), b.with(k, high)}, k
		}
	}
	var border, rest []int
	for _, i := range b[c.borderAxis] {
		if slices.Contains(c.border, i) {
			border = append(border, i)
		} else {
			rest = append(rest, i)
		}
	}
	switch {
	case axis == c.borderAxis || border == nil:
		return own, parts
	case rest == nil:
		return b, nil
	}
	return b.with(c.borderAxis, border), []box{b.with(c.borderAxis, rest)}
}

// cut adds the fronts of a box.
func (c *cutter) cut(b box, depth int) *front {
	own, halves := c.divide(b)
	f := &front{points: c.appendPoints(nil, own, 0, 0)}
	f.own = len(f.points)
	covered := b
	for k := range b {
		beside := neighbours(c.adjacent[k], b[k])
		f.points = c.appendPoints(f.points, covered.with(k, beside), 0, 0)
		if c.mixed {
			covered = covered.with(k, slices.Concat(b[k], beside))
		}
	}
	f.points = slices.Clone(f.points)
	if depth == len(c.levels) {
		c.levels = append(c.levels, nil)
	}
	c.levels[depth] = append(c.levels[depth], f)
	for _, half := range halves {
		f.children = append(f.children, c.cut(half, depth+1))
	}
	for at, p := range f.points {
		c.position[p] = int32(at)
	}
	for _, child := range f.children {
		child.inParent = make([]int32, child.around())
		for k, p := range child.points[child.own:] {
			child.inParent[k] = c.position[p]
		}
	}
	return f
}
