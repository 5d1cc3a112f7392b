package arnoldi_test

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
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
	pairs := hosttest.Must(arnoldi.Problem{Apply: apply, Start: start, Count: 3, Tolerance: 1e-9, Progress: func(float64) {}}.Solve())
	if len(pairs) != 3 || applications < arnoldi.Vectors(3) {
		t.Fatalf("%d pairs after %d applications", len(pairs), applications)
	}
	for k, p := range pairs {
		if weight := math.Hypot(floats.Norm(p.Real[2*k:2*k+2], 2), floats.Norm(p.Imag[2*k:2*k+2], 2)); cmplx.Abs(p.Value-value(k)) > 1e-8 || math.Abs(weight-1) > 1e-8 {
			t.Errorf("pair %d: %v with weight %v in its own block, want %v", k, p.Value, weight, value(k))
		}
	}
}
