package dense

import "gonum.org/v1/gonum/blas"

const (
	tileRows    = 6
	maxTileCols = 16
	blockDepth  = 256      // so that tileRows rows of A stay in the first cache
	packedSize  = 32 << 10 // so that a block of B stays in the second
)

// Dgemm computes
//
//	C = alpha·op(A)·op(B) + beta·C
//
// where op(A) is m×k and op(B) is k×n.
func (w *BLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if m == 0 || n == 0 {
		return
	}
	checkMatrix(m, n, c, ldc)
	scale(m, n, beta, c, ldc)
	if k != 0 && alpha != 0 {
		w.addProduct(m, n, k, alpha, newView(tA, m, k, a, lda), newView(tB, k, n, b, ldb), c, ldc)
	}
}

// Multiply sets the m×n matrix C to A·B, where A is m×k. It is for matrices that stay in
// the cache: it packs nothing, and lets the last tiles overlap those before.
func (w *BLAS) Multiply(m, n, k int, a []float64, lda int, b []float64, ldb int, c []float64, ldc int) {
	width := tileCols()
	if m < tileRows || n < width || k == 0 {
		w.Dgemm(blas.NoTrans, blas.NoTrans, m, n, k, 1, a, lda, b, ldb, 0, c, ldc)
		return
	}
	checkMatrix(k, n, b, ldb)
	checkMatrix(m, n, c, ldc)
	left := newView(blas.NoTrans, m, k, a, lda)
	for j := 0; j < n; j += width {
		column := min(j, n-width)
		for i := 0; i < m; i += tileRows {
			row := min(i, m-tileRows)
			setTile(k, left.from(row, 0), b[column:], ldb, c[row*ldc+column:], ldc)
		}
	}
}

// addProduct adds alpha·A·B to C, by blocks of B.
func (w *BLAS) addProduct(m, n, k int, alpha float64, a, b view, c []float64, ldc int) {
	for l := 0; l < k; l += blockDepth {
		depth := min(blockDepth, k-l)
		width := packedSize / depth &^ (maxTileCols - 1)
		for j := 0; j < n; j += width {
			cols := min(width, n-j)
			w.pack(depth, cols, b.from(l, j))
			for i := 0; i < m; i += tileRows {
				w.addStrip(min(tileRows, m-i), cols, depth, alpha, a.from(i, l), c[i*ldc+j:], ldc)
			}
		}
	}
}

// pack copies a k×n block into strips of tileCols columns, padded with zeros.
func (w *BLAS) pack(k, n int, b view) {
	width := tileCols()
	for j := 0; j < n; j += width {
		strip, cols := w.packed[j*k:][:width*k], min(width, n-j)
		if cols < width {
			clear(strip)
		}
		for l := range k {
			row, source := strip[l*width:][:cols], b.from(l, j).data
			if b.across == 1 {
				copy(row, source)
				continue
			}
			for q := range row {
				row[q] = source[q*b.across]
			}
		}
	}
}

// addStrip adds alpha·A times the packed block to m ≤ tileRows rows of C.
func (w *BLAS) addStrip(m, n, k int, alpha float64, a view, c []float64, ldc int) {
	if m < tileRows {
		for i := range m {
			for l := range k {
				w.edgeA[i*k+l] = a.at(i, l)
			}
		}
		clear(w.edgeA[m*k : tileRows*k])
		a = view{w.edgeA[:], k, 1}
	}
	width := tileCols()
	for j := 0; j < n; j += width {
		cols := min(width, n-j)
		if m == tileRows && cols == width {
			tile(k, alpha, a, w.packed[j*k:], c[j:], ldc)
			continue
		}
		clear(w.edgeC[:])
		for i := range m {
			copy(w.edgeC[i*width:][:cols], c[i*ldc+j:])
		}
		tile(k, alpha, a, w.packed[j*k:], w.edgeC[:], width)
		for i := range m {
			copy(c[i*ldc+j:][:cols], w.edgeC[i*width:])
		}
	}
}
