package induction_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	orders   = []int{2, 4, 6, 8}
	rotation = field.XY(func(x, y float64) (float64, float64) { return -y, x })
	still    = uniform(0, 0)
)

func uniform(u, v float64) field.Source {
	return field.XY(func(_, _ float64) (float64, float64) { return u, v })
}

func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-20*(dx*dx+dy*dy))
	return -dy * e, dx * e
}

func rotating(n int) induction.Problem {
	return induction.Problem{Grid: grid.New(grid.Interval(-1, 1, n), grid.Interval(-1, 1, n)), Velocity: rotation, Initial: field.XYT(hump)}
}

// errorAt solves a problem whose Initial is its exact solution.
func errorAt(p induction.Problem, o step.Options) float64 {
	return field.RelativeError(hosttest.Must(p.Solve(o)).B, field.Sample(p.Grid, p.Initial, o.Until))
}

func TestPrimitivesGiveTheSame(t *testing.T) {
	testenv.Long(t)
	p := rotating(40)
	p.Boundary = p.Initial
	d, u := sbp.New(p.Grid, 4), operator.Coefficients("u", p.Grid, rotation)
	dx, dy := d.D(0), d.D(1)
	a := operator.Sum(
		operator.Sum(dx.Times(u[0]), dy.Times(u[1])).Scale(-1),
		operator.Matrix([][]*operator.Coefficient{{dy.Of(u[1]).Scale(-1), dy.Of(u[0])}, {dx.Of(u[1]), dx.Of(u[0]).Scale(-1)}}),
		sat.Inflow(d, u, 1, p.Boundary))
	o := step.Options{Until: 2 * math.Pi}
	if e := field.RelativeError(hosttest.Must(step.Solve(step.System{Rate: a}, p.Initial, o)).B, hosttest.Must(p.Solve(o)).B); !(e < 1e-12) {
		t.Errorf("they differ by %g", e)
	}
}

func TestTheResultScalesWithTheField(t *testing.T) {
	for _, o := range []step.Options{{Until: 1}, {Until: 1, Steps: 10, Method: step.BackwardEuler}, {Until: 1, Method: step.RK4}} {
		p := rotating(20)
		unit := hosttest.Must(p.Solve(o)).B
		for _, factor := range []float64{1e-15, 1e15, 1e-200, 1e200, 0} {
			b, want := field.Sample(p.Grid, field.XYT(hump), 0), unit.Clone()
			floats.Scale(factor, b.Local())
			floats.Scale(factor, want.Local())
			p.Initial = b
			if e := field.RelativeError(hosttest.Must(p.Solve(o)).B, want); !(e < 1e-9) {
				t.Errorf("%v, factor %g: error %g", o.Method, factor, e)
			}
		}
	}
}

func TestThreeComponentsOnAPlane(t *testing.T) {
	// A shear along z winds B = (1, 0, 0) up: B_z = t cos x.
	p := induction.Problem{
		Grid: grid.New(grid.Periodic(0, 2*math.Pi, 32), grid.Periodic(0, 1, 9)), Order: 8,
		Velocity: field.Stack(still, field.ScalarXY(func(x, _ float64) float64 { return math.Sin(x) })),
		Initial:  field.Stack(uniform(1, 0), field.ScalarXYT(func(x, _, t float64) float64 { return t * math.Cos(x) })),
	}
	if e := errorAt(p, step.Options{Until: 2}); !(e < 1e-8) {
		t.Errorf("error %g", e)
	}
}

func TestSource(t *testing.T) {
	p := induction.Problem{
		Grid: rotating(9).Grid, Velocity: still,
		Source:  field.XYT(func(x, y, t float64) (float64, float64) { return y * math.Cos(t), x }),
		Initial: field.XYT(func(x, y, t float64) (float64, float64) { return y * math.Sin(t), x * t }),
	}
	if e := errorAt(p, step.Options{Until: 2}); !(e < 1e-7) {
		t.Errorf("error %g", e)
	}
}

func TestCleaningAndPotentials(t *testing.T) {
	p := rotating(24)
	p.Initial, p.Potential = nil, field.ScalarXY(func(x, y float64) float64 { return math.Exp(-9 * (x*x + y*y)) })
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return math.Sin(2 * y), x * x })
	d := sbp.New(p.Grid, 4)
	var divergences []float64
	watch := step.Observer{Do: func(s step.State) error {
		divergences = append(divergences, d.Norm(d.Divergence(s.B)))
		return nil
	}}
	p.CleanEvery = 3
	hosttest.Must(p.Solve(step.Options{Until: 0.35, Steps: 7, Observers: []step.Observer{watch}}))
	for steps, div := range divergences {
		if clean := div < 1e-11; clean != (steps%3 == 0) {
			t.Errorf("after %d steps ‖div B‖ = %g", steps, div)
		}
	}
}

func TestDissipationCalmsAJump(t *testing.T) {
	testenv.Long(t)
	front := field.XYT(func(x, y, t float64) (float64, float64) {
		return 1 + math.Copysign(1, x-y+t-1e-9), 1 + math.Copysign(1, x-y+t-1e-9)
	})
	p := induction.Problem{Grid: grid.New(grid.Interval(0, 1, 50), grid.Interval(0, 1, 50)), Velocity: uniform(1, 2), Initial: front, Boundary: front}
	o := step.Options{Until: 0.5, Method: step.RK4}
	ringing := errorAt(p, o)
	p.Dissipation = 2
	if calm := errorAt(p, o); !(calm < 0.8*ringing) {
		t.Errorf("the error is %g with dissipation, and %g without", calm, ringing)
	}
}

func TestAVelocityThatIsNotPeriodicDrawsAWarning(t *testing.T) {
	ring, line := grid.Periodic(-1, 1, 12), grid.Interval(-1, 1, 12)
	shear := field.XY(func(x, y float64) (float64, float64) { return y, math.Sin(math.Pi * x) })
	for g, want := range map[*grid.Grid]int{grid.New(ring, line): 0, channel(ring, line): 0, annulus(9): 0, grid.New(line, ring): 1} {
		h := hosttest.Use(t)
		hosttest.Must(induction.Problem{Grid: g, Velocity: shear, Initial: still}.Solve(step.Options{Until: 1e-3, Steps: 1}))
		if len(h.Warnings) != want {
			t.Errorf("%v: warnings %q", g, h.Warnings)
		}
	}
}

func TestBadProblems(t *testing.T) {
	threeD := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return x, y, z })
	scalar := field.ScalarXY(func(x, _ float64) float64 { return x })
	for want, edit := range map[string]func(p *induction.Problem){
		"Grid is missing":                func(p *induction.Problem) { p.Grid = nil },
		"Velocity is missing":            func(p *induction.Problem) { p.Velocity = nil },
		"Initial field is missing":       func(p *induction.Problem) { p.Initial = nil },
		"Velocity is a 3-D function":     func(p *induction.Problem) { p.Velocity = threeD },
		"boundary data is a 3-D":         func(p *induction.Problem) { p.Boundary = threeD },
		"boundary data has 1 components": func(p *induction.Problem) { p.Boundary = scalar },
		"at least 2 components":          func(p *induction.Problem) { p.Initial = scalar },
		"at least 0.5":                   func(p *induction.Problem) { p.Penalty = 0.4 },
		"2, 4, 6 and 8":                  func(p *induction.Problem) { p.Order = 3 },
		"at least 12 points":             func(p *induction.Problem) { p.Order = 6 },
		"Resistivity must be":            func(p *induction.Problem) { p.Resistivity = -1 },
		"dissipation must be":            func(p *induction.Problem) { p.Dissipation = math.NaN() },
		"both Initial and Potential":     func(p *induction.Problem) { p.Potential = scalar },
		"needs a Resistivity":            func(p *induction.Problem) { p.Walls = allWalls(p.Grid, induction.Conducting) },
		"no such face":                   func(p *induction.Problem) { p.Walls = map[grid.Face]induction.Wall{grid.LowZ: induction.Open} },
		"curvilinear":                    func(p *induction.Problem) { p.Grid, p.Resistivity, p.Form = annulus(9), 1, induction.Paper },
		"the velocity is NaN at (x, y) = (0, 0), t = 0.5": func(p *induction.Problem) {
			p.Velocity = field.XYT(func(x, y, t float64) (float64, float64) { return x / math.Hypot(math.Hypot(x, y), t-0.5), 0 })
		},
		"needs about": func(p *induction.Problem) {
			n := int(math.Sqrt(memory.Available() / 40))
			p.Grid = grid.New(grid.Interval(0, 1, n), grid.Interval(0, 1, n))
		},
	} {
		hosttest.Use(t)
		p := rotating(11)
		edit(&p)
		run, err := p.Solve(step.Options{Until: 1, Steps: 4})
		if hosttest.WantError(t, err, want); run != nil {
			t.Errorf("%s: a run came with the error", want)
		}
	}
}

func Example() {
	hump := field.XYT(func(x, y, t float64) (float64, float64) {
		dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 * math.Exp(-20*(dx*dx+dy*dy))
		return -dy * e, dx * e
	})
	g := grid.New(grid.Interval(-1, 1, 80), grid.Interval(-1, 1, 80))
	rotation := field.XY(func(x, y float64) (float64, float64) { return -y, x })
	run, err := induction.Problem{Grid: g, Velocity: rotation, Initial: hump, Boundary: hump}.Solve(step.Options{Until: 2 * math.Pi})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("error %.1f %%\n", 100*field.RelativeError(run.B, field.Sample(g, hump, run.Time)))
	// Output: error 0.5 %
}
