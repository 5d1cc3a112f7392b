package linear

import (
	"math"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// A Choice is which solver is in use for one γ, and why. It is all that a
// Solver remembers between steps, so a checkpoint holds it.
type Choice struct {
	Gamma float64
	Kind  Kind
	// Regret is how much longer Krylov's iterations have taken than factors would have.
	Regret float64
}

const (
	// repeatedSolves is how many solves the factors of a steady matrix are taken to serve.
	repeatedSolves = 40
	// The modes of a steady diffusion serve every γ, and so solvesWithModes.
	solvesWithModes = 100
	// The iterations of Krylov depend on how smooth the field is, which the model cannot know. So
	// it is tried first unless it should take krylovDoubt times as long as factors.
	krylovDoubt = 3
	// It gives way to them once it has lost regretShare of what they cost.
	regretShare = 0.25
	// In 3-D, line iterations that are to be more than manyLineIterations often prove to be linesDoubt times
	// as many, and no factors can take over from them.
	manyLineIterations, linesDoubt = 15, 1.6
	// smallFactors is a size in bytes that always fits, and factorShare the part of free memory that factors may take.
	smallFactors, factorShare = 64 << 20, 0.8
	// A solver that was asked for gets askedIterations before a stronger one takes over,
	// and none gets more than mostIterations.
	askedIterations, mostIterations = 10 * usualRestart, 1e6
)

// solverOf returns the solver that serves a kind best.
func (s *Solver) solverOf(kind Kind, gamma float64) cost.Solver {
	switch {
	case kind == Band:
		return cost.Band
	case kind == Dissection && s.couples(gamma):
		return cost.Dissection
	case kind == Dissection:
		return cost.DissectionOfParts
	case s.diagonalises(gamma):
		return cost.Diagonalisation
	}
	return cost.Lines
}

// estimate returns what a kind should take.
func (s *Solver) estimate(kind Kind, gamma float64) estimate {
	return s.model.of(s.solverOf(kind, gamma), gamma)
}

// couples reports whether a dissection of all of A is cheaper than one of its parts, and fits.
func (s *Solver) couples(gamma float64) bool {
	if s.m.IsSeparable() {
		return false
	}
	whole, solves := s.model.of(cost.Dissection, gamma), s.expectedSolves(cost.Dissection)
	// The model does not know how well the parts stand for a chain.
	cheaper := s.m.IsChained() || whole.each(solves) < s.model.of(cost.DissectionOfParts, gamma).each(solves)
	return cheaper && s.fits(whole.bytes)
}

// diagonalises reports whether the inverse of the diffusion is a cheaper preconditioner than line factors.
func (s *Solver) diagonalises(gamma float64) bool {
	if gamma <= 0 || !s.m.HasDiffusion() {
		return false
	}
	time := func(solver cost.Solver) float64 { return s.model.of(solver, gamma).each(s.expectedSolves(solver)) }
	doubt := 1.0
	if s.m.Grid.Dims() == 3 {
		system := s.model.system(cost.Lines, gamma)
		if cost.Fitted.Iterations(cost.Lines, &system) > manyLineIterations {
			doubt = linesDoubt
		}
	}
	cheaper := time(cost.Diagonalisation) < doubt*time(cost.Lines)
	if cost.Running != nil {
		cheaper = cost.Running.Diagonalise
	}
	return cheaper && s.isDiagonalisable()
}

// fits reports whether factors of this size fit in what was free when that was first asked.
func (s *Solver) fits(bytes float64) bool {
	if bytes < smallFactors {
		return true
	}
	if s.factorLimit == 0 {
		s.factorLimit = factorShare * memory.Available()
	}
	return bytes < s.factorLimit
}

// expectedSolves returns how many solves one factorisation is taken to serve. It does
// not look at the length of the run, so that a run that is extended later gives
// the same bits as one that was long from the start.
func (s *Solver) expectedSolves(solver cost.Solver) float64 {
	switch {
	case solver == cost.Diagonalisation && s.m.DiffusionIsSteady():
		return solvesWithModes
	case s.m.Steady() && s.repeats:
		return repeatedSolves
	case s.m.Steady() || solver != cost.Band:
		return float64(s.solves)
	}
	return 1
}

// first returns the kind to begin with.
func (s *Solver) first(gamma float64) Kind {
	best := s.cheapest(Auto, gamma)
	if best != Krylov && s.time(Krylov, gamma) < krylovDoubt*s.time(best, gamma) {
		return Krylov
	}
	return best
}

// time returns that of a solve by a kind, with its share of the factors.
func (s *Solver) time(kind Kind, gamma float64) float64 {
	solver := s.solverOf(kind, gamma)
	return s.model.of(solver, gamma).each(s.expectedSolves(solver))
}

// cheapest returns the cheapest kind of solver after the given one, or Auto if none fits.
func (s *Solver) cheapest(after Kind, gamma float64) (best Kind) {
	strongest := Band
	if s.settings.Kind != Auto {
		strongest = Dissection
	}
	least := math.Inf(1)
	for kind := after + 1; kind <= strongest; kind++ {
		solver := s.solverOf(kind, gamma)
		e := s.model.of(solver, gamma)
		if time := e.each(s.expectedSolves(solver)); time < least && s.fits(e.bytes) {
			best, least = kind, time
		}
	}
	return best
}

// iterationLimit returns how many iterations the solver in use gets before a stronger one takes over.
func (s *Solver) iterationLimit(gamma float64) int {
	if s.Choice.Kind != Krylov || s.settings.Kind != Auto {
		return askedIterations
	}
	factored := min(s.estimate(Dissection, gamma).each(1), s.estimate(Band, gamma).each(1))
	cycles := factored / s.iterationTime(gamma, usualRestart)
	return int(max(usualRestart, min(mostIterations, cycles*usualRestart)))
}

// iterationTime returns that of a solve by Krylov with so many iterations.
func (s *Solver) iterationTime(gamma float64, iterations int) float64 {
	solver := s.solverOf(Krylov, gamma)
	system := s.model.system(solver, gamma)
	return cost.Fitted.Solve(solver, &system, float64(iterations))
}

// reconsider turns to factors once Krylov's iterations have taken longer than expected.
func (s *Solver) reconsider(gamma float64, iterations int) {
	if s.settings.Kind != Auto || s.Choice.Kind != Krylov {
		return
	}
	spent := s.iterationTime(gamma, iterations)
	dissection, whole := s.estimate(Dissection, gamma), s.estimate(Band, gamma)
	withFactors := min(dissection.solve, whole.solve)
	if !s.m.Steady() {
		withFactors = min(dissection.each(s.expectedSolves(cost.Dissection)), whole.each(1))
	}
	s.Choice.Regret = max(0, s.Choice.Regret+spent-withFactors)
	if s.Choice.Regret <= regretShare*min(dissection.setUp, whole.setUp) {
		return
	}
	s.Choice.Regret = 0
	kind := s.cheapest(Krylov, gamma)
	if kind != Auto {
		s.Choice.Kind = kind
	}
}
