package band

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/host"
)

// ErrSingular is returned, wrapped, for a matrix that has no inverse.
var ErrSingular = errors.New("the matrix is singular")

// An LU is the factorisation of a band matrix. The zero value is ready to
// factorize. Several goroutines may solve with one LU at once.
type LU struct {
	factors *Matrix // nil unless the last factorisation succeeded
	private *Matrix // the copy that Factorize works on
	norm    float64 // ‖A‖₁
	pivots  []int   // step j exchanged rows j and pivots[j]
	// The factors are 0 in column j outside rows first[j] up to end[j].
	first, end []int
	work       *workspace
}

// Solve returns the solution x of A·x = b, and leaves a and b untouched.
// Its errors are those of [LU.Factorize].
func Solve(a *Matrix, b []float64) ([]float64, error) {
	var lu LU
	if err := lu.Factorize(a); err != nil {
		return nil, err
	}
	x := slices.Clone(b)
	lu.SolveInPlace(x)
	return x, nil
}

// Factorize computes the factors of a, and leaves a untouched. It returns an
// error if an element is not finite, and [ErrSingular] if a is singular to
// working precision, which is to say that its condition number exceeds 2⁵³.
func (lu *LU) Factorize(a *Matrix) error {
	a.checkIntact()
	if p := lu.private; p == nil || p.n != a.n || p.kl != a.kl || p.ku != a.ku {
		lu.private = New(a.n, a.kl, a.ku)
	}
	copy(lu.private.data, a.data)
	lu.private.owner = nil
	if err := lu.FactorizeInPlace(lu.private); err != nil {
		return err
	}
	if cond := lu.Cond(); cond > 1<<53 {
		lu.factors = nil
		return fmt.Errorf("%w to working precision: its condition number is about %.1e", ErrSingular, cond)
	}
	return nil
}

// FactorizeInPlace overwrites a with its factors, which last until a.Zero is
// called. In the default build, doing so again at the same size allocates nothing.
//
// It returns an error if an element is not finite, and [ErrSingular] if a pivot
// is 0. To learn whether a is nearly singular, call [LU.Cond].
func (lu *LU) FactorizeInPlace(a *Matrix) error {
	a.checkIntact()
	lu.factors, lu.norm = nil, 0
	for j := range a.n {
		sum := floats.Norm(a.column(j, max(0, j-a.ku), a.bottom(j)), 1)
		if sum-sum != 0 {
			return fmt.Errorf("column %d of the matrix is not finite", j)
		}
		lu.norm = max(lu.norm, sum)
	}
	if lu.work == nil {
		lu.work = new(workspace)
	}
	lu.pivots, lu.first, lu.end = resize(lu.pivots, a.n), resize(lu.first, a.n), resize(lu.end, a.n)
	a.owner = lu
	lu.work.dgbtrf(a, lu.pivots)
	for j := range a.n {
		if pivot := a.data[a.index(j, j)]; pivot == 0 {
			return fmt.Errorf("%w: column %d has no pivot", ErrSingular, j)
		} else if math.IsNaN(pivot) || math.IsInf(pivot, 0) {
			return fmt.Errorf("the factors overflow in column %d: scale the matrix", j)
		}
		lu.first[j] = a.top(j) + leadingZeros(a.column(j, a.top(j), j))
		lu.end[j] = j + len(trimZeros(a.column(j, j, a.bottom(j))))
	}
	lu.factors = a
	return nil
}

// checked returns the factors.
func (lu *LU) checked() *Matrix {
	if lu.factors == nil {
		panic(host.Misusef("the LU holds no factors: Factorize must succeed first"))
	}
	if lu.factors.owner != lu {
		panic(host.Misusef("the matrix that held the factors was zeroed: factorize it again"))
	}
	return lu.factors
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func leadingZeros(x []float64) int {
	for i, v := range x {
		if v != 0 {
			return i
		}
	}
	return len(x)
}

// trimZeros returns x without the zeros at its end.
func trimZeros(x []float64) []float64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}
