package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

var (
	reference  gonum.Implementation
	transposes = []blas.Transpose{blas.NoTrans, blas.Trans}
)

// random returns storage for op(A), m×n, with a gap after each row.
func random(r *rand.Rand, t blas.Transpose, m, n int) (a []float64, lda int) {
	if t == blas.Trans {
		m, n = n, m
	}
	lda = n + 1 + r.IntN(3)
	a = make([]float64, m*lda)
	for i := range a {
		a[i] = 2*r.Float64() - 1
	}
	return a, lda
}

func TestMultiply(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		r, w := rand.New(rand.NewPCG(2, 1)), new(BLAS)
		for range 100 {
			m, n, k := 1+r.IntN(20), 1+r.IntN(50), 1+r.IntN(20)
			a, lda := random(r, blas.NoTrans, m, k)
			b, ldb := random(r, blas.NoTrans, k, n)
			got, ldc := random(r, blas.NoTrans, m, n)
			want := slices.Clone(got)
			w.Multiply(m, n, k, a, lda, b, ldb, got, ldc)
			reference.Dgemm(blas.NoTrans, blas.NoTrans, m, n, k, 1, a, lda, b, ldb, 0, want, ldc)
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("%d × %d × %d is wrong", m, n, k)
			}
		}
	})
}

func TestDgemm(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		r, w := rand.New(rand.NewPCG(1, 1)), new(BLAS)
		sizes := [][3]int{{13, 300, 530}, {7, 2100, 16}}
		for range 150 {
			sizes = append(sizes, [3]int{r.IntN(20), r.IntN(40), r.IntN(10)})
		}
		for i, size := range sizes {
			m, n, k := size[0], size[1], size[2]
			for _, tA := range transposes {
				for _, tB := range transposes {
					a, lda := random(r, tA, m, k)
					b, ldb := random(r, tB, k, n)
					got, ldc := random(r, blas.NoTrans, m, n)
					want, beta := slices.Clone(got), float64(i%3)
					if k == 0 {
						a, b = make([]float64, m*lda+m), make([]float64, n*ldb+n)
					}
					w.Dgemm(tA, tB, m, n, k, -0.7, a, lda, b, ldb, beta, got, ldc)
					reference.Dgemm(tA, tB, m, n, k, -0.7, a, lda, b, ldb, beta, want, ldc)
					if !floats.EqualApprox(got, want, 1e-13) {
						t.Fatalf("%c%c %v differs from gonum", tA, tB, size)
					}
				}
			}
		}
	})
}

func TestDgemv(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		r, w := rand.New(rand.NewPCG(2, 2)), new(BLAS)
		for i := range 400 {
			m, n, tA, beta := r.IntN(12), r.IntN(30), transposes[i%2], float64(i%3)
			a, lda := random(r, blas.NoTrans, m, n)
			x, _ := random(r, blas.NoTrans, 1, 30)
			got, _ := random(r, blas.NoTrans, 1, 30)
			want := slices.Clone(got)
			w.Dgemv(tA, m, n, 1.5, a, lda, x, 1, beta, got, 1)
			reference.Dgemv(tA, m, n, 1.5, a, lda, x, 1, beta, want[:[]int{m, n}[i%2]], 1)
			w.Daxpy(n, w.Ddot(n, x, 1, x, 1)/30, x, 1, got, 1)
			reference.Daxpy(n, reference.Ddot(n, x, 1, x, 1)/30, x, 1, want, 1)
			if !floats.EqualApprox(got, want, 1e-14) {
				t.Fatalf("%c %d×%d differs from gonum", tA, m, n)
			}
		}
	})
}

func TestDtrsm(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		r, w := rand.New(rand.NewPCG(3, 3)), new(BLAS)
		for i := range 320 {
			s, ul := []blas.Side{blas.Left, blas.Right}[i&1], []blas.Uplo{blas.Upper, blas.Lower}[i>>1&1]
			tA, d := transposes[i>>2&1], []blas.Diag{blas.Unit, blas.NonUnit}[i>>3&1]
			m, n := r.IntN(40), r.IntN(40)
			if i < 16 {
				m += 260
			}
			order := map[blas.Side]int{blas.Left: m, blas.Right: n}[s]
			a, lda := random(r, blas.NoTrans, order, order)
			floats.Scale(0.1, a)
			for j := range order {
				a[j*lda+j] += 2
			}
			got, ldb := random(r, blas.NoTrans, m, n)
			want := slices.Clone(got)
			w.Dtrsm(s, ul, tA, d, m, n, 2, a, lda, got, ldb)
			reference.Dtrsm(s, ul, tA, d, m, n, 2, a, lda, want, ldb)
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("%c%c%c%c %d×%d differs from gonum", s, ul, tA, d, m, n)
			}
		}
	})
}

func TestNoAllocation(t *testing.T) {
	const n = 50
	w, a, b := new(BLAS), make([]float64, n*n), make([]float64, n*n)
	allocations := testing.AllocsPerRun(2, func() {
		w.Dgemm(blas.NoTrans, blas.Trans, n, n, n, 1, a, n, a, n, 1, b, n)
		w.Dgemv(blas.NoTrans, n, n, 1, a, n, a, 1, 1, b, 1)
		w.Dgemv(blas.Trans, n, n, 1, a, n, a, 1, 1, b, 1)
		w.Dtrsm(blas.Right, blas.Upper, blas.NoTrans, blas.Unit, n, n, 1, a, n, b, n)
		w.Daxpy(n, 1+w.Ddot(n, a, 1, b, 1), a, 1, b, 1)
	})
	if allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
}

// With GODEBUG=cpu.avx512f=off, this measures the AVX2 kernel.
func BenchmarkDgemm(b *testing.B) {
	const n, k = 320, 32
	w, a, c := new(BLAS), make([]float64, n*k), make([]float64, n*n)
	for b.Loop() {
		w.Dgemm(blas.NoTrans, blas.NoTrans, n, n, k, 1, a, k, a, n, 1, c, n)
	}
	b.ReportMetric(2*n*n*k*float64(b.N)/float64(b.Elapsed()), "Gflop/s")
}
