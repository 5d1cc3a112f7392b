package field_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func scalar(g *grid.Grid, f func(x, y, z float64) float64) *field.Field {
	return field.Sample(g, field.ScalarXYZ(f), 0)
}

func vector(g *grid.Grid, f func(x, y, z float64) (float64, float64, float64)) *field.Field {
	return field.Sample(g, field.XYZ(f), 0)
}

func TestArithmetic(t *testing.T) {
	g := grid.New(grid.Interval(1, 2, 3), grid.Interval(1, 3, 4), grid.Interval(2, 3, 5))
	r := vector(g, func(x, y, z float64) (float64, float64, float64) { return x, y, z })
	w := vector(g, func(_, _, _ float64) (float64, float64, float64) { return 2, 3, 5 })
	s := scalar(g, func(x, _, z float64) float64 { return x * z })
	flat := field.Sample(g, field.Stack(r.Component(0), r.Component(1)), 0)
	flatW := field.Sample(g, field.Stack(w.Component(0), w.Component(1)), 0)
	law := field.LawXYZ(func(_, y, _ float64, v []float64) float64 { return y*v[2] - v[3] })
	for name, c := range map[string]struct {
		got  *field.Field
		want func(x, y, z float64) []float64
	}{
		"sum":      {field.Sum(r, w, r), func(x, y, z float64) []float64 { return []float64{2*x + 2, 2*y + 3, 2*z + 5} }},
		"scaled":   {field.Scaled(-2, s), func(x, _, z float64) []float64 { return []float64{-2 * x * z} }},
		"product":  {field.Product(s, flatW), func(x, _, z float64) []float64 { return []float64{2 * x * z, 3 * x * z} }},
		"quotient": {field.Quotient(flat, s), func(x, y, z float64) []float64 { return []float64{1 / z, y / x / z} }},
		"dot":      {field.Dot(r, w), func(x, y, z float64) []float64 { return []float64{2*x + 3*y + 5*z} }},
		"cross": {field.Cross(w, r), func(x, y, z float64) []float64 {
			return []float64{3*z - 5*y, 5*x - 2*z, 2*y - 3*x}
		}},
		"cross, 3 by 2": {field.Cross(w, flat), func(x, y, _ float64) []float64 { return []float64{-5 * y, 5 * x, 2*y - 3*x} }},
		"cross, 2 by 2": {field.Cross(flatW, flat), func(x, y, _ float64) []float64 { return []float64{2*y - 3*x} }},
		"law":           {field.Apply(law, r, s), func(x, y, z float64) []float64 { return []float64{y*z - x*z} }},
	} {
		for p := range g.Len() {
			var got []float64
			for k := range c.got.Components() {
				got = append(got, c.got.Values(k)[p])
			}
			if want := c.want(g.Position(p)); !floats.EqualApprox(got, want, 1e-14) {
				t.Fatalf("%s at point %d: got %v, want %v", name, p, got, want)
			}
		}
	}
	hosttest.WantMisuse(t, func() { field.Product(r, w) }, "field.Dot")
	hosttest.WantMisuse(t, func() { field.Dot(r, s) }, "field.Product")
	hosttest.WantMisuse(t, func() { field.Quotient(s, r) }, "Magnitude")
	hosttest.WantMisuse(t, func() { field.Sum(r, s) }, "3 components")
	hosttest.WantMisuse(t, func() { field.Sum(r, nil) }, "missing")
}

func TestAWaveMultipliesOnlyWhatIsSymmetric(t *testing.T) {
	rod := func(m float64) *grid.Grid {
		return grid.Cylindrical(grid.Radius(1, 5), grid.Mode(m), grid.Interval(0, 1, 3))
	}
	wave := scalar(rod(2), func(r, phi, _ float64) float64 { return r * math.Cos(2*phi+1) })
	height := scalar(rod(0), func(_, _, z float64) float64 { return 1 + z })
	want := scalar(rod(2), func(r, phi, z float64) float64 { return (1 + z) * r * math.Cos(2*phi+1) })
	if e := field.RelativeError(field.Product(height, wave), want); e > 1e-15 {
		t.Errorf("the product is off by %g", e)
	}
	if e := field.RelativeError(field.Quotient(want, height), wave); e > 1e-15 {
		t.Errorf("the quotient is off by %g", e)
	}
	square := field.LawXYZ(func(_, _, _ float64, v []float64) float64 { return v[0] * v[0] })
	hosttest.WantMisuse(t, func() { field.Product(wave, wave) }, "not that wave", "grid.Periodic")
	hosttest.WantMisuse(t, func() { field.Quotient(height, wave) }, "not that wave")
	hosttest.WantMisuse(t, func() { field.Apply(square, wave) }, "not that wave")
	hosttest.WantMisuse(t, func() { field.Greatest(wave.Magnitude()) }, "the vector itself")
}

func TestExtremes(t *testing.T) {
	x := grid.Interval(0, 2, 5)
	box := grid.New(x, grid.Interval(-1, 1, 3), grid.Interval(0, 3, 4))
	bowl := scalar(box, func(x, y, z float64) float64 { return (x-0.5)*(x-0.5) + (y-1)*(y-1) + (z-2)*(z-2) - 20 })
	arrows := vector(box, func(x, y, z float64) (float64, float64, float64) { return x - 1.5, y + 1, z - 1 })
	oneWave := grid.New(grid.Mode(2), x, grid.Mode(0))
	wave := scalar(oneWave, func(s, y, _ float64) float64 { return y * math.Cos(2*s-1) })
	ellipse := vector(oneWave, func(s, y, _ float64) (float64, float64, float64) {
		return (3 + y) * math.Cos(2*s-1), (1 + y) * math.Sin(2*s-1), 0
	})
	twoWaves := scalar(grid.New(x, grid.Mode(1), grid.Mode(3)), func(x, y, z float64) float64 {
		return x * (2*math.Cos(y-1)*math.Cos(3*z-2) + math.Sin(y-1)*math.Sin(3*z-2))
	})
	for name, c := range map[string]struct {
		got   field.Extreme
		value float64
		place []float64
	}{
		"least":            {field.Least(bowl), -20, []float64{0.5, 1, 2}},
		"greatest":         {field.Greatest(bowl), -9.75, []float64{2, -1, 0}},
		"least vector":     {field.Least(arrows), 0, []float64{1.5, -1, 1}},
		"crest":            {field.Greatest(wave), 2, []float64{0.5, 2, 0}},
		"trough":           {field.Least(wave), -2, []float64{0.5 + math.Pi/2, 2, 0}},
		"long semi-axis":   {field.Greatest(ellipse), 5, []float64{0.5, 2, 0}},
		"short semi-axis":  {field.Least(ellipse), 1, []float64{0.5 + 3*math.Pi/4, 0, 0}},
		"crest of 2 waves": {field.Greatest(twoWaves), 4, nil},
	} {
		if math.Abs(c.got.Value-c.value) > 1e-13 || c.place != nil && !floats.EqualApprox(c.got.Place, c.place, 1e-13) {
			t.Errorf("%s: got %v, want %v at %v", name, c.got, c.value, c.place)
		}
	}
	at := field.Greatest(twoWaves).Place
	if product := math.Cos(at[1]-1) * math.Cos(3*at[2]-2); at[0] != 2 || product < 1-1e-13 {
		t.Errorf("two waves have no crest at %v", at)
	}
	bowl.Set(math.NaN(), 0, 1, 1, 1)
	if got := field.Least(bowl); !math.IsNaN(got.Value) || !floats.Equal(got.Place, []float64{0.5, 0, 1}) {
		t.Errorf("with a NaN, got %v", got)
	}
}
