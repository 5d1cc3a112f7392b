package cost

import "math"

// Constants are those of the model. Times are in nanoseconds on one thread, and unless said otherwise for each unknown.
type Constants struct {
	// An iteration of GMRES: the operator and the vector work; more for a chain of stages; each vector of the basis.
	IterationTime, ChainTime, BasisTime float64
	// Line factors, for each tap: to sweep; to factor, for each point of the grid, and of the axes.
	TapTime, TapFactorTime, TapPlanTime float64
	// Line iterations. With s the stiffness of the second axis, transport takes CarriedSlope·s − CarriedOffset of them,
	// or DampedCarriedScale·s^DampedCarriedPower while damping is more than s/DampedShare. Damping alone takes
	// DampedScale·s^DampedPower, times the third axis's stiffness to ThirdAxisPower.
	LeastIterations, CarriedSlope, CarriedOffset        float64
	DampedCarriedScale, DampedCarriedPower, DampedShare float64
	DampedScale, DampedPower, ThirdAxisPower            float64
	// Each unit of Omitted takes so many more.
	OmittedIterations float64

	// Diagonalisation: each pair of transforms; each point of the axes in those; Jacobi's step.
	TransformTime, ProductTime, RelaxTime float64
	// To find its modes, for each unit of Cubes, and of the square of Lengths.
	ModesTime, MatricesTime float64
	// Its iterations: for the root of the transport that diffusion leaves, and for that itself; for the root of Omitted;
	// for the walls that need Jacobi's step; for each factor e in the Contrast.
	LeftRootIterations, LeftIterations, OmittedRootIterations, WallIterations, ContrastIterations float64
	// A zone of the least diffusivity counts as one of the greatest, divided by Contrast to this power.
	ContrastPower float64

	// A dissection: to factor, for each operation, entry of a front, and unknown.
	FlopTime, FrontTime, UnknownFactorTime float64
	// The first factorisation also builds the tree and touches new memory.
	FirstFactorRatio float64
	// To iterate with it: for each byte of the factors, and each unknown.
	ByteTime, UnknownSolveTime float64
	// The iterations with a dissection of the parts, by the powers 0, ½, 2 and 4 of Omitted.
	PartsIterations0, PartsIterationsRoot, PartsIterations2, PartsIterations4 float64

	// Band LU: to factor, by the width's powers 0, 1 and 2; to solve, by 0 and 1.
	BandFactorTime0, BandFactorTime1, BandFactorTime2 float64
	BandSolveTime0, BandSolveTime1                    float64
}

// Without vector instructions a dense product slows down plainProducts times as much as the other kernels do.
const plainProducts = 4

// SetUp returns the time to factor.
func (c *Constants) SetUp(solver Solver, s *System) float64 {
	switch solver {
	case Lines:
		return s.Groups * s.Taps * (c.TapFactorTime*s.Points + c.TapPlanTime*s.Lengths)
	case Diagonalisation:
		return c.ModesTime*s.Cubes + c.MatricesTime*s.Lengths*s.Lengths
	case Band:
		return s.Unknowns * (c.BandFactorTime0 + s.BandWidth*(c.BandFactorTime1+c.BandFactorTime2*s.BandWidth))
	}
	tree, copies := s.tree(solver)
	time := copies*(c.FlopTime*tree.Flops+c.FrontTime*tree.Fronts) + c.UnknownFactorTime*s.Unknowns
	if s.Steady {
		time *= c.FirstFactorRatio
	}
	return time
}

// tree returns the size of a dissection, and how many of it there are.
func (s *System) tree(solver Solver) (tree Tree, copies float64) {
	if solver == DissectionOfParts {
		return s.Parts, s.Groups
	}
	return s.Whole, 1
}

// FactorBytes returns the size of a dissection's factors.
func (s *System) FactorBytes(solver Solver) float64 {
	tree, copies := s.tree(solver)
	if s.Single {
		return 4 * copies * tree.Entries
	}
	return 8 * copies * tree.Entries
}

// Solve returns the time of a solve that takes so many iterations. Band takes one.
func (c *Constants) Solve(solver Solver, s *System, iterations float64) float64 {
	if solver == Band {
		return s.Unknowns * (c.BandSolveTime0 + c.BandSolveTime1*s.BandWidth)
	}
	operator := c.IterationTime
	if s.Chained {
		operator += c.ChainTime
	}
	each := operator + c.BasisTime*min(iterations, s.Restart)
	switch solver {
	case Lines:
		each += c.TapTime * s.Taps
	case Diagonalisation:
		products := c.ProductTime * s.Lengths
		if s.Plain {
			products *= plainProducts
		}
		// Each level has a transform to the modes of its own, and all share the one back.
		each += (c.TransformTime + products) * (s.Levels + 1) / 2
		if s.Relaxed {
			each += c.RelaxTime
		}
	default:
		each += c.UnknownSolveTime + c.ByteTime*s.FactorBytes(solver)/s.Unknowns
	}
	return iterations * each * s.Unknowns
}

// Iterations returns how many a solve should take.
func (c *Constants) Iterations(solver Solver, s *System) float64 {
	iterations := 1.0
	switch solver {
	case Lines:
		return c.lineIterations(s)
	case Diagonalisation:
		return c.diagonalisedIterations(s)
	case Band:
		return 1
	case DissectionOfParts:
		square := s.Omitted * s.Omitted
		iterations = c.PartsIterations0 + c.PartsIterationsRoot*math.Sqrt(s.Omitted) +
			square*(c.PartsIterations2+c.PartsIterations4*square)
	}
	if s.Single {
		return max(2, iterations)
	}
	return iterations
}

// lineIterations leaves out the stiffest axis, since along one axis the line factors are exact.
// Iterations grow in proportion to transport, but as roots where diffusion damps it.
func (c *Constants) lineIterations(s *System) float64 {
	carried, damped, third := s.Transport[1], s.Damping[1], 1+s.Damping[0]
	undamped := math.Sqrt(max(1, carried/(c.DampedShare*damped+1e-300)))
	forTransport := min(
		c.CarriedSlope*carried-c.CarriedOffset,
		c.DampedCarriedScale*math.Pow(carried, c.DampedCarriedPower)*undamped)
	forDamping := c.DampedScale * math.Pow(damped, c.DampedPower) * math.Pow(third, c.ThirdAxisPower)
	return max(c.LeastIterations, forTransport, forDamping) + c.OmittedIterations*s.Omitted
}

// diagonalisedIterations is 1 for a constant diffusion alone. Of the transport, a wave of
// wavenumber k leaves γuk/(1 + γηk²), which is greatest where γηk² = 1 if the grid has such a wave.
func (c *Constants) diagonalisedIterations(s *System) float64 {
	// The wave that is carried fastest is damped at this share of the rate of the shortest.
	const dampingShare = 0.35
	carried, damped := s.Transport[2], dampingShare*s.Damping[2]/math.Pow(s.Contrast, c.ContrastPower)
	left := carried / (1 + damped)
	if damped > 1 {
		left = carried / (2 * math.Sqrt(damped))
	}
	iterations := 1 + c.LeftRootIterations*math.Sqrt(left) + c.LeftIterations*left + c.OmittedRootIterations*math.Sqrt(s.Omitted)
	if s.Relaxed {
		// What Jacobi's step is for does not show in a step that is short beside the diffusion across a cell.
		stiff := s.Damping[2] / (1 + s.Damping[2])
		iterations += stiff * (c.WallIterations + c.ContrastIterations*math.Log(s.Contrast))
	}
	return iterations
}
