// Package dense is gonum's BLAS with faster versions of the routines that a
// factorisation spends its time in. As in gonum, matrices are stored by rows.
//
// Dgemm, Multiply, Dgemv, Dtrsm, Daxpy and Ddot run on one thread and do not allocate.
package dense

//go:generate go run -C ../asmgen . dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// BLAS implements [blas.Float64]. It holds the workspace of Dgemm and Dtrsm,
// about 270 kB, so goroutines that call those need one each. The zero value is
// ready for use.
type BLAS struct {
	gonum.Implementation

	packed [packedSize]float64             // a block of B, in strips as wide as a tile
	edgeA  [tileRows * blockDepth]float64  // the last rows of A, padded
	edgeC  [tileRows * maxTileCols]float64 // a tile that overhangs C
}

var _ blas.Float64 = (*BLAS)(nil)

// checkMatrix panics unless a holds an m×n matrix, neither size being 0. The
// kernels rely on it: they check no bounds.
func checkMatrix(m, n int, a []float64, lda int) {
	if m < 0 || n < 0 || lda < n || len(a) < (m-1)*lda+n {
		panic("dense: a matrix does not fit its slice")
	}
}

// scale multiplies an m×n matrix by beta. As in BLAS, 0 clears even a NaN.
func scale(m, n int, beta float64, c []float64, ldc int) {
	if beta == 1 {
		return
	}
	for i := range m {
		row := c[i*ldc:][:n]
		if beta == 0 {
			clear(row)
			continue
		}
		for j := range row {
			row[j] *= beta
		}
	}
}

// A view is a matrix or its transpose: element (i, j) is data[i·down+j·across].
type view struct {
	data         []float64
	down, across int
}

// newView returns op(A), which is m×n.
func newView(t blas.Transpose, m, n int, a []float64, lda int) view {
	if t == blas.NoTrans {
		checkMatrix(m, n, a, lda)
		return view{a, lda, 1}
	}
	checkMatrix(n, m, a, lda)
	return view{a, 1, lda}
}

func (v view) at(i, j int) float64 { return v.data[i*v.down+j*v.across] }

// from returns the part whose first element is (i, j).
func (v view) from(i, j int) view { return view{v.data[i*v.down+j*v.across:], v.down, v.across} }
