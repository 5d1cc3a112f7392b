package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A thread takes about taskPoints points at a time.
const taskPoints = 4096

// A blend turns a stage's sums into its result, alpha·sum + beta·base + delta·self.
// If base is nil the result is alpha·sum.
type blend struct {
	alpha, beta, delta float64
	base, self         []float64
}

// A stage computes some functions in one pass over the grid, on the row kernel.
type stage struct {
	layout
	functions []*function
	reads     [][]read       // by function, one for each term of its kernel row
	threads   [][]kernel.Row // by thread and function
	streams   [][]stream     // by function; nil if all stays in the cache
	rows      int
	batch     int // rows in a task
	// alike counts, for each index on the last axis but one, the rows from there on that have the same taps.
	alike []int
	zeros []float64 // only if a function reads nothing
	body  func(thread, task int)
	blend blend // of the current run
}

func newStage(g *grid.Grid, functions []*function) *stage {
	held := slab.Of(g)
	s := &stage{layout: newLayout(g, held, functions), functions: functions}
	s.rows = held.Len() / s.n
	s.batch = (taskPoints/s.n/kernel.Bundle + 1) * kernel.Bundle
	s.body = s.runBatch
	s.threads = make([][]kernel.Row, team.Size(max(2, len(functions))*held.Len()))
	for _, f := range functions {
		row, reads := s.kernelRow(f)
		s.reads = append(s.reads, reads)
		for t := range s.threads {
			// The spare room keeps what threads write on cache lines of their own.
			row.Terms = slices.Grow(slices.Clone(row.Terms), 2)
			s.threads[t] = append(slices.Grow(s.threads[t], len(functions)+1), row)
		}
	}
	s.countAlikeRows()
	s.streams = s.findStreams()
	return s
}

func (s *stage) countAlikeRows() {
	axis := len(s.shape) - 2
	if axis < 0 {
		s.alike = []int{1}
		return
	}
	s.alike = slices.Repeat([]int{1}, s.shape[axis])
	reads := slices.Concat(s.reads...)
	for i := len(s.alike) - 2; i >= 0; i-- {
		varies := func(r read) bool { return r.taps != nil && r.axis == axis && r.variesOver(i, i+2) }
		if !slices.ContainsFunc(reads, varies) {
			s.alike[i] += s.alike[i+1]
		}
	}
}

func (s *stage) run(b blend) {
	if len(s.functions) == 0 {
		return
	}
	s.blend = b
	if b.base == nil && s.zeros == nil && slices.ContainsFunc(s.reads, func(r []read) bool { return len(r) == 0 }) {
		s.zeros = make([]float64, s.rows*s.n)
	}
	s.edge.fill()
	for _, t := range s.short {
		t.apply()
	}
	team.For(len(s.threads), (s.rows+s.batch-1)/s.batch, s.body)
}

// point makes the kernel's row for function c read and write the current vectors.
func (s *stage) point(r *kernel.Row, c int) {
	for k, read := range s.reads[c] {
		r.Terms[k].Src = read.from.values
	}
	b, size := &s.blend, s.rows*s.n
	r.Out = s.functions[c].values
	r.Alpha, r.Beta, r.Delta = b.alpha, b.beta, b.delta
	switch {
	case b.base != nil:
		r.Base, r.Self = b.base[c*size:][:size], b.self[c*size:][:size]
	case len(r.Terms) > 0: // The kernel reads both all the same, so give it what is in the cache.
		r.Base, r.Self = r.Terms[0].Src, r.Terms[0].Src
	default:
		r.Base, r.Self = s.zeros, s.zeros
	}
	if s.streams != nil {
		s.fetch(r, c)
	}
}

// runBatch does one batch of rows.
func (s *stage) runBatch(thread, task int) {
	rows := s.threads[thread]
	for c := range rows {
		s.point(&rows[c], c)
	}
	first, end := task*s.batch, min(s.rows, (task+1)*s.batch)
	for row := first; row < end; {
		along := row % len(s.alike)
		index := [2]int{along}
		if len(s.shape) == 3 {
			index = [2]int{row / len(s.alike), along}
		}
		count := min(s.alike[along], end-row)
		for c := range rows {
			for k := range s.reads[c] {
				s.reads[c][k].choose(&rows[c].Terms[k], index)
			}
			rows[c].Run(row*s.n, s.n, count)
		}
		row += count
	}
	for _, f := range s.functions {
		for _, b := range f.boundary {
			b.apply(f.values, s.blend.alpha, first*s.n, end*s.n)
		}
	}
}
