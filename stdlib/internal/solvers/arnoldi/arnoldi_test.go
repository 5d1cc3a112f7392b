package arnoldi_test

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
)

// The eigenvalues are close, so that it takes restarts: 2×2 blocks with (1 − k/200)·exp(±i(k+1)/300).
func TestLeadingPairs(t *testing.T) {
	value := func(k int) complex128 { return cmplx.Rect(1-float64(k)/200, float64(k+1)/300) }
	applications := 0
	apply := func(x []float64) ([]float64, error) {
		applications++
		y := make([]float64, len(x))
		for k := range len(x) / 2 {
			z := value(k) * complex(x[2*k], x[2*k+1])
			y[2*k], y[2*k+1] = real(z), imag(z)
		}
		return y, nil
	}
	start := make([]float64, 400)
	for i := range start {
		start[i] = math.Sin(float64(i * i))
	}
	pairs, converged, err := arnoldi.New(arnoldi.Problem{
		Apply: apply, Start: start, Basis: 26,
		Merit:     func(p arnoldi.Pair) float64 { return cmplx.Abs(p.Value) },
		Tolerance: func(complex128) float64 { return 1e-9 },
	}).Converge(3, 0, 1000)
	if err != nil || !converged || len(pairs) != 3 || applications < arnoldi.Vectors(26, 3) {
		t.Fatalf("%d pairs after %d applications", len(pairs), applications)
	}
	for k, p := range pairs {
		weight := math.Hypot(floats.Norm(p.Real[2*k:2*k+2], 2), floats.Norm(p.Imag[2*k:2*k+2], 2))
		if cmplx.Abs(p.Value-value(k)) > 1e-8 || math.Abs(weight-1) > 1e-8 {
			t.Errorf("pair %d: %v with weight %v in its own block, want %v", k, p.Value, weight, value(k))
		}
	}
}

// The eigenvalues of [1 c; 0 2] have the condition √(1 + c²).
func TestCondition(t *testing.T) {
	const c = 1e3
	it := arnoldi.New(arnoldi.Problem{
		Apply: func(x []float64) ([]float64, error) { return []float64{x[0] + c*x[1], 2 * x[1]}, nil },
		Start: []float64{1, 1}, Basis: 4,
		Merit:     func(p arnoldi.Pair) float64 { return -real(p.Value) },
		Tolerance: func(complex128) float64 { return 1e-9 },
	})
	pairs, _, err := it.Converge(3, 0, 10)
	if err != nil || len(pairs) != 2 || !it.Exhausted {
		t.Fatalf("got %d pairs, and the error %v", len(pairs), err)
	}
	for k, p := range pairs {
		if cmplx.Abs(p.Value-complex(float64(k+1), 0)) > 1e-8 || math.Abs(p.Condition/math.Hypot(1, c)-1) > 1e-6 {
			t.Errorf("pair %d: %v with the condition %v", k, p.Value, p.Condition)
		}
	}
}
