package linear

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
)

// A Choice is which solver is in use for one γ, and why. It is all that a
// Solver remembers between steps, so a checkpoint holds it.
type Choice struct {
	Gamma float64
	Kind  Kind
	// Regret is the time that line iterations have lost against factors that do
	// not exist yet. Once it equals their price, they are bought.
	Regret float64
}

// A cost is what a solver is expected to take, in nanoseconds on one thread.
// The constants were fitted to the measurements of bench/solvers.
type cost struct{ setUp, solve, bytes float64 }

func (c cost) over(solves float64) float64 { return c.setUp/solves + c.solve }

// A model holds the sizes that costs depend on. They do not change in a run.
type model struct {
	ordering        ordering
	shared, coupled dissect.Size
	room            float64 // for factors, in bytes
	groups          float64
	// lanes is how many lines the kernel solves for each one that exists.
	lanes float64
	// taps is the width of the stencils, summed over the axes.
	taps float64
}

func (s *Solver) newModel() *model {
	m := s.m
	c := &model{ordering: narrowest(m), shared: dissect.Estimate(m, 1), coupled: dissect.Estimate(m, m.Components), groups: float64(len(m.Groups(kernel.MaxComponents)))}
	for k, n := range m.Grid.Shape() {
		count := m.Grid.Len() / n
		c.lanes += math.Ceil(float64(count)/kernel.Lanes) * kernel.Lanes / float64(count*m.Grid.Dims())
		width := 1
		for _, l := range m.Part(k, 0).Lines {
			width = max(width, len(l.Rows[n/2].Weights))
		}
		if c.taps += float64(width); m.Grid.Axis(k).IsPeriodic() {
			c.taps += float64(width - 1)
		}
	}
	return c
}

// iteration returns the cost of an average line iteration in a solve that takes so many.
func (s *Solver) iteration(count float64) float64 {
	return float64(s.m.Len()) * (2.5 + 0.25*s.model.taps*s.model.lanes + 0.17*min(count, usualRestart))
}

func (s *Solver) cost(kind Kind, gamma float64) cost {
	n, points, rates := float64(s.m.Len()), float64(s.m.Grid.Len()), s.m.Rates()
	switch kind {
	case Band:
		w := s.model.ordering.width
		width := float64(w)
		return cost{n * (150 + 8*width + width*width/15), n * (10 + 1.1*width), band.Bytes(s.m.Len(), w, w)}
	case Dissection:
		return s.dissectionCost(s.variant(gamma), gamma)
	}
	iterations := lineIterations(rates, gamma)
	entries := points * s.model.groups * s.model.taps * s.model.lanes
	return cost{entries, iterations * s.iteration(iterations), 4*entries + s.basisBytes()}
}

// lineIterations returns how many iterations the line preconditioner should need.
// Only the second stiffest axis counts, since along one axis it is exact. They
// grow in proportion to transport, but as roots where diffusion damps it.
func lineIterations(r canon.Rates, gamma float64) float64 {
	var transport, damping canon.Rates
	transport.Transport, damping.Damping = r.Transport, r.Damping
	_, carried := stiffness(transport, gamma)
	_, damped := stiffness(damping, gamma)
	crossing := min(6.5*carried-6, 6.3*math.Pow(carried, 0.6)*math.Sqrt(max(1, carried/(1.5*damped+1e-300))))
	return max(2.2, crossing, 4*math.Pow(damped, 0.25)) + 10*gamma*r.Pointwise
}

func (s *Solver) basisBytes() float64 {
	return 8 * float64(s.m.Len()) * float64(restartLength(s.m.Len())+kept+2)
}

// singleLimit is the stiffness up to which single precision serves a dissection.
const singleLimit = 2000

func (s *Solver) dissectionCost(v variant, gamma float64) cost {
	n, points := float64(s.m.Len()), float64(s.m.Grid.Len())
	tree, copies, size := s.model.shared, s.model.groups, 8.0
	coupling := gamma * s.m.Rates().Pointwise
	iterations := 1.5 + 12*math.Sqrt(coupling) + 15*coupling*coupling + 5*math.Pow(coupling, 4)
	if v.coupled {
		tree, copies, iterations = s.model.coupled, 1, 1
	}
	if v.single {
		size, iterations = 4, max(2, iterations)
	}
	entries := copies * tree.Entries
	setUp := copies*(tree.Flops/30+2*tree.Fronts) + 200*n
	if s.m.Steady() {
		setUp *= 1.7 // The first factorisation also builds the tree and touches new memory.
	}
	return cost{
		setUp: setUp,
		solve: iterations * (0.05*size*entries + 22*n),
		bytes: 1.2*size*entries + 8*tree.Workspace + 150*points + s.basisBytes(),
	}
}

// variant returns the cheaper form of dissection that fits.
func (s *Solver) variant(gamma float64) variant {
	first, _ := stiffness(s.m.Rates(), gamma)
	shared, coupled := variant{single: first <= singleLimit}, variant{true, first <= singleLimit}
	c, solves := s.dissectionCost(coupled, gamma), s.horizon(Dissection)
	if len(s.m.Couplings) > 0 && c.over(solves) < s.dissectionCost(shared, gamma).over(solves) && s.hasRoom(c.bytes) {
		return coupled
	}
	return shared
}

// hasRoom reports whether factors of this size fit in what was free when that was first asked.
func (s *Solver) hasRoom(bytes float64) bool {
	if bytes < 64<<20 {
		return true
	}
	if s.model.room == 0 {
		s.model.room = 0.8 * memory.Available()
	}
	return bytes < s.model.room
}

// horizon returns how many solves one factorisation is taken to serve. It does
// not look at the length of the run, so that a run that is extended later gives
// the same bits as one that was long from the start.
func (s *Solver) horizon(kind Kind) float64 {
	switch {
	case s.m.Steady() && s.repeats:
		return 40
	case s.m.Steady() || kind != Band:
		return float64(s.solves)
	}
	return 1
}

// cheapest returns the cheapest kind of solver after the given one, or Auto if none fits.
func (s *Solver) cheapest(after Kind, gamma float64) (best Kind) {
	least := math.Inf(1)
	for kind := after + 1; kind <= Band; kind++ {
		if kind == Band && s.settings.Kind != Auto {
			break
		}
		if c := s.cost(kind, gamma); c.over(s.horizon(kind)) < least && (kind == Krylov || s.hasRoom(c.bytes)) {
			best, least = kind, c.over(s.horizon(kind))
		}
	}
	return best
}

// patience returns how many iterations the solver in use gets before a stronger one takes over.
func (s *Solver) patience(gamma float64) int {
	if s.Choice.Kind == Krylov && s.settings.Kind == Auto {
		other := min(s.cost(Dissection, gamma).over(1), s.cost(Band, gamma).over(1))
		return int(max(usualRestart, min(1e6, other/s.iteration(usualRestart))))
	}
	return 10 * usualRestart
}

// reconsider turns to factors once line iterations have proved dearer than expected.
func (s *Solver) reconsider(gamma float64, iterations int) {
	if s.settings.Kind != Auto || s.Choice.Kind != Krylov {
		return
	}
	spent := float64(iterations) * s.iteration(float64(iterations))
	dissection, whole := s.cost(Dissection, gamma), s.cost(Band, gamma)
	running, price := min(dissection.solve, whole.solve), min(dissection.setUp, whole.setUp)
	if !s.m.Steady() {
		running = min(dissection.over(s.horizon(Dissection)), whole.over(1))
	}
	if s.Choice.Regret = max(0, s.Choice.Regret+spent-running); s.Choice.Regret > price {
		s.Choice.Regret = 0
		if kind := s.cheapest(Krylov, gamma); kind != Auto {
			s.Choice.Kind = kind
		}
	}
}
