// Package lattice finds the grid that the rows of a table lie on.
package lattice

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// Rows are points in any order, as columns of equal length. All but the values are finite.
type Rows struct {
	Time        []float64 // nil if there is none
	Coordinates [][]float64
	Values      [][]float64
	Indices     [][]float64 // i and j on a curvilinear grid, or nil
	// MayLack allows points to be missing. They get NaN.
	MayLack bool
	// Where names a row for a message, as "line 12".
	Where func(row int) string
}

// Arrange puts each row in its place on a product of axes or, if there is none
// but there are indices, on a curvilinear grid. Times that are not needed to
// tell rows apart, such as those of a probe that moves, are left out.
func Arrange(r Rows) (interp.Data, error) {
	flattenNoise(r.Coordinates)
	whole := r
	whole.MayLack = false
	d, err := whole.arrange()
	if err != nil && r.Time != nil {
		whole.Time = nil
		if steady, err := whole.arrange(); err == nil {
			return steady, nil
		}
	}
	if err != nil && r.MayLack {
		return r.place("xyz", r.Coordinates, r.Values)
	}
	return d, err
}

func (r Rows) arrange() (interp.Data, error) {
	d, err := r.place("xyz", r.Coordinates, r.Values)
	if err == nil || r.Indices == nil || len(r.Coordinates) != 2 {
		return d, err
	}
	d, err = r.place("ij", r.Indices, slices.Concat(r.Coordinates, r.Values))
	if err != nil {
		return d, err
	}
	first := d.Frames[0]
	for i, f := range d.Frames {
		if !slices.Equal(f[0], first[0]) || !slices.Equal(f[1], first[1]) {
			return d, fmt.Errorf("the points at t = %g are not those at t = %g, and a grid cannot move", d.Time.Nodes[i], d.Time.Nodes[0])
		}
		d.Frames[i] = f[2:]
	}
	d.Mesh = [2][]float64{first[0], first[1]}
	d.Axes = Counting(len(d.Axes[0].Nodes), len(d.Axes[1].Nodes))
	return d, nil
}

// Counting returns axes with the nodes 0, 1, 2, ….
func Counting(sizes ...int) []interp.Axis {
	axes := make([]interp.Axis, len(sizes))
	for k, n := range sizes {
		axes[k].Nodes = make([]float64, n)
		for i := range n {
			axes[k].Nodes[i] = float64(i)
		}
	}
	return axes
}

// flattenNoise makes a coordinate constant if it varies only by the rounding of the others.
func flattenNoise(coordinates [][]float64) {
	widest := 0.0
	for _, x := range coordinates {
		width := slices.Max(x) - slices.Min(x)
		if widest = max(widest, width); width < 1e-14*widest {
			for i := range x {
				x[i] = x[0]
			}
		}
	}
}

// A key is a column whose values are the lines of a grid.
type key struct {
	name   byte
	column []float64
	nodes  []float64
	index  map[float64]int // of the node that each value stands for
}

func (r Rows) place(names string, columns, values [][]float64) (interp.Data, error) {
	if r.Time != nil {
		names, columns = "t"+names, slices.Concat([][]float64{r.Time}, columns)
	}
	rows := len(values[0])
	keys, merged := make([]key, len(columns)), make([]key, len(columns))
	for k, column := range columns {
		keys[k] = newKey(names[k], column)
	}
	if size(keys) > float64(rows) {
		for k := range keys {
			merged[k] = keys[k].merged()
		}
		if math.Abs(math.Log(size(merged)/float64(rows))) < math.Log(size(keys)/float64(rows)) {
			keys = merged
		}
	}
	rowAt, err := r.assign(keys)
	if err != nil {
		return interp.Data{}, err
	}
	var d interp.Data
	if r.Time != nil {
		d.Time, keys = Axis(keys[0].nodes), keys[1:]
	}
	for _, k := range keys {
		d.Axes = append(d.Axes, Axis(k.nodes))
	}
	points := int(size(keys))
	d.Frames = make([]interp.Frame, len(rowAt)/points)
	for _, column := range values {
		sorted := make([]float64, len(rowAt))
		for p, row := range rowAt {
			sorted[p] = math.NaN()
			if row > 0 {
				sorted[p] = column[row-1]
			}
		}
		for i := range d.Frames {
			d.Frames[i] = append(d.Frames[i], sorted[i*points:(i+1)*points])
		}
	}
	return d, nil
}

func newKey(name byte, column []float64) key {
	k := key{name: name, column: column, index: map[float64]int{}}
	for row, v := range column {
		if row > 0 && v == column[row-1] {
			continue
		}
		if _, seen := k.index[v]; !seen {
			k.index[v], k.nodes = 0, append(k.nodes, v)
		}
	}
	slices.Sort(k.nodes)
	for i, v := range k.nodes {
		k.index[v] = i
	}
	return k
}

// merged joins values that are one line of the grid rounded in different ways.
// Their gaps are far smaller than all true ones, with no sizes in between.
func (k key) merged() key {
	const separation = 8
	gaps := make([]float64, len(k.nodes)-1)
	for i := range gaps {
		gaps[i] = k.nodes[i+1] - k.nodes[i]
	}
	slices.Sort(gaps)
	noise, sharpest := 0.0, float64(separation)
	for i := 1; i < len(gaps); i++ {
		// Noise may come in several sizes, so any wide jump outdoes those before it.
		if jump := gaps[i] / gaps[i-1]; jump > min(sharpest, 5*separation) {
			noise, sharpest = gaps[i-1], jump
		}
	}
	if noise == 0 {
		return k
	}
	counts := k.counts()
	m := key{name: k.name, column: k.column, index: make(map[float64]int, len(k.nodes))}
	most := 0
	for i, v := range k.nodes {
		if i == 0 || v-k.nodes[i-1] > noise {
			m.nodes, most = append(m.nodes, v), 0
		}
		last := len(m.nodes) - 1
		if m.index[v] = last; counts[i] > most {
			m.nodes[last], most = v, counts[i]
		}
	}
	return m
}

// counts returns the number of rows on each line of the grid.
func (k key) counts() []int {
	counts := make([]int, len(k.nodes))
	for _, v := range k.column {
		counts[k.index[v]]++
	}
	return counts
}

func size(keys []key) float64 {
	n := 1.0
	for _, k := range keys {
		n *= float64(len(k.nodes))
	}
	return n
}

// assign returns for each point of the grid the number of its row, counted from 1.
func (r Rows) assign(keys []key) ([]int32, error) {
	rows := len(keys[0].column)
	if size(keys) > 4*float64(rows) {
		return nil, r.offGrid(keys)
	}
	rowAt := make([]int32, int(size(keys)))
	for row := range rows {
		p := 0
		for _, k := range keys {
			p = p*len(k.nodes) + k.index[k.column[row]]
		}
		if earlier := rowAt[p]; earlier != 0 {
			return nil, fmt.Errorf("%s repeats the point %s of %s: remove one, or name the column that tells them apart as Time or among the Coordinates in store.Options; "+
				"if the points are a mesh's, set Resample",
				r.Where(row), describe(keys, p), r.Where(int(earlier)-1))
		}
		rowAt[p] = int32(row + 1)
	}
	hole := slices.Index(rowAt, 0)
	if hole < 0 {
		return rowAt, nil
	}
	if len(rowAt) > 2*rows {
		return nil, r.offGrid(keys)
	}
	for _, k := range keys {
		if counts := k.counts(); slices.Min(counts) == 1 && slices.Max(counts) > 2 {
			v := k.nodes[slices.Index(counts, 1)]
			row := slices.IndexFunc(k.column, func(w float64) bool { return k.index[w] == k.index[v] })
			return nil, fmt.Errorf("%s is the only one with %c = %v, so points are missing, such as %s: correct it, or add the others", r.Where(row), k.name, v, describe(keys, hole))
		}
	}
	if r.MayLack {
		return rowAt, nil
	}
	neighbour := max(hole-1, slices.IndexFunc(rowAt, func(row int32) bool { return row != 0 }))
	return nil, fmt.Errorf("the point %s is missing, next to %s: the table has %d of the %d points of its grid, and needs all, "+
		"unless you set Fill in store.Options to fill the others from their neighbours",
		describe(keys, hole), r.Where(int(rowAt[neighbour])-1), rows, len(rowAt))
}

func (r Rows) offGrid(keys []key) error {
	var sizes []string
	for _, k := range keys {
		sizes = append(sizes, fmt.Sprintf("%d of %c", len(k.nodes), k.name))
	}
	return fmt.Errorf("the %d points from %s on fill no grid, for their coordinates take too many values (%s): "+
		"in store.Options set Resample if they are scattered or, if these are the wrong columns, name the Coordinates",
		len(keys[0].column), r.Where(0), strings.Join(sizes, ", "))
}

// describe writes point p of the grid as "(x, y) = (0, 0.25)".
func describe(keys []key, p int) string {
	names, values := make([]string, len(keys)), make([]string, len(keys))
	for i, k := range slices.Backward(keys) {
		names[i], values[i] = string(k.name), fmt.Sprint(k.nodes[p%len(k.nodes)])
		p /= len(k.nodes)
	}
	return fmt.Sprintf("(%s) = (%s)", strings.Join(names, ", "), strings.Join(values, ", "))
}
