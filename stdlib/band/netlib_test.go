//go:build netlib

package band

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/netlib/lapack/lapacke"

	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
)

func TestFactorsAreThoseOfDgbtrf(t *testing.T) {
	eachMatrix(t, func(t *testing.T, a *Matrix) {
		byRows, want, pivots := make([]float64, len(a.data)), make([]float64, len(a.data)), make([]int32, a.n)
		dense.Transpose(a.n, a.stride(), a.data, a.stride(), byRows, a.n)
		if !lapacke.Dgbtrf(a.n, a.n, a.kl, a.ku, byRows, a.n, pivots) {
			t.Fatal("dgbtrf failed")
		}
		dense.Transpose(a.stride(), a.n, byRows, a.n, want, a.stride())
		var lu LU
		if err := lu.FactorizeInPlace(a); err != nil {
			t.Fatal(err)
		}
		for j, p := range pivots {
			if lu.pivots[j] != int(p)-1 {
				t.Fatalf("pivot %d is %d, want %d", j, lu.pivots[j], p-1)
			}
		}
		// Rounding moves the factors in proportion to the condition number.
		if !floats.EqualApprox(a.data, want, 0x1p-52*lu.Cond()) {
			t.Errorf("the factors differ by %g; the condition number is %g", floats.Distance(a.data, want, math.Inf(1)), lu.Cond())
		}
	})
}
