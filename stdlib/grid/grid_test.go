package grid_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func TestSpacing(t *testing.T) {
	if a := grid.Periodic(0, 1, 10); a.Spacing() != 0.1 || a.At(9) != 0.9 {
		t.Errorf("periodic: h = %v, last point %v", a.Spacing(), a.At(9))
	}
	if a := grid.Interval(0.1, 0.7, 7); a.At(0) != 0.1 || a.At(6) != 0.7 {
		t.Errorf("the ends are %v and %v", a.At(0), a.At(6))
	}
}

func TestLastAxisRunsFastest(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 2), grid.Interval(0, 20, 3), grid.Points([]float64{1, 2, 4, 8}))
	p := g.Index(1, 2, 3)
	if x, y, z := g.Position(p); p != 23 || x != 1 || y != 20 || z != 8 {
		t.Errorf("point %d is at (%v, %v, %v)", p, x, y, z)
	}
}

func TestPeriodOfAMap(t *testing.T) {
	g := grid.Mapped(grid.Periodic(0, 2, 8), grid.Interval(0, 1, 4), func(r, s float64) (float64, float64) {
		return 3 * r, s + 0.1*math.Sin(math.Pi*r)
	})
	if x, y, _ := g.Period(0); x != 6 || math.Abs(y) > 1e-15 {
		t.Errorf("the period is (%v, %v), want (6, 0)", x, y)
	}
}

func TestBadGridsAreRefused(t *testing.T) {
	unit, huge := grid.Interval(0, 1, 9), grid.Interval(0, 1, 1<<20)
	mapped := func(s grid.Axis, f func(r, s float64) (float64, float64)) func() {
		return func() { grid.Mapped(unit, s, f) }
	}
	for want, f := range map[string]func(){
		"reversed":                         func() { grid.Interval(1, 0, 5) },
		"empty":                            func() { grid.Periodic(1, 1, 5) },
		"finite":                           func() { grid.Interval(0, math.NaN(), 5) },
		"at least 2":                       func() { grid.Interval(0, 1, -3) },
		"tell apart":                       func() { grid.Interval(1e16, 1e16+4, 50) },
		"one to three":                     func() { grid.New() },
		"has no points":                    func() { grid.New(grid.Axis{}) },
		"27.7 EB":                          func() { grid.New(huge, huge, huge) },
		"folds: point 1":                   func() { grid.Stretched(-1, 1, 5, math.Abs) },
		"folds or collapses near (0.5, 0)": mapped(unit, func(r, s float64) (float64, float64) { return r * (1 - r), s }),
		"not periodic along axis 1":        mapped(grid.Periodic(0, 3, 9), func(r, s float64) (float64, float64) { return (1 + r) * math.Cos(s), (1 + r) * math.Sin(s) }),
		"the map gives (+Inf":              mapped(unit, func(r, s float64) (float64, float64) { return 1 / r, s }),
		"outside axis x":                   func() { grid.New(unit).Index(9) },
	} {
		hosttest.WantMisuse(t, f, want)
	}
}

func Example() {
	g := grid.New(grid.Periodic(0, 1, 10), grid.Stretched(-1, 1, 21, math.Sinh))
	fmt.Println(g)
	fmt.Println(g.Faces())
	// Output:
	// 10 × 21 grid on [0, 1) periodic × [-1.1752, 1.1752] stretched
	// [LowY HighY]
}

func TestARefinedGridKeepsItsShape(t *testing.T) {
	got := grid.New(grid.Interval(0, 1, 5), grid.Periodic(0, 1, 4), grid.Stretched(0, 2, 21, math.Sinh)).Refined(1.5)
	want := grid.New(grid.Interval(0, 1, 7), grid.Periodic(0, 1, 6), grid.Stretched(0, 2, 31, math.Sinh))
	for p := range want.Len() {
		x, y, z := got.Position(p)
		u, v, w := want.Position(p)
		if got.Len() != want.Len() || x != u || y != v || math.Abs(z-w) > 1e-11 {
			t.Fatalf("got a %v, want a %v", got, want)
		}
	}
	polar := func(r, a float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }
	ring := func(n int) *grid.Grid {
		return grid.Mapped(grid.Interval(1, 2, n+1), grid.Periodic(0, 2*math.Pi, 4*n), polar)
	}
	if !ring(4).Refined(2).Equal(ring(8)) {
		t.Errorf("got a %v", ring(4).Refined(2))
	}
}
