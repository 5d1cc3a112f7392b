package induction_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// wantRate checks the rate of convergence from n to 2n points, in the P-norm.
// A finite pair of grids shows the rate of the limit only to within some tenths.
func wantRate(t *testing.T, name string, want float64, n int, until float64, problem func(n int) induction.Problem) {
	t.Helper()
	wantRateWith(t, name, want, n, problem, func(n int) step.Options {
		return step.Options{Until: until, Steps: 2 * n, Tolerance: 1e-13, Method: step.ARK4}
	})
}

func wantRateWith(t *testing.T, name string, want float64, n int, problem func(n int) induction.Problem, options func(n int) step.Options) {
	t.Helper()
	var errors [2]float64
	for i := range errors {
		p, o := problem(n<<i), options(n<<i)
		b := hosttest.Must(p.Solve(o)).B
		errors[i] = sbp.New(p.Grid, p.Order).Norm(field.Difference(b, field.Sample(p.Grid, p.Initial, o.Until)))
	}
	if rate := math.Log2(errors[0] / errors[1]); !(rate > want-0.3) {
		t.Errorf("%s: errors %.3g, rate %.2f, want %v", name, errors, rate, want)
	}
}

func TestTransportConverges(t *testing.T) {
	testenv.Long(t)
	wave := field.XYT(func(x, y, t float64) (float64, float64) {
		return math.Sin(math.Pi * (x + y - 1.5*t)), math.Cos(math.Pi * (x - y - 0.5*t))
	})
	line := func(n int) grid.Axis { return grid.Interval(-1, 1, n) }
	ring := func(n int) grid.Axis { return grid.Periodic(-1, 1, n) }
	for name, shape := range map[string]func(n int) *grid.Grid{
		"uniform":   func(n int) *grid.Grid { return grid.New(line(n), line(n)) },
		"mixed":     func(n int) *grid.Grid { return grid.New(ring(n), line(n)) },
		"periodic":  func(n int) *grid.Grid { return grid.New(ring(n), ring(n)) },
		"stretched": func(n int) *grid.Grid { return grid.New(grid.Stretched(-1, 1, 2*n, sinh), line(n)) },
		"wavy":      func(n int) *grid.Grid { return channel(ring(n), line(n)) },
		"skewed":    func(n int) *grid.Grid { return channel(line(n), line(n)) },
	} {
		for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
			want, n := order/2+1, 60
			if name == "periodic" {
				want, n = order, 20
			}
			wantRate(t, fmt.Sprint(name, ", order ", order), float64(want), n, 0.2, func(n int) induction.Problem {
				return induction.Problem{Grid: shape(n), Order: order, Velocity: uniform(1, 0.5), Initial: wave, Boundary: wave}
			})
		}
	}
}

func TestDiffusionConverges(t *testing.T) {
	testenv.Long(t)
	const eta = 0.05
	sine := func(x float64) float64 { return math.Sin(math.Pi * x) }
	cosine := func(x float64) float64 { return math.Cos(math.Pi * x) }
	mode := func(f func(float64) float64) field.Source {
		return field.XT(func(x, t float64) float64 { return f(x) * math.Exp(-math.Pi*math.Pi*eta*t) })
	}
	for wall, exact := range map[induction.Wall]field.Source{
		induction.Dirichlet:   field.Stack(mode(cosine), mode(sine)),
		induction.Conducting:  field.Stack(mode(sine), mode(cosine)),
		induction.NormalField: field.Stack(mode(cosine), mode(sine)),
		induction.Open:        field.Stack(mode(cosine), mode(cosine)),
	} {
		for name, axis := range map[string]func(n int) grid.Axis{
			"uniform":   func(n int) grid.Axis { return grid.Interval(-1, 1, n) },
			"stretched": func(n int) grid.Axis { return grid.Stretched(-1, 1, n, sinh) },
			"periodic":  func(n int) grid.Axis { return grid.Periodic(-1, 1, n) },
		} {
			for _, order := range orders {
				// Errors from the walls and from the interior can cancel, so each order has grids clear of that.
				want, n := order/2+1, map[int]int{2: 50, 4: 50, 6: 50, 8: 200}[order]
				if name == "periodic" {
					want, n = order, 24
				}
				wantRate(t, fmt.Sprint(wall, ", ", name, ", order ", order), float64(want), n, 0.5, func(n int) induction.Problem {
					g := grid.New(axis(n))
					return induction.Problem{
						Grid: g, Order: order, Velocity: field.X(func(float64) float64 { return 0 }),
						Initial: exact, Boundary: exact, Resistivity: eta, Walls: allWalls(g, wall),
					}
				})
			}
		}
	}
}

func TestTheHumpOnAnAnnulus(t *testing.T) {
	testenv.Long(t)
	for _, order := range orders {
		wantRate(t, fmt.Sprint("order ", order), float64(order/2+1), 20, 0.5, func(n int) induction.Problem {
			return induction.Problem{Grid: annulus(n), Order: order, Velocity: rotation, Initial: field.XYT(hump), Boundary: field.XYT(hump)}
		})
	}
}

func TestResistiveHump(t *testing.T) {
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		s, dx, dy := 1+0.8*t, x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 / (s * s) * math.Exp(-20*(dx*dx+dy*dy)/s)
		return -dy * e, dx * e
	})
	wantRate(t, "order 4", 4, 30, 1, func(n int) induction.Problem {
		return induction.Problem{Grid: rotating(n).Grid, Order: 4, Velocity: rotation, Initial: exact, Boundary: exact, Resistivity: 0.01}
	})
}

// For u = M(t)x, B = F B₀(F⁻¹x)/det F with F′ = MF. Here F = exp(t/2)·(I + sin t·e₁e₃ᵀ).
func TestALinearFlowIn3D(t *testing.T) {
	testenv.Long(t)
	exact := field.XYZT(func(x, y, z, t float64) (float64, float64, float64) {
		s := math.Exp(-t / 2)
		bx, by, bz := math.Cos(2*s*y), math.Sin(2*s*z), math.Sin(2*s*(x-z*math.Sin(t)))
		return s * s * (bx + bz*math.Sin(t)), s * s * by, s * s * bz
	})
	velocity := field.XYZT(func(x, y, z, t float64) (float64, float64, float64) { return x/2 + z*math.Cos(t), y / 2, z / 2 })
	wantRate(t, "order 4", 3, 12, 0.5, func(n int) induction.Problem {
		axis := grid.Interval(-1, 1, n)
		return induction.Problem{Grid: grid.New(axis, axis, axis), Order: 4, Velocity: velocity, Initial: exact, Boundary: exact}
	})
}

// The figure for this grid and order is from testdata/flux_expulsion.py.
func TestFluxExpulsionInThePapersForm(t *testing.T) {
	testenv.Long(t)
	axis := grid.Periodic(0, 2*math.Pi, 48)
	p := induction.Problem{Grid: grid.New(axis, axis), Order: 6, Initial: uniform(1, 0), Resistivity: 0.1, Form: induction.Paper}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y) })
	b := hosttest.Must(p.Solve(step.Options{Until: 100, Method: step.RK4})).B
	if mean := sbp.New(p.Grid, 6).Inner(b, b) / (4 * math.Pi * math.Pi); math.Abs(mean-3.4183) > 1e-4 {
		t.Errorf("the mean of B² is %v, want 3.4183", mean)
	}
}
