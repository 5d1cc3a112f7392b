package induction_test

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

// formulas are those that the reference file gives as text.
var formulas = map[string]induction.Problem{
	"hump": {Velocity: rotation, Initial: field.XYT(hump)},
	"unsteady_compressible": {
		Velocity: field.XYT(func(x, y, t float64) (float64, float64) {
			return math.Cos(3*t) + 0.4*x*math.Sin(2*y), 0.3*y - x*math.Sin(2*t) + 0.2
		}),
		Initial: field.XY(func(x, y float64) (float64, float64) {
			return math.Cos(2*y) + x, math.Sin(x + y)
		}),
		Boundary: field.XYT(func(x, y, t float64) (float64, float64) {
			return math.Cos(2*y-t) + x, math.Sin(x + y + 2*t)
		}),
	},
	"unsteady_3d": {
		Velocity: field.XYZT(func(x, y, z, t float64) (float64, float64, float64) {
			return math.Sin(z) + 0.5*math.Cos(y+t), x*z - 0.6, 0.3*z + y*math.Cos(2*t)
		}),
		Initial: field.XYZ(func(x, y, z float64) (float64, float64, float64) {
			return y * z, math.Cos(x), math.Sin(x - y)
		}),
		Boundary: field.XYZT(func(x, y, z, t float64) (float64, float64, float64) {
			return y*z + t, math.Cos(x - t), math.Sin(x - y)
		}),
	},
}

// The reference runs were solved directly, by the SciPy program bench/solvers/peers/scheme.py.
func TestReferenceRuns(t *testing.T) {
	testenv.Long(t)
	var runs map[string]struct {
		Axes           [][3]float64
		Order, Steps   int
		Penalty, Until float64
		Largest        float64
		Norm           float64 `json:"p_norm_squared"`
		Values         []struct {
			Index []int
			B     []float64
		}
	}
	if err := json.Unmarshal(hosttest.Must(os.ReadFile("testdata/backward_euler.json")), &runs); err != nil || len(runs) != 5 {
		t.Fatal(len(runs), err)
	}
	hosttest.Use(t)
	for name, want := range runs {
		p := formulas[strings.Split(name, "_sbp")[0]]
		var axes []grid.Axis
		for _, a := range want.Axes {
			axes = append(axes, grid.Interval(a[0], a[1], int(a[2])))
		}
		p.Grid, p.Order, p.Penalty = grid.New(axes...), want.Order, want.Penalty
		for _, solver := range []solve.Solver{solve.Auto, solve.Krylov, solve.Dissection, solve.Band} {
			b := hosttest.Must(p.Solve(step.Options{Until: want.Until, Steps: want.Steps, Method: step.BackwardEuler, Solver: solver})).B
			if norm := sbp.New(p.Grid, p.Order).Inner(b, b); !(math.Abs(norm/want.Norm-1) < 1e-7) {
				t.Errorf("%s, %v: ‖B‖² = %v, want %v", name, solver, norm, want.Norm)
			}
			for _, point := range want.Values {
				for c, v := range point.B {
					if got := b.At(c, point.Index...); !(math.Abs(got-v) < 1e-7*want.Largest) {
						t.Errorf("%s, %v: component %d at %v is %v, want %v", name, solver, c, point.Index, got, v)
					}
				}
			}
		}
	}
}

// The figures are from the same program, with RK4 and Δt = h/2.
func TestDefaultsGiveThePapersTable(t *testing.T) {
	testenv.Long(t)
	for order, column := range map[int][]float64{2: {69.47, 21.92, 5.564}, 4: {8.033, 0.5160, 0.03193}} {
		for i, want := range column {
			p := rotating(40 << i)
			p.Order, p.Boundary = order, p.Initial
			if got := 100 * errorAt(p, step.Options{Until: 2 * math.Pi}); !(math.Abs(got/want-1) < 0.1) {
				t.Errorf("order %d, n = %d: %.4g %%, want %v %%", order, 40<<i, got, want)
			}
		}
	}
}
