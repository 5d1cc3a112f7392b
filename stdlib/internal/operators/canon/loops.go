package canon

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A shear makes one component out of another, however strongly, and by itself that neither grows nor
// oscillates. Only a loop among the components does, at the geometric mean of the rates along it. That is
// the spectral radius of the matrix of those rates, by Perron's theorem. The estimates here rest on it.

// Frequency estimates the highest frequency of any mode.
func (m *Matrix) Frequency() float64 {
	m.Rates() // It brings the cache up to date.
	cache := &m.outline.rates
	rates := m.byComponents(func(to, from int) float64 {
		return cache.relieved(Values{1, m.coupling(to, from, 0)}, pointwiseRelief)
	})
	for _, p := range m.outline.lines {
		if p.Order < 2 {
			rates.Set(p.To, p.From, rates.At(p.To, p.From)+cache.rate(p))
		}
	}
	return spectralRadius(rates)
}

func (m *Matrix) byComponents(entry func(to, from int) float64) *mat.Dense {
	a := mat.NewDense(m.Components, m.Components, nil)
	a.Apply(func(to, from int, _ float64) float64 { return entry(to, from) }, a)
	return a
}

// coupling returns, at each point, an entry of the matrix that acts there, plus so much of its mirror image.
func (m *Matrix) coupling(to, from int, mirrored float64) []float64 {
	sum := make([]float64, m.Slab.Len())
	for _, k := range m.outline.couplings {
		weight := 0.0
		if k.To == to && k.From == from {
			weight++
		}
		if k.To == from && k.From == to {
			weight += mirrored
		}
		for p := 0; weight != 0 && p < len(sum); p++ {
			sum[p] += weight * k.Coef.At(p)
		}
	}
	return sum
}

func spectralRadius(a *mat.Dense) (radius float64) {
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenNone) {
		return mat.Norm(a, math.Inf(1))
	}
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius
}

// localGrowth estimates the c of [Growth], in the norm that weighs the components to make it least. Transport is
// taken to do no work. A wave that diffuses at the rate s² is passed among the components at the rates
//
//	C + sQ,
//
// where C holds the couplings and Q the likes of α/√η, each the largest at any point.
func (m *Matrix) localGrowth() float64 {
	exchange, undamped := m.exchange()
	fastest := func(couplings *mat.Dense) (rate float64) {
		couplings.Add(couplings, undamped)
		// Beyond this s, diffusion outweighs all else.
		s := mat.Norm(exchange, math.Inf(1)) + math.Sqrt(mat.Norm(couplings, math.Inf(1)))
		var rates mat.Dense
		const trials, ratio = 40, 0.7
		for range trials {
			rates.Scale(s, exchange)
			rates.Add(&rates, couplings)
			rate = max(rate, spectralRadius(&rates)-s*s)
			s *= ratio
		}
		return rate
	}
	plain := m.byComponents(func(to, from int) float64 { return vector.MaxAbs(m.coupling(to, from, 0)) })
	// The turning of the unit vectors is fast near the axis, but drops out of the symmetric part.
	symmetric := m.byComponents(func(to, from int) float64 { return vector.MaxAbs(m.coupling(to, from, 1)) / 2 })
	return 2 * min(fastest(plain), fastest(symmetric))
}

// exchange returns the Q of localGrowth; and the rates of first derivatives between components, where nothing diffuses.
func (m *Matrix) exchange() (damped, undamped *mat.Dense) {
	// The wave on which a first derivative has its row sum diffuses at this share of the row sum of a second.
	const diffusionShare = 0.3
	m.Rates()
	cache := &m.outline.rates
	damped = mat.NewDense(m.Components, m.Components, nil)
	undamped = mat.NewDense(m.Components, m.Components, nil)
	for _, p := range m.outline.lines {
		if p.Order >= 2 || p.To == p.From {
			continue
		}
		damping, rowSum := m.dampingAlong(p.Axis, p.From), cache.typical(p)
		var ratio, rate float64
		for point, d := range damping {
			if here := math.Abs(p.Coef.At(point)) * rowSum; d > 0 {
				ratio = max(ratio, here/math.Sqrt(diffusionShare*d))
			} else {
				rate = max(rate, here)
			}
		}
		damped.Set(p.To, p.From, max(damped.At(p.To, p.From), vector.MaxAbs([]float64{ratio})))
		undamped.Set(p.To, p.From, undamped.At(p.To, p.From)+vector.MaxAbs([]float64{rate}))
	}
	return damped, undamped
}

// dampingAlong returns, at each point, the row sum of a component's higher derivatives along an axis.
func (m *Matrix) dampingAlong(axis, component int) []float64 {
	damping := make([]float64, m.Slab.Len())
	for _, p := range m.Part(axis, component).Paths {
		rowSum := m.outline.rates.typical(p)
		for point := 0; p.Order >= 2 && point < len(damping); point++ {
			damping[point] += math.Abs(p.Coef.At(point)) * rowSum
		}
	}
	return damping
}

// hasLocalGrowth reports whether the growth is to be estimated by localGrowth. In a cylinder or a sphere the
// small cells make Gershgorin's discs far too wide, and Lanczos's iteration far too slow.
func hasLocalGrowth(o *form.Operator) bool { return geometry.Azimuth(o.Grid()) >= 0 }
