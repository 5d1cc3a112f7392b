package operator_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// wave is a source with any number of dimensions and components.
type wave field.Signature

func (w wave) Signature() field.Signature { return field.Signature(w) }

func (w wave) Eval(dst [][]float64, at field.Points, t float64) error {
	for c := range dst {
		for p := range at.Len() {
			x, y, z := at.Position(p)
			dst[c][p] = math.Sin(3*x + 2*y*float64(c+1) - z + t + float64(c))
		}
	}
	return nil
}

// everything returns an operator with every kind of term.
func everything(g *grid.Grid, order, components int) *operator.Operator {
	d := sbp.New(g, order)
	u := operator.Coefficients("u", g, wave{Dims: g.Dims(), Components: 3})
	a := operator.Sum(sat.Inflow(d, u, 0.7, nil), d.Dissipation(0.3), d.D2(g.Dims()-1).Scale(0.01).Only(0))
	for k := range g.Dims() {
		a = operator.Sum(a, d.D(k).Times(u[k]))
	}
	for _, f := range g.Faces() {
		a = operator.Sum(a, sat.Dirichlet(d, f, nil).Scale(1e-4).Only(0), sat.Robin(d, f, 2, nil).Times(u[1]).Scale(0.01))
	}
	matrix := make([][]*operator.Coefficient, components)
	for i := range matrix {
		matrix[i] = make([]*operator.Coefficient, components)
		matrix[i][(i+1)%components] = u[i%3].Times(u[0]).Plus(operator.Constant(g, 2))
	}
	return operator.Sum(a, operator.Matrix(matrix))
}

func noise(g *grid.Grid, components int) *field.Field {
	b := field.New(g, components)
	slab.Of(g).Noise(b.Local(), 0)
	return b
}

func TestKernelsAgreeWithTheMatrix(t *testing.T) {
	hosttest.Use(t)
	hosttest.EachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		for range 60 {
			order, dims, components := 2+2*r.IntN(4), 1+r.IntN(3), 1+r.IntN(4)
			var axes []grid.Axis
			for k := range dims {
				n := 2*order - 2/order + r.IntN(3)
				if k == dims-1 {
					n += r.IntN(70)
				}
				axes = append(axes, []grid.Axis{grid.Interval(0, 1, n), grid.Periodic(0, 1, n), grid.Stretched(0, 1, n, math.Exp)}[r.IntN(3)])
			}
			g := grid.New(axes...)
			a, b, want := everything(g, order, components), noise(g, components), field.New(g, components)
			hosttest.Must(canon.New((*form.Operator)(a), components, 0.3, nil)).Entries(func(p, c, q, d int, v float64) {
				want.Values(c)[p] += v * b.Values(d)[q]
			})
			if e := field.RelativeError(hosttest.Must(a.Apply(b, 0.3)), want); !(e < 1e-14) {
				t.Errorf("order %d, %d components on a %v: error %g", order, components, g, e)
			}
		}
	})
}

func TestProducts(t *testing.T) {
	hosttest.Use(t)
	g := grid.New(grid.Interval(0, 1, 9), grid.Periodic(0, 1, 6))
	d, u := sbp.New(g, 4), operator.Coefficients("u", g, wave{Dims: 2, Components: 2})
	m, n := operator.Matrix([][]*operator.Coefficient{{u[0], u[1]}, {nil, u[0]}}), operator.Matrix([][]*operator.Coefficient{{nil, u[0]}, {u[1], u[1]}})
	scalar := operator.Identity(g).Times(u[1])
	for i, pair := range [][2]*operator.Operator{
		{m, n}, {m, scalar}, {scalar, m}, {scalar.Only(1), d.D(0)}, {d.D(0).Times(u[0]), d.D(0)}, {d.D(1), d.D2(1).Only(1)},
		{d.D(1), operator.Identity(g).Scale(3)}, {scalar, sat.Dirichlet(d, grid.HighX, nil)},
	} {
		var want mat.Dense
		want.Mul(hosttest.Must(pair[0].Dense(2, 1)), hosttest.Must(pair[1].Dense(2, 1)))
		if !mat.EqualApprox(hosttest.Must(operator.Product(pair[0], pair[1]).Dense(2, 1)), &want, 1e-12) {
			t.Errorf("product %d is not that of the matrices", i)
		}
	}
	for want, f := range map[string]func(){
		"order 4 and 2":       func() { operator.Sum(d.D(0), sbp.New(g, 2).D(1)) },
		"not square":          func() { operator.Matrix([][]*operator.Coefficient{u}) },
		"cannot scale by NaN": func() { m.Scale(math.NaN()) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
	_, err := m.Apply(field.New(g, 3), 0)
	hosttest.WantError(t, err, "for 2 components, but the field has 3")
}

func Example() {
	// The operator x·d/dx + 1, applied to x².
	g := grid.New(grid.Interval(0, 1, 11))
	x := operator.Coefficients("x", g, field.X(func(x float64) float64 { return x }))[0]
	a := operator.Sum(sbp.New(g, 4).D(0).Times(x), operator.Identity(g))
	v, _ := a.Apply(field.Sample(g, field.X(func(x float64) float64 { return x * x }), 0), 0)
	fmt.Printf("%.4f\n", v.At(0, 5))
	// Output: 0.7500
}

func TestBlocksTakeTheirSizesFromTheirEntries(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 5))
	constant := func(values ...float64) (c []*operator.Coefficient) {
		for _, v := range values {
			c = append(c, operator.Constant(g, v))
		}
		return c
	}
	// (u, s) ↦ ((1, 2, 3) × u, 2s + u_z, 3u)
	one := operator.Identity(g)
	a := operator.Block([][]*operator.Operator{
		{operator.Cross(constant(1, 2, 3)), nil},
		{operator.Select(g, 3, 2), one.Scale(2)},
		{one.Scale(3), nil},
	})
	v := field.New(g, 4)
	for c, value := range []float64{5, 7, 11, 13} {
		v.Set(value, c, 1)
	}
	got := hosttest.Must(a.Apply(v, 0))
	for c, want := range []float64{22 - 21, 15 - 11, 7 - 10, 26 + 11, 15, 21, 33} {
		if got.Components() != 7 || got.At(c, 1) != want {
			t.Errorf("component %d of %d is %v, want %v", c, got.Components(), got.At(c, 1), want)
		}
	}
	for want, f := range map[string]func(){
		"on 3 components after one that gives 7": func() { operator.Product(operator.Cross(constant(1)), a) },
		"gives 1 components to one that gives 3": func() { operator.Sum(operator.Cross(constant(1)), operator.Select(g, 3, 0)) },
		"has no component 3":                     func() { operator.Select(g, 3, 3) },
		"1 to 3 components":                      func() { operator.Cross(nil) },
		"row 1 of the block matrix":              func() { operator.Block([][]*operator.Operator{{one}, {one, one}}) },
		"has no entries":                         func() { operator.Block([][]*operator.Operator{{nil}}) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
}
