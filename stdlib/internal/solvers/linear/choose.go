package linear

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// A Choice is which solver is in use for one γ, and why. It is all that a
// Solver remembers between steps, so a checkpoint holds it.
type Choice struct {
	Gamma float64
	Kind  Kind
	// Regret is how much longer line iterations have taken than factors would have.
	// The solver factorises once that is as much as a factorisation costs.
	Regret float64
}

const (
	// repeatedSolves is how many solves the factors of a steady matrix are taken to serve.
	repeatedSolves = 40
	// smallFactors is a size in bytes that always fits, and factorShare the part of free memory that factors may take.
	smallFactors, factorShare = 64 << 20, 0.8
	// A solver that was asked for gets askedIterations before a stronger one takes over,
	// and none gets more than mostIterations.
	askedIterations, mostIterations = 10 * usualRestart, 1e6
)

func (s *Solver) cost(kind Kind, gamma float64) cost {
	switch kind {
	case Band:
		return s.model.band()
	case Dissection:
		return s.model.dissection(s.variant(gamma), gamma)
	default:
		return s.model.krylov(gamma)
	}
}

// variant returns the cheaper form of dissection that fits.
func (s *Solver) variant(gamma float64) variant {
	stiffest, _ := stiffness(alongAxes(s.m.Rates()), gamma)
	single := stiffest <= singleLimit
	uncoupled, coupled := variant{single: single}, variant{coupled: true, single: single}
	if s.m.IsSeparable() {
		return uncoupled
	}
	whole, solves := s.model.dissection(coupled, gamma), s.expectedSolves(Dissection)
	// The model does not know how well the parts stand for a chain.
	cheaper := s.m.IsChained() || whole.each(solves) < s.model.dissection(uncoupled, gamma).each(solves)
	if cheaper && s.fits(whole.bytes) {
		return coupled
	}
	return uncoupled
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
func (s *Solver) expectedSolves(kind Kind) float64 {
	switch {
	case s.m.Steady() && s.repeats:
		return repeatedSolves
	case s.m.Steady() || kind != Band:
		return float64(s.solves)
	}
	return 1
}

// cheapest returns the cheapest kind of solver after the given one, or Auto if none fits.
func (s *Solver) cheapest(after Kind, gamma float64) (best Kind) {
	strongest := Band
	if s.settings.Kind != Auto {
		strongest = Dissection
	}
	least := math.Inf(1)
	for kind := after + 1; kind <= strongest; kind++ {
		c := s.cost(kind, gamma)
		time := c.each(s.expectedSolves(kind))
		if time < least && (kind == Krylov || s.fits(c.bytes)) {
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
	factored := min(s.cost(Dissection, gamma).each(1), s.cost(Band, gamma).each(1))
	return int(max(usualRestart, min(mostIterations, factored/s.model.iteration(usualRestart))))
}

// reconsider turns to factors once line iterations have taken longer than expected.
func (s *Solver) reconsider(gamma float64, iterations int) {
	if s.settings.Kind != Auto || s.Choice.Kind != Krylov {
		return
	}
	spent := float64(iterations) * s.model.iteration(float64(iterations))
	dissection, whole := s.cost(Dissection, gamma), s.cost(Band, gamma)
	withFactors := min(dissection.solve, whole.solve)
	if !s.m.Steady() {
		withFactors = min(dissection.each(s.expectedSolves(Dissection)), whole.each(1))
	}
	s.Choice.Regret = max(0, s.Choice.Regret+spent-withFactors)
	if s.Choice.Regret <= min(dissection.setUp, whole.setUp) {
		return
	}
	s.Choice.Regret = 0
	kind := s.cheapest(Krylov, gamma)
	if kind != Auto {
		s.Choice.Kind = kind
	}
}
