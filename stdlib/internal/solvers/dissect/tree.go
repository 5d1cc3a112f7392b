package dissect

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// leafPoints is the number of unknowns at which a box is no longer cut.
const leafPoints = 40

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
	c := &cutter{points: g.Len(), components: components}
	c.position = make([]int32, components*g.Len())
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
	root := c.cut(whole, 0)
	if system.Mixed() {
		fit(root, system, g.Len(), components)
	}
	for _, f := range slices.Concat(c.levels...) {
		c.placeChildren(f)
	}
	compact(c.levels)
	return c.levels
}

// compact stores the fronts of each depth, and their lists, one after the other. A solve reads them
// in that order, and would otherwise wait for each: the factors leave nothing else in the cache.
func compact(levels [][]*front) {
	var below []*front
	for _, level := range slices.Backward(levels) {
		fronts := make([]front, len(level))
		var points, inParent [][]int32
		for _, f := range level {
			points, inParent = append(points, f.points), append(inParent, f.inParent)
		}
		allPoints, allInParent := slices.Concat(points...), slices.Concat(inParent...)
		for i, f := range level {
			fronts[i] = *f
			f = &fronts[i]
			f.points, allPoints = allPoints[:len(f.points)], allPoints[len(f.points):]
			f.inParent, allInParent = allInParent[:len(f.inParent)], allInParent[len(f.inParent):]
			// The tree was built from its low side, so the children of a depth stand in the order of their parents.
			f.children, below = below[:len(f.children)], below[len(f.children):]
			level[i] = f
		}
		below = level
	}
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

// cut adds the fronts of a box, cutting where the separator is smallest.
func (c *cutter) cut(b box, depth int) *front {
	own, halves := b, []box(nil)
	for k := 0; k < len(b) && b.size()*c.components > leafPoints; k++ {
		low, separator, high := split(c.adjacent[k], b[k])
		candidate := b.with(k, separator)
		if len(high) > 0 && candidate.size() < own.size() {
			own, halves = candidate, []box{b.with(k, low), b.with(k, high)}
		}
	}
	f := &front{points: c.appendPoints(nil, own, 0, 0)}
	f.own = len(f.points)
	for k := range b {
		f.points = c.appendPoints(f.points, b.with(k, neighbours(c.adjacent[k], b[k])), 0, 0)
	}
	f.points = slices.Clone(f.points)
	if depth == len(c.levels) {
		c.levels = append(c.levels, nil)
	}
	c.levels[depth] = append(c.levels[depth], f)
	for _, half := range halves {
		f.children = append(f.children, c.cut(half, depth+1))
	}
	return f
}

// placeChildren finds where the points around each child stand in f.
func (c *cutter) placeChildren(f *front) {
	for at, p := range f.points {
		c.position[p] = int32(at)
	}
	for _, child := range f.children {
		child.inParent = make([]int32, child.around())
		for k, p := range child.points[child.own:] {
			child.inParent[k] = c.position[p]
		}
	}
}
