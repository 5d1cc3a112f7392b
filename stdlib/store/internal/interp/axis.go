package interp

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// An Extension says what lies beyond the data.
type Extension int

// The extensions: an error, the value at the nearest edge, and zero.
const (
	Refuse Extension = iota
	Nearest
	Zero
)

// An Axis is the places along one coordinate at which there are data.
type Axis struct {
	Nodes   []float64 // increasing
	Printed []float64 // the nodes as the file had rounded them, or nil
	Slack   float64   // how far rounding may have moved an end
	Period  float64   // 0 if the axis is bounded
	// Overhang is how far the first and the last cubic go on, beyond their nodes.
	Overhang [2]float64
	// Symmetric tells that the value at the one node holds everywhere.
	Symmetric bool
	// Wavenumber, unless it is 0, is the k of values a cos kx + b sin kx, which the two nodes hold.
	Wavenumber float64
}

const (
	window = 5          // nodes that give a slope
	reach  = window + 1 // nodes that give a value
)

// A stencil gives the value at one place as Σ weight·f[index]. It is empty
// where the extension is zero.
type stencil struct {
	n      int
	index  [reach]int
	weight [reach]float64
	// ends are the two nodes around the place, if their slopes are to be limited.
	ends [2]end
}

func single(i int) stencil { return stencil{n: 1, index: [reach]int{i}, weight: [reach]float64{1}} }

// A line makes stencils along an axis. Between two nodes the value is the
// cubic with their values and slopes, and the slope at a node is that of the
// quartic through five nodes. So the result has a continuous derivative, is of
// fourth order, and needs no solve along the axis. On an uneven axis the slopes
// are limited: see [limiter].
type line struct {
	Axis
	count   int // of nodes, without a last one that repeats the first
	linear  bool
	outside Extension
	snap    float64 // a place this near a node is that node
	slopes  [][window]float64
	// limiters has one for each node, or is nil if the axis is even.
	limiters []limiter
}

func newLine(name string, a Axis, linear bool, outside Extension) (*line, error) {
	l := &line{Axis: a, count: len(a.Nodes), linear: linear, outside: outside}
	if a.Symmetric {
		return l, nil
	}
	lo, hi := a.Nodes[0], a.Nodes[l.count-1]
	least, most := math.Inf(1), 0.0
	for i := 1; i < l.count; i++ {
		least, most = min(least, a.Nodes[i]-a.Nodes[i-1]), max(most, a.Nodes[i]-a.Nodes[i-1])
	}
	scale := max(math.Abs(lo), math.Abs(hi))
	if !(least > 1e-150 && scale < 1e150) {
		return nil, fmt.Errorf("%s runs from %g to %g with steps down to %g, which cannot be interpolated", name, lo, hi, least)
	}
	l.snap = min(1e-14*scale, least/8)
	l.Slack = max(a.Slack, 1e-9*least, min(1e-12*scale, least/8))
	if a.Period != 0 {
		switch gap := a.Period - (hi - lo); {
		case math.Abs(gap) <= max(2*l.Slack, least/100):
			l.count--
		case gap < 0 || gap > 2.5*most:
			return nil, fmt.Errorf("%s runs from %g to %g, which is not one period of %g", name, lo, hi, a.Period)
		}
	}
	if !linear {
		l.findSlopes()
		l.findLimiters()
	}
	return l, nil
}

// wrap returns the node that the index j stands for, and by how many periods j lies on.
func (l *line) wrap(j int) (i, periods int) {
	if j >= 0 && j < l.count {
		return j, 0
	}
	i = (j%l.count + l.count) % l.count
	return i, (j - i) / l.count
}

func (l *line) node(j int) float64 {
	i, periods := l.wrap(j)
	return l.Nodes[i] + float64(periods)*l.Period
}

// nextNode returns the first node after x, in whichever period, or +Inf.
func (l *line) nextNode(x float64) float64 {
	first, count := 0, l.count
	if l.Period != 0 {
		// Rounding may misplace x by a period, so the search takes in those on either side.
		periods := int(math.Floor((x - l.Nodes[0]) / l.Period))
		first, count = (periods-1)*l.count, 3*l.count
	}
	j := sort.Search(count, func(j int) bool { return l.node(first+j) > x })
	if j == count {
		return math.Inf(1)
	}
	return l.node(first + j)
}

// around returns the nodes that give the slope at node j.
func (l *line) around(j int) (first, n int) {
	if l.Period != 0 {
		return j - window/2, window
	}
	n = min(window, l.count)
	return max(0, min(j-window/2, l.count-n)), n
}

// findSlopes differentiates Lagrange's polynomials.
func (l *line) findSlopes() {
	l.slopes = make([][window]float64, l.count)
	for j := range l.slopes {
		first, n := l.around(j)
		var x [window]float64
		for a := range n {
			x[a] = l.node(first+a) - l.Nodes[j]
		}
		own := j - first
		for a := range n {
			if a == own {
				continue
			}
			w := 1 / x[a]
			for b := range n {
				if b != a && b != own {
					w *= x[b] / (x[b] - x[a])
				}
			}
			l.slopes[j][a] = w
			l.slopes[j][own] -= w
		}
	}
}

// unround replaces places by nodes if all are nodes as the file printed them.
// One among others stays, or it would put a spike in a smooth function.
func (l *line) unround(places []float64) {
	find := func(x float64) (int, bool) {
		i, _ := slices.BinarySearch(l.Printed, x-l.snap)
		return i, i < len(l.Printed) && l.Printed[i] <= x+l.snap
	}
	for _, x := range places {
		if _, ok := find(x); !ok {
			return
		}
	}
	for p, x := range places {
		i, _ := find(x)
		places[p] = l.Nodes[i]
	}
}

// at returns the stencil for x, or false if x is outside and that is refused.
func (l *line) at(x float64) (stencil, bool) {
	if x-x != 0 {
		return stencil{}, false
	}
	last := len(l.Nodes) - 1
	lo, hi := l.Nodes[0], l.Nodes[last]
	switch {
	case l.Symmetric:
		return single(0), true
	case l.Wavenumber != 0 && x != lo && x != hi:
		sin, cos := math.Sincos(l.Wavenumber * x)
		return stencil{n: 2, index: [reach]int{0, 1}, weight: [reach]float64{cos, sin}}, true
	case x < lo-l.Slack && x >= lo-l.Overhang[0]-l.Slack:
		return l.beyond(0, x), true
	case x > hi+l.Slack && x <= hi+l.Overhang[1]+l.Slack:
		return l.beyond(last-1, x), true
	case x >= lo-l.Slack && x <= hi+l.Slack:
		if l.Period == 0 {
			x = max(lo, min(x, hi))
		}
	case l.Period != 0:
	case l.outside == Nearest:
		x = max(lo, min(x, hi))
	default:
		return stencil{}, l.outside == Zero
	}
	if x < lo-l.snap || x > hi+l.snap {
		if x = math.Mod(x-lo, l.Period); x < 0 {
			x += l.Period
		}
		x += lo
	}
	i, _ := slices.BinarySearch(l.Nodes, x-l.snap)
	switch {
	case i <= last && l.Nodes[i] <= x+l.snap:
		return single(i), true
	case l.Period != 0 && x >= lo+l.Period-l.snap:
		return single(0), true
	}
	return l.between(min(i, l.count)-1, x), true
}

// beyond returns the stencil that carries the cubic between nodes i and i + 1 on to x, with no limit on its slopes.
func (l *line) beyond(i int, x float64) stencil {
	st := l.between(i, x)
	st.ends = [2]end{}
	return st
}

// between returns the stencil for a place between nodes i and i + 1.
func (l *line) between(i int, x float64) stencil {
	h := l.node(i+1) - l.Nodes[i]
	s := (x - l.Nodes[i]) / h
	next, _ := l.wrap(i + 1)
	if l.linear {
		return stencil{n: 2, index: [reach]int{i, next}, weight: [reach]float64{1 - s, s}}
	}
	first, n := l.around(i)
	second, _ := l.around(i + 1)
	st := stencil{n: second - first + n}
	for a := range n {
		st.weight[a] += h * s * (1 - s) * (1 - s) * l.slopes[i][a]
		st.weight[second-first+a] -= h * s * s * (1 - s) * l.slopes[next][a]
	}
	rise := s * s * (3 - 2*s)
	st.weight[i-first] += 1 - rise
	st.weight[i+1-first] += rise
	for a := range st.n {
		st.index[a], _ = l.wrap(first + a)
	}
	if l.limiters != nil {
		st.ends[0] = end{&l.limiters[i], 0, 1 - rise, h * s * (1 - s) * (1 - s)}
		st.ends[1] = end{&l.limiters[next], second - first, rise, -h * s * s * (1 - s)}
	}
	return st
}

// dot applies the stencil to a row of values.
func (s *stencil) dot(row []float64) float64 {
	if s.n == 0 {
		return 0
	}
	sum := s.weight[0] * row[s.index[0]]
	for a := 1; a < s.n; a++ {
		sum += s.weight[a] * row[s.index[a]]
	}
	if !s.limited() {
		return sum
	}
	var values [reach]float64
	for a := range s.n {
		values[a] = row[s.index[a]]
	}
	if result, changed := s.limit(&values); changed {
		return result
	}
	return sum
}
