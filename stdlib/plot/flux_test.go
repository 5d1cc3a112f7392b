package plot

import (
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// fluxError returns the spread of the difference between the drawn ψ and the exact one, which is given on the page.
func fluxError(b *field.Field, exact func(x, y float64) float64) float64 {
	lines := FluxLines(b).panels[0].layers[0].(fluxLines)
	if !lines.fits() {
		return math.Inf(1)
	}
	var difference scale.Range
	locate := lines.flux.Mesh.Locator()
	for p := range lines.u {
		at := lines.Position(p)
		if spot, ok := locate(at); ok {
			difference.Include(spot.Value(lines.flux.Values) - exact(at.X, at.Y))
		}
	}
	return difference.Hi - difference.Lo
}

// Arcs are drawn in steps of at most 2°, so only grids that are finer than that refine the page.
func TestFluxFunctionConvergesAtSecondOrder(t *testing.T) {
	// Cells in a mean field.
	cells := field.XY(func(x, y float64) (float64, float64) {
		return 0.3 + 2*math.Sin(x)*math.Cos(2*y), -math.Cos(x) * math.Sin(2*y)
	})
	ofCells := func(x, y float64) float64 { return 0.3*y + math.Sin(x)*math.Sin(2*y) }
	dipole := func(n int) *field.Field {
		shell := grid.Spherical(grid.Interval(1, 2, n), grid.Colatitude(3*n), grid.Mode(0))
		return field.Sample(shell, field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
			return 2 * math.Cos(theta) / (r * r * r), math.Sin(theta) / (r * r * r), 0
		}), 0)
	}
	pinch := func(n int) *field.Field {
		rod := grid.Cylindrical(grid.Radius(1, n), grid.Mode(0), grid.Periodic(0, 2*math.Pi, n))
		return field.Sample(rod, field.XYZ(func(r, _, z float64) (float64, float64, float64) {
			return r * math.Cos(z), 1, -2 * math.Sin(z)
		}), 0)
	}
	ofPinch := func(r, z float64) float64 { return r * r * math.Sin(z) }
	turn := func(n int) grid.Axis { return grid.Periodic(0, 2*math.Pi, n) }
	for name, c := range map[string]struct {
		b     func(n int) *field.Field
		exact func(x, y float64) float64
	}{
		"periodic": {func(n int) *field.Field { return field.Sample(grid.New(turn(n), turn(n)), cells, 0) }, ofCells},
		"stretched": {func(n int) *field.Field {
			y := grid.Stretched(0, 1, n, func(s float64) float64 { return (s + s*s) / 2 })
			return field.Sample(grid.New(grid.Interval(0, 2, n), y), cells, 0)
		}, ofCells},
		"annulus": {func(n int) *field.Field {
			polar := func(r, s float64) (float64, float64) { return r * math.Cos(s), r * math.Sin(s) }
			return field.Sample(grid.Mapped(grid.Interval(0.5, 1, n), turn(2*n), polar), cells, 0)
		}, ofCells},
		"meridian":      {dipole, func(s, z float64) float64 { return -s * s / math.Pow(math.Hypot(s, z), 3) }},
		"flat meridian": {func(n int) *field.Field { return dipole(n).Slice(2, 0) }, func(r, theta float64) float64 { return math.Pow(math.Sin(theta), 2) / r }},
		"rod":           {pinch, ofPinch},
		"flat rod":      {func(n int) *field.Field { return pinch(n).Slice(1, 0) }, ofPinch},
		"map": {func(n int) *field.Field { // A rigid turn about the x axis.
			surface := grid.Spherical(grid.Surface(1), grid.Colatitude(3*n), turn(6*n))
			return field.Sample(surface, field.XYZ(func(_, theta, phi float64) (float64, float64, float64) {
				return 0, -math.Sin(phi), -math.Cos(theta) * math.Cos(phi)
			}), 0)
		}, func(east, north float64) float64 { return degrees * math.Cos(north/degrees) * math.Cos(east/degrees) }},
	} {
		coarse, fine := fluxError(c.b(32), c.exact), fluxError(c.b(64), c.exact)
		if order := math.Log2(coarse / fine); !(order > 1.8) {
			t.Errorf("%s: the errors %.3g and %.3g have order %.2f", name, coarse, fine, order)
		}
	}
}

func TestFluxLinesClose(t *testing.T) {
	g := grid.New(grid.Interval(-1, 1, 21), grid.Interval(-1, 1, 30))
	flux := FluxLines(field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return -y, x }), 0)).panels[0].layers[0].(fluxLines).flux
	centre, _ := flux.Mesh.Locator()(mesh.Point{})
	curves := flux.Mesh.Contour(flux.Values, centre.Value(flux.Values)-0.125)
	if len(curves) != 1 || curves[0][0] != curves[0][len(curves[0])-1] {
		t.Fatalf("the contour is %v", curves)
	}
	for _, p := range curves[0] {
		if r := math.Hypot(p.X, p.Y); math.Abs(r-0.5) > 0.01 {
			t.Errorf("the line of radius 0.5 passes through %v", p)
		}
	}
}

// In a periodic box (sin y + a sin x, 0) has the gradient part a sin x, which is a/√(1 + a²) of it.
func TestFluxLinesWarnOfSources(t *testing.T) {
	turn := grid.Periodic(0, 2*math.Pi, 64)
	for a, want := range map[float64]string{0.01: "", 0.75: "miss 60%"} {
		r := record(t)
		b := field.XY(func(x, y float64) (float64, float64) { return math.Sin(y) + a*math.Sin(x), 0 })
		must(FluxLines(field.Sample(grid.New(turn, turn), b, 0)).Size(2, 2).Display())
		if got := strings.Join(r.warnings, ""); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("a = %g: warnings %q", a, r.warnings)
		}
	}
}
