package scatter

import (
	"math"
	"slices"
)

// bestCloud chooses what counts as near, when the axes differ much in extent. The flow in a long channel varies alike
// in all directions, and that in a boundary layer as much across as along. Only the values can tell which this is,
// so each choice is tried on a few sites that are held back.
func bestCloud(sites []site, dims int, values [][]float64) *cloud {
	low, high := bounds(sites)
	extent := high.plus(-1, low)
	var spacing vector
	for a, n := range counts(extent[:dims], len(sites)) {
		spacing[a] = extent[a] / float64(n)
	}
	units := []vector{spacing}
	for _, unit := range []vector{extent, {1, 1, 1}} {
		if !slices.ContainsFunc(units, func(u vector) bool { return alike(u[:dims], unit[:dims]) }) {
			units = append(units, unit)
		}
	}
	const enough = 50 // sites, for a trial to mean something
	if len(units) == 1 || len(sites) < enough {
		return newCloud(sites, dims, spacing)
	}

	var kept, held []site
	const trials = 300
	every := max(10, len(sites)/trials)
	for i, s := range sites {
		if i%every == every/2 {
			held = append(held, s)
		} else {
			kept = append(kept, s)
		}
	}
	best, least := spacing, math.Inf(1)
	for _, unit := range units {
		const clearlyLess = 0.7
		if miss := newCloud(kept, dims, unit).miss(held, values); miss < clearlyLess*least {
			best, least = unit, miss
		}
	}
	return newCloud(sites, dims, best)
}

// alike reports whether two sets of units are in proportion, to within a factor of 2.
func alike(a, b []float64) bool {
	ratios := make([]float64, len(a))
	for i := range a {
		ratios[i] = a[i] / b[i]
	}
	return slices.Max(ratios) < 2*slices.Min(ratios)
}

// miss returns the upper quartile of the errors at sites that the cloud lacks. Rounding does not count.
func (c *cloud) miss(held []site, values [][]float64) float64 {
	const rounding = 1e-9
	errors := make([]float64, len(held))
	for i, s := range held {
		fit := c.stencil(s.x)
		for _, v := range values {
			errors[i] += max(math.Abs(fit.apply(v)-v[s.row]), rounding*math.Abs(v[s.row]))
		}
		if math.IsNaN(errors[i]) {
			errors[i] = math.Inf(1)
		}
	}
	slices.Sort(errors)
	return errors[3*len(errors)/4]
}
