package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Rates are cheap measures of the size of A, in units of 1/time. Each is the largest of any component.
//
// Next to the axis of symmetry a flow crosses the tiny cells in no time, but no field varies from one to the
// next. So Transport and Pointwise count no cell as narrower than narrowestCell of the widest.
type Rates struct {
	// Bound is at least ‖A‖∞.
	Bound float64
	// Transport and Damping are, for each axis, typical row sums of the first
	// derivatives and of the higher ones: about |u|/h and 4η/h², where the grid is fine.
	Transport, Damping [3]float64
	// Pointwise bounds the matrix at each point.
	Pointwise float64
	// Exchange is the share of Transport that comes from other components, summed over the axes.
	Exchange float64
}

const narrowestCell = 0.25

// TotalTransport returns the sum of Transport over the axes.
func (r Rates) TotalTransport() float64 { return r.Transport[0] + r.Transport[1] + r.Transport[2] }

// TotalDamping returns the sum of Damping over the axes.
func (r Rates) TotalDamping() float64 { return r.Damping[0] + r.Damping[1] + r.Damping[2] }

// raiseTo makes each of r's rates at least that of s.
func (r *Rates) raiseTo(s Rates) {
	for k := range r.Transport {
		r.Transport[k] = max(r.Transport[k], s.Transport[k])
		r.Damping[k] = max(r.Damping[k], s.Damping[k])
	}
	r.Pointwise = max(r.Pointwise, s.Pointwise)
	r.Exchange = max(r.Exchange, s.Exchange)
}

// A rateCache keeps the rates, and the sizes that they are made from.
type rateCache struct {
	version int
	rates   Rates
	lines   map[*form.Line]lineSize
	// relief holds, for each axis on which cells can be narrower, the factor on a rate at each point. The last is for Pointwise.
	relief [4][]float64
	// These hold for one version.
	maxima map[*float64]float64
	bounds map[*function]float64
}

// A lineSize holds row sums of a line.
type lineSize struct{ typical, largest float64 }

func rowSums(l *form.Line) []float64 {
	sums := make([]float64, len(l.Rows))
	for i := range sums {
		sums[i] = l.Rows[i].Sum()
	}
	return sums
}

func (c *rateCache) size(l *form.Line) lineSize {
	if l == nil {
		return lineSize{1, 1}
	}
	size, known := c.lines[l]
	if !known {
		sums := rowSums(l)
		slices.Sort(sums)
		// The upper quartile passes over the few rows at the boundary.
		size = lineSize{typical: sums[(len(sums)-1)*3/4], largest: sums[len(sums)-1]}
		c.lines[l] = size
	}
	return size
}

func (c *rateCache) largest(v Values) float64 {
	if v.Data == nil {
		return math.Abs(v.Scale)
	}
	largest, known := c.maxima[&v.Data[0]]
	if !known {
		largest = vector.MaxAbs(v.Data)
		c.maxima[&v.Data[0]] = largest
	}
	return math.Abs(v.Scale) * largest
}

const pointwiseRelief = 3

func (c *rateCache) findRelief(space *form.Space) {
	if space == nil || !geometry.IsFolded(space.Grid) {
		return
	}
	for k, inverseScale := range space.InverseScale {
		if inverseScale == nil {
			continue
		}
		least, _ := vector.Range(inverseScale)
		for _, v := range inverseScale {
			c.relief[k] = append(c.relief[k], min(1, least/(narrowestCell*v)))
		}
	}
	c.relief[pointwiseRelief] = c.relief[geometry.Azimuth(space.Grid)]
}

// relieved is largest, with one of the reliefs.
func (c *rateCache) relieved(v Values, which int) float64 {
	if c.relief[which] == nil || v.Data == nil {
		return c.largest(v)
	}
	largest := 0.0
	for p, factor := range c.relief[which] {
		largest = max(largest, factor*math.Abs(v.Data[p]))
	}
	return math.Abs(v.Scale) * vector.MaxAbs([]float64{largest})
}

// rate returns that of a path.
func (c *rateCache) rate(p Path) float64 {
	size := c.largest(p.Coef)
	if p.Order < 2 {
		size = c.relieved(p.Coef, p.Axis)
	}
	return size * c.typical(p)
}

// typical returns a typical row sum of the path's lines.
func (c *rateCache) typical(p Path) float64 { return c.size(p.Left).typical * c.size(p.Right).typical }

// bound returns a bound on |f| for |v| ≤ 1.
func (c *rateCache) bound(f *function) float64 {
	if f.level == 0 {
		return 1
	}
	bound, known := c.bounds[f]
	if known {
		return bound
	}
	for _, t := range f.terms {
		bound += c.largest(t.coef) * c.size(t.line).largest * c.bound(t.from)
	}
	if f.within != nil {
		bound *= f.within.size
	}
	for _, b := range f.boundary {
		rowSum := 0.0
		for _, row := range b.Rows {
			rowSum = max(rowSum, form.Row{Weights: row}.Sum())
		}
		bound += vector.MaxAbs(b.Gain) * rowSum * c.bound(b.from)
	}
	c.bounds[f] = bound
	return bound
}

// Rates returns the rates at the current time.
func (m *Matrix) Rates() Rates {
	c := &m.outline.rates
	if c.lines == nil {
		c.lines, c.maxima, c.bounds = map[*form.Line]lineSize{}, map[*float64]float64{}, map[*function]float64{}
		c.findRelief(m.operator.Space())
	} else if c.version == m.Version {
		return c.rates
	}
	clear(c.maxima)
	clear(c.bounds)
	c.version, c.rates = m.Version, Rates{}
	for component, f := range m.linear.outputs {
		c.rates.Bound = max(c.rates.Bound, c.bound(f))
		c.rates.raiseTo(m.outline.ratesOf(component))
	}
	return c.rates
}

// ratesOf returns the rates of one component, without a Bound.
func (o *outline) ratesOf(component int) (r Rates) {
	c := &o.rates
	for _, p := range o.lines {
		if p.To != component {
			continue
		}
		rate := c.rate(p)
		switch {
		case p.Order >= 2:
			r.Damping[p.Axis] += rate
		case p.From != component:
			r.Exchange += rate
			fallthrough
		default:
			r.Transport[p.Axis] += rate
		}
	}
	for _, p := range o.couplings {
		if p.To == component {
			r.Pointwise += c.relieved(p.Coef, pointwiseRelief)
		}
	}
	return r
}
