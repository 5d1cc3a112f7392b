package sbp

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Dissipation returns the artificial dissipation of Mattsson, Svärd and
// Nordström (2004) for rough data,
//
//	−speed · Σ_k P⁻¹ Δ_kᵀ Δ_k / 4^p,
//
// with Δ the undivided differences of order p = Order/2 + 1. It damps the
// shortest wave at the rate speed/h, never raises the norm, and keeps the
// order of accuracy. The speed of the flow is a good choice.
func (d *Operators) Dissipation(speed float64) (sum *operator.Operator) {
	if !(speed >= 0) || math.IsInf(speed, 0) {
		panic(host.Misusef("the dissipation must be a finite speed that is not negative, got %g", speed))
	}
	p := d.Order()/2 + 1
	strength := func(int) float64 { return speed / math.Pow(4, float64(p)) }
	for k := range d.Grid().Dims() {
		sum = operator.Sum(sum, d.damp(k, p, strength, operator.Constant(d.Grid(), 1)).Times(d.cellScale(k)))
	}
	return sum
}

// ClosureDissipation is [Operators.Dissipation] along one axis, for a speed of 1, only next
// to each face: where the stencils are not central, and three points further. Its
// differences are of order Order/2, as those stencils are. An axis without faces gets none.
func (d *Operators) ClosureDissipation(axis int) *operator.Operator {
	n, p, depth := d.Grid().Axis(axis).Len(), d.Order()/2, d.Order()+3
	faces := d.Grid().Faces()
	strength := func(i int) float64 {
		first := i - p/2 // of the points that difference i reads
		nearLow := slices.Contains(faces, grid.Face(2*axis)) && first < depth
		nearHigh := slices.Contains(faces, grid.Face(2*axis+1)) && n-1-p-first < depth
		if !nearLow && !nearHigh {
			return 0
		}
		return 1 / math.Pow(4, float64(p))
	}
	return d.damp(axis, p, strength, operator.Constant(d.Grid(), 1)).Times(d.cellScale(axis))
}

// cellScale returns the factor that turns a rate per unit of ξ_k into one per
// unit of length. On a curvilinear grid it has the form constant/Jacobian,
// which keeps a symmetric line symmetric under P, and is right on average.
func (d *Operators) cellScale(k int) *operator.Coefficient {
	s := d.space()
	if !s.Grid.IsCurvilinear() {
		return d.inverseScale(k)
	}
	sum := 0.0
	for p, j := range s.Jacobian {
		sum += faceArea(j, s.Gradient[k][0][p], s.Gradient[k][1][p])
	}
	return d.inverseJacobian().Scale(vector.Total(sum) / float64(s.Grid.Len()))
}

// Remainder returns what second derivatives made of [Grad], [Div] and [Curl] lack.
// A first derivative cannot see the shortest wave, so for a diffusivity η ≥ 0 add
//
//	R = −Σ_k Σ_q c_q P⁻¹ Δ_qᵀ η Δ_q / h_k,
//
// with Δ_q the undivided differences of order q along axis k. R never raises the
// norm, and keeps the order of accuracy and the flux. With a
// constant η on periodic axes, η div grad + R is η times the [Operators.Laplacian].
func (d *Operators) Remainder(eta *operator.Coefficient) (sum *operator.Operator) {
	for k, axis := range d.space().Axes {
		// On a curvilinear grid, diffusion along ξ_k has the strength ηJ|∇ξ_k|².
		strength := eta.Times(d.derivedTerm(k, 1, func(j, x, y float64) float64 { return j * (x*x + y*y) }))
		inverseScale := d.inverseScale(k)
		for i, c := range tables[d.Order()].remainder {
			q := d.Order()/2 + 1 + i
			centre, centred := centring(axis, q), strength
			spacings := centre.Apply(axis.Spacings)
			if q%2 == 1 && !(*form.Coefficient)(strength).IsConstant() && d.hasNeighbours(k) {
				centred = d.along(k, centre).Of(strength)
			}
			term := d.damp(k, q, func(i int) float64 { return c / spacings[i] }, centred)
			sum = operator.Sum(sum, term.Times(inverseScale.Times(inverseScale)))
		}
	}
	if d.Grid().IsCurvilinear() {
		return sum.Times(d.inverseJacobian())
	}
	return sum
}

// centring returns the line that takes values to where differences of order q are
// centred: for an odd q that is half a cell on.
func centring(axis form.Axis, q int) *form.Line {
	n := len(axis.Weights)
	return form.NewLine(n, axis.D1.Periodic, 0, func(i int) form.Row {
		if q%2 == 0 || i == n-1 && !axis.D1.Periodic {
			return form.Row{First: i, Weights: []float64{1}}
		}
		return form.Row{First: i, Weights: []float64{0.5, 0.5}}
	})
}
