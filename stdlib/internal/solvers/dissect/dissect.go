// Package dissect inverts I − γA by nested dissection (George, SIAM J. Numer.
// Anal. 10 (1973) 345–363), with dense fronts.
//
// It can take the parts of A along the axes in place of A. That leaves out what
// couples the components, and lets them share one set of factors. In 2-D it takes an
// eighth of the work and a quarter of the memory, and while γ times the couplings
// is small a few Krylov iterations make up for it.
package dissect

import (
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// Factors hold the inverse for every group of components, in precision T.
type Factors[T kernel.Real] struct {
	trees []*tree[T]
	// Steady factors are rarely computed, so their workspace is not kept.
	steady bool
	// chain is the matrix, if the factors are of all of it and its rows are dear. They are compressed for one version.
	chain       *canon.Matrix
	compressed  int
	interrupted func() bool
}

// New prepares the factors of m if coupled, and otherwise of its parts. Factor
// gives up once interrupted returns true.
func New[T kernel.Real](m *canon.Matrix, coupled bool, interrupted func() bool) *Factors[T] {
	f := &Factors[T]{steady: m.Steady(), interrupted: interrupted}
	if coupled {
		system := canon.Sparse(m)
		if m.IsChained() {
			f.chain, f.compressed, system = m, m.Version, canon.Compress(m)
		}
		f.trees = append(f.trees, newTree[T](m, system, m.Components, canon.Group{Count: 1}))
		return f
	}
	for _, g := range m.Groups(kernel.MaxComponents) {
		f.trees = append(f.trees, newTree[T](m, m.Parts(g.First), 1, g))
	}
	return f
}

// Factor computes the factors for the matrix as it is now.
func (f *Factors[T]) Factor(gamma float64) {
	for _, t := range f.trees {
		t.gamma = gamma
		if f.chain != nil && f.compressed != f.chain.Version {
			f.compressed, t.system = f.chain.Version, canon.Compress(f.chain)
		}
		if t.factoring == nil {
			t.factoring = t.newFactoring()
		}
		for t.depth = len(t.levels) - 1; t.depth >= 0; t.depth-- {
			// Batches are short enough for an interrupt to be noticed soon.
			batch := max(len(t.threads), len(t.levels[t.depth])/8)
			for t.first = 0; t.first < len(t.levels[t.depth]) && !f.interrupted(); t.first += batch {
				team.For(len(t.threads), min(batch, len(t.levels[t.depth])-t.first), t.factorBody)
			}
		}
		if f.steady {
			t.factoring = nil
		}
	}
}

// Solve sets x to the inverse applied to b.
func (f *Factors[T]) Solve(x, b []float64) {
	for _, t := range f.trees {
		t.x, t.b = x[t.First*t.points:], b[t.First*t.points:]
		for t.depth = len(t.levels) - 1; t.depth >= 0; t.depth-- {
			team.For(len(t.threads), t.tasks(), t.forwardBody)
		}
		for t.depth = 1; t.depth < len(t.levels); t.depth++ {
			team.For(len(t.threads), t.tasks(), t.backwardBody)
		}
	}
}

// A tree is the dissection for one group of components. Fronts of one depth
// are independent, and each reads only what the depth below left.
type tree[T kernel.Real] struct {
	canon.Group
	system     canon.Sparse
	components int // in the system
	points     int
	levels     [][]*front
	largest    int // points in a front
	updates    [2]int
	// Each front has [A⁻¹; −CA⁻¹] in lower and A⁻¹B in upper, so that each
	// pass of a solve reads one stream.
	lower, upper []T
	vectors      [2][]float64 // the fronts' values in a solve, by parity of depth
	threads      []solving[T]
	factoring    *factoring

	factorBody, forwardBody, backwardBody func(thread, i int)
	depth, first                          int
	gamma                                 float64
	x, b                                  []float64
}

type solving[T kernel.Real] struct {
	product kernel.Product[T]
	y       []float64 // for the way back
	_       [64]byte  // Keeps threads off each other's cache lines.
}

// newTree dissects a system of so many components on m's grid, to be solved for the vectors of a group.
func newTree[T kernel.Real](m *canon.Matrix, system canon.Sparse, components int, g canon.Group) *tree[T] {
	t := &tree[T]{Group: g, system: system, components: components, points: m.Grid.Len()}
	t.threads = make([]solving[T], team.Size(8*m.Len()))
	t.levels = dissect(m.Grid, system, components)
	lower, upper, vectors := 0, 0, 0
	for depth, level := range t.levels {
		update, vector := 0, 0
		for _, f := range level {
			f.lower, f.upper, f.update, f.vector = lower, upper, update, vector
			lower += kernel.Padded(len(f.points)) * f.own
			upper += kernel.Padded(f.own) * f.around()
			update += f.around() * f.around()
			vector += f.gap() * g.Count
			t.largest = max(t.largest, len(f.points))
		}
		t.updates[depth%2], vectors = max(t.updates[depth%2], update), max(vectors, vector)
	}
	t.lower, t.upper = memory.Make[T](lower), memory.Make[T](upper)
	t.vectors = [2][]float64{memory.Make[float64](vectors), memory.Make[float64](vectors)}
	gap := kernel.Padded(t.largest)
	for i := range t.threads {
		t.threads[i].product = kernel.Product[T]{X: make([]float64, gap*g.Count), Components: g.Count}
		t.threads[i].y = make([]float64, gap*g.Count)
	}
	t.factorBody, t.forwardBody, t.backwardBody = t.factor, t.forward, t.backward
	return t
}
