package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// An Estimate is a result with its error, from a sequence of grids.
type Estimate struct {
	// Value is that on Grid, the finest, and Error about how far it lies from the exact one.
	Value, Error float64
	Grid         *grid.Grid
	// Order is the p with which the last changes fell as h^p. It is 0 if they are only rounding.
	Order float64
	// Converging tells that the changes fall steadily. If they do not, Error is only their spread.
	Converging bool
	// Values holds that of each grid, the coarsest first.
	Values []float64
}

// String summarises the estimate in one line.
func (e Estimate) String() string {
	switch {
	case !e.Converging:
		return fmt.Sprintf("%.6g, not yet converging: the values are %.6g", e.Value, e.Values)
	case e.Order == 0:
		return fmt.Sprintf("%.10g ± %.2g, the same on all grids", e.Value, e.Error)
	}
	return fmt.Sprintf("%.8g ± %.2g, converging at order %.1f", e.Value, e.Error, e.Order)
}

const (
	// leastOrder is the slowest fall of the changes that counts as converging.
	leastOrder = 0.75
	// safety is the factor of Roache's grid convergence index (J. Fluids Eng. 116 (1994) 405–413).
	safety = 1.25
)

// estimate judges values on grids of falling spacing, by Richardson's model value = exact + C·h^p.
//
// A change can be small by chance, as two errors of opposite sign cancel. So p is the least of the
// orders observed and the one that the scheme assures, and the error is the largest that any of the
// last two changes implies. Changes within the share noise of the value say nothing.
func estimate(values, spacings []float64, assured, noise float64) Estimate {
	last := len(values) - 1
	e := Estimate{Value: values[last], Values: values}
	change := func(i int) float64 { return values[i+1] - values[i] }
	floor := noise * math.Abs(e.Value)
	if max(math.Abs(change(last-2)), math.Abs(change(last-1))) <= floor {
		e.Error, e.Converging = floor, true
		return e
	}

	order := assured
	for i := range last - 1 {
		e.Order = observedOrder(math.Abs(change(i)/change(i+1)), [3]float64(spacings[i:]))
		order = min(order, e.Order)
	}
	if !(order >= leastOrder) {
		e.Error = slices.Max(values) - slices.Min(values)
		return e
	}
	for i := last - 2; i < last; i++ {
		c := math.Abs(change(i)) / (math.Pow(spacings[i], order) - math.Pow(spacings[i+1], order))
		e.Error = max(e.Error, safety*c*math.Pow(spacings[last], order))
	}
	e.Error, e.Converging = max(e.Error, floor), true
	return e
}

// observedOrder returns the p at which the changes between three spacings have the given ratio, by bisection.
func observedOrder(ratio float64, h [3]float64) float64 {
	const greatestOrder, halvings = 30.0, 40
	lo, hi := -greatestOrder, greatestOrder+1 // The middle is never 0, where the ratio is undefined.
	for range halvings {
		p := (lo + hi) / 2
		if (math.Pow(h[0], p)-math.Pow(h[1], p))/(math.Pow(h[1], p)-math.Pow(h[2], p)) < ratio {
			lo = p
		} else {
			hi = p
		}
	}
	return lo
}
