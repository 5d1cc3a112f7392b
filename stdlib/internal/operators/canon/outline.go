package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A Path is Left ∘ Coef ∘ Right along Axis, from one component of v to one of
// A v: see [form.Path]. A nil line is the identity.
type Path struct {
	To, From    int
	Axis, Order int
	Left, Right *form.Line
	Coef        Values
}

// A boundaryPath is a path that is one boundary term.
type boundaryPath struct {
	*BoundaryTerm
	to, from, order int
}

// An outline is what preconditioners and estimates see of an operator: the
// paths of its approximation, without the mixed ones.
type outline struct {
	lines, couplings []Path
	boundary         []boundaryPath
	// plain tells that all paths below second order are like those of the paper's
	// scheme, each one line or one coefficient, and no line joins two components.
	plain bool
	rates rateCache
}

func newOutline(e *evaluator, paths []form.Path) *outline {
	o := &outline{plain: true}
	for _, p := range paths {
		switch {
		case p.Axis == form.Mixed:
		case p.Left == nil && p.Right.IsBoundary():
			term := e.boundaryTerm(p.Coef, p.Axis, p.Right)
			o.boundary = append(o.boundary, boundaryPath{term, p.To, p.From, p.Order})
		default:
			coef := e.coefficient(p.Coef)
			if coef.Scale == 0 {
				continue
			}
			o.add(Path{p.To, p.From, p.Axis, p.Order, p.Left, p.Right, coef})
		}
		o.plain = o.plain && (p.Order >= 2 || isPlain(p))
	}
	return o
}

func (o *outline) add(p Path) {
	if p.Axis == form.Pointwise {
		o.couplings = append(o.couplings, p)
	} else {
		o.lines = append(o.lines, p)
	}
}

func isPlain(p form.Path) bool {
	switch {
	case p.Axis == form.Pointwise:
		return true
	case p.Axis == form.Mixed || p.Left != nil || p.To != p.From:
		return false
	}
	return !p.Right.IsBoundary() || p.Right.IsDiagonal()
}

// An AxisPart is what A, or its approximation, does along one axis from one component to the same.
type AxisPart struct {
	N, Stride int
	Paths     []Path
	Boundary  []*BoundaryTerm
}

// Part returns the terms of one axis and component. Under MPI those of the
// first axis describe the whole axis, but hold the values of the slab.
func (m *Matrix) Part(axis, c int) AxisPart {
	part := AxisPart{N: m.Grid.Axis(axis).Len(), Stride: form.Stride(m.Grid, axis)}
	for _, p := range m.outline.lines {
		if p.Axis == axis && p.To == c && p.From == c {
			part.Paths = append(part.Paths, p)
		}
	}
	for _, b := range m.outline.boundary {
		if b.Face.Axis() == axis && b.to == c && b.from == c {
			part.Boundary = append(part.Boundary, b.BoundaryTerm)
		}
	}
	return part
}

// IsEmpty reports whether the part has no terms.
func (a AxisPart) IsEmpty() bool { return len(a.Paths)+len(a.Boundary) == 0 }

func (a AxisPart) equal(b AxisPart) bool {
	samePath := func(p, q Path) bool { return p.Coef.equal(q.Coef) && p.Left.Equal(q.Left) && p.Right.Equal(q.Right) }
	sameTerm := func(s, t *BoundaryTerm) bool {
		return s.gains == t.gains && slices.EqualFunc(s.Rows, t.Rows, slices.Equal)
	}
	return slices.EqualFunc(a.Paths, b.Paths, samePath) && slices.EqualFunc(a.Boundary, b.Boundary, sameTerm)
}

// Pattern returns, for each index on the axis, the sorted indices that its row
// can reach, itself among them.
func (a AxisPart) Pattern() [][]int {
	pattern := diagonalPattern(a.N)
	for i := range pattern {
		for _, p := range a.Paths {
			for k := range p.Left.Entries(i) {
				for j := range p.Right.Entries(k) {
					pattern[i] = append(pattern[i], j)
				}
			}
		}
		for _, b := range a.Boundary {
			pattern[i] = append(pattern[i], b.columnsOf(i, a.N)...)
		}
		pattern[i] = sortedSet(pattern[i])
	}
	return pattern
}

// Parts is the sum over the axes of the parts of one component: a [Sparse] matrix for a scalar.
type Parts []AxisPart

// Parts returns the parts of component c.
func (m *Matrix) Parts(c int) (parts Parts) {
	for axis := range m.Grid.Dims() {
		parts = append(parts, m.Part(axis, c))
	}
	return parts
}

// Row makes Parts a [Sparse].
func (parts Parts) Row(_, point int, visit Visitor) {
	for _, a := range parts {
		i := point / a.Stride % a.N
		for _, p := range a.Paths {
			for k, left := range p.Left.Entries(i) {
				coef := left * p.Coef.At(point+(k-i)*a.Stride)
				for j, right := range p.Right.Entries(k) {
					visit(0, point+(j-i)*a.Stride, coef*right)
				}
			}
		}
		for _, b := range a.Boundary {
			b.entries(point, a.N, func(q int, v float64) { visit(0, q, v) })
		}
	}
}

// Pattern makes Parts a [Sparse].
func (parts Parts) Pattern(axis int) [][]int { return parts[axis].Pattern() }

// Mixed makes Parts a [Sparse].
func (Parts) Mixed() bool { return false }

// FarAxis makes Parts a [Sparse].
func (Parts) FarAxis() int { return -1 }

// A Group is a run of components that have the same parts.
type Group struct{ First, Count int }

// Groups divides the components into groups of at most limit.
func (m *Matrix) Groups(limit int) (groups []Group) {
	for c := range m.Components {
		if c == 0 || groups[len(groups)-1].Count == limit || !slices.EqualFunc(m.Parts(c), m.Parts(c-1), AxisPart.equal) {
			groups = append(groups, Group{First: c})
		}
		groups[len(groups)-1].Count++
	}
	return groups
}

// Couplings returns the matrix that A, or its approximation, applies at each point.
// It follows m through time, and can only be applied.
func (m *Matrix) Couplings() *Matrix {
	p := &program{grid: m.Grid, slab: m.Slab}
	for c := range m.Components {
		p.inputs = append(p.inputs, &function{component: c})
		p.outputs = append(p.outputs, &function{level: 1})
	}
	for _, k := range m.outline.couplings {
		p.outputs[k.To].terms = append(p.outputs[k.To].terms, term{coef: k.Coef, from: p.inputs[k.From]})
	}
	return &Matrix{Grid: m.Grid, Slab: m.Slab, Components: m.Components, Results: m.Components, linear: p, state: m.state}
}

// IsApproximated reports whether the parts and the rates are those of an approximation.
func (m *Matrix) IsApproximated() bool { return m.operator.IsApproximated() }

// IsChained reports whether A has more than one stage, or an approximation. If
// not, it is the sum of its parts, its couplings, and lines between components.
func (m *Matrix) IsChained() bool { return len(m.linear.levels) > 0 || m.IsApproximated() }

// IsSeparable reports whether A is the sum of its parts alone.
func (m *Matrix) IsSeparable() bool {
	o := m.outline
	return !m.IsChained() && len(o.couplings) == 0 &&
		!slices.ContainsFunc(o.lines, func(p Path) bool { return p.To != p.From }) &&
		!slices.ContainsFunc(o.boundary, func(b boundaryPath) bool { return b.to != b.from })
}
