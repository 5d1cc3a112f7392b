package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Rates are cheap measures of the size of A, in units of 1/time.
type Rates struct {
	// Bound is at least ‖A‖∞.
	Bound float64
	// Transport and Damping are, for each axis, typical row sums of the first
	// derivatives and of the other lines: about |u|/h and 4η/h², where the grid is fine.
	Transport, Damping [3]float64
	// Pointwise bounds the matrix at each point.
	Pointwise float64
}

// TotalTransport returns the sum of Transport over the axes.
func (r Rates) TotalTransport() float64 { return r.Transport[0] + r.Transport[1] + r.Transport[2] }

// TotalDamping returns the sum of Damping over the axes.
func (r Rates) TotalDamping() float64 { return r.Damping[0] + r.Damping[1] + r.Damping[2] }

type rateCache struct {
	version          int
	rates            Rates
	typical, largest []float64 // row sums of each line
	pointwise        []float64 // by component
}

func rowSums(l *form.Line) []float64 {
	sums := make([]float64, len(l.Rows))
	for i := range sums {
		sums[i] = l.Rows[i].Sum()
	}
	return sums
}

func (v Values) largest() float64 {
	if v.Data == nil {
		return math.Abs(v.Scale)
	}
	return math.Abs(v.Scale) * vector.MaxAbs(v.Data)
}

// Rates returns the rates at the current time.
func (m *Matrix) Rates() Rates {
	if m.rates == nil {
		m.rates = &rateCache{version: -1, pointwise: make([]float64, m.Components)}
		for _, l := range m.Lines {
			sums := rowSums(l.Line)
			slices.Sort(sums)
			// The upper quartile passes over the few rows at the boundary.
			m.rates.typical = append(m.rates.typical, sums[(len(sums)-1)*3/4])
			m.rates.largest = append(m.rates.largest, sums[len(sums)-1])
		}
	}
	cache := m.rates
	if cache.version == m.Version {
		return cache.rates
	}
	var r Rates
	for k, l := range m.Lines {
		coef := l.Coef.largest()
		r.Bound += coef * cache.largest[k]
		if l.Transport {
			r.Transport[l.Axis] += coef * cache.typical[k]
		} else {
			r.Damping[l.Axis] += coef * cache.typical[k]
		}
	}
	clear(cache.pointwise)
	for _, k := range m.Couplings {
		cache.pointwise[k.To] += k.Coef.largest()
	}
	r.Pointwise = slices.Max(cache.pointwise)
	r.Bound += r.Pointwise
	for _, p := range m.Penalties {
		r.Bound += vector.MaxAbs(p.Gain) * form.Row{Weights: p.Trace}.Sum()
	}
	cache.version, cache.rates = m.Version, r
	return r
}
