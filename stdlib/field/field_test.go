package field_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

var (
	plane = grid.New(grid.Interval(0, 20, 21), grid.Interval(-20, 20, 41))
	place = field.XY(func(x, y float64) (float64, float64) { return x, y })
)

func TestNothingIsTransposed(t *testing.T) {
	b := field.Sample(plane, field.Stack(place, field.ScalarXYT(func(x, y, t float64) float64 { return t })), 7)
	if got := [3]float64{b.At(0, 3, 35), b.At(1, 3, 35), b.At(2, 3, 35)}; got != [3]float64{3, 15, 7} {
		t.Errorf("got %v at (3, 15), t = 7", got)
	}
}

func TestSlice(t *testing.T) {
	g := grid.New(grid.Interval(0, 2, 3), grid.Interval(0, 3, 4), grid.Interval(0, 4, 5))
	b := field.Sample(g, field.XYZ(func(x, y, z float64) (float64, float64, float64) { return x, y, z }), 0)
	for axis, want := range [][3]float64{{2, 1, 3}, {1, 2, 3}, {1, 3, 2}} {
		s := b.Slice(axis, 2)
		if got := [3]float64{s.At(0, 1, 3), s.At(1, 1, 3), s.At(2, 1, 3)}; got != want {
			t.Errorf("axis %d: got %v, want %v", axis, got, want)
		}
	}
}

func TestRelativeErrorAtAnyScale(t *testing.T) {
	for _, scale := range []float64{1, 1e-200, 1e200} {
		uniform := func(u, v float64) *field.Field {
			return field.Sample(plane, field.XY(func(_, _ float64) (float64, float64) { return scale * u, scale * v }), 0)
		}
		if got := field.RelativeError(uniform(3, 5), uniform(3, 4)); math.Abs(got-0.2) > 1e-13 {
			t.Errorf("scale %g: got %v, want 0.2", scale, got)
		}
	}
}

func TestAFieldIsASourceAtItsOwnPoints(t *testing.T) {
	coarse := grid.New(grid.Interval(0, 20, 11), grid.Interval(-20, 20, 5))
	if e := field.RelativeError(field.Sample(coarse, field.Sample(plane, place, 0), 0), field.Sample(coarse, place, 0)); e != 0 {
		t.Errorf("the error is %v", e)
	}
}

func TestMisuse(t *testing.T) {
	for want, f := range map[string]func(){
		"is missing":                 func() { field.Sample(plane, nil, 0) },
		"is nil":                     func() { field.XY(nil) },
		"3-D function, but the grid": func() { field.Sample(plane, field.ScalarXYZ(func(x, _, _ float64) float64 { return x }), 0) },
		"NaN at (x, y) = (0, 0), t = 2": func() {
			field.Sample(plane, field.ScalarXY(func(x, y float64) float64 { return x / math.Hypot(x, y) }), 2)
		},
		"no component 2":       func() { field.New(plane, 2).At(2, 0, 0) },
		"has 2 indices, got 1": func() { field.New(plane, 2).At(0, 0) },
		"different grids":      func() { field.RelativeError(field.New(plane, 1), field.New(grid.New(plane.Axis(1), plane.Axis(0)), 1)) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
}

func Example() {
	g := grid.New(grid.Interval(0, 3, 4), grid.Interval(0, 4, 5))
	u := field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return -y, x }), 0)
	fmt.Println(u.At(0, 1, 2), field.Max(u))
	// Output: -2 5
}
