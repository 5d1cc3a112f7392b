package canon

import (
	"slices"
)

// RatesOf returns the rates of one component at the current time, without a Bound.
func (m *Matrix) RatesOf(component int) Rates {
	m.Rates() // It brings the cache up to date.
	return m.outline.ratesOf(component)
}

// Couples reports whether component to of A v may depend on component from of v.
func (m *Matrix) Couples(to, from int) bool { return m.linear.outputs[to].dependsOn(from) }

func (f *function) dependsOn(component int) bool {
	if f.level == 0 {
		return f.component == component
	}
	inTerm := func(t term) bool { return t.coef.Scale != 0 && t.from.dependsOn(component) }
	atFace := func(b *BoundaryTerm) bool { return b.from.dependsOn(component) }
	return slices.ContainsFunc(f.terms, inTerm) || slices.ContainsFunc(f.boundary, atFace)
}
