package plot

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
)

func cartesian(g *grid.Grid, f func(x, y, z float64) float64) *field.Field {
	return field.Sample(g, field.ScalarXYZ(func(a, b, c float64) float64 { return f(g.Cartesian(a, b, c)) }), 0)
}

// valueOnPage returns what a heat map shows at a place, or NaN outside it.
func valueOnPage(f *Figure, x, y float64) float64 {
	h := f.panels[0].layers[0].(heat)
	spot, inside := h.Locator()(mesh.Point{X: x, Y: y})
	if !inside {
		return math.NaN()
	}
	return spot.Value(h.values)
}

func TestTrueShapes(t *testing.T) {
	ball := grid.Spherical(grid.Radius(1, 20), grid.Colatitude(41), grid.Mode(1))
	rod := grid.Cylindrical(grid.Radius(1, 20), grid.Mode(1), grid.Mode(0))
	pipe := grid.Cylindrical(grid.Interval(0.5, 1, 9), grid.Mode(0), grid.Mode(3))
	surface := grid.Spherical(grid.Surface(1), grid.Colatitude(40), grid.Periodic(0, 2*math.Pi, 80))
	slanted := func(x, y, z float64) float64 { return (x + 2*y) * (1 + z) }
	for name, c := range map[string]struct {
		figure     *Figure
		x, y, want float64
	}{
		"meridian":        {Heat(cartesian(ball, slanted)), 0.5, -0.4, 0.3},
		"next to a pole":  {Heat(cartesian(ball, slanted)), 0.001, 0.9, 0.0019},
		"outside":         {Heat(cartesian(ball, slanted)), 0.8, 0.8, math.NaN()},
		"equator":         {Slice(cartesian(ball, slanted), 1, 20), -0.3, 0.4, 0.5},
		"map of a ball":   {Slice(cartesian(ball, slanted), 0, 19), 90, 30, 1.5 * math.Sqrt(3)},
		"map":             {Heat(cartesian(surface, slanted)), 359.99, -30, math.Sqrt(3) / 4},
		"disc":            {Heat(cartesian(rod, slanted)), 0.2, -0.6, -1},
		"centre":          {Heat(cartesian(rod, slanted)), 0.002, 0.001, 0.004},
		"along a pipe":    {Heat(cartesian(pipe, func(x, _, z float64) float64 { return x * math.Sin(3*z) })), 0.7, 1.5, 0.7 * math.Sin(4.5)},
		"a wave in a box": {Heat(field.Sample(grid.New(grid.Interval(0, 1, 3), grid.Mode(1)), field.ScalarXY(func(x, y float64) float64 { return x * math.Cos(y) }), 0)), 0.5, 3, math.Cos(3) / 2},
	} {
		if got := valueOnPage(c.figure, c.x, c.y); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 5e-3 {
			t.Errorf("%s: it shows %g, want %g", name, got, c.want)
		}
	}
}

// The uniform field (1, 2, 3) points one way all over a disc or a meridian.
func TestVectorsTurnWithThePage(t *testing.T) {
	g := grid.Spherical(grid.Interval(1, 2, 3), grid.Interval(math.Pi/2, 3, 60), grid.Periodic(0, 2*math.Pi, 180))
	b := field.Sample(g, field.XYZ(func(r, theta, phi float64) (float64, float64, float64) {
		u := g.UnitVectors(r, theta, phi)
		return u[0][0] + 2*u[0][1] + 3*u[0][2], u[1][0] + 2*u[1][1] + 3*u[1][2], u[2][0] + 2*u[2][1] + 3*u[2][2]
	}), 0)
	for axis, want := range map[int][2]float64{1: {1, 2}, 2: {1, 3}} {
		v := Slice(b, axis, 0).Arrows(b).panels[0].layers[1].(arrows)
		for p := range v.u {
			if math.Hypot(v.u[p]-want[0], v.v[p]-want[1]) > 1e-9 {
				t.Fatalf("across axis %d an arrow is (%g, %g), want %v", axis, v.u[p], v.v[p], want)
			}
		}
	}
}

// Outside, the flux of a uniform field in a ball goes on as a dipole's. That of a wave in a rod
// falls as r K₁(r), with K₁(1) and K₁(2) from Abramowitz and Stegun, table 9.8.
func TestPoloidalLinesGoOnIntoTheVacuum(t *testing.T) {
	ball := grid.Spherical(grid.Radius(1, 16), grid.Colatitude(32), grid.Mode(0))
	uniform := field.XYZ(func(_, theta, _ float64) (float64, float64, float64) { return math.Cos(theta), -math.Sin(theta), 0 })
	wave := field.XYZ(func(r, _, z float64) (float64, float64, float64) { return r * math.Sin(z) / 2, 0, math.Cos(z) })
	dipole := PoloidalLines(field.Sample(ball, uniform, 0), 2)
	rod := PoloidalLines(field.Sample(grid.Cylindrical(grid.Radius(1, 16), grid.Mode(0), grid.Mode(1)), wave, 0), 2.5)
	pipe := PoloidalLines(field.Sample(grid.Cylindrical(grid.Interval(0.5, 1, 9), grid.Mode(0), grid.Periodic(0, 2*math.Pi, 64)), wave, 0), 0)
	for name, c := range map[string]struct {
		figure     *Figure
		x, y, want float64
	}{
		"in a ball":     {dipole, 0.6, 0.3, 0.18},
		"outside it":    {dipole, 0.9, -1.2, 0.81 / 2 / (1.5 * 1.5 * 1.5)},
		"in a rod":      {rod, 0.8, 1, 0.32 * math.Cos(1)},
		"outside a rod": {rod, 2, 3, 0.5 * math.Cos(3) * 2 * 0.1398658818 / 0.6019072302},
		"in a pipe":     {pipe, 0.8, 2, 0.32*math.Cos(2) - 0.125},
	} {
		lines := c.figure.panels[0].layers[0].(poloidalLines)
		spot, _ := lines.Locator()(mesh.Point{X: c.x, Y: c.y})
		if got := spot.Value(lines.values); math.Abs(got-c.want) > 2e-3 {
			t.Errorf("%s: ψ = %g, want %g", name, got, c.want)
		}
	}
	shown(dipole)
	hosttest.WantMisuse(t, func() { PoloidalLines(field.Sample(ball, uniform, 0), 0.5) }, "beyond the outer face")
	hosttest.WantMisuse(t, func() { PoloidalLines(ramp(1), 0) }, "grid.Mode(0) as φ")
}
