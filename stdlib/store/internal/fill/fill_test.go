package fill

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// stretched returns n points from 0 to length, closer at first if stretch is positive.
func stretched(n int, length, stretch float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		s := float64(i) / float64(max(n-1, 1))
		x[i] = length * (s + stretch*s*s) / (1 + stretch)
	}
	return x
}

type function func(x, y, z float64) float64

// filled samples f, cuts out the gaps and fills them. It returns the result and its greatest error.
func filled(t testing.TB, axes [][]float64, f function, isGap func(i, j, k int) bool) (u []float64, worst float64) {
	g := grid{{0}, {0}, {0}}
	copy(g[:], axes)
	var exact []float64
	for p := range g.shape().points {
		x := g.position(p)
		exact = append(exact, f(x[0], x[1], x[2]))
		u = append(u, exact[p.at])
		if isGap(p.index[0], p.index[1], p.index[2]) {
			u[p.at] = math.NaN()
		}
	}
	before := slices.Clone(u)
	if err := Gaps(axes, u); err != nil {
		t.Fatal(err)
	}
	for i := range u {
		if !math.IsNaN(before[i]) && u[i] != before[i] {
			t.Fatalf("the valid value %d has changed", i)
		}
		worst = max(worst, math.Abs(u[i]-exact[i]))
	}
	return u, worst
}

func TestLinearFieldIsReproduced(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	linear := func(x, y, z float64) float64 { return 1 + x + 1e4*y - 3*z }
	x, y, z := stretched(23, 2, 3), stretched(14, 1e-4, 9), stretched(9, 1, 0)
	for _, axes := range [][][]float64{{x}, {x, y}, {x, y, z}, {x, {1e-4}, z}, {x, y[:2]}} {
		cornerEdgeAndSome := func(i, j, k int) bool { return i+j+k < 7 || i == 22 || random.Float64() < 0.2 }
		if _, worst := filled(t, axes, linear, cornerEdgeAndSome); !(worst < 1e-13) {
			t.Errorf("%d axes: the error is %g", len(axes), worst)
		}
	}
}

func TestOrder(t *testing.T) {
	smooth := func(x, y, z float64) float64 { return math.Exp(x + 2*y - z) }
	for name, c := range map[string]struct {
		dims  int
		isGap func(i, j, k, n int) bool
		order float64
	}{
		"a point on a line": {1, func(i, _, _, n int) bool { return i == n/2 }, 4},
		"three by three":    {2, func(i, j, _, n int) bool { return max(i-n/2, n/2-i, j-n/2, n/2-j) < 2 }, 4},
		"a point in space":  {3, func(i, j, k, n int) bool { return i == n/2 && j == i && k == i }, 4},
		"on an edge":        {2, func(i, j, _, n int) bool { return i == 0 && j == n/2 }, 2},
		"at a corner":       {2, func(i, j, _, _ int) bool { return i+j == 0 }, 2},
	} {
		errorAt := func(n int) float64 {
			axes := slices.Repeat([][]float64{stretched(n, 1, 0.5)}, c.dims)
			_, worst := filled(t, axes, smooth, func(i, j, k int) bool { return c.isGap(i, j, k, n) })
			return worst
		}
		if order := math.Log2(errorAt(33) / errorAt(65)); !(order > c.order-0.2) {
			t.Errorf("%s: the order is %.2f, want %g", name, order, c.order)
		}
	}
}

// The biharmonic equation holds for x⁴ − 3x²y², and so does its stencil of 13 points.
func TestSmallGapIsAThinPlate(t *testing.T) {
	x := stretched(9, 1, 0)
	biharmonic := func(x, y, _ float64) float64 { return x*x*x*x - 3*x*x*y*y }
	if _, worst := filled(t, [][]float64{x, x}, biharmonic, func(i, j, _ int) bool { return i/2 == 2 && j/2 == 2 }); !(worst < 1e-9) {
		t.Errorf("the error is %g", worst)
	}
}

func inDisc(i, j, _ int) bool { return math.Hypot(float64(i-50), float64(j-50)) < 30 }

func TestWideHole(t *testing.T) {
	x := stretched(101, 100, 0)
	// A thin plate alone would carry the slope of this boundary layer on to −5.
	layer := func(x, y, _ float64) float64 { return math.Tanh((math.Hypot(x-50, y-50) - 30) / 3) }
	u, _ := filled(t, [][]float64{x, x}, layer, inDisc)
	if least := slices.Min(u); !(least > -0.26) {
		t.Errorf("values from 0 to 1 were filled with %g", least)
	}

	// A harmonic function is both a membrane and a plate. This one is ±1 on the rim.
	saddle := func(x, y, _ float64) float64 { return ((x-50)*(x-50) - (y-50)*(y-50)) / 900 }
	u, worst := filled(t, [][]float64{x, x}, saddle, inDisc)
	if !(worst < 0.03) {
		t.Errorf("the error in a saddle is %g", worst)
	}
	for i := 50*101 + 1; i < 51*101-1; i++ {
		if curvature := 900 * (u[i-1] - 2*u[i] + u[i+1]); !(math.Abs(curvature+2) < 1) {
			t.Fatalf("the curvature at %d is %g, want −2", i%101, curvature)
		}
	}
}

func TestRefusals(t *testing.T) {
	nan := math.NaN()
	axes := [][]float64{{0, 0.1, 0.3}, {0, 0.1, 0.3}}
	for _, u := range [][]float64{
		{nan, nan, nan, nan, nan, nan, nan, nan, nan},
		{nan, nan, nan, 1, 2, 3, nan, nan, nan},
		{1, nan, nan, nan, 2, nan, nan, nan, 3},
	} {
		if err := Gaps(axes, u); !errors.Is(err, ErrTooFew) {
			t.Errorf("%v: got %v", u, err)
		}
	}
	if err := Gaps(axes[:1], []float64{1, nan, math.Inf(1)}); err == nil {
		t.Error("a gap was filled from infinity")
	}
}
