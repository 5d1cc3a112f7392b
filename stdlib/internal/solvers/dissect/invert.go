package dissect

import (
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
)

// An eliminator does Gauss–Jordan elimination in blocks.
type eliminator struct {
	blas dense.BLAS
	// For each level of blocking: a pivot block, its rows and its columns.
	pivot, rows, columns [len(blockSizes)][]float64
}

// blockSizes are the sizes of pivot blocks, each inverted with the next.
var blockSizes = [...]int{96, 12}

func (e *eliminator) reserve(n int) {
	for level, size := range blockSizes {
		e.pivot[level], e.rows[level], e.columns[level] = make([]float64, size*size), make([]float64, size*n), make([]float64, size*n)
		n = size
	}
}

// eliminate turns the n × n matrix [A B; C D], with A of size own, into
//
//	[A⁻¹  A⁻¹B; −CA⁻¹  D − CA⁻¹B].
//
// Rows are exchanged only within the smallest blocks. That is enough while the
// symmetric part of the matrix is positive, for then so is that of every block.
func (e *eliminator) eliminate(a []float64, n, own, level int) {
	if level == len(blockSizes) {
		invert(a, n)
		return
	}
	blocks := (own + blockSizes[level] - 1) / blockSizes[level]
	for block := range blocks {
		from := block * own / blocks
		k := (block+1)*own/blocks - from
		pivot, rows, columns := e.pivot[level], e.rows[level], e.columns[level]
		for i := range k {
			copy(pivot[i*k:][:k], a[(from+i)*n+from:])
		}
		e.eliminate(pivot, k, k, level+1)
		for i := range n {
			inBlock := a[i*n+from:][:k]
			copy(columns[i*k:], inBlock)
			clear(inBlock)
		}
		for i := range k {
			a[(from+i)*n+from+i] = 1
		}
		e.blas.Dgemm(blas.NoTrans, blas.NoTrans, k, n, k, 1, pivot, k, a[from*n:], n, 0, rows, n)
		e.blas.Dgemm(blas.NoTrans, blas.NoTrans, n, n, k, -1, columns, k, rows, n, 1, a, n)
		copy(a[from*n:][:k*n], rows)
	}
}

// invert inverts a small matrix in place, with partial pivoting. A singular one
// gives values that are not finite, which the iteration then reports.
func invert(a []float64, n int) {
	var exchanged [16]int
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[best*n+k]) {
				best = i
			}
		}
		exchanged[k] = best
		row, other := a[k*n:][:n], a[best*n:][:n]
		reciprocal := 1 / other[k]
		other[k] = 1
		for j, v := range other {
			other[j], row[j] = row[j], v*reciprocal
		}
		for i := range n {
			target := a[i*n:][:n]
			if factor := target[k]; i != k && factor != 0 {
				target[k] = 0
				for j, v := range row {
					target[j] -= factor * v
				}
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		for i, j := 0, exchanged[k]; i < n && j != k; i++ {
			a[i*n+k], a[i*n+j] = a[i*n+j], a[i*n+k]
		}
	}
}
