package canon_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/operators/optest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

func never() bool { return false }

// matrixOf makes the matrix at another time than it is wanted for, so that its updates count.
func matrixOf(o *operator.Operator, components int) *canon.Matrix {
	m := hosttest.Must(canon.New((*form.Operator)(o), components, 0, nil))
	if err := m.SetTime(optest.Time); err != nil {
		panic(err)
	}
	return m
}

func TestAnyOperatorActsAsItsMatrix(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		for seed := range uint64(60) {
			dims := 1 + int(seed%3)
			maker := optest.New(seed, dims, int(seed%2)*[]int{50, 22, 2}[dims-1])
			out, in := 1+maker.IntN(3), 1+maker.IntN(2)
			c, x := maker.Operator(2, out, in), maker.Vector(in)
			var want mat.VecDense
			want.MulVec(c.A, x)
			want.AddScaledVec(&want, 2, c.F)

			m := hosttest.Must(canon.ForApplying((*form.Operator)(c.Operator), in, 0, nil))
			got := slices.Repeat([]float64{math.NaN()}, want.Len())
			if err := m.SetTime(optest.Time); err != nil {
				t.Fatal(err)
			}
			m.Apply(got, x.RawVector().Data)
			m.AddForcing(got, 2)
			if !floats.EqualApprox(got, want.RawVector().Data, 1e-11) {
				t.Errorf("seed %d, %d components to %d on a %v: A x + 2f is wrong", seed, in, out, maker.D.Grid())
			}
		}
	})
}

func TestEntriesLieInThePatternAndUnderTheBound(t *testing.T) {
	for seed := range uint64(90) {
		maker := optest.New(seed, 1+int(seed%3), 0)
		g, components := maker.D.Grid(), 1+maker.IntN(2)
		c := maker.Operator(2+int(seed%2), components, components)
		m, n := matrixOf(c.Operator, components), g.Len()
		var patterns [][][]int
		for k := range g.Dims() {
			patterns = append(patterns, m.Pattern(k))
		}
		got, mixed := mat.NewDense(m.Len(), m.Len(), nil), m.Mixed()
		m.Entries(func(p, c, q, d int, v float64) {
			got.RawRowView(c*n + p)[d*n+q] += v
			axes := 0
			for k, size := range g.Shape() {
				i, j := p/form.Stride(g, k)%size, q/form.Stride(g, k)%size
				if !slices.Contains(patterns[k][i], j) {
					t.Fatalf("seed %d: on axis %d row %d reads %d, outside its pattern", seed, k, i, j)
				}
				if i != j {
					axes++
				}
			}
			if axes > 1 && !mixed {
				t.Fatalf("seed %d: a row reads across two axes", seed)
			}
		})
		if !mat.EqualApprox(got, c.A, 1e-11) || m.Rates().Bound < mat.Norm(c.A, math.Inf(1))*(1-1e-12) {
			t.Errorf("seed %d: wrong entries, or the bound %g is too low", seed, m.Rates().Bound)
		}
	}
}

func strictGrowth(o *operator.Operator, components int) float64 {
	return hosttest.Must(hosttest.Must(canon.NewStrictGrowth(matrixOf(o, components), never)).Constant())
}

func TestStrictGrowthBoundsAnyOperator(t *testing.T) {
	for seed := range uint64(80) {
		maker := optest.New(seed, 1+int(seed%2), 0)
		components := 1 + maker.IntN(2)
		c := maker.Operator(int(seed%3), components, components)
		if got, want := strictGrowth(c.Operator, components), optest.EnergyRate(maker.D, c.A); got < want-1e-13*mat.Norm(c.A, 1) {
			t.Errorf("seed %d: c = %g, but the energy can grow at %g", seed, got, want)
		}
	}
}

func TestStrictGrowthOfSecondDerivatives(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 200))
	d := sbp.New(g, 4)
	heat := operator.Sum(d.D2(0), sat.Dirichlet(d, grid.LowX, nil), sat.Neumann(d, grid.HighX, nil))
	eta := operator.Coefficients("η", g, field.X(func(x float64) float64 { return 1.01 + math.Sin(20*x) }))[0]
	for name, o := range map[string]*operator.Operator{"D2": heat, "−D2": heat.Scale(-1), "η∘D2": heat.Times(eta)} {
		got, want := strictGrowth(o, 1), optest.EnergyRate(d, hosttest.Must(o.Dense(1, 0)))
		if got < want || got > 1.02*want || (want == 0) != (name == "D2") {
			t.Errorf("%s: c = %g, and the energy can grow at %g", name, got, want)
		}
	}
}

// For −u·D on a curvilinear grid the discs need the Jacobian, and off their centres the magnitudes of the entries.
func TestDiscsAreGershgorins(t *testing.T) {
	ring := grid.Periodic(0, 2*math.Pi, 12)
	g := grid.Mapped(ring, ring, func(r, s float64) (float64, float64) { return r + 0.4*math.Sin(r), s + 0.3*math.Cos(s+r) })
	d := sbp.New(g, 4)
	u := operator.Coefficients("u", g, field.XY(func(x, y float64) (float64, float64) { return math.Sin(x), math.Cos(2 * y) }))
	transport := operator.Sum(d.D(0).Times(u[0]), d.D(1).Times(u[1]))
	a, w := hosttest.Must(transport.Dense(1, 0)), d.Weights().Local()
	want := 0.0
	for i := range w {
		right := 0.0
		for j := range w {
			right += math.Abs(a.At(i, j) + a.At(j, i)*w[j]/w[i]) // The diagonal is zero.
		}
		want = max(want, right)
	}
	got := hosttest.Must(hosttest.Must(canon.NewGrowth(matrixOf(transport, 1), never)).Constant())
	if math.Abs(got/want-1) > 1e-12 {
		t.Errorf("c = %v, want %v", got, want)
	}
}

func TestRatesAndPartsFollowTheApproximation(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 10), grid.Periodic(0, 2, 10))
	d := sbp.New(g, 2)
	waves := operator.Block([][]*operator.Operator{{nil, d.D(0).Scale(3)}, {d.D(0), d.D2(1)}})
	m := matrixOf(waves, 2)
	r := m.Rates()
	got := []float64{r.Transport[0], r.Transport[1], r.Damping[0], r.Damping[1], r.Exchange, r.Bound}
	if want := []float64{30, 0, 0, 100, 30, 110}; !floats.EqualApprox(got, want, 1e-12) || len(m.Groups(3)) != 2 {
		t.Errorf("got %v, want %v, and the groups %v", got, want, m.Groups(3))
	}
	m = matrixOf(waves.WithApproximation(d.D(1)), 2)
	r = m.Rates()
	got = []float64{r.Transport[0], r.Transport[1], r.Exchange, r.Bound}
	if want := []float64{0, 5, 0, 110}; !floats.EqualApprox(got, want, 1e-12) || len(m.Groups(3)) != 1 {
		t.Errorf("with an approximation got %v, want %v, and the groups %v", got, want, m.Groups(3))
	}
}

func TestAChainHasTheSameBitsOnAnyThreadsAndAllocatesNothing(t *testing.T) {
	axis := grid.Interval(0, 1, 40)
	g := grid.New(axis, axis, axis)
	d := sbp.New(g, 4)
	eta := operator.Coefficients("η", g, field.ScalarXYZ(func(x, y, z float64) float64 { return 1 + x*y*z }))[0]
	chain := operator.Sum(operator.Product(sbp.Curl(d, grid.LowY), sbp.Curl(d).Times(eta)), sat.Lift(d, grid.HighX))
	var results [2][]float64
	for i := range results {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1 + 3*i))
		m := matrixOf(chain, 3)
		x := make([]float64, m.Len())
		m.Slab.Noise(x, 1)
		results[i] = make([]float64, m.Len())
		m.Apply(results[i], x)
		again := make([]float64, m.Len())
		if n := testing.AllocsPerRun(2, func() { m.Fused(again, 1, x, 1, 1, x) }); n > 0 {
			t.Errorf("%v allocations", n)
		}
	}
	if !slices.Equal(results[0], results[1]) {
		t.Error("the bits differ")
	}
}

func TestARateMustKeepTheComponents(t *testing.T) {
	d := sbp.New(grid.New(grid.Periodic(0, 1, 9)), 4)
	_, err := canon.New((*form.Operator)(sbp.Div(d)), 3, 0, nil)
	hosttest.WantError(t, err, "gives 1 components for a field that has 3")
}

// The matrix [0 −2; −3 0] raises the energy of (1, −1) at the rate 5.
func TestDiscsTakeTheMagnitudeOfACoupling(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 4))
	coupling := operator.Matrix([][]*operator.Coefficient{{nil, operator.Constant(g, -2)}, {operator.Constant(g, -3), nil}})
	if c := strictGrowth(coupling, 2); c != 5 {
		t.Errorf("c = %v", c)
	}
}
