package sat_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A quadratic, with its own boundary data, solves the discrete problem exactly.
func TestConditionsAreConsistent(t *testing.T) {
	v := field.X(func(x float64) float64 { return 1 + x + x*x })
	constant := func(c float64) field.Source { return field.X(func(float64) float64 { return c }) }
	g := grid.New(grid.Interval(1, 2, 20))
	for _, order := range []int{2, 4, 6, 8} {
		d := sbp.New(g, order)
		for name, walls := range map[string]*operator.Operator{
			"Dirichlet": operator.Sum(sat.Dirichlet(d, grid.LowX, v), sat.Dirichlet(d, grid.HighX, v)),
			"Neumann":   operator.Sum(sat.Neumann(d, grid.LowX, constant(-3)), sat.Neumann(d, grid.HighX, constant(5))),
			"Robin":     operator.Sum(sat.Robin(d, grid.LowX, 2, constant(3)), sat.Robin(d, grid.HighX, 2, constant(19))),
		} {
			got := hosttest.Must(operator.Sum(d.D2(0), walls).Apply(field.Sample(g, v, 0), 0))
			if e := field.RelativeError(got, field.Sample(g, constant(2), 0)); !(e < 1e-9) {
				t.Errorf("order %d, %s: error %g", order, name, e)
			}
		}
	}
}

func TestDataIsSampledOnlyWhereTheFlowEnters(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 11))
	u := operator.Coefficients("u", g, field.X(func(float64) float64 { return 2 }))
	data := field.X(func(x float64) float64 { return 3 / (1 - x) })
	got := hosttest.Must(sat.Inflow(sbp.New(g, 2), u, 0.5, data).Apply(field.New(g, 1), 0))
	if want := 0.5 * 2 * 3 / 0.05; math.Abs(got.At(0, 0)-want) > 1e-12 || got.At(0, 10) != 0 {
		t.Errorf("got %v, want %v at the inflow alone", got.Local(), want)
	}
}

func TestMisuse(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 9), grid.Periodic(0, 1, 9))
	d, one := sbp.New(g, 4), operator.Constant(g, 1)
	hosttest.WantMisuse(t, func() { sat.Inflow(d, []*operator.Coefficient{one, one}, 0.49, nil) }, "at least 0.5")
	hosttest.WantMisuse(t, func() { sat.Inflow(d, []*operator.Coefficient{one}, 1, nil) }, "needs 2 components")
	hosttest.WantMisuse(t, func() { sat.Neumann(d, grid.LowY, nil) }, "no face LowY")
	hosttest.WantMisuse(t, func() { sat.Robin(d, grid.LowX, -1, nil) }, "not negative")
}

func Example() {
	// A rod held at 1 on the left, and insulated on the right.
	g := grid.New(grid.Interval(0, 1, 21))
	d := sbp.New(g, 4)
	one := field.X(func(float64) float64 { return 1 })
	heat := operator.Sum(d.Laplacian(), sat.Dirichlet(d, grid.LowX, one), sat.Neumann(d, grid.HighX, nil))
	run, _ := step.Solve(step.System{Rate: heat}, field.New(g, 1), step.Options{Until: 1})
	fmt.Printf("%.3f, exactly %.3f\n", run.B.At(0, 20), 1-4/math.Pi*math.Exp(-math.Pi*math.Pi/4))
	// Output: 0.892, exactly 0.892
}
