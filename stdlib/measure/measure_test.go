package measure_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/measure"
	"github.com/alfven-go/alfven/stdlib/step"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

func wantWarning(t *testing.T, h *hosttest.Recorder, words string) {
	t.Helper()
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], words) {
		t.Errorf("got the warnings %q, want one with %q", h.Warnings, words)
	}
	h.Warnings = nil
}

func vector(g *grid.Grid, f func(a, b, c float64) (float64, float64, float64)) *field.Field {
	return field.Sample(g, field.XYZ(f), 0)
}

func uniform(g *grid.Grid, components ...float64) *field.Field {
	f := field.New(g, len(components))
	for c, value := range components {
		copy(f.Values(c), slices.Repeat([]float64{value}, g.Len()))
	}
	return f
}

func TestAWaveHasEnergyButNoMean(t *testing.T) {
	h := hosttest.Use(t)
	g := grid.New(unit(9), unit(9), grid.Mode(2))
	f := field.Sample(g, field.ScalarXYZ(func(x, _, z float64) float64 { return x * math.Sin(2*z+1) }), 0)
	near(t, "the energy", measure.Energy(f), math.Pi/12, 1e-14)
	near(t, "the integral", measure.Integral(f), 0, 0)
	wantWarning(t, h, "one wave")
	near(t, "the average along the wave", field.Max(measure.Average(f, 2)), 0, 0)
	wantWarning(t, h, "one wave")

	near(t, "the change in the fluctuation", field.RelativeError(measure.Fluctuation(f), f), 0, 0)

	magnitude := f.Magnitude()
	near(t, "the energy of the magnitude", measure.Energy(magnitude), math.Pi/12, 1e-14)
	hosttest.WantMisuse(t, func() { measure.Mean(magnitude) }, "magnitude")
	hosttest.WantMisuse(t, func() { measure.Average(magnitude, 0) }, "magnitude")
	hosttest.WantMisuse(t, func() { measure.Fluctuation(magnitude) }, "magnitude")
	hosttest.WantMisuse(t, func() { measure.Spectrum(magnitude) }, "magnitude")

	across := measure.Average(f, 0, 1)
	near(t, "the cosine's amplitude", across.At(0, 0), math.Sin(1)/2, 1e-14)
	near(t, "the sine's amplitude", across.At(0, 1), math.Cos(1)/2, 1e-14)
	near(t, "the energy of the average", measure.Energy(across), math.Pi/16, 1e-14)
}

func TestAnAverageKeepsComponentsNamesAndGeometry(t *testing.T) {
	b := vector(grid.Cylindrical(gap(9), turn(8), unit(9)), func(r, phi, z float64) (float64, float64, float64) {
		return math.Cos(phi), r + math.Sin(phi), z
	})
	ring := measure.Average(b, 1)
	want := vector(grid.Cylindrical(gap(9), grid.Mode(0), unit(9)), func(r, _, z float64) (float64, float64, float64) { return 0, r, z })
	near(t, "the error of the azimuthal average", field.RelativeError(ring, want), 0, 1e-14)

	waves := vector(b.Grid(), func(_, phi, _ float64) (float64, float64, float64) { return math.Cos(phi), math.Sin(phi), 0 })
	near(t, "the error of the fluctuation", field.RelativeError(measure.Fluctuation(b, 1), waves), 0, 1e-14)

	profile := measure.Average(b, 1, 0)
	near(t, "the mean of B_φ", profile.At(1, 3), 7.0/9, 1e-14) // ∫ r² dr / ∫ r dr
	if g := profile.Grid(); g.Dims() != 1 || g.AxisName(0) != "z" || g.ComponentName(1) != "φ" {
		t.Errorf("the profile has the axis %s and the component %s on a %v", g.AxisName(0), g.ComponentName(1), g)
	}
}

func TestASurfaceHasAreaAndFlux(t *testing.T) {
	for _, phi := range []grid.Axis{grid.Mode(0), turn(12)} {
		radial := func(n int) *field.Field {
			g := grid.Spherical(grid.Surface(2), grid.Colatitude(n), phi)
			return field.Sample(g, field.ScalarXYZ(func(_, theta, _ float64) float64 { return math.Exp(math.Cos(theta)) }), 0)
		}
		want := 16 * math.Pi * math.Sinh(1)
		converges(t, "flux", fullOrder, func(o measure.Order, n int) float64 { return o.Flux(radial(n), grid.HighX)/want - 1 })
		converges(t, "integral", fullOrder, func(o measure.Order, n int) float64 { return o.Integral(radial(n))/want - 1 })
		near(t, "the zonal average", measure.Average(radial(16), 2).At(0, 0), math.Exp(math.Cos(math.Pi/32)), 1e-14)
	}
}

func TestTheFluxAlongARodIsWhatARunConserves(t *testing.T) {
	p := induction.Problem{
		Grid:        grid.Cylindrical(grid.Radius(1, 16), grid.Mode(0), grid.Mode(0)),
		Initial:     field.XYZ(func(r, _, _ float64) (float64, float64, float64) { return 0, 0, math.Exp(-8 * r * r) }),
		Resistivity: 1,
		Walls:       map[grid.Face]induction.Wall{grid.HighX: induction.Conducting},
	}
	run := hosttest.Must(p.Solve(step.Options{Until: 0.1, Steps: 10, Tolerance: 1e-13}))
	near(t, "the flux", measure.Flux(run.B, grid.HighZ), measure.Flux(hosttest.Must(p.InitialField(0)), grid.HighZ), 1e-12)
}

func TestACoarseGridIsMeasuredAtOrderTwo(t *testing.T) {
	f := field.Sample(grid.New(unit(3)), field.X(func(x float64) float64 { return x * x }), 0)
	near(t, "the integral", measure.Integral(f), 3.0/8, 1e-15) // the trapezoidal rule
	hosttest.WantMisuse(t, func() { measure.Order(4).Integral(f) }, "order 4 needs at least 8 points")
}

func TestMisuseNamesItsCause(t *testing.T) {
	box := uniform(grid.New(unit(9), turn(8), turn(8)), 1, 0, 0)
	inRod := uniform(rod(1)(8), 0, 0, 0)
	surface := uniform(grid.Spherical(grid.Surface(1), grid.Colatitude(8), grid.Mode(0)), 1)
	planar := uniform(grid.New(unit(9), unit(9)), 1, 0)
	unlike := uniform(grid.New(turn(8), grid.Periodic(0, 1e-9, 8)), 1)
	for words, misuse := range map[string]func(){
		"field is missing":      func() { measure.Energy(nil) },
		"no order 3":            func() { measure.Order(3).Energy(box) },
		"has 3 components":      func() { measure.Mean(box) },
		"grids differ":          func() { measure.Inner(box, inRod) },
		"needs the axes":        func() { measure.Average(box) },
		"no axis 3":             func() { measure.Average(box, 3) },
		"listed twice":          func() { measure.Average(box, 1, 1) },
		"leaves no axis":        func() { measure.Average(box, 0, 1, 2) },
		"lost the true volumes": func() { measure.Energy(inRod.Slice(1, 0)) },
		"of the whole field":    func() { measure.Current(box.Slice(0, 0)) },
		"no face LowX":          func() { measure.Flux(inRod, grid.LowX) },
		"no Face(6)":            func() { measure.Flux(box, 6) },
		"along its normal":      func() { measure.Flux(planar, grid.HighZ) },
		"is a scalar":           func() { measure.Flux(box.Component(1), grid.HighX) },
		"varies with r":         func() { measure.Current(surface) },
		"needs 3 components":    func() { _, _ = measure.Potential(box.Component(0)) },
		"in a plane has none":   func() { _, _ = measure.Helicity(planar) },
		"axis x of":             func() { measure.Spectrum(box, 0) },
		"needs a periodic axis": func() { measure.Spectrum(planar) },
		"not both lengths":      func() { measure.Spectrum(inRod) },
		"too unlike":            func() { measure.Spectrum(unlike) },
	} {
		hosttest.WantMisuse(t, misuse, words)
	}
}
