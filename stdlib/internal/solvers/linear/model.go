package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/simd"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/diffusion"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
)

const (
	// The memory of a dissection: for each byte of the factors, and each point.
	paddingRatio, treeBytes = 1.2, 150
	// singleLimit is the stiffness up to which single precision serves it.
	singleLimit = 2000
)

// An estimate is what a solver is expected to take, in nanoseconds and bytes.
type estimate struct{ setUp, solve, bytes float64 }

// each returns the time for a solve, if so many share the set-up.
func (e estimate) each(solves float64) float64 { return e.setUp/solves + e.solve }

// A model describes a matrix to package cost.
type model struct {
	m     *canon.Matrix
	sizes cost.Sizes
	// These are for factors of the whole grid, which cannot be shared among ranks.
	ordering     ordering
	parts, whole dissect.Size
}

func newModel(m *canon.Matrix) *model {
	c := &model{m: m, sizes: cost.Sizes{
		Unknowns: float64(m.Components * m.Grid.Len()),
		Points:   float64(m.Grid.Len()),
		Groups:   float64(len(m.Groups(kernel.MaxComponents))),
		Restart:  float64(restartLength(m.Components * m.Grid.Len() / agree.Processes())),
		Chained:  m.IsChained(),
		Plain:    agree.Any(!simd.AVX2),
	}}
	var lanes, taps float64
	for k, n := range m.Grid.Shape() {
		lines := float64(m.Grid.Len() / n)
		lanes += math.Ceil(lines/kernel.Lanes) * kernel.Lanes / (lines * float64(m.Grid.Dims()))
		width := float64(len(m.Part(k, 0).Pattern()[n/2]))
		taps += width
		if m.Grid.Axis(k).IsPeriodic() {
			taps += width - 1
		}
		c.sizes.Lengths += float64(n)
		c.sizes.Cubes += math.Pow(float64(n), 3)
	}
	c.sizes.Taps = taps * lanes
	if agree.Shared() {
		return c
	}
	c.ordering = narrowest(m)
	c.parts, c.whole = dissect.Estimate(m.Grid, m.Parts(0), 1), dissect.Estimate(m.Grid, m, m.Components)
	c.sizes.BandWidth, c.sizes.Parts, c.sizes.Whole = float64(c.ordering.width), c.parts.Tree, c.whole.Tree
	return c
}

// stiffness returns γ times the largest of the axes' rates, and times the next.
func stiffness(rates [3]float64, gamma float64) (first, second float64) {
	rates = risingOrder(rates, gamma)
	return rates[2], rates[1]
}

func risingOrder(rates [3]float64, factor float64) [3]float64 {
	slices.Sort(rates[:])
	return [3]float64{factor * rates[0], factor * rates[1], factor * rates[2]}
}

// alongAxes returns the size of A along each axis.
func alongAxes(r canon.Rates) (rates [3]float64) {
	for k := range rates {
		rates[k] = r.Transport[k] + r.Damping[k]
	}
	return rates
}

// system describes I − γA as it is now, to one solver.
func (c *model) system(solver cost.Solver, gamma float64) cost.System {
	r := c.m.Rates()
	stiffest, _ := stiffness(alongAxes(r), gamma)
	s := cost.System{
		Sizes:     c.sizes,
		Transport: risingOrder(r.Transport, gamma),
		Damping:   risingOrder(r.Damping, gamma),
		Omitted:   gamma * (r.Pointwise + r.Exchange),
		Single:    stiffest <= singleLimit,
		Steady:    c.m.Steady(),
	}
	if solver == cost.Diagonalisation {
		least, greatest := c.m.DiffusionRange()
		levels, contrast := diffusion.Levels(least, greatest, gamma*r.TotalDamping())
		s.Levels, s.Contrast, s.Relaxed = float64(levels), contrast, needsRelaxing(c.m)
	}
	return s
}

// estimate returns what a solver should take for a system.
func (c *model) estimate(solver cost.Solver, s cost.System) estimate {
	e := estimate{
		setUp: cost.Fitted.SetUp(solver, &s),
		solve: cost.Fitted.Solve(solver, &s, cost.Fitted.Iterations(solver, &s)),
	}
	basisBytes := bytesPerBasisValue * s.Unknowns * (s.Restart + kept + 2)
	switch solver {
	case cost.Band:
		e.bytes = band.Bytes(c.m.Len(), c.ordering.width, c.ordering.width)
	case cost.Dissection:
		e.bytes = paddingRatio*s.FactorBytes(solver) + 8*c.whole.Workspace + treeBytes*s.Points + basisBytes
	case cost.DissectionOfParts:
		e.bytes = paddingRatio*s.FactorBytes(solver) + 8*c.parts.Workspace + treeBytes*s.Points + basisBytes
	}
	return e
}

// of returns what a solver should take for I − γA.
func (c *model) of(solver cost.Solver, gamma float64) estimate {
	return c.estimate(solver, c.system(solver, gamma))
}
