package field_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

type cartesianField func(x, y, z float64) (float64, float64, float64)

// along returns a Cartesian field in the coordinates and components of a grid.
func along(g *grid.Grid, f cartesianField) field.Source {
	if g.Dims() == 2 {
		return field.XY(func(x, y float64) (float64, float64) {
			u, v, _ := f(x, y, 0)
			return u, v
		})
	}
	return field.XYZ(func(a, b, c float64) (float64, float64, float64) {
		u, v, w := f(g.Cartesian(a, b, c))
		e, cartesian := g.UnitVectors(a, b, c), []float64{u, v, w}
		return floats.Dot(e[0][:], cartesian), floats.Dot(e[1][:], cartesian), floats.Dot(e[2][:], cartesian)
	})
}

func smooth(x, y, z float64) (float64, float64, float64) {
	return math.Sin(x+1) * math.Cos(y+z), math.Cos(x - y + 2), math.Sin(y+z) + math.Cos(x)
}

// axisymmetric has m = 0, and tilted has m = 1. Both are smooth through the axis, and have no symmetry about the equator.
func axisymmetric(x, y, z float64) (float64, float64, float64) {
	e := math.Exp(z - x*x - y*y)
	return (x - 2*y) * e, (y + 2*x) * e, e
}

func tilted(x, y, z float64) (float64, float64, float64) {
	e := math.Exp(z - x*x - y*y)
	return e, 2 * e, (x - y) * e
}

func turn(n int) grid.Axis { return grid.Periodic(0, 2*math.Pi, n) }

func polar(r, phi float64) (float64, float64) { return r * math.Cos(phi), r * math.Sin(phi) }

func channel(r, s float64) (float64, float64) { return r + 0.2*s, s + 0.3*math.Sin(r) }

func ball(n int, m float64) *grid.Grid {
	return grid.Spherical(grid.Radius(1, n), grid.Colatitude(2*n), grid.Mode(m))
}

func rod(n int, m float64) *grid.Grid {
	return grid.Cylindrical(grid.Radius(1, n), grid.Mode(m), grid.Interval(0, 1, n))
}

var geometries = map[string]struct {
	grid  func(n int) *grid.Grid
	field cartesianField
}{
	"box": {func(n int) *grid.Grid { return grid.New(turn(n), grid.Interval(0, 2, n), grid.Interval(-1, 1, n)) }, smooth},
	"stretched": {func(n int) *grid.Grid {
		return grid.New(grid.Stretched(-1, 1, n, math.Sinh), grid.Stretched(-1, 1, n, math.Tanh))
	}, smooth},
	"annulus": {func(n int) *grid.Grid { return grid.Mapped(grid.Interval(0.5, 1, n), turn(2*n), polar) }, smooth},
	"channel": {func(n int) *grid.Grid { return grid.Mapped(turn(2*n), grid.Interval(0, 1, n), channel) }, smooth},
	"wedge": {func(n int) *grid.Grid {
		return grid.Spherical(grid.Interval(1, 2, n), grid.Interval(1, 2, n), grid.Interval(0, 1, n))
	}, smooth},
	"surface":     {func(n int) *grid.Grid { return grid.Spherical(grid.Surface(1), grid.Colatitude(2*n), turn(4*n)) }, smooth},
	"rod, m = 0":  {func(n int) *grid.Grid { return rod(n, 0) }, axisymmetric},
	"rod, m = 1":  {func(n int) *grid.Grid { return rod(n, 1) }, tilted},
	"ball, m = 0": {func(n int) *grid.Grid { return ball(n, 0) }, axisymmetric},
	"ball, m = 1": {func(n int) *grid.Grid { return ball(n, -1) }, tilted},
	"stretched ball": {func(n int) *grid.Grid {
		r := grid.Radius(1, n).Stretched(func(s float64) float64 { return math.Sinh(s) / math.Sinh(1) })
		theta := grid.Colatitude(2 * n).Stretched(func(s float64) float64 { return s - 0.1*math.Sin(2*s) })
		return grid.Spherical(r, theta, grid.Mode(1))
	}, tilted},
}

// wantOrder8 checks errors on grids of which the second has half the spacing. Order 7 would divide them by 128.
func wantOrder8(t *testing.T, name string, coarse, fine float64) {
	t.Helper()
	t.Logf("%s: errors %.2g and %.2g, order %.1f", name, coarse, fine, math.Log2(coarse/fine))
	if !(coarse/fine > 160 && fine < 1e-6) {
		t.Errorf("%s: the errors %.3g and %.3g are not of order 8", name, coarse, fine)
	}
}

func TestAnotherGridIsSampledAtOrder8(t *testing.T) {
	for name, c := range geometries {
		var errors []float64
		for _, n := range []int{16, 32} {
			from, to := c.grid(n), c.grid(n*3/2+5)
			exact := along(from, c.field)
			got := field.Sample(to, field.Sample(from, exact, 0), 0)
			errors = append(errors, field.Max(field.Difference(got, field.Sample(to, exact, 0))))
		}
		wantOrder8(t, name, errors[0], errors[1])
	}
}

// worstProbe returns the largest error at seeded places: in the corners, which
// include the axis, the poles and the centre; near those; and anywhere.
func worstProbe(f *field.Field, exact field.Source, mapping func(r, s float64) (float64, float64)) (worst float64) {
	g, random := f.Grid(), rand.New(rand.NewPCG(1, 2))
	for range 150 {
		var place []float64
		for k := range g.Dims() {
			a := g.Axis(k)
			lo, hi := a.Bounds()
			near := random.Float64() / float64(a.Len())
			share := []float64{0, 1, near, 1 - near, random.Float64()}[random.IntN(5)]
			if a.IsPeriodic() {
				share = 7*random.Float64() - 3
			}
			place = append(place, lo+share*(hi-lo))
		}
		if mapping != nil {
			place[0], place[1] = mapping(place[0], place[1])
		}
		at, want := field.Points{}, make([][]float64, f.Components())
		for _, x := range place {
			at.Coordinates = append(at.Coordinates, []float64{x})
		}
		for c := range want {
			want[c] = make([]float64, 1)
		}
		_ = exact.Eval(want, at, 0)
		for c, v := range f.Probe(place...) {
			worst = max(worst, math.Abs(v-want[c][0]))
		}
	}
	return worst
}

func TestProbesAreOfOrder8(t *testing.T) {
	mappings := map[string]func(r, s float64) (float64, float64){"annulus": polar, "channel": channel}
	for name, c := range geometries {
		errorWith := func(n int) float64 {
			g := c.grid(n)
			exact := along(g, c.field)
			return worstProbe(field.Sample(g, exact, 0), exact, mappings[name])
		}
		wantOrder8(t, name, errorWith(24), errorWith(48))
	}
}

// A scalar field may be a component, which is odd across the axis, or have no parity at all.
func TestAnyParityKeepsTheOrderAtTheAxis(t *testing.T) {
	for name, f := range map[string]func(r, theta, _ float64) float64{
		"density": func(r, theta, _ float64) float64 { return math.Exp(r * math.Cos(theta)) },
		"B_θ":     func(r, theta, _ float64) float64 { return math.Sin(theta) * math.Exp(r*math.Cos(theta)) },
		"neither": func(r, theta, _ float64) float64 { return math.Exp(r) * math.Sin(theta+1) },
	} {
		exact := field.ScalarXYZ(f)
		errorWith := func(n int) float64 { return worstProbe(field.Sample(ball(n, 0), exact, 0), exact, nil) }
		wantOrder8(t, name, errorWith(10), errorWith(20))
	}
}

// Extrapolation to the axis would magnify the shortest wave 60 times. A central stencil's Σ|weight| is below 1.5.
func TestNoiseDoesNotGrowAtTheAxis(t *testing.T) {
	const noise = 1e-6
	surface := grid.Spherical(grid.Surface(1), grid.Colatitude(32), turn(32))
	for _, c := range []struct {
		grid  *grid.Grid
		field cartesianField
		axis  int
		place []float64
	}{
		{rod(32, 0), axisymmetric, 0, []float64{0, 0, 1}},
		{ball(32, 1), tilted, 0, []float64{0, 0, 0}},
		{ball(32, 1), tilted, 1, []float64{1, math.Pi, 0}},
		{surface, smooth, 1, []float64{1, 0, 0}},
	} {
		b := field.Sample(c.grid, along(c.grid, c.field), 0)
		clean, stride := b.Probe(c.place...), 1
		for _, n := range c.grid.Shape()[c.axis+1:] {
			stride *= n
		}
		for p := range b.Local() {
			b.Local()[p] += noise * float64(1-2*(p/stride%2))
		}
		if change := floats.Distance(b.Probe(c.place...), clean, math.Inf(1)); change > 1.5*1.5*noise {
			t.Errorf("%v: noise grows %.3g times at %v", c.grid, change/noise, c.place)
		}
	}
}

func TestWildSpacingDoesNotMagnifyNoise(t *testing.T) {
	g := grid.New(grid.Points([]float64{0, 1e-3, 2e-3, 3e-3, 0.01, 0.1, 0.5, 0.5001, 1, 4}))
	b := field.Sample(g, field.X(func(x float64) float64 { return 3 * x }), 0)
	for p := range b.Local() {
		b.Local()[p] += 1e-6 * float64(1-2*(p%2))
	}
	s, values := b.Cut(0, []float64{0}, []float64{4}, 1000)
	floats.AddScaled(values, -3, s)
	if e := floats.Norm(values, math.Inf(1)); e > 16e-6 {
		t.Errorf("noise of 1e-6 has grown to %g", e)
	}
}

func TestCuts(t *testing.T) {
	g := grid.New(turn(40), grid.Interval(0, 2, 20))
	s, values := field.Sample(g, along(g, smooth), 0).Cut(1, []float64{-4, 2}, []float64{8, 0.4}, 50)
	length := math.Hypot(12, 1.6)
	for i := range 50 {
		share := float64(i) / 49
		_, want, _ := smooth(-4+12*share, 2-1.6*share, 0)
		if math.Abs(values[i]-want) > 1e-8 || math.Abs(s[i]-share*length) > 1e-12 {
			t.Fatalf("place %d: got %v at %v, want %v at %v", i, values[i], s[i], want, share*length)
		}
	}
	// The spiral of Archimedes r = φ has the length ½(φ√(1 + φ²) + asinh φ).
	s, values = field.Sample(rod(12, 1), along(rod(12, 1), tilted), 0).Cut(2, []float64{0, 0, 0.5}, []float64{1, 1, 0.5}, 3)
	_, _, want := tilted(0.5*math.Cos(0.5), 0.5*math.Sin(0.5), 0.5)
	if math.Abs(s[2]-(math.Sqrt2+math.Asinh(1))/2) > 1e-12 || math.Abs(values[1]-want) > 1e-7 {
		t.Errorf("along a spiral: got %v at %v", values, s)
	}
}

func TestACurvilinearFieldOnABox(t *testing.T) {
	ring := grid.Mapped(grid.Interval(0.5, 2, 24), turn(64), polar)
	box := grid.New(grid.Interval(0.6, 1.2, 7), grid.Interval(-1, 1.5, 9))
	got := field.Sample(box, field.Sample(ring, along(ring, smooth), 0), 0)
	if e := field.RelativeError(got, field.Sample(box, along(box, smooth), 0)); e > 1e-7 {
		t.Errorf("the error is %g", e)
	}
}

func TestNothingIsExtrapolated(t *testing.T) {
	box := field.Sample(plane, place, 0)
	ring := field.Sample(grid.Mapped(grid.Interval(1, 2, 20), turn(40), polar), place, 0)
	wave := field.Sample(ball(8, 1), along(ball(8, 1), tilted), 0)
	wider := grid.New(plane.Axis(0), grid.Interval(-20, 21, 5))
	for want, f := range map[string]func(){
		"(x, y) = (20.000001, 0) is outside its 21 × 41 grid": func() { box.Probe(20.000001, 0) },
		"(NaN, 0) is outside":                func() { box.Probe(math.NaN(), 0) },
		"(0, 21) is outside":                 func() { field.Sample(wider, box, 0) },
		"(-1, 0) is outside":                 func() { box.Cut(0, []float64{1, 0}, []float64{-1, 0}, 3) },
		"(0, 0) is outside":                  func() { ring.Probe(0, 0) },
		"(1.2, 1.6001) is outside":           func() { ring.Probe(1.2, 1.6001) },
		"(r, θ, φ) = (-0.01, 1, 1) is out":   func() { wave.Probe(-0.01, 1, 1) },
		"(0.5, 3.2, 1) is outside":           func() { wave.Probe(0.5, 3.2, 1) },
		"has 2 coordinates, got [1]":         func() { box.Probe(1) },
		"at least 2 places":                  func() { box.Cut(0, []float64{1, 0}, []float64{2, 0}, 1) },
		"no component 2":                     func() { box.Cut(2, []float64{1, 0}, []float64{2, 0}, 2) },
		"the vector itself":                  func() { wave.Magnitude().Probe(0.5, 1, 1) },
		"not those of a 8 × 2 × 8 cylindric": func() { field.Sample(rod(8, 1), field.Stack(wave), 0) },
		"which mode 2 cannot hold":           func() { field.Sample(ball(8, 2), wave, 0) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
}

func TestChecksSeeThroughInterpolation(t *testing.T) {
	g := grid.New(turn(32), grid.Mode(3))
	ramp := field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return x * math.Cos(3*y) }), 0)
	hosttest.WantError(t, field.CheckPeriodic("B", ramp, g, 0), "not periodic along axis x")
	hosttest.WantError(t, field.CheckUniform("u", ramp, g, 0), "varies along axis y")
	uniform := field.Sample(g, field.ScalarXY(func(x, _ float64) float64 { return math.Sin(x) }), 0)
	if err := field.CheckUniform("u", uniform, g, 0); err != nil {
		t.Error(err)
	}
	if err := field.CheckPeriodic("B", uniform, g.Refined(1.7), 0); err != nil {
		t.Error(err)
	}
	shorter := grid.New(grid.Periodic(0, 6, 8), grid.Mode(3))
	hosttest.WantError(t, field.CheckPeriodic("B", uniform, shorter, 0), "not periodic along axis x")
}
