package measure_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/measure"
	"github.com/alfven-go/alfven/stdlib/step"
)

// Each A is worked out by hand, in the gauge that the package states.
func TestThePotentialConvergesInItsGauge(t *testing.T) {
	sin, cos := math.Sin, math.Cos
	for name, c := range map[string]struct {
		grid func(n int) *grid.Grid
		b, a field.Source
	}{
		"flux function": {
			func(n int) *grid.Grid { return grid.New(unit(n), grid.Stretched(0, 1, n, crowded)) },
			field.XY(func(x, y float64) (float64, float64) { return 2 * cos(x+2*y), -cos(x + 2*y) }),
			field.ScalarXY(func(x, y float64) float64 { return sin(x + 2*y) }),
		},
		"periodic": {
			func(n int) *grid.Grid { return grid.New(turn(n), grid.Mode(0), turn(n)) },
			field.XYZ(func(x, _, z float64) (float64, float64, float64) { return sin(z), sin(x) + cos(z), cos(x) }),
			field.XYZ(func(x, _, z float64) (float64, float64, float64) { return sin(z), sin(x) + cos(z), cos(x) }),
		},
		"wave": {
			func(n int) *grid.Grid { return grid.New(unit(n), grid.Mode(0), grid.Mode(2)) },
			field.XYZ(func(x, _, z float64) (float64, float64, float64) { return -2 * x * cos(2*z), 0, sin(2 * z) }),
			field.XYZ(func(x, _, z float64) (float64, float64, float64) { return 0, x * sin(2*z), 0 }),
		},
		"Lundquist's rope": {
			rod(0),
			field.XYZ(func(r, _, _ float64) (float64, float64, float64) { return 0, math.J1(r), math.J0(r) }),
			field.XYZ(func(r, _, _ float64) (float64, float64, float64) { return 0, math.J1(r), math.J0(r) - 1 }),
		},
		"uniform field in a ball": {
			ball(0),
			field.XYZ(func(_, theta, _ float64) (float64, float64, float64) { return cos(theta), -sin(theta), 0 }),
			field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, 0, r * sin(theta) / 2 }),
		},
		"dipole": {
			func(n int) *grid.Grid { return grid.Spherical(gap(n), grid.Colatitude(n), grid.Mode(0)) },
			field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
				return 2 * cos(theta) / (r * r * r), sin(theta) / (r * r * r), 0
			}),
			field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, 0, sin(theta) / (r * r) }),
		},
	} {
		converges(t, name, fullOrder, func(o measure.Order, n int) float64 {
			g := c.grid(n)
			a := hosttest.Must(o.Potential(field.Sample(g, c.b, 0)))
			return field.RelativeError(a, field.Sample(g, c.a, 0))
		})
	}
}

func TestANetFluxThroughAClosedSurfaceHasNoPotential(t *testing.T) {
	outward := func(power float64) func(r, _, _ float64) (float64, float64, float64) {
		return func(r, _, _ float64) (float64, float64, float64) { return math.Pow(r, power), 0, 0 }
	}
	cube := grid.New(turn(8), turn(8), turn(8))
	for _, c := range []struct {
		b    *field.Field
		axis string
	}{
		{uniform(cube, 1, 0, 0), "x"},
		{vector(cube, func(x, _, _ float64) (float64, float64, float64) { return 0, math.Sin(x), math.Cos(x) + 0.002 }), "z"},
		{uniform(grid.New(turn(8), unit(9)), 0, 1), "y"},
		{uniform(grid.Mapped(turn(16), unit(9), wavy), 0, 1), "y"},
		{vector(grid.Cylindrical(gap(9), turn(8), grid.Mode(0)), outward(-1)), "r"},
		{vector(grid.Spherical(gap(9), grid.Colatitude(8), grid.Mode(0)), outward(-2)), "r"},
	} {
		_, err := measure.Potential(c.b)
		hosttest.WantError(t, err, "no single-valued vector potential", "axis "+c.axis)
	}
	_, err := measure.Potential(uniform(cube, math.NaN(), 0, 0))
	hosttest.WantError(t, err, "not finite")
}

// Otherwise its flux would come back in through the south pole, as Dirac's string.
func TestAMonopoleThatPassesForZeroIsLeftOut(t *testing.T) {
	g := grid.Spherical(gap(16), grid.Colatitude(64), grid.Mode(0))
	dipole := func(monopole float64) *field.Field {
		return hosttest.Must(measure.Potential(vector(g, func(r, theta, _ float64) (float64, float64, float64) {
			return (2*math.Cos(theta) + monopole*r) / (r * r * r), math.Sin(theta) / (r * r * r), 0
		})))
	}
	near(t, "the change in A", field.Max(field.Difference(dipole(1e-3), dipole(0))), 0, 1e-7)
}

func TestAFieldWithADivergenceDrawsAWarning(t *testing.T) {
	h := hosttest.Use(t)
	hosttest.Must(measure.Potential(domains[0].field(32)))
	if h.Warnings != nil {
		t.Errorf("a solenoidal field draws %q", h.Warnings)
	}
	compressed := field.XY(func(x, _ float64) (float64, float64) { return math.Sin(x), 0 })
	hosttest.Must(measure.Potential(field.Sample(grid.New(turn(16), turn(16)), compressed, 0)))
	wantWarning(t, h, "not solenoidal")
}

func TestHelicityThatDependsOnTheGaugeIsAnError(t *testing.T) {
	toroidal := func(r, _, _ float64) (float64, float64, float64) { return 0, r, 0 }
	for words, b := range map[string]*field.Field{
		"mean field":           uniform(grid.New(turn(8), turn(8), turn(8)), 0, 1, 0),
		"cross the face LowY":  uniform(grid.New(unit(9), unit(9), unit(9)), 0, 1, 0),
		"cross the face HighX": vector(ball(0)(16), func(_, a, _ float64) (float64, float64, float64) { return math.Cos(a), -math.Sin(a), 0 }),
		"along axis x":         uniform(grid.New(turn(8), unit(9), turn(8)), 1, 0, 0),
		"along axis z":         uniform(rod(0)(8), 0, 0, 1),
		"along axis φ":         vector(grid.Cylindrical(gap(9), grid.Mode(0), unit(9)), toroidal),
	} {
		helicity, err := measure.Helicity(b)
		hosttest.WantError(t, err, words)
		if !math.IsNaN(helicity) {
			t.Errorf("%s: the error comes with the number %g", words, helicity)
		}
	}
	near(t, "the helicity of rings round the axis", hosttest.Must(measure.Helicity(vector(rod(0)(8), toroidal))), 0, 1e-14)
}

func TestTheFluctuationAboutAMeanFieldHasAHelicity(t *testing.T) {
	converges(t, "helicity", fullOrder, func(o measure.Order, n int) float64 {
		g := grid.New(grid.Mode(0), grid.Mode(0), turn(n))
		b := vector(g, func(_, _, z float64) (float64, float64, float64) { return 1 + math.Sin(2*z), math.Cos(2 * z), 3 })
		return hosttest.Must(o.Helicity(o.Fluctuation(b))) - math.Pi // curl b = 2b
	})
}

// In a perfect conductor dH/dt = −2η ∫ J·B dV, whatever the flow. The walls impose B·n = 0 only weakly.
func TestHelicityDecaysByTheCurrentHelicity(t *testing.T) {
	const eta, until = 0.05, 0.1
	d := domain{grid: ball(0), potential: rings, envelope: inBall}.closed()
	p := induction.Problem{
		Grid:        d.grid(16),
		Initial:     d.on(16).sample(d.b),
		Velocity:    field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, 0, r * r * r * math.Sin(theta) }),
		Resistivity: eta,
		Walls:       map[grid.Face]induction.Wall{grid.HighX: induction.Conducting},
	}
	hosttest.Use(t)
	at := func(time float64) *field.Field { return hosttest.Must(p.Solve(step.Options{Until: time, Steps: 10})).B }
	before, middle, after := at(0.9*until), at(until), at(1.1*until)
	rate := (hosttest.Must(measure.Helicity(after)) - hosttest.Must(measure.Helicity(before))) / (0.2 * until)
	near(t, "dH/dt over −2η ∫ J·B dV", rate/(-2*eta*measure.Inner(measure.Current(middle), middle)), 1, 0.01)
}
