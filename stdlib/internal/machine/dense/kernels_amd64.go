//go:build !noasm

package dense

import "github.com/alfven-go/alfven/stdlib/internal/machine/simd"

func tileCols() int {
	if simd.AVX512 {
		return 16
	}
	return 8
}

func tile(k int, alpha float64, a view, b, c []float64, ldc int) {
	switch {
	case simd.AVX512:
		tileAVX512(k, alpha, &a.data[0], a.down, a.across, &b[0], 16, &c[0], ldc)
	case simd.AVX2:
		tileAVX2(k, alpha, &a.data[0], a.down, a.across, &b[0], 8, &c[0], ldc)
	default:
		tileGo(k, alpha, a, b, 8, c, ldc)
	}
}

// setTile sets a tile of c to A·B.
func setTile(k int, a view, b []float64, ldb int, c []float64, ldc int) {
	switch {
	case simd.AVX512:
		setTileAVX512(k, 1, &a.data[0], a.down, a.across, &b[0], ldb, &c[0], ldc)
	case simd.AVX2:
		setTileAVX2(k, 1, &a.data[0], a.down, a.across, &b[0], ldb, &c[0], ldc)
	default:
		setTileGo(k, a, b, ldb, c, ldc)
	}
}

// axpy takes one row or four.
func axpy(x, a []float64, lda int, y []float64) {
	switch {
	case !simd.AVX2:
		axpyGo(x, a, lda, y)
	case len(x) == 1:
		axpy1AVX2(len(y), &x[0], &a[0], lda, &y[0])
	default:
		axpy4AVX2(len(y), &x[0], &a[0], lda, &y[0])
	}
}

// dot takes one row or four.
func dot(x, a []float64, lda int, y []float64) {
	switch {
	case !simd.AVX2:
		dotGo(x, a, lda, y)
	case len(y) == 1:
		dot1AVX2(len(x), &x[0], &a[0], lda, &y[0])
	default:
		dot4AVX2(len(x), &x[0], &a[0], lda, &y[0])
	}
}
