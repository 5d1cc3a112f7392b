package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A Growth tells how fast the energy can grow under a matrix: the c in
//
//	2⟨v, A v⟩ ≤ c ‖v‖²,
//
// in the P inner product. It is never negative.
type Growth struct {
	m *Matrix
	// The constant is the sum of these, either of which may be nil.
	discs    *discs
	abscissa *abscissa
	// local tells that it is an estimate from the rates at each point instead.
	local bool
}

// NewGrowth returns the growth that limits a step: that of m's approximation, with
// second derivatives taken to damp. Long work ends once interrupted returns true.
func NewGrowth(m *Matrix, interrupted func() bool) (g *Growth, err error) {
	g = &Growth{m: m, local: hasLocalGrowth(m.operator)}
	if g.local {
		return g, nil
	}
	if m.outline.plain {
		g.discs = newDiscs(m)
		return g, nil
	}
	g.abscissa, err = newAbscissa(m.operator.Approximation(), m, interrupted)
	return g, err
}

// NewStrictGrowth returns the growth of m itself, which holds for every v.
func NewStrictGrowth(m *Matrix, interrupted func() bool) (g *Growth, err error) {
	g = &Growth{m: m}
	expansion := m.operator.Expand(m.Components)
	readsStage := func(t form.Term) bool { return t.Operand.IsStage() }
	rest := m.operator
	oneStage := !slices.ContainsFunc(slices.Concat(expansion.Linear...), readsStage)
	if m.outline.plain && oneStage && !m.IsApproximated() && !hasLocalGrowth(m.operator) {
		g.discs = newDiscs(m)
		rest = expansion.Damping(m.operator.Space())
	}
	if rest != nil {
		g.abscissa, err = newAbscissa(rest, m, interrupted)
	}
	return g, err
}

// HasCostlyGrowth reports whether the constant of [NewGrowth] takes as long as many steps, whenever A has changed.
func (m *Matrix) HasCostlyGrowth() bool { return !m.outline.plain || hasLocalGrowth(m.operator) }

// Constant returns c at the matrix's current time and state.
func (g *Growth) Constant() (c float64, err error) {
	if g.local {
		return g.m.localGrowth(), nil
	}
	if g.abscissa != nil {
		c, err = g.abscissa.at(g.m)
	}
	if g.discs != nil {
		c += g.discs.bound()
	}
	return c, err
}
