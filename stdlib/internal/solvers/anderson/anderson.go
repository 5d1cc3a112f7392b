// Package anderson speeds up a fixed-point iteration x ← x + f(x), by the method of Anderson,
// J. ACM 12 (1965) 547–560. On a linear map it does as well as GMRES: Walker and Ni,
// SIAM J. Numer. Anal. 49 (2011) 1715–1735.
package anderson

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// depth is how many past iterations are held before all are forgotten.
	depth = 12
	// A change of f is left out if less than independence of it is new.
	independence = 1e-8
)

// A Mixer remembers one iteration at a time. The zero value is ready.
type Mixer struct {
	// changes holds orthonormal combinations of the changes of f, and moves the same combinations of those of x + f.
	changes, moves [][]float64
	count          int
	// The last f, and the last x + f.
	f, image []float64
	started  bool
	work     vector.Work
}

// Reset begins another iteration.
func (m *Mixer) Reset() { m.count, m.started = 0, false }

// Advance replaces x by the next iterate, given f(x): the mixture of the past ones whose f should be least.
func (m *Mixer) Advance(x, f []float64) {
	m.work.Combine(x, vector.Times(1, x), vector.Times(1, f))
	if m.started {
		m.remember(x, f)
	}
	m.f, m.image, m.started = append(m.f[:0], f...), append(m.image[:0], x...), true
	for k, change := range m.changes[:m.count] {
		m.work.Combine(x, vector.Times(1, x), vector.Times(-m.work.Dot(change, f), m.moves[k]))
	}
}

// remember adds the changes since the last iteration, by Gram–Schmidt.
func (m *Mixer) remember(image, f []float64) {
	if m.count == depth {
		m.count = 0
	}
	if m.count == len(m.changes) {
		m.changes, m.moves = append(m.changes, slices.Clone(f)), append(m.moves, slices.Clone(f))
	}
	change, move := m.changes[m.count], m.moves[m.count]
	whole := m.work.CombineNorm(change, vector.Times(1, f), vector.Times(-1, m.f))
	m.work.Combine(move, vector.Times(1, image), vector.Times(-1, m.image))
	rest := whole
	for k, earlier := range m.changes[:m.count] {
		share := m.work.Dot(earlier, change)
		rest = m.work.CombineNorm(change, vector.Times(1, change), vector.Times(-share, earlier))
		m.work.Combine(move, vector.Times(1, move), vector.Times(-share, m.moves[k]))
	}
	if rest > independence*whole {
		m.work.Combine(change, vector.Times(1/rest, change))
		m.work.Combine(move, vector.Times(1/rest, move))
		m.count++
	}
}
