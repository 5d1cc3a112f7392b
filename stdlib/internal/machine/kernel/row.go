package kernel

// BlockSize is the number of points in a [Block].
const BlockSize = 4

// A Tap reads the value Offset places on from the point, times Weight.
type Tap struct {
	Offset int
	Weight float64
}

// A Term is Coef[p] · Σ Weight · Src[p+Offset] at point p. It has at least
// one tap. A nil Coef is 1.
type Term struct {
	Src, Coef []float64
	Taps      []Tap
}

// A Column is what the value at Index of a row gives to the points of a block.
type Column struct {
	Index   int
	Weights [BlockSize]float64
}

// A ColumnTerm stands for the row's Terms[Term] within one block. It has at least one column.
type ColumnTerm struct {
	Term    int
	Columns []Column
}

// A Block is BlockSize points of a row, from Start, at which the stencils
// along the row differ from point to point.
type Block struct {
	Start int
	Terms []ColumnTerm
}

// MinSpan is the least Hi − Lo that a [Row] can have, other than 0.
const MinSpan = 8

// A Row computes, along one row of the grid,
//
//	Out = Alpha·(sum of terms) + Beta·Base + Delta·Self.
//
// Points in [Lo, Hi) get all of Terms. Points in Blocks get Terms[:Across],
// which are those that do not reach along the row, and the block's own.
// Ranges may overlap, so Out must not share memory with any input.
type Row struct {
	Out, Base, Self    []float64
	Alpha, Beta, Delta float64
	Terms              []Term
	Across             int
	Lo, Hi             int
	Blocks             []Block
	// Ahead is only a hint. It lists what later rows will need from memory.
	Ahead []Stream
}

// A Stream is fetched into the cache at Values[p+Offset] while point p is done. That need not be in range.
type Stream struct {
	Values []float64
	Offset int
}

// Bundle is how many rows have their blocks done at once.
const Bundle = 4

// span returns the points from Lo in the first of some rows to Hi in the last. They are done as if they
// were one row, which spares a short row its last, partly filled vectors. The blocks then mend the ends.
func (r *Row) span(start, n, rows int) (from, to int) {
	if r.Hi == r.Lo {
		return 0, 0
	}
	return start + r.Lo, start + (rows-1)*n + r.Hi
}

func (r *Row) runGo(start, n, rows int) {
	// Without vectors, that pays only if a row has no more than a block at each end.
	asOne := len(r.Blocks) <= 2
	if asOne {
		r.spanGo(r.span(start, n, rows))
	}
	for i := range rows {
		first := start + i*n
		if !asOne {
			r.spanGo(first+r.Lo, first+r.Hi)
		}
		for j := range r.Blocks {
			if b := &r.Blocks[j]; b.Start+BlockSize <= n {
				r.blockGo(b, first)
			} else {
				r.shortBlockGo(b, first, n)
			}
		}
	}
}

// blockGo does one block of the row that begins at point first.
func (r *Row) blockGo(b *Block, first int) {
	p := first + b.Start
	var sum quad
	for i := range r.Across {
		t := &r.Terms[i]
		var term quad
		for _, tap := range t.Taps {
			term = term.plus(load(four(t.Src, p+tap.Offset)[:]).scale(tap.Weight))
		}
		if t.Coef != nil {
			term = term.times(load(four(t.Coef, p)[:]))
		}
		sum = sum.plus(term)
	}
	for _, own := range b.Terms {
		t := &r.Terms[own.Term]
		var term quad
		for i := range own.Columns {
			column := &own.Columns[i]
			term = term.plus(load(column.Weights[:]).scale(t.Src[first+column.Index]))
		}
		if t.Coef != nil {
			term = term.times(load(four(t.Coef, p)[:]))
		}
		sum = sum.plus(term)
	}
	out, base, self := four(r.Out, p), four(r.Base, p), four(r.Self, p)
	sum.scale(r.Alpha).plus(load(base[:]).scale(r.Beta)).plus(load(self[:]).scale(r.Delta)).store(out[:])
}

// shortBlockGo is blockGo for a block that a row of n points cuts short. It goes point by point.
func (r *Row) shortBlockGo(b *Block, first, n int) {
	for k := range n - b.Start {
		p := first + b.Start + k
		sum := 0.0
		for _, t := range r.Terms[:r.Across] {
			term := 0.0
			for _, tap := range t.Taps {
				term += tap.Weight * t.Src[p+tap.Offset]
			}
			sum += t.coefAt(p) * term
		}
		for _, own := range b.Terms {
			t, term := &r.Terms[own.Term], 0.0
			for _, column := range own.Columns {
				term += column.Weights[k] * t.Src[first+column.Index]
			}
			sum += t.coefAt(p) * term
		}
		r.Out[p] = r.Alpha*sum + r.Beta*r.Base[p] + r.Delta*r.Self[p]
	}
}

func (t *Term) coefAt(p int) float64 {
	if t.Coef == nil {
		return 1
	}
	return t.Coef[p]
}
