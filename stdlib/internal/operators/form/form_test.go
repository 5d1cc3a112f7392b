package form_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

func dense(l *form.Line) *mat.Dense {
	m := mat.NewDense(len(l.Rows), len(l.Rows), nil)
	for i := range l.Rows {
		for j, w := range l.Entries(i) {
			m.RawRowView(i)[j] += w
		}
	}
	return m
}

func randomLine(r *rand.Rand, n int, periodic bool) *form.Line {
	return form.NewLine(n, periodic, 1, func(i int) form.Row {
		row := form.Row{First: i - r.IntN(4)}
		for j := row.First; j <= i+r.IntN(4); j++ {
			if !periodic && j < 0 {
				row.First++
			} else if periodic || j < n {
				row.Weights = append(row.Weights, r.NormFloat64())
			}
		}
		return row
	})
}

// On the shortest periodic lines a row wraps onto itself.
func TestLinesBehaveAsMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := 2; n < 14; n++ {
		for _, periodic := range []bool{false, true} {
			a, b := randomLine(r, n, periodic), randomLine(r, n, periodic)
			var sum, product mat.Dense
			sum.Add(dense(a), dense(b))
			product.Mul(dense(a), dense(b).T())
			if !mat.EqualApprox(dense(a.Plus(b)), &sum, 1e-13) || !mat.EqualApprox(dense(a.Times(b.Transpose())), &product, 1e-13) {
				t.Errorf("%d points, periodic %v: the sum or the product is wrong", n, periodic)
			}
			if !periodic && !mat.Equal(dense(a.Window(1, n)), dense(a).Slice(1, n, 1, n)) {
				t.Errorf("%d points: the window is wrong", n)
			}
		}
	}
}

func TestDifferencesOfAMonomial(t *testing.T) {
	for order := 1; order <= 8; order++ {
		x := make([]float64, 12)
		for i := range x {
			x[i] = math.Pow(float64(i), float64(order))
		}
		for i, got := range form.Differences(len(x), false, order).Apply(x) {
			want := math.Gamma(float64(order + 1))
			if i < order/2 || i >= len(x)-(order+1)/2 {
				want = 0
			}
			if got != want {
				t.Errorf("order %d, row %d: got %v, want %v", order, i, got, want)
			}
		}
	}
}

func TestLikeCoefficientsCancel(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 5))
	data := form.NewData("u", field.Stack(field.X(math.Sin), field.X(math.Cos)), g)
	u, v := form.Sample(g, data, 0), form.Sample(g, data, 1)
	if !u.Scale(2).Times(v).AddScaled(-2, form.Sample(g, data, 0).Times(v)).IsZero() {
		t.Error("(2u)v − 2(uv) is not zero")
	}
	sum := u.AddScaled(3, v)
	if sum.Scale(-0.5).Ratio(sum) != -0.5 || u.AddScaled(2, v).Ratio(sum) != 0 || u.Ratio(v) != 0 {
		t.Error("a ratio is wrong")
	}
}

// stages returns those that the terms read.
func stages(components [][]form.Term) map[*form.Operand]bool {
	found := map[*form.Operand]bool{}
	for _, terms := range components {
		for _, term := range terms {
			if term.Operand.IsStage() {
				found[term.Operand] = true
				for inner := range stages([][]form.Term{term.Operand.Terms}) {
					found[inner] = true
				}
			}
		}
	}
	return found
}

func TestCurlCurlWithConstantResistivityIsOneNarrowStage(t *testing.T) {
	for _, order := range []int{2, 4, 6, 8} {
		axis := grid.Interval(0, 1, 41)
		g := grid.New(axis, axis, axis)
		d := sbp.New(g, order)
		conductors, others := g.Faces()[:3], g.Faces()[3:]
		diffusion := operator.Sum(
			operator.Product(sbp.Curl(d, conductors...), sbp.Curl(d, others...).Scale(-0.3)),
			operator.Product(sbp.Grad(d, others...), sbp.Div(d, conductors...).Scale(0.3)),
			d.Remainder(operator.Constant(g, 0.3)))
		for c, terms := range (*form.Operator)(diffusion).Expand(3).Linear {
			if len(terms) != 3 {
				t.Fatalf("order %d, component %d: %d terms", order, c, len(terms))
			}
			for _, term := range terms {
				if width := len(term.Line.Rows[20].Weights); term.Operand.IsStage() || width != order+1 {
					t.Errorf("order %d, component %d: a term is a stage, or %d wide", order, c, width)
				}
			}
		}
	}
}

func TestEachComponentOfTheElectromotiveForceIsComputedOnce(t *testing.T) {
	axis := grid.Interval(0, 1, 9)
	g := grid.New(axis, axis, axis)
	u := operator.Coefficients("u", g, field.XYZ(func(x, y, z float64) (float64, float64, float64) { return y, z, x }))
	induction := operator.Product(sbp.Curl(sbp.New(g, 4), grid.LowX), operator.Cross(u))
	if found := stages((*form.Operator)(induction).Expand(3).Linear); len(found) != 3 {
		t.Errorf("%d stages", len(found))
	}
}

func TestAPenaltyIsOneBoundaryTerm(t *testing.T) {
	g := grid.New(grid.Stretched(0, 1, 9, math.Exp), grid.Interval(0, 1, 9), grid.Periodic(0, 1, 7))
	data := field.ScalarXYZ(func(x, _, _ float64) float64 { return x })
	e := (*form.Operator)(sat.Dirichlet(sbp.New(g, 4), grid.HighY, data)).Expand(1)
	for _, terms := range [][]form.Term{e.Linear[0], e.Forcing[0]} {
		if len(terms) != 1 || terms[0].Line.Side != form.HighEnd || terms[0].Axis != 1 || terms[0].Operand.IsStage() {
			t.Errorf("got %+v", terms)
		}
	}
}

func TestPathsKeepTheCoefficientBetweenItsLines(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 9), grid.Periodic(0, 1, 9))
	d := sbp.New(g, 2)
	eta := operator.Coefficients("η", g, field.ScalarXY(math.Hypot))[0]
	chain := operator.Product(operator.Sum(d.D(0), d.D(1)), d.D2(0).Times(eta))
	paths := (*form.Operator)(chain).Expand(1).Paths()
	if len(paths) != 2 || paths[1].Axis != form.Mixed || paths[1].Order != 3 {
		t.Fatalf("got %+v", paths)
	}
	p := paths[0]
	lines := []float64{p.Left.Rows[4].Sum(), p.Right.Rows[4].Sum()}
	if p.Axis != 0 || !p.Coef.Equal((*form.Coefficient)(eta)) || !floats.EqualApprox(lines, []float64{9, 4 * 81}, 1e-13) {
		t.Errorf("got %+v", p)
	}
}

func TestASharedPartIsExpandedOnce(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 9))
	doubled := operator.Identity(g)
	for range 60 {
		doubled = operator.Sum(doubled, doubled)
	}
	if got := hosttest.Must(doubled.Dense(1, 0)).At(0, 0); got != 0x1p60 {
		t.Errorf("got %v", got)
	}
}
