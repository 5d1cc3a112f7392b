package scatter

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// columns returns n points, a slice for each coordinate.
func columns(n, dims int, point func(i int) vector) [][]float64 {
	c := make([][]float64, dims)
	for i := range n {
		x := point(i)
		for a := range c {
			c[a] = append(c[a], x[a])
		}
	}
	return c
}

func sample(f func(vector) float64, points [][]float64) [][]float64 {
	return columns(len(points[0]), 1, func(i int) vector { return vector{f(position(points, i))} })
}

// uniform returns random points in the cube from low to high.
func uniform(seed uint64, low, high float64) func(int) vector {
	r := rand.New(rand.NewPCG(seed, 0))
	return func(int) vector {
		return vector{low, low, low}.plus(high-low, vector{r.Float64(), r.Float64(), r.Float64()})
	}
}

// misses returns the root mean square and the greatest of the errors, which are NaN if any place has no value.
func misses(t *testing.T, f func(vector) float64, points, at [][]float64) (rms, worst float64) {
	t.Helper()
	got, err := Resample(points, sample(f, points), at)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range sample(f, at)[0] {
		miss := math.Abs(got[0][i] - want)
		rms += miss * miss / float64(len(got[0]))
		worst = max(worst, miss)
	}
	return math.Sqrt(rms), worst
}

func linear(x vector) float64    { return 1 + x[0] + 10*x[1] - x[2] }
func quadratic(x vector) float64 { return linear(x) + x.dot(x) - 3*x[0]*x[1] + x[1]*x[2] }
func smooth(x vector) float64    { return math.Sin(3*x[0]+1) * math.Cos(2*x[1]-x[2]) }

func TestThirdOrder(t *testing.T) {
	for dims, n := range map[int]int{1: 100, 2: 1000, 3: 2000} {
		at := columns(200, dims, uniform(1, 0.3, 0.7))
		coarse, _ := misses(t, smooth, columns(n, dims, uniform(2, 0, 1)), at)
		fine, _ := misses(t, smooth, columns(n<<dims, dims, uniform(3, 0, 1)), at)
		if order := math.Log2(coarse / fine); !(order > 2.7) {
			t.Errorf("%d-D: the errors %g and %g give the order %.2f", dims, coarse, fine, order)
		}
	}
}

// layouts cover the unit square.
func layouts() map[string][][]float64 {
	random := uniform(4, -0.1, 1.1)
	return map[string][][]float64{
		"lattice": columns(441, 2, func(i int) vector { return vector{float64(i/21) / 20, float64(i%21) / 20} }),
		"tracks":  columns(21*301, 2, func(i int) vector { return vector{float64(i/21) / 300, float64(i%21) / 20} }),
		"wavy tracks": columns(29*300, 2, func(i int) vector {
			x := random(i)[0]
			return vector{x, float64(i%29-4)/20 + 0.1*math.Sin(5*x)}
		}),
		"cluster": columns(4000, 2, func(i int) vector {
			if i < 1000 {
				return random(i)
			}
			return vector{0.5, 0.5}.plus(0.05, random(i))
		}),
		"near duplicates": columns(441*20, 2, func(i int) vector {
			return vector{float64(i%441/21)/18 - 0.05, float64(i%21)/18 - 0.05}.plus(1e-9, random(i))
		}),
	}
}

func TestLayouts(t *testing.T) {
	at := columns(31*31, 2, func(i int) vector { return vector{float64(i/31) / 30, float64(i%31) / 30} })
	for name, points := range layouts() {
		if _, worst := misses(t, quadratic, points, at); !(worst < 1e-10) {
			t.Errorf("%s: the error in a quadratic is %g", name, worst)
		}
		// The cubic term of Taylor's series, at the distance 0.1, is up to (0.1 √13)³/6.
		if _, worst := misses(t, smooth, points, at); !(worst < 0.008) {
			t.Errorf("%s: the error is %g", name, worst)
		}
	}
}

func TestUnlikeExtents(t *testing.T) {
	for name, c := range map[string]struct {
		length float64
		f      func(vector) float64
	}{
		"boundary layer": {1e6, func(x vector) float64 { return smooth(vector{x[0] / 1e6, x[1]}) }},
		"long channel":   {50, func(x vector) float64 { return smooth(vector{x[0] / 3, x[1] / 3}) }},
	} {
		points, at := columns(3000, 2, uniform(5, 0, 1)), columns(200, 2, uniform(6, 0.2, 0.8))
		for _, x := range [][]float64{points[0], at[0]} {
			for i := range x {
				x[i] *= c.length
			}
		}
		if rms, _ := misses(t, c.f, points, at); !(rms < 3e-4) {
			t.Errorf("%s: the error is %g", name, rms)
		}
	}
}

func TestNoValueOutsideOrInABody(t *testing.T) {
	for dims, n := range map[int]int{1: 300, 2: 4000, 3: 20000} {
		radius := func(x vector) float64 { return floats.Norm(x[:dims], 2) }
		random := uniform(7, -1, 1)
		points := columns(n, dims, func(i int) vector {
			for {
				if x := random(i); radius(x) > 0.4 && radius(x) < 1 {
					return x
				}
			}
		})
		at := columns(600, dims, uniform(8, -1.05, 1.05))
		for a := range at {
			at[a][0] = 0
		}
		got, err := Resample(points, sample(linear, points), at)
		if err != nil {
			t.Fatal(err)
		}
		for i, value := range got[0] {
			x := position(at, i)
			switch r := radius(x); {
			case (r > 1 || r < 0.25) && !math.IsNaN(value):
				t.Errorf("%d-D: there is a value at the radius %.3f", dims, r)
			case r > 0.45 && r < 0.95 && !(math.Abs(value-linear(x)) < 1e-10):
				t.Errorf("%d-D: got %g at the radius %.3f, want %g", dims, value, r, linear(x))
			}
		}
	}
}

func TestStrayPointDoesNotFillABody(t *testing.T) {
	points := columns(2000, 2, func(i int) vector {
		angle, r := 2*math.Pi*float64(i%200)/200, 0.7+0.03*float64(i/200)
		return vector{r * math.Cos(angle), r * math.Sin(angle)}
	})
	points[0][0] = 3
	got, err := Resample(points, sample(linear, points), [][]float64{{0, 0.3}, {0, 0}})
	if err != nil || !math.IsNaN(got[0][0]) || !math.IsNaN(got[0][1]) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFewPoints(t *testing.T) {
	nan := math.NaN()
	// A triangle in the plane y = 5, with one corner twice, and two rows to ignore.
	points := [][]float64{{0, 1, 0, 0, 9, nan}, {5, 5, 5, 5, 5, 5}, {0, 0, 1, 1, 9, 0}}
	values := [][]float64{{1, 2, 10, 12, nan, 0}}
	got, err := Resample(points, values, [][]float64{{0.5, 0.51, 0.2}, {5, 5, 6}, {0.5, 0.5, 0.2}})
	if err != nil || !(math.Abs(got[0][0]-6.5) < 1e-12) || !math.IsNaN(got[0][1]) || !math.IsNaN(got[0][2]) {
		t.Errorf("got %v, %v; want 6.5, NaN, NaN", got, err)
	}
	for _, points := range [][][]float64{{{}, {}}, {{1, 1}, {2, 2}}, {{0, 0.1, 0.3}, {0, 0.2, 0.6}}} {
		if _, err := Resample(points, points, points); !errors.Is(err, ErrTooFew) {
			t.Errorf("%v: got %v", points, err)
		}
	}
}

func TestOrderOfRowsDoesNotMatter(t *testing.T) {
	points, at := layouts()["lattice"], columns(50, 2, uniform(9, 0, 1))
	first, _ := Resample(points, sample(smooth, points), at)
	slices.Reverse(points[0])
	slices.Reverse(points[1])
	if second, _ := Resample(points, sample(smooth, points), at); !reflect.DeepEqual(first, second) {
		t.Error("the bits differ")
	}
}

func TestAxes(t *testing.T) {
	for _, c := range []struct {
		extent vector
		want   []int
	}{{vector{4, 1, 0}, []int{60, 15, 1}}, {vector{1, 0, 1e6}, []int{10, 1, 90}}, {vector{6, 3, 2}, []int{17, 9, 6}}} {
		axes := Axes(columns(900, 3, func(i int) vector { return vector{2, 2, 2}.plus(float64(i)/899, c.extent) }))
		for a, axis := range axes {
			if len(axis) != c.want[a] || axis[0] != 2 || axis[len(axis)-1] != 2+c.extent[a] {
				t.Errorf("%v: axis %d is %v, want %d points", c.extent, a, axis, c.want[a])
			}
		}
	}
}
