// Package band solves banded linear systems by LU factorisation with partial
// pivoting, with the storage and the blocked algorithm of LAPACK's dgbtrf.
//
// The default build is Go throughout. With the build tag netlib, the
// factorisation runs on the system's LAPACK and BLAS.
package band

import (
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// A Matrix is a square band matrix, with room for its factors. It implements [mat.Matrix].
type Matrix struct {
	n, kl, ku int
	// data holds the columns in turn. Each has kl places for the fill that
	// pivoting causes, which are 0 until then, and kl+ku+1 for the band.
	data []float64
	// owner is the factorisation that has overwritten data, if any.
	owner *LU
}

// New returns an n×n matrix of zeros with kl diagonals below the main one and
// ku above it. A band wider than the matrix is cut to fit. New panics with a
// [host.Misuse] if a size is negative or the matrix cannot fit in memory.
func New(n, kl, ku int) *Matrix {
	if n < 0 || kl < 0 || ku < 0 {
		panic(host.Misusef("band.New(%d, %d, %d): sizes cannot be negative", n, kl, ku))
	}
	if err := memory.Check("the band matrix", Bytes(n, kl, ku)); err != nil {
		panic(host.Misusef("%w", err))
	}
	a := &Matrix{n: n, kl: fit(kl, n), ku: fit(ku, n)}
	a.data = make([]float64, n*a.stride())
	return a
}

// Bytes returns the memory that New(n, kl, ku) takes.
func Bytes(n, kl, ku int) float64 {
	return 8 * float64(n) * (2*float64(fit(kl, n)) + float64(fit(ku, n)) + 1)
}

func fit(diagonals, n int) int { return max(0, min(diagonals, n-1)) }

// Dims returns the numbers of rows and columns, which are equal.
func (a *Matrix) Dims() (rows, columns int) { return a.n, a.n }

// Bandwidth returns the numbers of diagonals below and above the main one.
func (a *Matrix) Bandwidth() (kl, ku int) { return a.kl, a.ku }

// T returns a view of the transpose.
func (a *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: a} }

// At returns the element in row i and column j, which is 0 outside the band.
func (a *Matrix) At(i, j int) float64 {
	if !a.holds(i, j) {
		return 0
	}
	return a.data[a.index(i, j)]
}

// Set sets the element in row i and column j. Outside the band, v must be 0.
func (a *Matrix) Set(i, j int, v float64) {
	if a.holds(i, j) {
		a.data[a.index(i, j)] = v
	} else if v != 0 {
		panic(a.outside(i, j))
	}
}

// Add adds v to the element in row i and column j. Outside the band, v must be 0.
func (a *Matrix) Add(i, j int, v float64) {
	if a.holds(i, j) {
		a.data[a.index(i, j)] += v
	} else if v != 0 {
		panic(a.outside(i, j))
	}
}

// Zero sets every element to 0. After [LU.FactorizeInPlace] it takes the
// storage back from the factors, so that the matrix can be filled again.
func (a *Matrix) Zero() {
	clear(a.data)
	a.owner = nil
}

func (a *Matrix) stride() int { return 2*a.kl + a.ku + 1 }

func (a *Matrix) index(i, j int) int { return j*a.stride() + a.kl + a.ku + i - j }

// column returns rows lo up to hi of column j.
func (a *Matrix) column(j, lo, hi int) []float64 { return a.data[a.index(lo, j):a.index(hi, j)] }

// top returns the first row of column j that has storage, and bottom the row after the last.
func (a *Matrix) top(j int) int    { return max(0, j-a.kl-a.ku) }
func (a *Matrix) bottom(j int) int { return min(a.n, j+a.kl+1) }

// holds reports whether an element lies in the band.
func (a *Matrix) holds(i, j int) bool {
	a.checkIntact()
	if uint(i) >= uint(a.n) || uint(j) >= uint(a.n) {
		panic(host.Misusef("element (%d, %d) is outside the %d×%d matrix", i, j, a.n, a.n))
	}
	return i-j <= a.kl && j-i <= a.ku
}

func (a *Matrix) checkIntact() {
	if a == nil {
		panic(host.Misusef("the band matrix is nil"))
	}
	if a.owner != nil {
		panic(host.Misusef("the band matrix was overwritten by FactorizeInPlace: call Zero and fill it again, or use Factorize"))
	}
}

func (a *Matrix) outside(i, j int) host.Misuse {
	return host.Misusef("element (%d, %d) is outside the band, which has %d diagonals below the main one and %d above", i, j, a.kl, a.ku)
}
