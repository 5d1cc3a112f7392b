package kernel

import (
	"math/rand/v2"
	"testing"
)

// randomRow has terms of one to nine taps, some of them symmetric or antisymmetric, for rows of n points that begin at point n or later. Blocks cover what the span does not.
func randomRow(r *rand.Rand, n, rows int) *Row {
	size := (rows + 2) * n
	row := &Row{Out: make([]float64, size), Base: random(r, size), Self: random(r, size), Across: r.IntN(7)}
	row.Alpha, row.Beta, row.Delta = 0.5, -2*float64(r.IntN(2)), 3*float64(r.IntN(2))
	row.Ahead = []Stream{{row.Base, 1 << 30}} // far out of range
	for range row.Across + 1 + r.IntN(2) {
		term := Term{Src: random(r, size)}
		if r.IntN(2) == 0 {
			term.Coef = random(r, size)
		}
		for _, weight := range random(r, 1+r.IntN(9)) {
			term.Taps = append(term.Taps, Tap{r.IntN(2*n+1) - n, weight})
		}
		if len(term.Taps) >= 4 && r.IntN(3) > 0 {
			term.Taps[3].Weight, term.Taps[2].Weight = -term.Taps[0].Weight, -term.Taps[1].Weight
		}
		if len(term.Taps) == 5 && r.IntN(2) == 0 {
			term.Taps[4].Weight, term.Taps[3].Weight = term.Taps[0].Weight, term.Taps[1].Weight
		}
		row.Terms = append(row.Terms, term)
	}
	if n >= MinSpan+2*BlockSize {
		row.Lo, row.Hi = BlockSize, n-n%BlockSize-BlockSize
	}
	for start := 0; start < n; start += BlockSize {
		if start >= row.Lo && start < row.Hi {
			continue
		}
		own := ColumnTerm{Term: row.Across}
		for range 1 + r.IntN(5) {
			own.Columns = append(own.Columns, Column{r.IntN(n), [BlockSize]float64(random(r, BlockSize))})
		}
		row.Blocks = append(row.Blocks, Block{start, []ColumnTerm{own}})
	}
	return row
}

// valueAt is the definition of a Row, at point i of the row that begins at point first.
func valueAt(row *Row, first, i int) float64 {
	p, terms, sum := first+i, row.Terms, 0.0
	for _, b := range row.Blocks {
		if i < b.Start || i >= b.Start+BlockSize {
			continue
		}
		terms = terms[:row.Across]
		t := row.Terms[b.Terms[0].Term]
		for _, column := range b.Terms[0].Columns {
			sum += t.coefAt(p) * column.Weights[i-b.Start] * t.Src[first+column.Index]
		}
	}
	for _, t := range terms {
		for _, tap := range t.Taps {
			sum += t.coefAt(p) * tap.Weight * t.Src[p+tap.Offset]
		}
	}
	return row.Alpha*sum + row.Beta*row.Base[p] + row.Delta*row.Self[p]
}

func TestRowsAreAsDefined(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for _, n := range []int{1, 3, 4, 12, 16, 24, 44, 1100} {
		for range 40 {
			rows := 1 + r.IntN(11)
			row := randomRow(r, n, rows)
			want := make([]float64, len(row.Out))
			for p := n; p < (1+rows)*n; p++ {
				want[p] = valueAt(row, p-p%n, p%n)
			}
			row.runGo(n, n, rows)
			same(t, "the plain Go row", row.Out, want)
			clear(row.Out)
			row.Run(n, n, rows)
			same(t, "Row", row.Out, want)
		}
	}
}
