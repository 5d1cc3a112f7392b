package dense

import "gonum.org/v1/gonum/blas"

// Dgemv computes
//
//	y = alpha·op(A)·x + beta·y
//
// where A is m×n. It uses no workspace.
func (w *BLAS) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if incX != 1 || incY != 1 || m == 0 || n == 0 || alpha == 0 {
		w.Implementation.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		return
	}
	checkMatrix(m, n, a, lda)
	var group [4]float64
	if tA == blas.NoTrans {
		scale(1, m, beta, y, m)
	} else {
		scale(1, n, beta, y, n)
	}
	for i, rows := 0, len(group); i < m; i += rows {
		if m-i < rows {
			rows = 1
		}
		if tA == blas.NoTrans {
			dot(x[:n], a[i*lda:], lda, group[:rows])
			for r, sum := range group[:rows] {
				y[i+r] += alpha * sum
			}
		} else {
			for r := range rows {
				group[r] = alpha * x[i+r]
			}
			axpy(group[:rows], a[i*lda:], lda, y[:n])
		}
	}
}

// Daxpy adds alpha·x to y. It uses no workspace.
func (w *BLAS) Daxpy(n int, alpha float64, x []float64, incX int, y []float64, incY int) {
	if incX != 1 || incY != 1 {
		w.Implementation.Daxpy(n, alpha, x, incX, y, incY)
		return
	}
	Axpy(alpha, x[:n], y[:n], 0)
}

// Ddot returns the scalar product of x and y. It uses no workspace.
func (w *BLAS) Ddot(n int, x []float64, incX int, y []float64, incY int) float64 {
	if incX != 1 || incY != 1 {
		return w.Implementation.Ddot(n, x, incX, y, incY)
	}
	return Dot(x[:n], y[:n])
}

// Axpy adds alpha·x to the start of y. Meanwhile it asks the cache for the
// values that lie ahead places beyond x, which need not exist.
func Axpy(alpha float64, x, y []float64, ahead int) {
	if len(x) > 0 && alpha != 0 {
		axpy([]float64{alpha}, x, ahead, y[:len(x)])
	}
}

// Dot returns the scalar product of x and the start of y.
func Dot(x, y []float64) float64 {
	var sum [1]float64
	if len(x) > 0 {
		dot(x, y[:len(x)], 0, sum[:])
	}
	return sum[0]
}
