package measure_test

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/measure"
)

// eachDomain runs a test in every domain. Those in full 3-D wait for the flag -thorough.
func eachDomain(t *testing.T, test func(t *testing.T, d domain)) {
	for _, d := range domains {
		if slices.Contains(hosttest.Cases([]bool{false}, true), d.slow) {
			t.Run(d.name, func(t *testing.T) { test(t, d) })
		}
	}
}

func fullOrder(o measure.Order) float64 { return float64(o) }

// converges checks that an error falls at a rate, less a half, when the spacing is halved, or is at rounding level.
// On coarse grids terms of different orders may cancel, so it may halve twice.
func converges(t *testing.T, what string, rate func(measure.Order) float64, errorOf func(o measure.Order, n int) float64) {
	t.Helper()
	const n, rounding = 32, 1e-10
	for _, o := range hosttest.Cases([]measure.Order{4}, 2, 6, 8) {
		coarse, fine := math.Abs(errorOf(o, n)), math.Abs(errorOf(o, 2*n))
		if math.Log2(coarse/fine) < rate(o)-0.5 && fine > rounding {
			coarse, fine = fine, math.Abs(errorOf(o, 4*n))
		}
		observed := math.Log2(coarse / fine)
		t.Logf("%s, order %d: errors %.1e and %.1e, rate %.2f", what, o, coarse, fine, observed)
		if !(fine < rounding || observed > rate(o)-0.5) {
			t.Errorf("%s, order %d: errors %.1e and %.1e fall at the rate %.2f, want %g", what, o, coarse, fine, observed, rate(o))
		}
	}
}

var fields sync.Map

// field returns B on a grid of the domain. Several tests share it, and none changes it.
func (d domain) field(n int) *field.Field {
	key := fmt.Sprint(d.name, n)
	b, ok := fields.Load(key)
	if !ok {
		b = d.on(n).sample(d.b)
		fields.Store(key, b)
	}
	return b.(*field.Field)
}

func TestEnergyConverges(t *testing.T) {
	eachDomain(t, func(t *testing.T, d domain) {
		want := d.on(8).integral(func(at r3.Vec) float64 { return r3.Norm2(d.b(at)) / 2 })
		converges(t, "energy", fullOrder, func(o measure.Order, n int) float64 { return o.Energy(d.field(n))/want - 1 })
	})
}

func TestIntegralAndMeanConverge(t *testing.T) {
	eachDomain(t, func(t *testing.T, d domain) {
		e := d.on(8)
		if e.holdsWave() {
			return
		}
		want, volume := e.integral(e.mixed), e.integral(one)
		converges(t, "integral", fullOrder, func(o measure.Order, n int) float64 {
			return o.Integral(d.on(n).sampleScalar(e.mixed)) - want
		})
		converges(t, "mean", fullOrder, func(o measure.Order, n int) float64 {
			return o.Mean(d.on(n).sampleScalar(e.mixed)) - want/volume
		})
	})
}

// averageError returns the largest error of an average at its first, middle and last point.
func averageError(e exact, o measure.Order, over, kept []int) (largest float64) {
	got := o.Average(e.sampleScalar(e.mixed), over...).Values(0)
	for _, q := range []int{0, len(got) / 2, len(got) - 1} {
		var at point
		rest := q
		for _, k := range slices.Backward(kept) {
			n := e.g.Axis(k).Len()
			at[k], rest = e.g.Axis(k).At(rest%n), rest/n
		}
		want := e.overVolume(e.mixed, at, over...) / e.overVolume(one, at, over...)
		largest = max(largest, math.Abs(got[q]-want))
	}
	return largest
}

func TestAveragesConverge(t *testing.T) {
	eachDomain(t, func(t *testing.T, d domain) {
		e := d.on(8)
		for choice := 1; choice < 1<<e.g.Dims(); choice++ {
			var over, kept []int
			isWave, points := false, 1
			for k, n := range e.g.Shape() {
				if choice>>k&1 == 1 {
					over, isWave = append(over, k), isWave || e.axis(k).IsMode()
				} else {
					kept, points = append(kept, k), points*n
				}
			}
			if points > 1 && !isWave {
				converges(t, fmt.Sprint("over ", over), fullOrder, func(o measure.Order, n int) float64 {
					return averageError(d.on(n), o, over, kept)
				})
			}
		}
	})
}

func TestFluxConverges(t *testing.T) {
	eachDomain(t, func(t *testing.T, d domain) {
		e := d.on(8)
		for face := grid.LowX; face <= grid.HighZ; face++ {
			if !e.axis(face.Axis()).IsPeriodic() && !slices.Contains(e.g.Faces(), face) {
				continue
			}
			want := e.flux(face)
			converges(t, face.String(), fullOrder, func(o measure.Order, n int) float64 {
				return o.Flux(d.field(n), face) - want
			})
		}
	})
}

// derivativeConverges checks an error that is a field. Next to a face it is of half the scheme's order. Next to
// the centre of a ball it is divided by r sin θ, and so loses two orders, in too small a volume to tell in the norm.
func derivativeConverges(t *testing.T, what string, g *grid.Grid, errorOf func(o measure.Order, n int) *field.Field) {
	t.Helper()
	atWorst, inNorm := fullOrder, fullOrder
	if len(g.Faces()) > 0 {
		atWorst = func(o measure.Order) float64 { return float64(o) / 2 }
		inNorm = func(o measure.Order) float64 { return float64(o)/2 + 0.5 }
	}
	if g.Geometry() == grid.Sphere && len(g.Faces()) == 1 {
		atWorst = func(o measure.Order) float64 { return float64(min(o/2, o-2)) }
	}
	converges(t, what+" at worst", atWorst, func(o measure.Order, n int) float64 { return field.Max(errorOf(o, n)) })
	converges(t, what+" in the norm", inNorm, func(o measure.Order, n int) float64 { return math.Sqrt(o.Energy(errorOf(o, n))) })
}

func TestCurrentAndDivergenceConverge(t *testing.T) {
	testenv.Long(t)
	eachDomain(t, func(t *testing.T, d domain) {
		want := map[int]*field.Field{}
		derivativeConverges(t, "current", d.grid(8), func(o measure.Order, n int) *field.Field {
			if want[n] == nil {
				want[n] = d.on(n).sample(d.j)
			}
			return field.Difference(o.Current(d.field(n)), want[n])
		})
		derivativeConverges(t, "divergence", d.grid(8), func(o measure.Order, n int) *field.Field {
			return o.Divergence(d.field(n))
		})
	})
}

func TestTheCurlOfThePotentialConvergesToB(t *testing.T) {
	hosttest.Use(t)
	eachDomain(t, func(t *testing.T, d domain) {
		derivativeConverges(t, "curl A", d.grid(8), func(o measure.Order, n int) *field.Field {
			b := d.field(n)
			return field.Difference(o.Current(hosttest.Must(o.Potential(b))), b)
		})
	})
}

// The exact value is taken in another gauge than the package's.
func TestHelicityConverges(t *testing.T) {
	hosttest.Use(t)
	eachDomain(t, func(t *testing.T, d domain) {
		if d.envelope == nil {
			return
		}
		d = d.closed()
		want := d.on(8).integral(func(at r3.Vec) float64 { return r3.Dot(d.a(at), d.b(at)) })
		if math.Abs(want) < 1e-4 {
			t.Fatalf("the field has no helicity to speak of: %g", want)
		}
		converges(t, "helicity", fullOrder, func(o measure.Order, n int) float64 {
			return hosttest.Must(o.Helicity(d.on(n).sample(d.b)))/want - 1
		})
	})
}
