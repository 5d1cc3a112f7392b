//go:build !netlib

package band

import (
	"gonum.org/v1/gonum/blas"

	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
)

// Backend names the code that factors matrices in this build.
func Backend() string { return "Go" }

type backend struct{ dense dense.BLAS }

func (b *backend) blas() blas.Float64 { return &b.dense }

// dgetrf factors an m×n matrix, m ≥ n, stored by columns, as P·L·U.
func (b *backend) dgetrf(m, n int, a []float64, pivots []int) {
	for k := range n {
		column := trimZeros(a[k*m+k : (k+1)*m])
		pivots[k] = k
		if len(column) == 0 {
			continue
		}
		if p := b.dense.Idamax(len(column), column, 1); p > 0 {
			pivots[k] += p
			swapRows(a, m, n, k, k+p)
		}
		pivot, multipliers := column[0], column[1:]
		for i := range multipliers {
			multipliers[i] /= pivot
		}
		for c := k + 1; c < n; c++ {
			dense.Axpy(-a[c*m+k], multipliers, a[c*m+k+1:], 0)
		}
	}
}
