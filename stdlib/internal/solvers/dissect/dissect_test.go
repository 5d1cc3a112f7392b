package dissect_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/operators/optest"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

func never() bool { return false }

func matrixOf(o *operator.Operator, components int) *canon.Matrix {
	return hosttest.Must(canon.New((*form.Operator)(o), components, optest.Time, nil))
}

func TestCoupledFactorsInvertAnyOperator(t *testing.T) {
	for seed := range uint64(40) {
		dims := 1 + int(seed%3)
		maker := optest.New(seed, dims, []int{60, 14, 4}[dims-1])
		components := 1 + maker.IntN(2)
		c, b := maker.Operator(2, components, components), maker.Vector(components)
		gamma := 0.5 / max(1, mat.Norm(c.A, math.Inf(1)))
		x := make([]float64, b.Len())

		double := dissect.New[float64](matrixOf(c.Operator, components), true, never)
		double.Factor(gamma)
		double.Solve(x, b.RawVector().Data)
		if r := c.Residual(x, b, gamma); !(r < 1e-13) {
			t.Errorf("seed %d: residual %g", seed, r)
		}
		single := dissect.New[float32](matrixOf(c.Operator, components), true, never)
		single.Factor(gamma)
		single.Solve(x, b.RawVector().Data)
		if r := c.Residual(x, b, gamma); !(r < 1e-6) {
			t.Errorf("seed %d: residual %g in single precision", seed, r)
		}
	}
}

// A mixed derivative reads the corners of each box.
func TestMixedStencilsOnManyLevels(t *testing.T) {
	for seed := range uint64(4) {
		maker := optest.New(seed, 2, 0)
		maker.D = sbp.New(grid.New(grid.Periodic(0, 1, 23), grid.Interval(0, 1, 26)), 2)
		c, b := optest.Product(maker.Stencil(0, 1), maker.Stencil(1, 1)), maker.Vector(1)
		gamma := 0.5 / mat.Norm(c.A, math.Inf(1))
		x := make([]float64, b.Len())
		f := dissect.New[float64](matrixOf(c.Operator, 1), true, never)
		f.Factor(gamma)
		f.Solve(x, b.RawVector().Data)
		if r := c.Residual(x, b, gamma); !(r < 1e-13) || f.Levels() < 4 {
			t.Errorf("seed %d: residual %g, with %d levels", seed, r, f.Levels())
		}
	}
}

func TestComponentsShareTheFactorsOfTheParts(t *testing.T) {
	maker := optest.New(1, 2, 14)
	c, b := maker.Stencil(0, 4), maker.Vector(4)
	across := maker.Stencil(1, 4)
	c.A.Add(c.A, across.A)
	gamma := 0.5 / mat.Norm(c.A, math.Inf(1))
	coupled := operator.Sum(c.Operator, across.Operator, operator.Select(maker.D.Grid(), 4, 1, 2, 3, 0))
	f := dissect.New[float64](matrixOf(coupled, 4), false, never)
	f.Factor(gamma)
	x := make([]float64, b.Len())
	f.Solve(x, b.RawVector().Data)
	if r := c.Residual(x, b, gamma); !(r < 1e-13) || f.Trees() != 2 {
		t.Errorf("residual %g, with %d sets of factors", r, f.Trees())
	}
}

func TestTheEstimateIsNearTheTree(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 90), grid.Interval(0, 1, 70))
	d := sbp.New(g, 4)
	for _, o := range []*operator.Operator{d.Laplacian(), operator.Product(d.D(0), d.D(1))} {
		m := matrixOf(o, 2)
		if ratio := dissect.Estimate(g, m, 2).Entries / float64(dissect.Entries(m)); math.Abs(ratio-1) > 0.2 {
			t.Errorf("the estimate is %.2f of the tree", ratio)
		}
	}
}
