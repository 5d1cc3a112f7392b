package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

var (
	smooth = field.XY(func(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(2*y), math.Exp(math.Cos(x) + y/2) })
	sinh   = func(s float64) float64 { return math.Sinh(2*s) / math.Sinh(2) }
	polar  = func(r, s float64) (float64, float64) { return r * math.Cos(s), r * math.Sin(s) }
	wavy   = func(r, s float64) (float64, float64) { return r + s/3, s + 0.2*math.Sin(r) }
)

func through(t testing.TB, name string, b *field.Field, o Options) field.Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, Write(path, b))
	source, err := ReadWith(path, o)
	must(t, err)
	return source
}

func valueAt(source field.Source, t float64, place ...float64) (float64, error) {
	at := field.Points{}
	for _, x := range place {
		at.Coordinates = append(at.Coordinates, []float64{x})
	}
	dst := [][]float64{{math.NaN()}}
	err := source.Eval(dst, at, t)
	return dst[0][0], err
}

func wantAt(t *testing.T, source field.Source, want, tolerance, time float64, place ...float64) {
	t.Helper()
	got, err := valueAt(source, time, place...)
	must(t, err)
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("at %v, t = %g: got %v, want %v", place, time, got, want)
	}
}

func TestWhatIsWrittenReadsBackExactly(t *testing.T) {
	random, turn := rand.New(rand.NewPCG(3, 4)), grid.Periodic(0, 2*math.Pi, 9)
	for _, g := range []*grid.Grid{
		grid.New(grid.Interval(0.1, 0.7, 7)),
		grid.New(grid.Interval(-1, 1.3, 21), grid.Interval(1e6, 1e6+1, 41)),
		grid.New(grid.Interval(0, 1, 2), grid.Interval(0, 1, 2)),
		grid.New(grid.Interval(0, 1e-9, 3), grid.Periodic(0, 1, 3), grid.Interval(0, 1, 3)),
		grid.New(turn, grid.Interval(-1, 1, 4), grid.Periodic(0, 1, 5)),
		grid.New(grid.Stretched(-1, 1, 8, sinh), turn),
		grid.New(grid.Points([]float64{0, 0.33, 0.67, 1}), grid.Points([]float64{0, 1e-6, 1})),
		grid.Mapped(grid.Interval(1, 2, 5), turn, polar),
		grid.Mapped(turn, grid.Interval(0, 1, 2), wavy),
		grid.Mapped(turn, grid.Interval(0, 1, 4), func(r, s float64) (float64, float64) { return s, -r }),
		grid.Mapped(turn, grid.Interval(0, 1, 4), func(r, s float64) (float64, float64) { return r, s }),
	} {
		for _, ext := range []string{".npz", ".csv", ".vti", ".vtr", ".VTS"} {
			for components := 1; components <= 3; components++ {
				b := field.New(g, components)
				for p := range b.Local()[:min(components, 2)*g.Len()] { // A third component of zeros must be kept.
					b.Local()[p] = random.NormFloat64() * math.Pow10(random.IntN(40)-20)
				}
				if least := vtkExtension(g); ext > ".v" && ext < least {
					wantError(t, Write(filepath.Join(t.TempDir(), "b"+ext), b), "use "+least)
					continue
				}
				t.Run(fmt.Sprint(g, ext, components), func(t *testing.T) { wantValues(t, through(t, "b"+ext, b, Options{}), b, g, 0, 0) })
			}
		}
	}
}

func TestOrderOfInterpolation(t *testing.T) {
	for name, makeGrid := range map[string]func(n int) *grid.Grid{
		"uniform":   func(n int) *grid.Grid { return grid.New(grid.Interval(-1, 1, n), grid.Interval(0, 1, n+3)) },
		"stretched": func(n int) *grid.Grid { return grid.New(grid.Stretched(-1, 1, n, sinh), grid.Stretched(0, 1, n, sinh)) },
		"periodic":  func(n int) *grid.Grid { return grid.New(grid.Periodic(0, 2*math.Pi, n), grid.Interval(0, 1, n)) },
		"annulus": func(n int) *grid.Grid {
			return grid.Mapped(grid.Interval(1, 2, n), grid.Periodic(0, 2*math.Pi, 3*n), polar)
		},
		"channel": func(n int) *grid.Grid {
			return grid.Mapped(grid.Periodic(0, 2*math.Pi, 2*n), grid.Interval(0, 1, n), wavy)
		},
	} {
		probe := makeGrid(37)
		for linear, want := range map[bool]float64{false: 3.7, true: 1.8} {
			var errs [2]float64
			for i, n := range []int{24, 48} {
				u := through(t, "u.npz", field.Sample(makeGrid(n), smooth, 0), Options{Linear: linear})
				errs[i] = field.RelativeError(field.Sample(probe, u, 0), field.Sample(probe, smooth, 0))
			}
			if order := math.Log2(errs[0] / errs[1]); !(order > want && order < want+1.5) {
				t.Errorf("%s, linear %v: the errors %v show the order %.2f", name, linear, errs, order)
			}
		}
	}
}

func TestCubicsAreReproducedInThreeDimensions(t *testing.T) {
	cubic := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return x*x*x*y - z, y * y * z * z * z, x*y*y*y + 1 })
	u := through(t, "u.csv", field.Sample(grid.New(grid.Interval(0, 1, 4), grid.Stretched(0, 1, 9, sinh), grid.Interval(0, 1, 12)), cubic, 0), Options{})
	for n := 2; n < 25; n++ { // More sets of points than the source remembers.
		wantValues(t, u, cubic, grid.New(grid.Interval(0, 1, n), grid.Interval(0.6, 0.9, 4), grid.Interval(0.7, 1, 5)), 0, 1e-14)
	}
	wantAt(t, u, 0.3*0.3*0.3*0.4-0.9, 1e-14, 0, 0.3, 0.4, 0.9)
}

func TestSlopeIsContinuous(t *testing.T) {
	u, err := Read(save(t, "u.csv", "x,u\n0,3\n1,-1\n2.5,4\n3,1\n5,-5\n6,9\n8,2\n"))
	must(t, err)
	const h = 1e-7
	for _, x := range []float64{1, 2.5, 3, 5, 6} {
		left, _ := valueAt(u, 0, x-h)
		middle, _ := valueAt(u, 0, x)
		right, _ := valueAt(u, 0, x+h)
		if jump := (right - 2*middle + left) / h; !(math.Abs(jump) < 1e-4) {
			t.Errorf("the slope jumps by %g at %g", jump, x)
		}
	}
}

func TestOutsideInSpace(t *testing.T) {
	b := field.Sample(box, tabulated, 0)
	_, err := valueAt(through(t, "u.csv", b, Options{}), 0, 0, 0.7501)
	wantError(t, err, "y = 0.7501 is outside", "u.csv", "from 0 to 0.75", "Outside")
	wantAt(t, through(t, "u.csv", b, Options{Outside: Nearest}), -0.3+0.3/4, 1e-15, 0, 5, 0.3)
	zero := through(t, "u.csv", b, Options{Outside: Zero})
	wantAt(t, zero, 0, 0, 0, 5, 0.3)
	if wide := field.Sample(grid.New(grid.Interval(-2, 2, 5), grid.Interval(0.5, 1, 2)), zero, 0); wide.At(0, 0, 0) != 0 || wide.At(0, 2, 1) != 0 || wide.At(0, 2, 0) != -0.5 {
		t.Errorf("extended by zero: %v", wide.Local())
	}

	// A period wraps round whether the data include its end or not, and our own files know theirs.
	far := grid.New(grid.Interval(-20, 20, 301), grid.Interval(0, 1, 21))
	for _, x := range []grid.Axis{grid.Interval(0, 2*math.Pi, 41), grid.Periodic(0, 2*math.Pi, 40)} {
		b := field.Sample(grid.New(x, far.Axis(1)), smooth, 0)
		wantValues(t, through(t, "u.csv", b, Options{Period: [3]float64{2 * math.Pi}}), smooth, far, 0, 1e-4)
		if x.IsPeriodic() {
			wantValues(t, through(t, "u.vti", b, Options{}), smooth, far, 0, 1e-4)
		}
	}
	_, err = ReadWith(save(t, "u.csv", clean), Options{Period: [3]float64{1.5}})
	wantError(t, err, "not one period of 1.5")

	ring := field.Sample(grid.Mapped(grid.Interval(1, 2, 9), grid.Periodic(0, 2*math.Pi, 80), polar), tabulated, 0)
	_, err = valueAt(through(t, "u.vts", ring, Options{}), 0, 0.5, 0.5)
	wantError(t, err, "(0.5, 0.5) is outside")
	wantAt(t, through(t, "u.vts", ring, Options{Outside: Zero}), 0, 0, 0, 0, 0)
	wantAt(t, through(t, "u.vts", ring, Options{Outside: Nearest}), -1.6+1.2*1.6/4, 1e-3, 0, 1.5, 2)
	channel := field.Sample(grid.Mapped(grid.Periodic(0, 2*math.Pi, 60), grid.Interval(0, 1, 20), wavy), smooth, 0)
	wantAt(t, through(t, "u.vts", channel, Options{}), math.Sin(-40)*math.Cos(1), 1e-5, 0, -40, 0.5)
}

func TestSourcesThatDependOnTime(t *testing.T) {
	t.Chdir(t.TempDir())
	times := []float64{0, 0.5, 1, 1.25, 2, 2.5, 3, 3.5, 4, 4.5, 5}
	all := ""
	for _, at := range times {
		must(t, WriteSnapshot("one.csv", Snapshot{B: field.Sample(box, drift, at), Time: at}))
		content, err := os.ReadFile("one.csv")
		must(t, err)
		all = string(content) + all
	}
	must(t, os.WriteFile("all.csv", []byte(all), 0o666))
	for _, path := range []string{"b.pvd", "b.npz", "b.csv"} {
		addAll(t, path, times...)
	}
	fine := grid.New(grid.Interval(-1, 1, 7), grid.Interval(0, 0.75, 6))
	defer func(n int) { residentValues = n }(residentValues)
	for _, residentValues = range []int{0, 100, residentValues} {
		for _, path := range []string{"all.csv", "b.pvd", "b.npz", "b.csv", "b.npz.series", "b_*.vti"} {
			u, err := Read(path)
			must(t, err)
			for _, at := range times {
				wantValues(t, u, drift, box, at, 0)
			}
			for _, at := range []float64{0.1, 4.9, 2.2, 0.7, 1.1, 3.3} {
				wantValues(t, u, drift, fine, at, 1e-12)
				wantValues(t, u, drift, box, at, 1e-12)
			}
			_, err = valueAt(u, 5.001, 0, 0)
			wantError(t, err, "t = 5.001 is outside", "from 0 to 5", "OutsideTime")
		}
	}
	for want, o := range map[float64]Options{125: {OutsideTime: Nearest}, 0: {OutsideTime: Zero}, 8: {TimePeriod: 5}} {
		u, err := ReadWith("b.pvd", o)
		must(t, err)
		wantAt(t, u, want, 0, 7, 1, 0)
	}
	u, err := ReadWith("b.pvd", Options{Linear: true})
	must(t, err)
	wantAt(t, u, (8+15.625)/2, 0, 2.25, 1, 0)

	must(t, Write("b_000003.vti", field.Sample(fine, drift, 0)))
	_, err = Read("b.pvd")
	wantError(t, err, "b_000003.vti", "grid")
	_, err = Read("b_*.vti")
	wantError(t, err, "b_000003.vti", "no time")
	must(t, os.Remove("b_000001.npz"))
	_, err = Read("b.npz")
	wantError(t, err, "b_000001.npz")
}

func TestEvalAllocatesNothingOnceWarm(t *testing.T) {
	path := filepath.Join(t.TempDir(), "b.npz")
	addAll(t, path, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	moving, err := Read(path)
	must(t, err)
	volume := field.PointsOf(grid.New(grid.Interval(-1, 1, 30), grid.Interval(0, 0.75, 20)))
	face := field.Points{Coordinates: [][]float64{{1}, volume.Coordinates[1]}, Product: true}
	scattered := field.Points{Coordinates: [][]float64{{0.1, 0.2}, {0.3, 0.4}}}
	dst := [][]float64{make([]float64, 600), make([]float64, 600)}
	for _, u := range []field.Source{moving, through(t, "u.npz", field.Sample(box, smooth, 0), Options{})} {
		sweep := func() {
			for time := 0.1; time < 10; time += 0.3 {
				for _, at := range []field.Points{volume, face, scattered} {
					must(t, u.Eval(dst, at, time))
				}
			}
		}
		if n := testing.AllocsPerRun(3, sweep); n != 0 {
			t.Errorf("a %v allocates %g times", u, n)
		}
	}
}
