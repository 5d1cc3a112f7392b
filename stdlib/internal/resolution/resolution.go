// Package resolution tells whether a grid resolves a field, and how many points would.
package resolution

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// Limit is the largest share of a field that may lie at the scale of the grid. A single wave reaches it with
	// 6.4 points to a wavelength at order 2, 4.8 at order 4 and 3.8 at order 8.
	Limit = 0.05
	// goal is the share that the advice aims at.
	goal = Limit / 4
	// uniform is the variation, relative to a field, that is only rounding and the error of solves.
	uniform = 1e-6
)

// A Meter measures fields on one grid.
type Meter struct {
	grid       *grid.Grid
	order      int
	components int
	// filters holds (δ/2)^q along each axis, which multiplies a wave of θ radians
	// a cell by sin^q(θ/2). It is nil where the slabs of an MPI job are too thin for that.
	filters []*canon.Matrix
	work    vector.Work
}

// New returns a meter for fields of so many components, under differences of the given order.
func New(g *grid.Grid, order, components int) *Meter {
	m := &Meter{grid: g, order: order, components: components}
	for k := range g.Dims() {
		line := form.DifferencesAlong(g.Axis(k), m.power())
		m.filters = append(m.filters, m.filter(k, line, math.Pow(0.5, float64(m.power()))))
	}
	return m
}

// filter returns differences along an axis times a factor, or nil if the slabs are too thin for them.
func (m *Meter) filter(axis int, line *form.Line, factor float64) *canon.Matrix {
	scale := form.Constant(m.grid, factor)
	matrix, err := canon.ForApplying(form.Along(m.grid, nil, axis, line).Times(scale), m.components, 0, nil)
	if err != nil {
		return nil
	}
	return matrix
}

// power returns q. Differences of a higher order serve shorter waves, so it grows with that.
func (m *Meter) power() int { return m.order + 2 }

// A Reading holds plain norms of a field.
type Reading struct {
	// Variation is that of the field without its mean.
	Variation float64
	// Fine is that of its part at the scale of the grid, along each axis.
	Fine [3]float64
}

// Read measures a field, given as its real part and perhaps an imaginary one. It overwrites scratch, which is as long.
func (m *Meter) Read(scratch []float64, parts ...[]float64) (r Reading) {
	for _, v := range parts {
		r.Variation = math.Hypot(r.Variation, m.variation(v, scratch))
		for k, filter := range m.filters {
			if filter != nil {
				filter.Apply(scratch, v)
				r.Fine[k] = math.Hypot(r.Fine[k], m.work.Norm(scratch))
			}
		}
	}
	return r
}

func (m *Meter) variation(v, scratch []float64) float64 {
	n := len(v) / m.components
	for c := range m.components {
		values, deviations := v[c*n:][:n], scratch[c*n:][:n]
		mean := vector.Sum(values) / float64(m.grid.Len())
		for p, value := range values {
			deviations[p] = value - mean
		}
	}
	return max(m.work.Norm(scratch), uniform*m.work.Norm(v))
}

// Share returns how much of the field lies at the scale of the grid along an axis.
func (r Reading) Share(axis int) float64 {
	if r.Variation == 0 {
		return 0
	}
	return r.Fine[axis] / r.Variation
}

// AlongActiveAxes returns the reading without the axes along which an operator with the given rates does nothing.
func (r Reading) AlongActiveAxes(rates canon.Rates) Reading {
	for k := range r.Fine {
		if rates.Transport[k] == 0 && rates.Damping[k] == 0 {
			r.Fine[k] = 0
		}
	}
	return r
}

// Worst returns the largest share along any axis.
func (r Reading) Worst() float64 { return max(r.Share(0), r.Share(1), r.Share(2)) }

// wave returns sin(θ/2) for the single wave that would give the reading along an axis.
func (m *Meter) wave(r Reading, axis int) float64 {
	return math.Pow(r.Share(axis), 1/float64(m.power()))
}

// DerivativeError returns about how wrong the derivative along an axis is, relative to its size.
// For θ radians a cell that is C (2 sin(θ/2))^p, with C = ((p/2)!)²/(p + 1)! at order p.
func (m *Meter) DerivativeError(r Reading, axis int) float64 {
	p := float64(m.order)
	c := math.Pow(math.Gamma(p/2+1), 2) / math.Gamma(p+2)
	return c * math.Pow(2*m.wave(r, axis), p)
}

// DampingRate returns how fast the waves of the reading decay under an operator with the given rates.
func (m *Meter) DampingRate(r Reading, rates canon.Rates) (rate float64) {
	for k := range m.grid.Dims() {
		rate += rates.Damping[k] * math.Pow(m.wave(r, k), 2)
	}
	return rate
}

// Refinement returns by what factor each axis should be refined, under an operator with the given rates.
//
// A field that is far from resolved shows only that much, so its own spectrum asks for too little.
// But a strain s and a diffusivity η make sheets of thickness √(η/s), which need about that spacing.
// The flow turns the sheets, so that holds along each axis on which they have begun to show.
func (m *Meter) Refinement(r Reading, rates canon.Rates) (factors [3]float64) {
	// The damping is about 5η/h², and a pointwise rate counts each strain about twice.
	const dampingPerEta, ratePerStrain = 5, 2
	const showing = Limit / 100
	for k := range m.grid.Dims() {
		factors[k] = max(1, math.Pow(r.Share(k)/goal, 1/float64(m.power())))
		if r.Worst() > Limit && r.Share(k) > showing && rates.Damping[k] > 0 {
			cellsPerSheet := math.Sqrt(rates.Damping[k] / dampingPerEta / (rates.Pointwise / ratePerStrain))
			factors[k] = max(factors[k], 1/cellsPerSheet)
		}
	}
	return factors
}

// Advice names the grid that the factors lead to.
func (m *Meter) Advice(factors [3]float64) string {
	shape, needed := m.grid.Shape(), m.grid.Shape()
	for k, n := range shape {
		if factors[k] > 1 && n > 2 { // A mode has all the points that it needs.
			needed[k] = roundUp(float64(n) * factors[k])
		}
	}
	return fmt.Sprintf("It needs about %s points, not %s", shapeText(needed), shapeText(shape))
}

// Verdict returns why the grid does not resolve what the reading is of, with advice; or "" if it does.
func (m *Meter) Verdict(subject string, r Reading, rates canon.Rates) string {
	if !(r.Worst() > Limit) {
		return ""
	}
	axis := slices.Index(r.Fine[:], slices.Max(r.Fine[:]))
	text := fmt.Sprintf("the grid does not resolve %s: %.0f %% of it lies at the scale of the grid along axis %s. %s",
		subject, 100*r.Worst(), m.grid.AxisName(axis), m.Advice(m.Refinement(r, rates)))
	if rates.TotalDamping() == 0 {
		text += ", or more: nothing diffuses, so no grid resolves a jump or a field that winds up for ever"
	}
	return text
}

// roundUp returns x rounded up to two digits.
func roundUp(x float64) int {
	unit := math.Pow(10, max(0, math.Floor(math.Log10(x))-1))
	return int(min(math.Ceil(x/unit)*unit, math.MaxInt32))
}

func shapeText(shape []int) string {
	var sizes []string
	for _, n := range shape {
		sizes = append(sizes, strconv.Itoa(n))
	}
	return strings.Join(sizes, " × ")
}
