package kernel

import "slices"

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
	for i := range rows {
		first := start + i*n
		r.spanGo(first+r.Lo, first+r.Hi)
		for j := range r.Blocks {
			if b := &r.Blocks[j]; b.Start+BlockSize <= n {
				r.blockGo(b, first)
			} else {
				r.shortBlockGo(b, first, n)
			}
		}
	}
}

// ones stands for a nil Coef. Its length is that of the pieces of a span, which stay in the first cache.
var ones = slices.Repeat([]float64{1}, 512)

func (r *Row) spanGo(from, to int) {
	for p := from; p < to; p += len(ones) {
		out := r.Out[p:min(to, p+len(ones))]
		clear(out)
		for i := range r.Terms {
			r.Terms[i].addTo(out, p)
		}
		alpha, beta, delta := r.Alpha, r.Beta, r.Delta
		base, self := r.Base[p:][:len(out)], r.Self[p:][:len(out)]
		for i, sum := range out {
			out[i] = alpha*sum + beta*base[i] + delta*self[i]
		}
	}
}

// addTo adds the term at the points from p on to out. One pass takes as many taps as stay in registers.
func (t *Term) addTo(out []float64, p int) {
	coef := ones[:len(out)]
	if t.Coef != nil {
		coef = t.Coef[p:][:len(out)]
	}
	taps := t.Taps
	tap := func(k int) (float64, []float64) { return taps[k].Weight, t.Src[p+taps[k].Offset:][:len(out)] }
	for ; len(taps) >= 4; taps = taps[4:] {
		w0, x0 := tap(0)
		w1, x1 := tap(1)
		w2, x2 := tap(2)
		w3, x3 := tap(3)
		for i := range out {
			out[i] += coef[i] * (w0*x0[i] + w1*x1[i] + w2*x2[i] + w3*x3[i])
		}
	}
	if len(taps) >= 2 {
		w0, x0 := tap(0)
		w1, x1 := tap(1)
		for i := range out {
			out[i] += coef[i] * (w0*x0[i] + w1*x1[i])
		}
		taps = taps[2:]
	}
	if len(taps) == 1 {
		w0, x0 := tap(0)
		for i := range out {
			out[i] += coef[i] * (w0 * x0[i])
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
