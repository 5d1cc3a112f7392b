package measure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/measure"
)

func TestASpectrumOfNoiseAddsUpToTheEnergy(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, d := range domains {
		for _, n := range []int{9, 10} {
			b := field.New(d.grid(n), 3)
			for p := range b.Local() {
				b.Local()[p] = random.NormFloat64()
			}
			parseval := func(axes ...int) {
				_, energy := measure.Spectrum(b, axes...)
				near(t, fmt.Sprint(d.name, axes), floats.Sum(energy)/measure.Energy(b), 1, 1e-13)
			}
			var periodic []int
			for k := range b.Grid().Dims() {
				if a := b.Grid().Axis(k); a.IsPeriodic() && a.Len() > 1 {
					periodic = append(periodic, k)
					parseval(k)
				}
			}
			if len(periodic) > 1 && b.Grid().Geometry() == grid.Box {
				parseval()
			}
		}
	}
}

func TestEachWaveFallsInItsShell(t *testing.T) {
	g := grid.New(grid.Periodic(0, 4*math.Pi, 16), turn(11), turn(8))
	b := vector(g, func(x, y, z float64) (float64, float64, float64) {
		return 1, 2 * math.Sin(3*x-4*y+1), 3*math.Cos(y+z) + math.Cos(4*z)
	})
	volume := 16 * math.Pi * math.Pi * math.Pi
	for _, c := range []struct {
		axes []int
		// density holds the energy per volume, by wavenumber. The shortest wave is ±1 at every point.
		density map[float64]float64
	}{
		{nil, map[float64]float64{0: 0.5, 5: 1, 1.5: 2.25, 4: 0.5}},
		{[]int{0}, map[float64]float64{0: 3.25, 3: 1}},
		{[]int{1}, map[float64]float64{0: 1, 4: 1, 1: 2.25}},
		{[]int{2, 1}, map[float64]float64{0: 0.5, 4: 1.5, 1: 2.25}},
	} {
		k, energy := measure.Spectrum(b, c.axes...)
		near(t, "the sum", floats.Sum(energy)/volume, 4.25, 1e-13)
		for i := range k {
			near(t, fmt.Sprint("along ", c.axes, " the energy at k = ", k[i]), energy[i]/volume, c.density[k[i]], 1e-13)
		}
	}
}

func TestAnAzimuthalSpectrumConverges(t *testing.T) {
	want := math.Pi / 2 * (1 - 1/64.0) / 6 // ½ ∫ (r² cos 3φ)² r dr dφ
	for _, phi := range []grid.Axis{turn(12), grid.Mode(3)} {
		converges(t, phi.String(), fullOrder, func(o measure.Order, n int) float64 {
			g := grid.Cylindrical(gap(n), phi, grid.Mode(0))
			m, energy := o.Spectrum(vector(g, func(r, phi, _ float64) (float64, float64, float64) { return 0, r * r * math.Cos(3*phi+1), 0 }))
			return energy[floats.NearestIdx(m, 3)] - want
		})
	}
}
