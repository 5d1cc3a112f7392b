package band

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/host"
)

// eachMatrix sweeps sizes and bandwidths, with full bands and with ragged ones.
func eachMatrix(t *testing.T, f func(*testing.T, *Matrix)) {
	r := rand.New(rand.NewPCG(1, 2))
	widths := []int{0, 1, 2, 7, 31, 32, 33, 70}
	for _, n := range []int{1, 2, 5, 32, 33, 65, 150} {
		for _, kl := range widths {
			for _, ku := range widths {
				for _, ragged := range []bool{false, true} {
					a := New(n, kl, ku)
					for j := range n {
						below, above := kl, ku
						if ragged && r.IntN(40) > 0 {
							below, above = r.IntN(kl/2+1), r.IntN(ku/2+1)
						}
						for i := max(0, j-above); i <= min(n-1, j+below); i++ {
							a.Set(i, j, r.NormFloat64())
						}
						a.Add(j, j, math.Copysign(0.5, a.At(j, j)))
					}
					t.Run(fmt.Sprint(n, kl, ku, ragged), func(t *testing.T) { f(t, a) })
				}
			}
		}
	}
}

func fromRows(kl, ku int, rows ...[]float64) *Matrix {
	a := New(len(rows), kl, ku)
	for i, row := range rows {
		for j, v := range row {
			a.Set(i, j, v)
		}
	}
	return a
}

func TestBackwardErrorAndCondition(t *testing.T) {
	eachMatrix(t, func(t *testing.T, a *Matrix) {
		full := mat.DenseCopyOf(a)
		var lu LU
		if err := lu.FactorizeInPlace(a); err != nil {
			t.Fatal(err)
		}
		b := make([]float64, a.n)
		for i := range b {
			b[i] = math.Cos(float64(i))
		}
		for m, solve := range map[mat.Matrix]func([]float64){full: lu.SolveInPlace, full.T(): lu.solveTransposed} {
			x := slices.Clone(b)
			solve(x)
			var product mat.VecDense
			product.MulVec(m, mat.NewVecDense(a.n, x))
			if e := floats.Distance(product.RawVector().Data, b, 1) / (mat.Norm(m, 1) * floats.Norm(x, 1)); !(e < 1e-14) {
				t.Errorf("backward error %g", e)
			}
		}
		var inverse mat.Dense
		if inverse.Inverse(full) != nil {
			if lu.Cond() < 1e14 {
				t.Errorf("condition number %g for a matrix that gonum cannot invert", lu.Cond())
			}
			return
		}
		if got, want := lu.Cond(), mat.Norm(full, 1)*mat.Norm(&inverse, 1); got > 1.01*want || got < want/10 {
			t.Errorf("condition number %g, want %g", got, want)
		}
	})
}

func TestSmallSystems(t *testing.T) {
	for name, c := range map[string]struct {
		a       *Matrix
		b, want []float64
	}{
		"empty":      {New(0, 1, 1), nil, nil},
		"size 1":     {fromRows(0, 0, []float64{4}), []float64{2}, []float64{0.5}},
		"wide band":  {fromRows(9, math.MaxInt, []float64{2, 1}, []float64{1, 3}), []float64{4, 7}, []float64{1, 2}},
		"exchange":   {fromRows(1, 1, []float64{0, 1}, []float64{1, 0}), []float64{3, 5}, []float64{5, 3}},
		"tiny scale": {fromRows(1, 1, []float64{0, 0x1p-1000}, []float64{0x1p-1000, 0}), []float64{0x1p-1000, 0}, []float64{0, 1}},
	} {
		data, b := slices.Clone(c.a.data), slices.Clone(c.b)
		x, err := Solve(c.a, c.b)
		if err != nil || !floats.EqualApprox(x, c.want, 1e-15) {
			t.Errorf("%s: got %v, %v, want %v", name, x, err, c.want)
		}
		if !slices.Equal(data, c.a.data) || !slices.Equal(b, c.b) {
			t.Errorf("%s: the inputs changed", name)
		}
	}
}

func TestSingular(t *testing.T) {
	for name, a := range map[string]*Matrix{
		"zero":         New(70, 3, 3),
		"equal rows":   fromRows(1, 1, []float64{1, 2}, []float64{1, 2}),
		"but rounding": fromRows(2, 2, []float64{.1, .2, .3}, []float64{.4, .5, .6}, []float64{.7, .8, .9}),
	} {
		if _, err := Solve(a, make([]float64, a.n)); !errors.Is(err, ErrSingular) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	_, err := Solve(fromRows(1, 1, []float64{1, math.NaN()}, []float64{0, 1}), []float64{1, 1})
	if err == nil || !strings.Contains(err.Error(), "column 1 of the matrix is not finite") {
		t.Errorf("NaN: got %v", err)
	}
}

func TestRefill(t *testing.T) {
	const n = 100
	a, b := New(n, 40, 40), make([]float64, n)
	var lu LU
	allocations := testing.AllocsPerRun(2, func() {
		a.Zero()
		for i := range n {
			a.Add(i, i^1, 2)
			b[i] = float64(i)
		}
		if err := lu.FactorizeInPlace(a); err != nil {
			t.Fatal(err)
		}
		lu.SolveInPlace(b)
	})
	if allocations != 0 && Backend() == "Go" {
		t.Errorf("%g allocations", allocations)
	}
	for i, x := range b {
		if want := float64(i^1) / 2; x != want {
			t.Fatalf("x[%d] = %g, want %g", i, x, want)
		}
	}
}

func TestMisuse(t *testing.T) {
	factored := func() (*Matrix, *LU) {
		a, lu := fromRows(0, 0, []float64{1}), new(LU)
		if err := lu.FactorizeInPlace(a); err != nil {
			t.Fatal(err)
		}
		return a, lu
	}
	for want, f := range map[string]func(){
		"negative":         func() { New(3, -1, 0) },
		"needs about":      func() { New(1<<30, 1<<20, 1<<20) },
		"outside the 3×3":  func() { New(3, 1, 1).At(3, 0) },
		"outside the band": func() { New(3, 1, 1).Set(0, 2, 1) },
		"no factors":       func() { new(LU).SolveInPlace(nil) },
		"overwritten":      func() { a, _ := factored(); a.Add(0, 0, 1) },
		"zeroed":           func() { a, lu := factored(); a.Zero(); lu.Cond() },
		"has 2 elements":   func() { _, lu := factored(); lu.SolveInPlace([]float64{1, 2}) },
	} {
		err := func() (err error) {
			defer host.Catch(&err)
			f()
			return nil
		}()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
