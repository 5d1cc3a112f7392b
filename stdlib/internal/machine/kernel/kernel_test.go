package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The row, sweep and step kernels are also held to dense algebra, on every kind
// of grid, by the tests of packages operator and linear.

func random(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*r.Float64() - 1
	}
	return x
}

func same(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-13) {
		t.Fatalf("%s is off by %g", what, floats.Distance(got, want, math.Inf(1)))
	}
}

func TestVectorLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 70 {
		x, y := random(r, n+3), random(r, n+3)
		got, want := slices.Clone(x), slices.Clone(x)
		squares := Combine(got, []Scaled{{2, got}, {-3, y}}, 2, n+2)
		written := want[2 : n+2]
		floats.Scale(2, written)
		floats.AddScaled(written, -3, y[2:n+2])
		same(t, "Combine", append(got, squares), append(want, floats.Dot(written, written)))
		lo, hi := Range(x)
		same(t, "Dot and Range", []float64{Dot(x, y), lo, hi}, []float64{floats.Dot(x, y), slices.Min(x), slices.Max(x)})
	}
}

func TestCombineTakesAnyNumberOfTermsWithItsResultAmongThem(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	for count := 1; count <= 12; count++ {
		for _, combine := range []func([]float64, []Scaled, int, int) float64{Combine, combineGo} {
			const n = 601
			terms, want := make([]Scaled, count), make([]float64, n)
			for k := range terms {
				terms[k] = Scaled{r.NormFloat64(), random(r, n)}
				floats.AddScaled(want, terms[k].Factor, terms[k].Values)
			}
			got := terms[r.IntN(count)].Values
			want[0] = got[0]
			squares := combine(got, terms, 1, n)
			same(t, "Combine", append(got, squares), append(want, floats.Dot(want[1:], want[1:])))
		}
	}
}

func TestTranspose(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for rows := range 11 {
		for columns := range 11 {
			src, got, want := random(r, 13*11), make([]float64, 12*11), make([]float64, 12*11)
			Transpose(got, 12, src, 13, rows, columns)
			for k := range rows * columns {
				want[k%columns*12+k/columns] = src[k/columns*13+k%columns]
			}
			same(t, "Transpose", got, want)
			clear(got)
			transposeGo(got, 12, src, 13, rows, columns)
			same(t, "the plain Go transpose", got, want)
		}
	}
}

func testProduct[T Real](t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		m := Product[T]{X: random(r, 120), Y: random(r, 120), Panels: r.IntN(5), Columns: r.IntN(40), Gap: 40, Components: 1 + r.IntN(3)}
		for _, v := range random(r, m.Panels*m.Columns*PanelRows) {
			m.A = append(m.A, T(v))
		}
		twin := m
		twin.Y = slices.Clone(m.Y)
		m.Run()
		twin.runGo()
		same(t, "Product", m.Y, twin.Y)
	}
}

func TestProduct(t *testing.T) {
	testProduct[float32](t)
	testProduct[float64](t)
}

func TestSteps(t *testing.T) {
	got := random(rand.New(rand.NewPCG(7, 8)), 4*Lanes)
	got[0] = 1e-42
	want := slices.Clone(got)
	steps := []Step{NewStep(SubtractProduct, 1, 2, 3), NewStep(Invert, 2, 2, 0), NewStep(Multiply, 3, 1, 2)}
	RunSteps(got, steps)
	runStepsGo(want, steps)
	same(t, "RunSteps", got, want)
	narrow, twin := make([]float32, 2*Lanes), make([]float32, 2*Lanes)
	Narrow(narrow, got, []int32{3, 0})
	if narrowGo(twin, got, []int32{3, 0}); !slices.Equal(narrow, twin) || narrow[Lanes] != 0 {
		t.Errorf("Narrow gives %v, and its twin %v", narrow, twin)
	}
}
