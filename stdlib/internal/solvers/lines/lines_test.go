package lines_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/operators/optest"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/lines"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
)

// The factors invert Π_k (I − γA_k) to single precision, where each A_k is a chain with boundary terms.
func TestTheFactorsInvertTheProductOverTheAxes(t *testing.T) {
	hosttest.EachKernel(t, func(t *testing.T) {
		for seed := range uint64(24) {
			dims := 1 + int(seed%3)
			maker := optest.New(seed, dims, int(seed%2)*18/dims)
			g := maker.D.Grid()
			var whole *operator.Operator
			var parts []*mat.Dense
			size := 0.0
			for k := range dims {
				left, right := maker.Stencil(k, 1), maker.Stencil(k, 1)
				between, values := maker.Coefficient()
				right.Operator = right.Operator.Times(between)
				right.A.Apply(func(i, _ int, v float64) float64 { return values[i] * v }, right.A)
				part := optest.Product(left, right)
				for _, face := range g.Faces() {
					if face.Axis() == k {
						coef, _ := maker.Coefficient()
						penalty := sat.Dirichlet(maker.D, face, nil).Times(coef).Scale(1e-3)
						part.Operator = operator.Sum(part.Operator, penalty)
						part.A.Add(part.A, hosttest.Must(penalty.Dense(1, optest.Time)))
					}
				}
				whole, parts = operator.Sum(whole, part.Operator), append(parts, part.A)
				size = max(size, mat.Norm(part.A, math.Inf(1)))
			}

			components, gamma := 1+maker.IntN(4), 0.5/size
			factors := lines.New(hosttest.Must(canon.New((*form.Operator)(whole), components, optest.Time, nil)))
			factors.Factor(gamma)
			b := maker.Vector(components).RawVector().Data
			x := make([]float64, len(b))
			factors.Solve(x, b)

			// The first axis is solved first, so its factor stands on the left.
			got := mat.DenseCopyOf(mat.NewDense(components, g.Len(), x).T())
			for k := dims - 1; k >= 0; k-- {
				var change mat.Dense
				change.Mul(parts[k], got)
				change.Scale(gamma, &change)
				got.Sub(got, &change)
			}
			if !mat.EqualApprox(got.T(), mat.NewDense(components, g.Len(), b), 1e-5) {
				t.Errorf("seed %d, %d components on a %v", seed, components, g)
			}
		}
	})
}
