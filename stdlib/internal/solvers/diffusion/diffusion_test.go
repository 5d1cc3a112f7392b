package diffusion_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/diffusion"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

func matrixOf(o *operator.Operator, components int) *canon.Matrix {
	return hosttest.Must(canon.New((*form.Operator)(o), components, 0, nil))
}

// walled returns the Laplacian of two components, with another condition for each at each face.
func walled(d *sbp.Operators) *operator.Operator {
	sum := d.Laplacian()
	for _, face := range d.Grid().Faces() {
		conditions := []*operator.Operator{sat.Dirichlet(d, face, nil), sat.Neumann(d, face, nil), sat.Robin(d, face, 2, nil)}
		sum = operator.Sum(sum, conditions[int(face)%3].Only(0), conditions[(int(face)+1)%3].Only(1))
	}
	return sum
}

// residual returns ‖b − (I − γA)x‖/‖b‖ for the x that the inverse gives.
func residual(inverse *diffusion.Inverse, m *canon.Matrix, gamma float64, b []float64) float64 {
	x, r := make([]float64, m.Len()), make([]float64, m.Len())
	inverse.Factor(gamma)
	inverse.Solve(x, b)
	m.Fused(r, gamma, x, -1, 1, b)
	return floats.Norm(r, 2) / floats.Norm(b, 2)
}

func TestAConstantDiffusionIsInvertedExactly(t *testing.T) {
	stretched := grid.Stretched(0, 2, 19, func(s float64) float64 { return math.Sinh(2*s) / math.Sinh(2) })
	for _, g := range []*grid.Grid{
		grid.New(grid.Interval(0, 1, 53), grid.Periodic(0, 3, 70)),
		grid.New(grid.Periodic(0, 1, 18), stretched, grid.Interval(-1, 1, 17)),
		grid.New(stretched, grid.Interval(0, 1, 20), grid.Periodic(0, 2, 20)),
	} {
		for order := 2; order <= 8; order += 2 {
			d := sbp.New(g, order)
			m := matrixOf(operator.Sum(walled(d).Scale(0.3), d.Dissipation(1)), 2)
			if !diffusion.Suits(m) {
				t.Fatalf("order %d on a %v is refused", order, g)
			}
			b := make([]float64, m.Len())
			m.Slab.Noise(b, 1)
			inverse := diffusion.New(m)
			for _, gamma := range []float64{1e-3, 0.5} {
				if r := residual(inverse, m, gamma, b); !(r < 1e-9) {
					t.Errorf("order %d on a %v, γ = %v: the residual is %g", order, g, gamma, r)
				}
			}
		}
	}
}

// Where s varies slowly beside a wave, the wave sees a constant. The inverse is then right
// for one that is hardly damped, and for one that is damped strongly at every point.
func TestAVaryingStrengthIsRightForLongAndShortWaves(t *testing.T) {
	g := grid.New(grid.Periodic(0, 2e5*math.Pi, 16), grid.Periodic(0, 2*math.Pi, 64))
	eta := field.ScalarXY(func(x, _ float64) float64 { return math.Pow(10, math.Sin(x/1e5)) })
	m := matrixOf(sbp.New(g, 4).Laplacian().Times(operator.Coefficients("η", g, eta)[0]), 1)
	// The short wave is damped at least 0.1·30² times as fast as the step is long, and the error is below the inverse of that.
	for _, c := range []struct{ wavenumber, within float64 }{{0, 1e-7}, {30, 1.0 / 90}} {
		wave := field.Sample(g, field.ScalarXY(func(_, y float64) float64 { return math.Cos(c.wavenumber * y) }), 0)
		if r := residual(diffusion.New(m), m, 1, wave.Local()); !(r < c.within) {
			t.Errorf("wavenumber %v: the residual is %g", c.wavenumber, r)
		}
	}
}

func TestWhatCannotBeDiagonalisedIsRefused(t *testing.T) {
	wall, ring := grid.Interval(0, 1, 12), grid.Periodic(0, 1, 12)
	box, torus := sbp.New(grid.New(wall, wall), 4), sbp.New(grid.New(ring, ring), 4)
	varying := operator.Coefficients("η", torus.Grid(), field.ScalarXY(func(x, _ float64) float64 { return 2 + math.Sin(2*math.Pi*x) }))[0]
	cylinder := sbp.New(grid.Cylindrical(grid.Interval(1, 2, 12), grid.Periodic(0, 2*math.Pi, 12), ring), 4)
	for name, o := range map[string]*operator.Operator{
		"no diffusion":          torus.D(0),
		"no boundary condition": box.Laplacian(),
		"unlike coefficients":   operator.Sum(torus.D2(0), torus.D2(1).Times(varying)),
		"coupled components":    operator.Block([][]*operator.Operator{{torus.D2(0), torus.D2(1)}, {nil, torus.D2(0)}}),
		"a cylinder":            cylinder.Remainder(operator.Constant(cylinder.Grid(), 1)),
	} {
		if diffusion.Suits(matrixOf(o, 2)) {
			t.Errorf("%s is accepted", name)
		}
	}
}
