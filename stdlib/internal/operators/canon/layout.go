package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A layout turns terms into the taps and blocks of the row kernel. A row is a grid line along
// the last axis. Modes are too short for that, so those at the end join the axis before them.
type layout struct {
	grid  *grid.Grid
	slab  slab.Slab
	shape []int // of the slab, up to the axis of the rows
	n     int   // points in a row
	edge  *edge // nil unless other ranks hold part of what is read
	short []*shortTerm
}

// rowAxis returns the last axis that is no mode, or else the first.
func rowAxis(g *grid.Grid) int {
	axis := g.Dims() - 1
	for axis > 0 && g.Axis(axis).IsMode() {
		axis--
	}
	return axis
}

func newLayout(g *grid.Grid, held slab.Slab, functions []*function) layout {
	axis := rowAxis(g)
	shape := g.Shape()[:axis+1]
	shape[0] = held.Thickness()
	return layout{grid: g, slab: held, shape: shape, n: shape[axis] * form.Stride(g, axis), edge: newEdge(held, functions)}
}

// A shortTerm is a line along a mode within the rows. It is applied before the kernel runs.
type shortTerm struct {
	term
	stride int
	result function
}

// alongMode returns the function that holds the term's line applied to its operand.
func (l *layout) alongMode(t term) *function {
	for _, s := range l.short {
		if s.from == t.from && s.axis == t.axis && s.line.Equal(t.line) {
			return &s.result
		}
	}
	s := &shortTerm{t, form.Stride(l.grid, t.axis), function{values: make([]float64, l.slab.Len())}}
	l.short = append(l.short, s)
	return &s.result
}

// apply multiplies each pair of values by the line, which is 2 × 2.
func (s *shortTerm) apply() {
	var m [2][2]float64
	for i := range m {
		for j, w := range s.line.Entries(i) {
			m[i][j] = w
		}
	}
	out, in, stride := s.result.values, s.from.values, s.stride
	for first := range stride {
		for p := first; p+stride < len(out); p += 2 * stride {
			a, b := in[p], in[p+stride]
			out[p], out[p+stride] = m[0][0]*a+m[0][1]*b, m[1][0]*a+m[1][1]*b
		}
	}
}

// A read tells where a kernel term takes its values.
type read struct {
	from *function
	// For a term that reaches into other rows: their axis, and the taps by index on it.
	axis int
	taps [][]kernel.Tap
	// For one that reaches into other ranks: the indices at which it does, and what it reads there.
	atEdge []bool
	edge   []float64
}

// choose gives the kernel's term the taps for the row with the given indices.
func (r *read) choose(t *kernel.Term, index [2]int) {
	if r.taps == nil {
		return
	}
	t.Taps = r.taps[index[r.axis]]
	if r.atEdge == nil {
		return
	}
	t.Src = r.from.values
	if r.atEdge[index[0]] {
		t.Src = r.edge
	}
}

// variesOver reports whether the rows with indices in [from, to) need different kernel terms.
func (r *read) variesOver(from, to int) bool {
	differs := func(taps []kernel.Tap) bool { return !slices.Equal(taps, r.taps[from]) }
	return slices.ContainsFunc(r.taps[from:to], differs) || r.atEdge != nil && slices.Contains(r.atEdge[from:to], true)
}

// kernelRow returns the kernel's row for f, and what each of its terms reads.
func (l *layout) kernelRow(f *function) (row kernel.Row, reads []read) {
	add := func(t term, taps []kernel.Tap, r read) {
		row.Terms = append(row.Terms, kernel.Term{Coef: t.coef.Data, Taps: taps})
		reads = append(reads, r)
	}
	var along []term
	for _, t := range f.terms {
		switch {
		case t.line == nil:
			add(t, []kernel.Tap{{Weight: t.coef.Scale}}, read{from: t.from})
		case t.axis >= len(l.shape):
			add(t, []kernel.Tap{{Weight: t.coef.Scale}}, read{from: l.alongMode(t)})
		case t.axis == len(l.shape)-1:
			t.line = t.line.Interleaved(form.Stride(l.grid, t.axis))
			along = append(along, t)
		default:
			add(t, nil, l.acrossRows(t))
		}
	}
	row.Across = len(row.Terms)
	row.Lo, row.Hi = regularSpan(along, l.n)
	for _, t := range along {
		add(t, t.taps(l.n/2, 1), read{from: t.from})
	}
	for _, end := range [][2]int{{0, row.Lo}, {row.Hi, l.n}} {
		for start := end[0]; start < end[1]; start += kernel.BlockSize {
			row.Blocks = append(row.Blocks, block(along, row.Across, max(0, min(start, l.n-kernel.BlockSize))))
		}
	}
	return row, reads
}

// regularSpan returns the part of a row where each line has one stencil, leaving whole blocks at the ends.
func regularSpan(along []term, n int) (lo, hi int) {
	low, high := 0, 0 // irregular points at each end
	for _, t := range along {
		from, to := t.line.Regular()
		low, high = max(low, from), max(high, n-to)
	}
	wholeBlocks := func(k int) int { return (k + kernel.BlockSize - 1) / kernel.BlockSize * kernel.BlockSize }
	lo, hi = wholeBlocks(low), n-wholeBlocks(high)
	if hi-lo < kernel.MinSpan {
		return 0, 0
	}
	return lo, hi
}

// acrossRows returns the read of a term whose line crosses the rows.
func (l *layout) acrossRows(t term) read {
	r := read{from: t.from, axis: t.axis, taps: make([][]kernel.Tap, l.shape[t.axis])}
	first := 0
	if t.axis == 0 {
		first = l.slab.First
		if l.edge != nil {
			r.atEdge, r.edge = make([]bool, len(r.taps)), l.edge.of(t.from)
		}
	}
	stride := form.Stride(l.grid, t.axis)
	for i := range r.taps {
		row := t.line.Rows[first+i]
		if r.atEdge != nil && l.edge.serves(row) {
			r.atEdge[i] = true
			for k, w := range row.Weights {
				offset := (l.edge.place(row.First+k) - i) * stride
				r.taps[i] = append(r.taps[i], kernel.Tap{Offset: offset, Weight: t.coef.Scale * w})
			}
			continue
		}
		r.taps[i] = t.taps(first+i, stride)
		if i > 0 && slices.Equal(r.taps[i], r.taps[i-1]) {
			r.taps[i] = r.taps[i-1]
		}
	}
	return r
}

// taps returns row i of the term's line. There is always one at least.
func (t term) taps(i, stride int) (taps []kernel.Tap) {
	for j, w := range t.line.Entries(i) {
		taps = append(taps, kernel.Tap{Offset: (j - i) * stride, Weight: t.coef.Scale * w})
	}
	if taps == nil {
		return []kernel.Tap{{}}
	}
	return taps
}

// block returns the block from point start on, for the kernel's terms from number first on.
func block(along []term, first, start int) kernel.Block {
	b := kernel.Block{Start: start}
	for number, t := range along {
		var columns []kernel.Column
		for i := start; i < min(start+kernel.BlockSize, len(t.line.Rows)); i++ {
			for j, w := range t.line.Entries(i) {
				k := slices.IndexFunc(columns, func(c kernel.Column) bool { return c.Index == j })
				if k < 0 {
					k = len(columns)
					columns = append(columns, kernel.Column{Index: j})
				}
				columns[k].Weights[i-start] += t.coef.Scale * w
			}
		}
		if columns != nil {
			b.Terms = append(b.Terms, kernel.ColumnTerm{Term: first + number, Columns: columns})
		}
	}
	return b
}
