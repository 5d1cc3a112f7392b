package sbp_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

var orders = []int{2, 4, 6, 8}

func power(degree int) field.Source {
	return field.X(func(x float64) float64 { return math.Pow(x, float64(degree)) })
}

func apply(o *operator.Operator, s field.Source) *field.Field {
	return hosttest.Must(o.Apply(field.Sample(o.Grid(), s, 0), 0))
}

func TestSummationByParts(t *testing.T) {
	for _, order := range orders {
		least := map[int]int{2: 3, 4: 8, 6: 12, 8: 16}[order]
		for _, axis := range []grid.Axis{
			grid.Interval(-1, 2, least), grid.Interval(-1, 2, least+1), grid.Interval(0, 1, 31),
			grid.Periodic(0, 1, order+1), grid.Periodic(0, 1, 20), grid.Stretched(-1, 1, 25, math.Sinh),
		} {
			d, n := sbp.New(grid.New(axis), order), axis.Len()
			var q, sum mat.Dense
			q.Mul(mat.NewDiagDense(n, d.Weights().Local()), hosttest.Must(d.D(0).Dense(1, 0)))
			sum.Add(&q, q.T())
			want := mat.NewDense(n, n, nil)
			if !axis.IsPeriodic() {
				want.Set(0, 0, -1)
				want.Set(n-1, n-1, 1)
			}
			if !mat.EqualApprox(&sum, want, 1e-14) {
				t.Errorf("%v: Q + Qᵀ is not diag(−1, 0, …, 1)", d)
			}
		}
	}
}

func TestMonomials(t *testing.T) {
	g := grid.New(grid.Interval(-0.5, 1, 41))
	for _, order := range orders {
		d := sbp.New(g, order)
		for degree := range order + 1 {
			k := float64(degree)
			first, second := apply(d.D(0), power(degree)), apply(d.D2(0), power(degree))
			for i, x := range g.Axis(0).Points() {
				inside := i >= order && i < 41-order
				if want := k * math.Pow(x, max(0, k-1)); (inside || degree <= order/2) && math.Abs(first.At(0, i)-want) > 1e-11 {
					t.Errorf("order %d: D x^%d = %v at point %d, want %v", order, degree, first.At(0, i), i, want)
				}
				if want := k * (k - 1) * math.Pow(x, max(0, k-2)); (inside || degree <= order/2+1) && math.Abs(second.At(0, i)-want) > 1e-9 {
					t.Errorf("order %d: D2 x^%d = %v at point %d, want %v", order, degree, second.At(0, i), i, want)
				}
			}
			want := (1 - math.Pow(-0.5, k+1)) / (k + 1) / 1.5
			if got := d.Mean(field.Sample(g, power(degree), 0))[0]; degree < order && math.Abs(got-want) > 1e-14 {
				t.Errorf("order %d: the mean of x^%d is %v, want %v", order, degree, got, want)
			}
		}
	}
}

func planes() []*grid.Grid {
	return []*grid.Grid{
		grid.New(grid.Interval(0, 1, 17), grid.Periodic(0, 1, 20)),
		grid.New(grid.Stretched(0, 1, 19, math.Sinh), grid.Interval(0, 1, 16)),
		grid.Mapped(grid.Periodic(0, 2*math.Pi, 24), grid.Interval(1, 2, 17), func(a, r float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }),
		grid.Mapped(grid.Interval(0, 1, 18), grid.Interval(0, 1, 17), func(r, s float64) (float64, float64) { return r + 0.1*math.Sin(3*s), s + 0.1*math.Sin(2*r) }),
	}
}

func noise(g *grid.Grid, components int, seed uint64) *field.Field {
	b := field.New(g, components)
	slab.Of(g).Noise(b.Local(), seed)
	return b
}

func TestCurlHasNoDivergence(t *testing.T) {
	cube := grid.New(grid.Stretched(0, 1, 16, math.Exp), grid.Periodic(0, 1, 9), grid.Interval(0, 1, 17))
	for _, order := range orders {
		for _, g := range append(planes(), cube) {
			d := sbp.New(g, order)
			b := d.Curl(noise(g, 2*g.Dims()-3, 1))
			if div := d.Norm(d.Divergence(b)) / d.Norm(b); !(div < 1e-13) {
				t.Errorf("%v: ‖div B‖/‖B‖ = %g", d, div)
			}
		}
	}
}

func TestCurlAndDivergenceOfALinearField(t *testing.T) {
	for _, g := range planes()[1:] {
		d := sbp.New(g, 4)
		b := field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return x + 2*y, 7*x + 3*y }), 0)
		curl, fromScalar := d.Mean(d.Curl(b))[0], d.Mean(d.Curl(b.Component(1)))
		if !floats.EqualApprox([]float64{curl, fromScalar[0], fromScalar[1]}, []float64{5, 3, -7}, 1e-12) {
			t.Errorf("%v: curls %v and %v, want 5 and [3 -7]", g, curl, fromScalar)
		}
		if div := d.Mean(d.Divergence(b))[0]; math.Abs(div-4) > 1e-12 {
			t.Errorf("%v: the mean divergence is %v, want 4", g, div)
		}
	}
}

func TestProjectionIsOrthogonal(t *testing.T) {
	for _, order := range orders {
		for _, g := range planes() {
			d, b := sbp.New(g, order), noise(g, 2, 2)
			clean := hosttest.Must(d.Project(b))
			if div := d.Norm(d.Divergence(clean)); !(div < 1e-11) {
				t.Errorf("%v: ‖div B‖ = %g", d, div)
			}
			solenoidal := d.Curl(noise(g, 1, 3))
			if overlap := d.Inner(field.Difference(b, clean), solenoidal) / d.Norm(solenoidal); !(math.Abs(overlap) < 1e-12) {
				t.Errorf("%v: what was removed overlaps a solenoidal field by %g", d, overlap)
			}
		}
	}
}

func TestDissipationDampsTheShortestWaveAtItsRate(t *testing.T) {
	g := grid.New(grid.Periodic(0, 2, 20))
	for _, order := range orders {
		b := apply(sbp.New(g, order).Dissipation(3), field.X(func(x float64) float64 { return math.Cos(10 * math.Pi * x) }))
		if math.Abs(b.At(0, 4)+30) > 1e-12 {
			t.Errorf("order %d: the rate is %v, want −speed/h = −30", order, b.At(0, 4))
		}
	}
}

func TestMisuse(t *testing.T) {
	line := func(n int) *grid.Grid { return grid.New(grid.Interval(0, 1, 20), grid.Interval(0, 1, n)) }
	for want, f := range map[string]func(){
		"order 4 needs at least 8 points on axis y, got 7": func() { sbp.New(line(7), 4) },
		"at least 16 points":     func() { sbp.New(line(15), 8) },
		"2, 4, 6 and 8":          func() { sbp.New(line(20), 3) },
		"curvilinear":            func() { sbp.New(planes()[2], 4).Laplacian() },
		"stretched too abruptly": func() { sbp.New(grid.New(grid.Points([]float64{0, 1, 2, 3, 4, 5, 100, 101, 102, 103})), 4) },
		"the grids differ":       func() { sbp.New(line(9), 4).Norm(field.New(line(10), 1)) },
		"has no axis 2":          func() { sbp.New(line(9), 4).D(2) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
}

func Example() {
	g := grid.New(grid.Interval(0, math.Pi, 41))
	d := sbp.New(g, 4)
	slope, _ := d.D(0).Apply(field.Sample(g, field.X(math.Sin), 0), 0)
	fmt.Printf("%.4f %.4f\n", slope.At(0, 10), d.Inner(slope, slope))
	// Output: 0.7071 1.5708
}
