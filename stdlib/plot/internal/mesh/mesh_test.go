package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

func sample(g *grid.Grid, f func(x, y float64) float64) []float64 {
	return field.Sample(g, field.ScalarXY(f), 0).Values(0)
}

func annulus() *grid.Grid {
	return grid.Mapped(grid.Interval(0.5, 1, 9), grid.Periodic(0, 2*math.Pi, 90),
		func(r, s float64) (float64, float64) { return r * math.Cos(s), r * math.Sin(s) })
}

func TestLinearFunctionsAreExactInPhysicalSpace(t *testing.T) {
	plane := func(x, y float64) float64 { return 2*x - 3*y }
	stretched := grid.Stretched(-1, 1, 11, func(s float64) float64 { return math.Sinh(2*s) / math.Sinh(2) })
	random := rand.New(rand.NewPCG(1, 2))
	for _, g := range []*grid.Grid{grid.New(stretched, grid.Interval(-1, 1, 4)), annulus()} {
		locate, values := New(g).Locator(), sample(g, plane)
		for range 2000 {
			r, s := 0.51+0.48*random.Float64(), 2*math.Pi*random.Float64()
			p := Point{r * math.Cos(s), r * math.Sin(s)}
			if spot, ok := locate(p); !ok || math.Abs(spot.Value(values)-plane(p.X, p.Y)) > 1e-10 {
				t.Fatalf("%v: at %v got %g, %t", g, p, spot.Value(values), ok)
			}
		}
		if _, ok := locate(Point{1.01, 0}); ok {
			t.Errorf("%v covers a point outside", g)
		}
	}
	if _, ok := New(annulus()).Locator()(Point{0.1, 0.2}); ok {
		t.Error("the annulus has no hole")
	}
}

func TestPeriodicAxesCoverAPeriod(t *testing.T) {
	g := grid.New(grid.Periodic(0, 1, 10), grid.Interval(0, 1, 2))
	spot, ok := New(g).Locator()(Point{0.95, 0.5})
	if got := spot.Value(sample(g, func(x, _ float64) float64 { return x })); !ok || math.Abs(got-0.45) > 1e-12 {
		t.Errorf("midway from 0.9 round to 0, got %g, %t", got, ok)
	}
	channel := grid.Mapped(grid.Periodic(0, 2, 8), grid.Interval(0, 1, 4),
		func(r, s float64) (float64, float64) { return r, s + 0.1*math.Sin(math.Pi*r) })
	if m := New(channel); m.X.Lo != 0 || m.X.Hi != 2 || len(m.Walls()) != 2 {
		t.Errorf("the channel spans %v, with %d walls", m.X, len(m.Walls()))
	}
}

func TestContourOfRadiusIsOneCircle(t *testing.T) {
	for _, g := range []*grid.Grid{grid.New(grid.Interval(-1, 1, 41), grid.Interval(-1, 1, 61)), annulus()} {
		curves := New(g).Contour(sample(g, math.Hypot), 0.7)
		if len(curves) != 1 {
			t.Fatalf("%v: %d curves", g, len(curves))
		}
		length := 0.0
		for i, p := range curves[0] {
			length += p.minus(curves[0][max(i-1, 0)]).length()
			if math.Abs(p.length()-0.7) > 1e-3 {
				t.Fatalf("%v: %v is off the circle", g, p)
			}
		}
		if math.Abs(length-1.4*math.Pi) > 0.01 {
			t.Errorf("%v: length %g", g, length)
		}
	}
}

func TestFieldLinesOfAVortexAreAnticlockwiseCircles(t *testing.T) {
	centre := Point{100, 100}
	lines := FieldLines(func(p Point) Point {
		if r := p.minus(centre); r.length() < 90 {
			return Point{-r.Y, r.X}
		}
		return Point{}
	}, Point{200, 200}, 10)
	if len(lines) < 7 {
		t.Fatalf("%d lines", len(lines))
	}
	for _, line := range lines {
		r := line[0].minus(centre)
		for _, p := range line {
			if math.Abs(p.minus(centre).length()-r.length()) > 0.1 {
				t.Fatalf("the line from %v strays to %v", line[0], p)
			}
		}
		if r.cross(line[1].minus(line[0])) <= 0 {
			t.Errorf("the line from %v runs against the field", line[0])
		}
	}
}
