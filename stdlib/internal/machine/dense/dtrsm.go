package dense

import "gonum.org/v1/gonum/blas"

// leafSize is the order of the triangles that are solved by substitution.
const leafSize = 8

// Dtrsm overwrites the m×n matrix B with the solution X of
//
//	op(A)·X = alpha·B  if s is blas.Left,
//	X·op(A) = alpha·B  if s is blas.Right,
//
// where A is triangular.
func (w *BLAS) Dtrsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	if m == 0 || n == 0 {
		return
	}
	checkMatrix(m, n, b, ldb)
	scale(m, n, alpha, b, ldb)
	if alpha == 0 {
		return
	}
	lower := (ul == blas.Lower) == (tA == blas.NoTrans)
	if s == blas.Left {
		t := triangle{newView(tA, m, m, a, lda), lower, d == blas.Unit}
		w.solveLeft(t, 0, m, n, b, ldb)
	} else {
		t := triangle{newView(tA, n, n, a, lda), !lower, d == blas.Unit}
		w.solveRight(t, 0, n, m, b, ldb)
	}
}

type triangle struct {
	view
	forward bool // whether the unknowns are found in rising order
	unit    bool
}

// A span is the unknowns from lo up to hi.
type span struct{ lo, hi int }

// halve splits the unknowns into those found first and the rest.
func (t triangle) halve(lo, hi int) (first, rest span) {
	middle := lo + ((hi-lo)/2+leafSize-1)/leafSize*leafSize
	if t.forward {
		return span{lo, middle}, span{middle, hi}
	}
	return span{middle, hi}, span{lo, middle}
}

// step returns the unknown that is found qth, and those that it depends on.
func (t triangle) step(lo, hi, q int) (int, span) {
	if t.forward {
		return lo + q, span{lo, lo + q}
	}
	return hi - 1 - q, span{hi - q, hi}
}

// solveLeft finds rows lo to hi of X, which has n columns.
func (w *BLAS) solveLeft(t triangle, lo, hi, n int, b []float64, ldb int) {
	if hi-lo > leafSize {
		p, q := t.halve(lo, hi)
		w.solveLeft(t, p.lo, p.hi, n, b, ldb)
		w.addProduct(q.hi-q.lo, n, p.hi-p.lo, -1, t.from(q.lo, p.lo), view{b[p.lo*ldb:], ldb, 1}, b[q.lo*ldb:], ldb)
		w.solveLeft(t, q.lo, q.hi, n, b, ldb)
		return
	}
	for q := range hi - lo {
		i, known := t.step(lo, hi, q)
		row := b[i*ldb:][:n]
		for l := known.lo; l < known.hi; l++ {
			Axpy(-t.at(i, l), b[l*ldb:][:n], row, 0)
		}
		if !t.unit {
			scale(1, n, 1/t.at(i, i), row, n)
		}
	}
}

// solveRight finds columns lo to hi of X, which has m rows.
func (w *BLAS) solveRight(t triangle, lo, hi, m int, b []float64, ldb int) {
	if hi-lo > leafSize {
		p, q := t.halve(lo, hi)
		w.solveRight(t, p.lo, p.hi, m, b, ldb)
		w.addProduct(m, q.hi-q.lo, p.hi-p.lo, -1, view{b[p.lo:], ldb, 1}, t.from(p.lo, q.lo), b[q.lo:], ldb)
		w.solveRight(t, q.lo, q.hi, m, b, ldb)
		return
	}
	// The transposed problem is solved in the workspace, where a column is a vector.
	size := hi - lo
	transposed := triangle{view{t.from(lo, lo).data, t.across, t.down}, t.forward, t.unit}
	const batch = 256
	for i := 0; i < m; i += batch {
		rows := min(batch, m-i)
		x, part := w.packed[:size*rows], b[i*ldb+lo:]
		Transpose(rows, size, part, ldb, x, rows)
		w.solveLeft(transposed, 0, size, rows, x, rows)
		Transpose(size, rows, x, rows, part, ldb)
	}
}

// Transpose sets the n×m matrix B to the transpose of the m×n matrix A.
func Transpose(m, n int, a []float64, lda int, b []float64, ldb int) {
	for i := range m {
		for j, v := range a[i*lda:][:n] {
			b[j*ldb+i] = v
		}
	}
}
