package band

import (
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
)

// SolveInPlace overwrites b with the solution x of A·x = b. It does not allocate.
func (lu *LU) SolveInPlace(b []float64) {
	a := lu.checked()
	if len(b) != a.n {
		panic(host.Misusef("the right-hand side has %d elements, but the matrix is %d×%d", len(b), a.n, a.n))
	}
	// The time goes in reading the factors, so their zeros are skipped and
	// each column is fetched while an earlier one is used.
	ahead := 2 * a.stride()
	for j, p := range lu.pivots {
		b[j], b[p] = b[p], b[j]
		dense.Axpy(-b[j], a.column(j, j+1, lu.end[j]), b[j+1:], ahead)
	}
	for j := a.n - 1; j >= 0; j-- {
		b[j] /= a.data[a.index(j, j)]
		dense.Axpy(-b[j], a.column(j, lu.first[j], j), b[lu.first[j]:], -ahead)
	}
}

// solveTransposed overwrites b with the solution x of Aᵀ·x = b.
func (lu *LU) solveTransposed(b []float64) {
	a := lu.factors
	for j := range a.n {
		b[j] = (b[j] - dense.Dot(a.column(j, lu.first[j], j), b[lu.first[j]:])) / a.data[a.index(j, j)]
	}
	for j := a.n - 1; j >= 0; j-- {
		b[j] -= dense.Dot(a.column(j, j+1, lu.end[j]), b[j+1:])
		p := lu.pivots[j]
		b[j], b[p] = b[p], b[j]
	}
}
