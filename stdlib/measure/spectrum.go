package measure

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Spectrum returns the wavenumbers k = 0, Δk, 2Δk, … along the listed periodic axes, or along all such if none is
// listed, and the energy at each. Those add up to the [Energy]. Δk is 2π over the longest period, so that
// round a whole azimuth k is m. With several axes, a wave counts for the k that is nearest to its |k|.
func Spectrum(b *field.Field, axes ...int) (k, energy []float64) {
	return Order(0).Spectrum(b, axes...)
}

// Spectrum is [Spectrum] at this order, which is that of the integral over the other axes.
func (o Order) Spectrum(b *field.Field, axes ...int) (k, energy []float64) {
	weights := o.on(b).space.Weights()
	needWave(b)
	g := b.Grid()
	axes = spectralAxes(g, axes)
	k, shells := shellsOf(g, axes)
	others := chosen(g, axes)
	for axis, listed := range others {
		others[axis] = !listed
	}

	energy = make([]float64, len(k))
	amplitudes := make([]float64, len(weights))
	for c := range b.Components() {
		for p, v := range component(b, c) {
			amplitudes[p] = v * math.Sqrt(weights[p])
		}
		for _, axis := range axes {
			if !g.Axis(axis).IsMode() { // A mode holds its amplitudes already.
				slab.MapLines(g, axis, amplitudes, func() func([]float64) { return newTransform(g.Axis(axis).Len()) })
			}
		}
		for p, wave := range places(g, others) {
			energy[shells[wave]] += amplitudes[p] * amplitudes[p] / 2
		}
	}
	vector.Totals(energy)
	return k, energy
}

// spectralAxes returns, in order, those of the listed axes that can hold a wave. With none listed it looks at all.
func spectralAxes(g *grid.Grid, list []int) (axes []int) {
	listed, hasAzimuth := chosen(g, list), false
	for k := range g.Dims() {
		a := g.Axis(k)
		if listed[k] && !a.IsPeriodic() {
			panic(host.Misusef("axis %s of a %v is not periodic, so it has no spectrum", g.AxisName(k), g))
		}
		if a.IsPeriodic() && a.Len() > 1 && (listed[k] || len(list) == 0) {
			axes = append(axes, k)
			hasAzimuth = hasAzimuth || k == geometry.Azimuth(g)
		}
	}
	switch {
	case len(axes) == 0:
		panic(host.Misusef("a spectrum needs a periodic axis along which the field can vary; got a %v", g))
	case len(axes) > 1 && (hasAzimuth || g.IsCurvilinear()):
		panic(host.Misusef("the periodic axes of a %v are not both lengths, so a wave has no one |k|: "+
			"name one, as in measure.Spectrum(b, %d)", g, axes[0]))
	}
	return axes
}

// newTransform returns a function that replaces n values by their amplitudes in the orthonormal basis
// 1, cos s, sin s, cos 2s, sin 2s, …, which keeps the sum of squares.
func newTransform(n int) func(line []float64) {
	fft, coefficients := fourier.NewFFT(n), make([]complex128, n/2+1)
	single, paired := math.Sqrt(1/float64(n)), math.Sqrt(2/float64(n))
	return func(line []float64) {
		fft.Coefficients(coefficients, line)
		line[0] = single * real(coefficients[0])
		for j := 1; 2*j < n; j++ {
			line[2*j-1], line[2*j] = paired*real(coefficients[j]), -paired*imag(coefficients[j])
		}
		if n%2 == 0 { // The shortest wave has no sine.
			line[n-1] = single * real(coefficients[n/2])
		}
	}
}

// wavenumbers returns that of each amplitude along an axis.
func wavenumbers(a grid.Axis) []float64 {
	if a.IsMode() {
		return []float64{math.Abs(a.Wavenumber()), math.Abs(a.Wavenumber())}
	}
	lo, hi := a.Bounds()
	k := make([]float64, a.Len())
	for i := range k {
		k[i] = float64((i+1)/2) * 2 * math.Pi / (hi - lo)
	}
	return k
}

// shellsOf returns the wavenumbers of a spectrum, and the index among them of each wave that the axes hold.
func shellsOf(g *grid.Grid, axes []int) (k []float64, shells []int) {
	const mostShells = 1e7
	squares, width := []float64{0}, math.Inf(1)
	for _, axis := range axes {
		along := wavenumbers(g.Axis(axis))
		width = min(width, along[1])
		wider := make([]float64, 0, len(squares)*len(along))
		for _, square := range squares {
			for _, wavenumber := range along {
				wider = append(wider, square+wavenumber*wavenumber)
			}
		}
		squares = wider
	}
	nearest := func(square float64) float64 { return math.Round(math.Sqrt(square) / width) }
	last := nearest(floats.Max(squares))
	if len(axes) > 1 && last > mostShells {
		panic(host.Misusef("the periods of a %v are too unlike for one spectrum: name a single axis", g))
	}
	shells = make([]int, len(squares))
	for wave, square := range squares {
		shells[wave] = int(nearest(square))
	}
	for shell := range int(last) + 1 {
		k = append(k, float64(shell)*width)
	}
	return k, shells
}
