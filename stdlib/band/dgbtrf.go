package band

import "gonum.org/v1/gonum/blas"

// blockSize is the number of columns that are eliminated together.
const blockSize = 32

// A workspace holds dense copies of the two blocks that overhang the band.
// Both are stored by columns, so gonum's BLAS sees their transposes.
type workspace struct {
	backend
	panel []float64 // the columns being eliminated, from the diagonal down
	upper []float64 // the rows of the panel's pivots, to the right of it
}

// dgbtrf overwrites a with the factors of
//
//	A = P₀·L₀ ⋯ Pₙ₋₁·Lₙ₋₁·U
//
// as LAPACK's routine does: Pⱼ exchanges rows j and pivots[j], the multipliers
// of Lⱼ lie under the diagonal in column j, and U has kl+ku diagonals above its
// main one. If A is singular, U has a 0 on its diagonal.
//
// Each step factors a panel and updates what lies to its right,
//
//	⎡A₁₁⎤ = P·⎡L₁₁⎤·U₁₁,   U₁₂ = L₁₁⁻¹·A₁₂,   A₂₂ −= L₂₁·U₁₂,
//	⎣A₂₁⎦     ⎣L₂₁⎦
//
// leaving out the last rows of A₂₁ and columns of A₁₂ where those are 0.
func (w *workspace) dgbtrf(a *Matrix, pivots []int) {
	w.panel = resize(w.panel, blockSize*(blockSize+a.kl))
	w.upper = resize(w.upper, blockSize*(a.kl+a.ku))
	bi := w.blas()
	reach := 0 // no pivot row so far extends to this column
	for j := 0; j < a.n; j += blockSize {
		size := min(blockSize, a.n-j)
		local := pivots[j : j+size]
		rows := w.loadPanel(a, j, size)
		w.dgetrf(rows, size, w.panel, local)
		for _, p := range local {
			reach = max(reach, min(a.n, j+p+a.ku+1))
		}
		next := j + size
		if cols := w.loadUpper(a, j, local, reach); cols > 0 {
			bi.Dtrsm(blas.Right, blas.Upper, blas.NoTrans, blas.Unit, cols, size, 1, w.panel, rows, w.upper, size)
			w.storeUpper(a, j, size, cols)
			if rows > size {
				bi.Dgemm(blas.NoTrans, blas.NoTrans, cols, rows-size, size,
					-1, w.upper, size, w.panel[size:], rows, 1, a.data[a.index(next, next):], a.stride()-1)
			}
		}
		w.storePanel(a, j, rows, local)
		for k := range local {
			local[k] += j
		}
	}
}

// loadPanel copies size columns from element (j, j) on, and returns the number of rows.
func (w *workspace) loadPanel(a *Matrix, j, size int) (rows int) {
	rows = size
	for c := j + size - 1; c >= j && a.bottom(c) > j+rows; c-- {
		rows += len(trimZeros(a.column(c, j+rows, a.bottom(c))))
	}
	clear(w.panel[:rows*size])
	for k := range size {
		stored, dense := w.panelColumn(a, j, rows, k)
		copy(dense, stored)
	}
	return rows
}

// panelColumn returns the part that the band and the panel share of the panel's column k.
func (w *workspace) panelColumn(a *Matrix, j, rows, k int) (stored, dense []float64) {
	lo, hi := max(j, a.top(j+k)), min(j+rows, a.bottom(j+k))
	return a.column(j+k, lo, hi), w.panel[k*rows+lo-j:][:hi-lo]
}

// storePanel copies the panel back. Multipliers fit the band only once the
// exchanges of later steps are undone in them.
func (w *workspace) storePanel(a *Matrix, j, rows int, pivots []int) {
	for k := len(pivots) - 1; k >= 0; k-- {
		if p := pivots[k]; p != k {
			swapRows(w.panel, rows, k, k, p)
		}
		copy(w.panelColumn(a, j, rows, k))
	}
}

// loadUpper applies the panel's exchanges to the columns between it and reach,
// copies A₁₂ from them, and returns the number of its columns.
func (w *workspace) loadUpper(a *Matrix, j int, pivots []int, reach int) (cols int) {
	size := len(pivots)
	next := j + size
	for k, p := range pivots {
		if p == k {
			continue
		}
		// Beyond the storage of row j+k, both rows are 0.
		for c := next; c < reach && a.top(c) <= j+k; c++ {
			x, y := a.index(j+k, c), a.index(j+p, c)
			a.data[x], a.data[y] = a.data[y], a.data[x]
		}
	}
	for cols = reach - next; cols > 0; cols-- {
		if stored, _ := w.upperColumn(a, j, size, cols-1); leadingZeros(stored) < len(stored) {
			break
		}
	}
	clear(w.upper[:max(0, cols)*size])
	for k := range cols {
		stored, dense := w.upperColumn(a, j, size, k)
		copy(dense, stored)
	}
	return cols
}

// upperColumn returns the part that the band and A₁₂ share of the latter's column k.
func (w *workspace) upperColumn(a *Matrix, j, size, k int) (stored, dense []float64) {
	c := j + size + k
	lo := max(j, a.top(c))
	return a.column(c, lo, j+size), w.upper[k*size+lo-j : (k+1)*size]
}

func (w *workspace) storeUpper(a *Matrix, j, size, cols int) {
	for k := range cols {
		copy(w.upperColumn(a, j, size, k))
	}
}

// swapRows exchanges rows i and p in the first cols columns of a matrix stored by columns.
func swapRows(a []float64, rows, cols, i, p int) {
	for c := range cols {
		a[c*rows+i], a[c*rows+p] = a[c*rows+p], a[c*rows+i]
	}
}
