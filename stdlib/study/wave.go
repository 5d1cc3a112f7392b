package study

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// The two real points of a mode hold both exp(iks) and exp(−iks). On them Q = (1/k) ∂/∂s is a
// quarter turn, which multiplies the first by i and the second by −i. It commutes with the equation.

// quarterTurn returns Qx along an axis.
func (e *equation) quarterTurn(x []float64, axis int) []float64 {
	g := e.matrix.Grid
	stride, sign := form.Stride(g, axis), 1.0
	if g.Axis(axis).Wavenumber() < 0 {
		sign = -1
	}
	turned := make([]float64, len(x))
	for start := 0; start < len(x); start += 2 * stride {
		for p := start; p < start+stride; p++ {
			turned[p], turned[p+stride] = sign*x[p+stride], -sign*x[p]
		}
	}
	return turned
}

// restrictToOneWave keeps the search to exp(ikx + ily), where two axes hold waves.
// Their points also hold exp(ikx − ily), which has the opposite twist and rates of its own.
func (e *equation) restrictToOneWave() {
	axes, restrict := geometry.Waves(e.matrix.Grid), e.restrict
	if len(axes) < 2 {
		return
	}
	var work vector.Work
	e.restrict = func(x []float64) error {
		for _, axis := range axes[1:] {
			both := e.quarterTurn(e.quarterTurn(x, axes[0]), axis) // −x for the wave that is wanted, and x for the other
			work.Combine(x, vector.Times(0.5, x), vector.Times(-0.5, both))
		}
		if restrict == nil {
			return nil
		}
		return restrict(x)
	}
}

// findSpeed works out how a mode travels. One that goes as exp(iks + iωt) has the speed −ω/k.
// If waves that run both ways have the same rate, it returns one of them, and says so.
func (e *equation) findSpeed(m *Mode) {
	const pure = 0.999
	g, axes := e.matrix.Grid, geometry.Waves(e.matrix.Grid)
	if axes == nil || m.Frequency == 0 {
		return
	}
	re, im := m.Real.Local(), m.Imag.Local()
	turnedRe, turnedIm := e.quarterTurn(re, axes[0]), e.quarterTurn(im, axes[0])
	// The twist is 1 for exp(iks), and −1 for exp(−iks).
	twist := 2 * vector.Inner(e.weights, turnedIm, re)
	sense := 1.0
	if twist < 0 {
		sense = -1
	}
	// (1 − i·sense·Q)/2 keeps that part alone.
	var work vector.Work
	work.Combine(re, vector.Times(1, re), vector.Times(sense, turnedIm))
	work.Combine(im, vector.Times(1, im), vector.Times(-sense, turnedRe))
	factor := 1 / e.norm(complexVector{re, im})
	m.Real, m.Imag = e.field(re, factor), e.field(im, factor)

	for _, k := range axes {
		m.Speed[k] = -sense * m.Frequency / g.Axis(k).Wavenumber()
		m.travel += fmt.Sprintf(", moving along %s at %.6g", g.AxisName(k), m.Speed[k])
	}
	if sense*twist < pure {
		m.travel += " (or the opposite way, at the same rate)"
	}
}
