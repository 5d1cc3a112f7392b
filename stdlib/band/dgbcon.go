package band

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

// Cond estimates the condition number ‖A‖₁·‖A⁻¹‖₁ from a few solves, by the
// method of LAPACK's dgbcon. The estimate is a lower bound, and seldom falls
// short by more than a factor of 3. It is +Inf if it overflows.
func (lu *LU) Cond() float64 {
	n := lu.checked().n
	if n == 0 {
		return 1
	}
	var (
		v, x, signs = make([]float64, n), make([]float64, n), make([]int, n)
		estimate    float64
		request     int
		state       [3]int
	)
	for {
		estimate, request = gonum.Implementation{}.Dlacn2(n, v, x, signs, estimate, request, &state)
		if request == 0 {
			return estimate
		}
		// With ‖A‖ taken in first, the scale of A cannot cause an overflow.
		floats.Scale(lu.norm, x)
		if request == 1 {
			lu.SolveInPlace(x)
		} else {
			lu.solveTransposed(x)
		}
		if sum := floats.Norm(x, 1); sum-sum != 0 {
			return math.Inf(1)
		}
	}
}
