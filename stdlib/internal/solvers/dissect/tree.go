package dissect

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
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
	position           []int32
	levels             [][]*front
}

// adjacency returns, for each index on an axis, those that it reads or is read by.
func adjacency(parts [][]canon.AxisPart, axis int) [][]int {
	adjacent := make([][]int, parts[0][axis].N)
	for _, component := range parts {
		for i, columns := range component[axis].Pattern() {
			for _, j := range columns {
				if !slices.Contains(adjacent[i], j) {
					adjacent[i], adjacent[j] = append(adjacent[i], j), append(adjacent[j], i)
				}
			}
		}
	}
	return adjacent
}

// dissect returns the fronts by depth, given the parts by component and axis.
func dissect(parts [][]canon.AxisPart, points int) [][]*front {
	c := &cutter{points: points, components: len(parts), position: make([]int32, len(parts)*points)}
	var whole box
	for k, part := range parts[0] {
		c.strides, c.adjacent = append(c.strides, part.Stride), append(c.adjacent, adjacency(parts, k))
		indices := make([]int, part.N)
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

// cut adds the fronts of a box, cutting where the separator is smallest.
func (c *cutter) cut(b box, depth int) *front {
	own, halves := b, []box(nil)
	for k := 0; k < len(b) && b.size()*c.components > leafPoints; k++ {
		low, separator, high := split(c.adjacent[k], b[k])
		if candidate := b.with(k, separator); len(high) > 0 && candidate.size() < own.size() {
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

// A Size is what a dissection is expected to take.
type Size struct {
	Entries   float64 // numbers in the factors
	Flops     float64 // to compute them
	Fronts    float64 // numbers in all fronts, which must be assembled
	Workspace float64 // float64 values needed meanwhile
}

// Estimate returns the size of the factors of a system of so many components,
// without building the tree.
func Estimate(m *canon.Matrix, components int) (size Size) {
	dims := m.Grid.Dims()
	var length, width, pieces [3]float64
	for k := range dims {
		part := m.Part(k, 0)
		length[k], pieces[k] = float64(part.N), 1
		for _, l := range part.Lines {
			width[k] = max(width[k], float64(len(l.Rows[part.N/2].Weights)/2))
		}
	}
	for boxes := 1.0; ; boxes *= 2 {
		volume, around, own, axis, gap := 1.0, 0.0, 0.0, -1, 0.0
		for k := range dims {
			volume *= length[k]
		}
		own = volume
		for k := range dims {
			sides, cut := 2*(1-1/pieces[k]), width[k]
			if periodic := m.Grid.Axis(k).IsPeriodic(); periodic && pieces[k] == 1 {
				cut *= 2
			} else if periodic {
				sides = 2
			}
			around += sides * width[k] * volume / length[k]
			if separator := cut * volume / length[k]; volume*float64(components) > leafPoints && length[k] >= cut+2 && separator < own {
				own, axis, gap = separator, k, cut
			}
		}
		own, around = own*float64(components), around*float64(components)
		n := own + around
		size.Entries += boxes * (n*n - around*around)
		size.Flops += boxes * 2 * own * n * n
		size.Fronts += boxes * n * n
		size.Workspace = max(size.Workspace, 2*boxes*around*around+2*n*n)
		if axis < 0 {
			return size
		}
		length[axis], pieces[axis] = (length[axis]-gap)/2, 2*pieces[axis]
	}
}
