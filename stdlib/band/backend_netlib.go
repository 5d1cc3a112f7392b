//go:build netlib

package band

// #cgo LDFLAGS: -llapacke -lopenblas
import "C"

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/netlib/blas/netlib"
	"gonum.org/v1/netlib/lapack/lapacke"

	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
)

// Backend names the code that factors matrices in this build.
func Backend() string { return "netlib (system LAPACK)" }

// The backend gives LAPACK one panel at a time. netlib's binding takes matrices
// by rows only, so its Dgbtrf would cost two more copies of the whole band and
// four transposes of it. A panel is transposed within the cache.
type backend struct {
	byRows []float64
	pivots [blockSize]int32
}

func (*backend) blas() blas.Float64 { return netlib.Implementation{} }

// dgetrf factors an m×n matrix, m ≥ n, stored by columns, as P·L·U.
func (b *backend) dgetrf(m, n int, a []float64, pivots []int) {
	b.byRows = resize(b.byRows, m*n)
	dense.Transpose(n, m, a, m, b.byRows, n)
	// A singular panel leaves a 0 on the diagonal, which the caller looks for.
	lapacke.Dgetrf(m, n, b.byRows, n, b.pivots[:])
	dense.Transpose(m, n, b.byRows, n, a, m)
	for k := range pivots {
		pivots[k] = int(b.pivots[k]) - 1
	}
}
