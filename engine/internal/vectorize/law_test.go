package vectorize_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
)

// A law gives what Go gives, for any number of values and coordinates, and with no fallback.
func TestLaws(t *testing.T) {
	s := newSession(t)
	s.eval(`scale := 2.0
func quenched(x, y, z, t float64, v []float64) float64 {
	squares := 0.0
	for _, b := range v {
		squares += b * b
	}
	if v[0] < 0 {
		return math.Sin(y) + z
	}
	return scale * math.Cos(x-t) / (1 + squares)
}`)
	want := field.LawXYZT(func(x, y, z, t float64, v []float64) float64 {
		if v[0] < 0 {
			return math.Sin(y) + z
		}
		squares := 0.0
		for _, b := range v {
			squares += b * b
		}
		return 2 * math.Cos(x-t) / (1 + squares)
	})
	timed := s.eval("field.LawXYZT(quenched)").(field.Law)
	steady := s.eval("field.LawXYZ(func(x, y, z float64, v []float64) float64 { return quenched(x, y, z, 0.5, v) })").(field.Law)
	cube := field.Points{Coordinates: [][]float64{{0, 1}, {2, 3, 4}, make([]float64, 300)}, Product: true}
	for count, at := range append(samples, cube) {
		values := make([][]float64, count+1)
		for k := range values {
			for p := range at.Len() {
				values[k] = append(values[k], math.Sin(float64(3*p+k)))
			}
		}
		got, expected := make([]float64, at.Len()), make([]float64, at.Len())
		for _, law := range []field.Law{timed, steady} {
			if err := law.Eval(got, at, 0.5, values); err != nil || want.Eval(expected, at, 0.5, values) != nil {
				t.Fatal(err)
			}
			for p := range got {
				if math.Abs(got[p]-expected[p]) > 1e-15 {
					t.Fatalf("with %d values, point %d has %g, want %g", len(values), p, got[p], expected[p])
				}
			}
		}
	}
	if timed.Steady() || !steady.Steady() || s.fallbacks != nil {
		t.Errorf("fallbacks %q", s.fallbacks)
	}
}
