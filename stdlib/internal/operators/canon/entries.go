package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// An AxisPart is what A does along one axis to one component.
type AxisPart struct {
	N, Stride int
	Lines     []Line
	Penalties []*Penalty
}

// Part returns the terms of one axis and component. Under MPI those of the
// first axis describe the whole axis, but hold the values of the slab.
func (m *Matrix) Part(axis, c int) AxisPart {
	part := AxisPart{N: m.Grid.Axis(axis).Len(), Stride: form.Stride(m.Grid, axis)}
	for _, l := range m.Lines {
		if l.Axis == axis && acts(l.Component, c) {
			part.Lines = append(part.Lines, l)
		}
	}
	for _, p := range m.Penalties {
		if p.Face.Axis() == axis && acts(p.Component, c) {
			part.Penalties = append(part.Penalties, p)
		}
	}
	return part
}

// IsEmpty reports whether the part has no terms.
func (a AxisPart) IsEmpty() bool { return len(a.Lines)+len(a.Penalties) == 0 }

// Row calls visit with the entries in the row of point p: how far from p each
// column's point is, and a value. A column may come several times.
func (a AxisPart) Row(p int, visit func(offset int, v float64)) {
	i := p / a.Stride % a.N
	for _, l := range a.Lines {
		coef := l.Coef.At(p)
		for j, w := range l.Entries(i) {
			visit((j-i)*a.Stride, coef*w)
		}
	}
	for _, penalty := range a.Penalties {
		if depth := penalty.FromFace(i, a.N); depth < len(penalty.Lift) {
			q := p/(a.Stride*a.N)*a.Stride + p%a.Stride
			gain := penalty.Gain[q*len(penalty.Lift)+depth]
			for j, w := range penalty.Trace {
				visit((j-depth)*penalty.step, gain*w)
			}
		}
	}
}

// Pattern returns, for each index on the axis, the sorted indices that its row
// can reach, itself among them.
func (a AxisPart) Pattern() [][]int {
	pattern := make([][]int, a.N)
	for i := range pattern {
		columns := []int{i}
		for _, l := range a.Lines {
			for j := range l.Entries(i) {
				columns = append(columns, j)
			}
		}
		for _, p := range a.Penalties {
			if p.FromFace(i, a.N) < len(p.Lift) {
				for j := range p.Trace {
					columns = append(columns, p.FromFace(j, a.N))
				}
			}
		}
		slices.Sort(columns)
		pattern[i] = slices.Compact(columns)
	}
	return pattern
}

// A Group is a run of components that A treats alike, but for the couplings.
type Group struct{ First, Count int }

// Groups divides the components into groups of at most limit.
func (m *Matrix) Groups(limit int) (groups []Group) {
	special := func(c int) bool {
		return slices.ContainsFunc(m.Lines, func(l Line) bool { return l.Component == c }) ||
			slices.ContainsFunc(m.Penalties, func(p *Penalty) bool { return p.Component == c })
	}
	for c := range m.Components {
		if c == 0 || special(c) || special(c-1) || groups[len(groups)-1].Count == limit {
			groups = append(groups, Group{First: c})
		}
		groups[len(groups)-1].Count++
	}
	return groups
}

// Entries calls visit with every entry of A: the point and component of its
// row and of its column, and a value. A place may come several times.
func (m *Matrix) Entries(visit func(p, c, q, d int, v float64)) {
	for c := range m.Components {
		for axis := range m.Grid.Dims() {
			part := m.Part(axis, c)
			for p := range m.Grid.Len() {
				part.Row(p, func(offset int, v float64) { visit(p, c, p+offset, c, v) })
			}
		}
	}
	for _, k := range m.Couplings {
		for p := range m.Grid.Len() {
			visit(p, k.To, p, k.From, k.Coef.At(p))
		}
	}
}
