package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
)

// The constants of the cost model, fitted to the measurements of bench/solvers.
// Times are in nanoseconds on one thread.
const (
	// A line iteration, for each unknown: its vector work, each tap of the sweeps, and each vector of the basis.
	iterationTime, tapTime, basisTime = 2.5, 0.25, 0.17

	// Line iterations. With s the stiffness of the second axis, transport takes
	// carriedSlope·s − carriedOffset of them, or dampedCarriedScale·s^dampedCarriedPower
	// while damping is more than s/dampedShare; damping alone takes dampedScale·s^¼.
	leastIterations                                     = 2.2
	carriedSlope, carriedOffset                         = 6.5, 6
	dampedCarriedScale, dampedCarriedPower, dampedShare = 6.3, 0.6, 1.5
	dampedScale                                         = 4
	// Each unit of γ times the rates that the lines leave out takes so many more.
	omittedIterations = 10

	// Band LU, for each unknown: to factor, by the width's powers 0, 1 and 2; to solve, by 0 and 1.
	bandFactorTime0, bandFactorTime1, bandFactorTime2 = 150, 8, 1.0 / 15
	bandSolveTime0, bandSolveTime1                    = 10, 1.1

	// A dissection: to factor, for each operation, entry of a front, and unknown.
	flopTime, frontTime, unknownFactorTime = 1.0 / 30, 2, 200
	// The first factorisation also builds the tree and touches new memory.
	firstFactorRatio = 1.7
	// To iterate with it, for each byte of the factors and each unknown.
	byteTime, unknownSolveTime = 0.05, 22
	// Its memory: for each byte of the factors, and each point.
	paddingRatio, treeBytes = 1.2, 150
	// singleLimit is the stiffness up to which single precision serves it.
	singleLimit = 2000
)

// uncoupledIterations returns how many iterations a dissection of the parts takes,
// given γ times the rates that those leave out.
func uncoupledIterations(omitted float64) float64 {
	return 1.5 + 12*math.Sqrt(omitted) + 15*omitted*omitted + 5*math.Pow(omitted, 4)
}

// A cost is what a solver is expected to take.
type cost struct{ setUp, solve, bytes float64 }

// each returns the time for a solve, if so many share the set-up.
func (c cost) each(solves float64) float64 { return c.setUp/solves + c.solve }

// A model holds the sizes that costs depend on. They do not change in a run.
type model struct {
	m                  *canon.Matrix
	ordering           ordering
	uncoupled, coupled dissect.Size
	groups             float64
	// lanes is how many lines the kernel solves for each one that exists.
	lanes float64
	// taps is the width of the line factors, summed over the axes.
	taps float64
}

func newModel(m *canon.Matrix) *model {
	c := &model{
		m:         m,
		ordering:  narrowest(m),
		uncoupled: dissect.Estimate(m.Grid, m.Parts(0), 1),
		coupled:   dissect.Estimate(m.Grid, m, m.Components),
		groups:    float64(len(m.Groups(kernel.MaxComponents))),
	}
	for k, n := range m.Grid.Shape() {
		lines := float64(m.Grid.Len() / n)
		c.lanes += math.Ceil(lines/kernel.Lanes) * kernel.Lanes / (lines * float64(m.Grid.Dims()))
		width := float64(len(m.Part(k, 0).Pattern()[n/2]))
		c.taps += width
		if m.Grid.Axis(k).IsPeriodic() {
			c.taps += width - 1
		}
	}
	return c
}

// stiffness returns γ times the largest of the axes' rates, and times the next.
func stiffness(rates [3]float64, gamma float64) (first, second float64) {
	slices.Sort(rates[:])
	return gamma * rates[2], gamma * rates[1]
}

// alongAxes returns the size of A along each axis.
func alongAxes(r canon.Rates) (rates [3]float64) {
	for k := range rates {
		rates[k] = r.Transport[k] + r.Damping[k]
	}
	return rates
}

// omitted returns γ times the rates that the parts along the axes leave out.
func (c *model) omitted(gamma float64) float64 {
	r := c.m.Rates()
	return gamma * (r.Pointwise + r.Exchange)
}

// iteration returns the time of an average line iteration in a solve that takes so many.
func (c *model) iteration(count float64) float64 {
	return float64(c.m.Len()) * (iterationTime + tapTime*c.taps*c.lanes + basisTime*min(count, usualRestart))
}

// lineIterations returns how many iterations the line preconditioner should need.
// Only the second stiffest axis counts, since along one axis it is exact. They
// grow in proportion to transport, but as roots where diffusion damps it.
func (c *model) lineIterations(gamma float64) float64 {
	r := c.m.Rates()
	_, carried := stiffness(r.Transport, gamma)
	_, damped := stiffness(r.Damping, gamma)
	undamped := math.Sqrt(max(1, carried/(dampedShare*damped+1e-300)))
	forTransport := min(
		carriedSlope*carried-carriedOffset,
		dampedCarriedScale*math.Pow(carried, dampedCarriedPower)*undamped)
	forDamping := dampedScale * math.Pow(damped, 0.25)
	return max(leastIterations, forTransport, forDamping) + omittedIterations*c.omitted(gamma)
}

func (c *model) basisBytes() float64 {
	return 8 * float64(c.m.Len()) * float64(restartLength(c.m.Len())+kept+2)
}

func (c *model) krylov(gamma float64) cost {
	iterations := c.lineIterations(gamma)
	entries := float64(c.m.Grid.Len()) * c.groups * c.taps * c.lanes
	return cost{setUp: entries, solve: iterations * c.iteration(iterations), bytes: 4*entries + c.basisBytes()}
}

func (c *model) band() cost {
	n, width := float64(c.m.Len()), float64(c.ordering.width)
	return cost{
		setUp: n * (bandFactorTime0 + bandFactorTime1*width + bandFactorTime2*width*width),
		solve: n * (bandSolveTime0 + bandSolveTime1*width),
		bytes: band.Bytes(c.m.Len(), c.ordering.width, c.ordering.width),
	}
}

func (c *model) dissection(v variant, gamma float64) cost {
	tree, copies, iterations := c.coupled, 1.0, 1.0
	if !v.coupled {
		tree, copies, iterations = c.uncoupled, c.groups, uncoupledIterations(c.omitted(gamma))
	}
	factorBytes := 8 * copies * tree.Entries
	if v.single {
		factorBytes /= 2
		iterations = max(2, iterations)
	}
	n := float64(c.m.Len())
	setUp := copies*(flopTime*tree.Flops+frontTime*tree.Fronts) + unknownFactorTime*n
	if c.m.Steady() {
		setUp *= firstFactorRatio
	}
	return cost{
		setUp: setUp,
		solve: iterations * (byteTime*factorBytes + unknownSolveTime*n),
		bytes: paddingRatio*factorBytes + 8*tree.Workspace + treeBytes*float64(c.m.Grid.Len()) + c.basisBytes(),
	}
}
