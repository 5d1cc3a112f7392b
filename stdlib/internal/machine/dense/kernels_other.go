//go:build !amd64 || noasm

package dense

func tileCols() int { return 8 }

func tile(k int, alpha float64, a view, b, c []float64, ldc int) { tileGo(k, alpha, a, b, 8, c, ldc) }

func setTile(k int, a view, b []float64, ldb int, c []float64, ldc int) {
	setTileGo(k, a, b, ldb, c, ldc)
}

func axpy(x, a []float64, lda int, y []float64) { axpyGo(x, a, lda, y) }

func dot(x, a []float64, lda int, y []float64) { dotGo(x, a, lda, y) }
