package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/form"
	"github.com/alfven-go/alfven/stdlib/internal/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/team"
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
	axis int
	taps [][]kernel.Tap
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
	team.For(len(p.threads), (p.rows+p.batch-1)/p.batch, p.body)
}

func newPlan(m *Matrix) *plan {
	p := &plan{Matrix: m, shape: m.Grid.Shape(), threads: make([][]kernel.Row, team.Size(m.Len()))}
	p.n = p.shape[len(p.shape)-1]
	p.rows, p.batch, p.body = m.Grid.Len()/p.n, max(1, taskPoints/p.n), p.run
	for c := range m.Components {
		row, reads := p.layOut(c)
		p.reads = append(p.reads, reads)
		for t := range p.threads {
			// The spare room keeps what threads write on cache lines of their own.
			row.Terms = slices.Grow(slices.Clone(row.Terms), 2)
			p.threads[t] = append(slices.Grow(p.threads[t], m.Components+1), row)
		}
	}
	return p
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
			add(l.Coef, nil, read{c, l.Axis, neighbours(l, form.Stride(p.Grid, l.Axis))})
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

// neighbours returns the taps of each row of a line. Every read of another row
// of the grid goes through them.
func neighbours(l Line, stride int) [][]kernel.Tap {
	all := make([][]kernel.Tap, len(l.Rows))
	for i := range all {
		if all[i] = taps(l, i, stride); i > 0 && slices.Equal(all[i], all[i-1]) {
			all[i] = all[i-1]
		}
	}
	return all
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
	index, inner := [2]int{first, 0}, 1
	if len(p.shape) == 3 {
		inner = p.shape[1]
		index = [2]int{first / inner, first % inner}
	}
	for row := first; row < last; row++ {
		for c := range rows {
			for k := range p.reads[c] {
				if read := &p.reads[c][k]; read.taps != nil {
					rows[c].Terms[k].Taps = read.taps[index[read.axis]]
				}
			}
			rows[c].Run(row*p.n, p.n)
		}
		if index[1]++; index[1] == inner {
			index = [2]int{index[0] + 1, 0}
		}
	}
	for _, penalty := range p.Penalties {
		for c := range rows {
			if acts(penalty.Component, c) {
				penalty.apply(rows[c].Out, rows[c].Self, p.alpha, first*p.n, last*p.n)
			}
		}
	}
}
