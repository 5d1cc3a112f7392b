package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// newAntiderivative returns a function that replaces the values along an axis by their integral from its low end.
// On a periodic axis it leaves out their mean, and gives the integral that has no mean.
func newAntiderivative(a grid.Axis, order int) func(line []float64) {
	if a.IsMode() {
		k := math.Abs(a.Wavenumber())
		return func(wave []float64) { wave[0], wave[1] = -wave[1]/k, wave[0]/k }
	}
	n, cells := a.Len(), cellRules(a, order)
	values := make([]float64, n+2*order) // with room for a period to wrap
	_, endsAtPole := geometry.Folds(a)
	return func(line []float64) {
		if a.IsPeriodic() {
			floats.AddConst(-mean(line), line)
			copy(values, line[n-order:])
			copy(values[order+n:], line)
		}
		copy(values[order:], line)
		over := func(cell form.Row) float64 { return floats.Dot(cell.Weights, values[order+cell.First:][:order]) }
		integral := 0.0
		for i := range line {
			integral += over(cells[i])
			line[i] = integral
		}
		if a.IsPeriodic() {
			floats.AddConst(-mean(line), line)
		}
		if endsAtPole { // A uniform share of the flux through the whole sphere is left out, as a mean is.
			total := integral + over(cells[n])
			for i := range line {
				line[i] -= total * (1 - math.Cos(a.At(i))) / 2
			}
		}
	}
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }

// cellRules returns the weights for the integral over each cell: from point i−1 to point i, or from or to an
// end of the axis. They integrate the polynomial through the nearest points, as many as the order.
func cellRules(a grid.Axis, order int) []form.Row {
	n, nodes := a.Len(), make([]float64, order)
	lo, hi := a.Bounds()
	edges := slices.Concat([]float64{lo}, a.Points(), []float64{hi})
	cells := make([]form.Row, n+1)
	for i := range cells {
		first := i - order/2
		if a.IsPeriodic() {
			floats.Span(nodes, float64(1-order/2)*a.Spacing(), float64(order/2)*a.Spacing())
			cells[i] = form.Row{First: first, Weights: lagrangeIntegrals(nodes, 0, a.Spacing())}
			continue
		}
		first = max(0, min(first, n-order))
		cells[i] = form.Row{First: first, Weights: lagrangeIntegrals(edges[1+first:][:order], edges[i], edges[i+1])}
	}
	return cells
}

// lagrangeIntegrals returns the integral of each Lagrange polynomial of the nodes, which Gauss's rule gives exactly.
func lagrangeIntegrals(nodes []float64, from, to float64) []float64 {
	integrals := make([]float64, len(nodes))
	for j, node := range nodes {
		polynomial := func(x float64) float64 {
			product := 1.0
			for m, other := range nodes {
				if m != j {
					product *= (x - other) / (node - other)
				}
			}
			return product
		}
		integrals[j] = quad.Fixed(polynomial, from, to, len(nodes)/2, nil, 0)
	}
	return integrals
}
