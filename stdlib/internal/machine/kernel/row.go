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
const MinSpan = 16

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

// Bundle is how many successive rows with the same terms can be done at once.
const Bundle = 4

func (r *Row) runGo(start, n, rows int) {
	for i := range rows {
		r.rowGo(start+i*n, n)
	}
}

func (r *Row) rowGo(start, n int) {
	if r.Hi > r.Lo {
		r.sumGo(r.Terms, start+r.Lo, start+r.Hi)
		r.finishGo(start+r.Lo, start+r.Hi)
	}
	for _, b := range r.Blocks {
		from, to := start+b.Start, start+min(n, b.Start+BlockSize)
		r.sumGo(r.Terms[:r.Across], from, to)
		for _, t := range b.Terms {
			src, coef := r.Terms[t.Term].Src, r.Terms[t.Term].Coef
			for p := from; p < to; p++ {
				s := 0.0
				for c := range t.Columns {
					s += t.Columns[c].Weights[p-from] * src[start+t.Columns[c].Index]
				}
				if coef != nil {
					s *= coef[p]
				}
				r.Out[p] += s
			}
		}
		r.finishGo(from, to)
	}
}

func (r *Row) sumGo(terms []Term, from, to int) {
	out := r.Out[from:to]
	clear(out)
	for _, t := range terms {
		for _, tap := range t.Taps {
			src := t.Src[from+tap.Offset:][:len(out)]
			if t.Coef == nil {
				for p, v := range src {
					out[p] += tap.Weight * v
				}
				continue
			}
			for p, c := range t.Coef[from:][:len(out)] {
				out[p] += c * (tap.Weight * src[p])
			}
		}
	}
}

func (r *Row) finishGo(from, to int) {
	out, base, self := r.Out[from:to], r.Base[from:to], r.Self[from:to]
	for p, v := range out {
		out[p] = r.Alpha*v + r.Beta*base[p] + r.Delta*self[p]
	}
}
