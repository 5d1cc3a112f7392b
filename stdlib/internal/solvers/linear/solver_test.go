package linear_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/operators/optest"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

func solverOf(o *operator.Operator, components int, kind linear.Kind) *linear.Solver {
	m := hosttest.Must(canon.New((*form.Operator)(o), components, optest.Time, nil))
	return hosttest.Must(linear.New(m, linear.Settings{Kind: kind}, func() bool { return false }))
}

func TestEverySolverSolvesWithAnyOperator(t *testing.T) {
	for seed := range uint64(45) {
		dims := 1 + int(seed%3)
		maker := optest.New(seed, dims, 9/dims)
		components := 1 + maker.IntN(3)
		c, b := maker.Operator(2, components, components), maker.Vector(components)
		if seed%5 == 0 { // A poor approximation may cost iterations, but not accuracy.
			c.Operator = c.Operator.WithApproximation(maker.Stencil(0, components).Operator.Scale(0.1))
		}
		gamma := 0.8 / max(1, mat.Norm(c.A, math.Inf(1)))
		for kind := linear.Auto; kind <= linear.Band; kind++ {
			x := make([]float64, b.Len())
			err := solverOf(c.Operator, components, kind).Solve(x, b.RawVector().Data, gamma)
			if r := c.Residual(x, b, gamma); err != nil || !(r < 1.01*linear.DefaultTolerance) {
				t.Errorf("seed %d, solver %d: residual %g, error %v", seed, kind, r, err)
			}
		}
	}
}

// solveNoise returns the solver after one solve.
func solveNoise(t *testing.T, o *operator.Operator, components int, kind linear.Kind, gamma float64) *linear.Solver {
	t.Helper()
	maker := optest.New(0, 1, 0)
	maker.D = sbp.New(o.Grid(), 2)
	b := maker.Vector(components).RawVector().Data
	s := solverOf(o, components, kind)
	s.Begin(1, true)
	if err := s.Solve(make([]float64, len(b)), b, gamma); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLineFactorsHoldAJumpInTheDiffusivity(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 200))
	d := sbp.New(g, 4)
	eta := operator.Coefficients("η", g, field.X(func(x float64) float64 {
		if math.Abs(x-0.5) < 0.2 {
			return 1e4
		}
		return 1
	}))[0]
	diffusion := operator.Sum(operator.Product(d.D(0), d.D(0).Times(eta)), d.Remainder(eta))
	if s := solveNoise(t, diffusion, 1, linear.Krylov, 1e-6); s.Iterations > 4 {
		t.Errorf("%d iterations", s.Iterations)
	}
}

func TestTheChoiceFollowsTheLengthOfTheStep(t *testing.T) {
	testenv.Long(t)
	ring := grid.Periodic(0, 1, 96)
	d := sbp.New(grid.New(ring, ring), 4)
	transport := operator.Sum(d.D(0), d.D(1))
	waves := operator.Block([][]*operator.Operator{{nil, transport}, {transport, nil}})
	for _, o := range []*operator.Operator{transport, waves} {
		for cells, want := range map[float64]linear.Kind{0.05: linear.Krylov, 50: linear.Dissection} {
			s := solveNoise(t, o, 2, linear.Auto, cells*ring.Spacing())
			if s.Choice.Kind != want || s.Iterations > 15 {
				t.Errorf("across %v cells: solver %d, in %d iterations", cells, s.Choice.Kind, s.Iterations)
			}
		}
	}
}
