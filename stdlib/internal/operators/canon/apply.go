package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// taskPoints is about how many points a thread takes at a time.
const taskPoints = 4096

// A plan is a Matrix laid out for the row kernel. A row is a grid line along
// the last axis.
type plan struct {
	*Matrix
	shape          []int
	n, rows, batch int // points in a row, rows, rows in a task
	reads          [][]read
	bundles        []bool
	edge           *edge          // nil unless other ranks hold part of what is read
	threads        [][]kernel.Row // by thread and component
	body           func(thread, task int)

	// The current call.
	out, base, x       []float64
	alpha, beta, delta float64
}

// A read tells where a kernel term takes its values.
type read struct {
	component int
	// For a term that reaches into other rows: their axis, and the taps by index on it.
	axis   int
	taps   [][]kernel.Tap
	atEdge []bool // whether those read the edge
}

// Apply sets out = A x. They must not overlap.
func (m *Matrix) Apply(out, x []float64) { m.Fused(out, 1, x, 0, 0, x) }

// Fused sets out = alpha·A x + delta·x + beta·base in one pass. Out must not
// overlap x or base.
func (m *Matrix) Fused(out []float64, alpha float64, x []float64, delta, beta float64, base []float64) {
	if m.plan == nil {
		m.plan = newPlan(m)
	}
	p := m.plan
	n := m.Len()
	p.out, p.x, p.base, p.alpha, p.beta, p.delta = out[:n], x[:n], base[:n], alpha, beta, delta
	if p.edge != nil {
		p.edge.fill(x)
	}
	team.For(len(p.threads), (p.rows+p.batch-1)/p.batch, p.body)
}

func newPlan(m *Matrix) *plan {
	for _, l := range m.Lines {
		if l.Axis != 0 {
			continue
		}
		if err := checkThickness(m.Grid.Dims(), m.Slab, haloWidth(l.Line)); err != nil {
			panic(host.Misusef("%w", err))
		}
	}
	p := &plan{Matrix: m, shape: m.Grid.Shape(), threads: make([][]kernel.Row, team.Size(m.Len()))}
	p.shape[0], p.edge = m.Slab.Thickness(), newEdge(m)
	p.n = p.shape[len(p.shape)-1]
	p.rows, p.batch, p.body = m.Slab.Len()/p.n, (taskPoints/p.n/kernel.Bundle+1)*kernel.Bundle, p.run
	for c := range m.Components {
		row, reads := p.layOut(c)
		p.reads = append(p.reads, reads)
		for t := range p.threads {
			// The spare room keeps what threads write on cache lines of their own.
			row.Terms = slices.Grow(slices.Clone(row.Terms), 2)
			p.threads[t] = append(slices.Grow(p.threads[t], m.Components+1), row)
		}
	}
	p.findBundles()
	return p
}

// findBundles marks, on the last axis but one, where a bundle of rows with the same taps begins.
func (p *plan) findBundles() {
	axis := len(p.shape) - 2
	if axis < 0 {
		p.bundles = []bool{false}
		return
	}
	p.bundles = make([]bool, p.shape[axis])
	for i := 0; i+kernel.Bundle <= len(p.bundles); i++ {
		p.bundles[i] = !slices.ContainsFunc(slices.Concat(p.reads...), func(r read) bool {
			if r.taps == nil || r.axis != axis {
				return false
			}
			differs := func(taps []kernel.Tap) bool { return !slices.Equal(taps, r.taps[i]) }
			return slices.ContainsFunc(r.taps[i:i+kernel.Bundle], differs) || r.atEdge != nil && slices.Contains(r.atEdge[i:i+kernel.Bundle], true)
		})
	}
}

// layOut returns the kernel's row for component c.
func (p *plan) layOut(c int) (row kernel.Row, reads []read) {
	add := func(coef Values, taps []kernel.Tap, r read) {
		row.Terms, reads = append(row.Terms, kernel.Term{Coef: coef.Data, Taps: taps}), append(reads, r)
	}
	var along []Line
	for _, l := range p.Lines {
		switch {
		case !acts(l.Component, c):
		case l.Axis == len(p.shape)-1:
			along = append(along, l)
		default:
			add(l.Coef, nil, p.neighbours(l, c))
		}
	}
	for _, k := range p.Couplings {
		if k.To == c {
			add(k.Coef, []kernel.Tap{{Weight: k.Coef.Scale}}, read{component: k.From})
		}
	}
	row.Across = len(row.Terms)
	row.Lo, row.Hi = regularSpan(along, p.n)
	for _, l := range along {
		add(l.Coef, taps(l, p.n/2, 1), read{component: c})
	}
	for _, edge := range [][2]int{{0, row.Lo}, {row.Hi, p.n}} {
		for start := edge[0]; start < edge[1]; start += kernel.BlockSize {
			row.Blocks = append(row.Blocks, block(along, max(0, min(start, p.n-kernel.BlockSize))))
		}
	}
	return row, reads
}

// regularSpan returns the part of a row where each line has one stencil, leaving whole blocks at the ends.
func regularSpan(along []Line, n int) (lo, hi int) {
	right := 0
	for _, l := range along {
		from, to := l.Regular()
		lo, right = max(lo, from), max(right, n-to)
	}
	whole := func(k int) int { return (k + kernel.BlockSize - 1) / kernel.BlockSize * kernel.BlockSize }
	if lo, hi = whole(lo), n-whole(right); hi-lo < kernel.MinSpan {
		return 0, 0
	}
	return lo, hi
}

// neighbours returns how a line that crosses rows reads component c.
func (p *plan) neighbours(l Line, c int) read {
	r, first := read{component: c, axis: l.Axis, taps: make([][]kernel.Tap, p.shape[l.Axis])}, 0
	if l.Axis == 0 {
		first = p.Slab.First
		if p.edge != nil {
			r.atEdge = make([]bool, len(r.taps))
		}
	}
	stride := form.Stride(p.Grid, l.Axis)
	for i := range r.taps {
		if row := l.Rows[first+i]; r.atEdge != nil && p.edge.serves(row) {
			r.atEdge[i] = true
			for k, w := range row.Weights {
				r.taps[i] = append(r.taps[i], kernel.Tap{Offset: (p.edge.place(row.First+k) - i) * stride, Weight: l.Coef.Scale * w})
			}
		} else if r.taps[i] = taps(l, first+i, stride); i > 0 && slices.Equal(r.taps[i], r.taps[i-1]) {
			r.taps[i] = r.taps[i-1]
		}
	}
	return r
}

func taps(l Line, i, stride int) (taps []kernel.Tap) {
	for j, w := range l.Entries(i) {
		taps = append(taps, kernel.Tap{Offset: (j - i) * stride, Weight: l.Coef.Scale * w})
	}
	if taps == nil {
		return []kernel.Tap{{}}
	}
	return taps
}

func block(along []Line, start int) kernel.Block {
	b := kernel.Block{Start: start}
	for _, l := range along {
		var columns []kernel.Column
		for i := start; i < min(start+kernel.BlockSize, len(l.Rows)); i++ {
			for j, w := range l.Entries(i) {
				k := slices.IndexFunc(columns, func(c kernel.Column) bool { return c.Index == j })
				if k < 0 {
					k, columns = len(columns), append(columns, kernel.Column{Index: j})
				}
				columns[k].Weights[i-start] += l.Coef.Scale * w
			}
		}
		if columns != nil {
			b.Terms = append(b.Terms, kernel.ColumnTerm{Coef: l.Coef.Data, Columns: columns})
		}
	}
	return b
}

// run does one batch of rows.
func (p *plan) run(thread, task int) {
	size, rows := p.rows*p.n, p.threads[thread]
	for c := range rows {
		r := &rows[c]
		r.Out, r.Base, r.Self = p.out[c*size:], p.base[c*size:], p.x[c*size:]
		r.Alpha, r.Beta, r.Delta = p.alpha, p.beta, p.delta
		for k, read := range p.reads[c] {
			r.Terms[k].Src = p.x[read.component*size:]
		}
	}
	first, last := task*p.batch, min(p.rows, (task+1)*p.batch)
	for row := first; row < last; {
		along := row % len(p.bundles)
		index := [2]int{along}
		if len(p.shape) == 3 {
			index = [2]int{row / len(p.bundles), along}
		}
		count := 1
		if p.bundles[along] && row+kernel.Bundle <= last {
			count = kernel.Bundle
		}
		for c := range rows {
			for k := range p.reads[c] {
				if read := &p.reads[c][k]; read.taps != nil {
					term := &rows[c].Terms[k]
					if term.Taps = read.taps[index[read.axis]]; read.atEdge == nil {
						continue
					}
					if term.Src = rows[c].Self; read.atEdge[index[0]] {
						term.Src = p.edge.values[c]
					}
				}
			}
			rows[c].Run(row*p.n, p.n, count)
		}
		row += count
	}
	for _, penalty := range p.Penalties {
		for c := range rows {
			if acts(penalty.Component, c) {
				penalty.apply(rows[c].Out, rows[c].Self, p.alpha, first*p.n, last*p.n)
			}
		}
	}
}
