package form

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A PlaneMap acts within a few planes across one axis, and gives zero on all others. Unlike a
// line it may join points that lie far apart: as the field outside a face does, or the opposite
// sides of a ball's centre. Preconditioners leave it out.
type PlaneMap struct {
	Axis    int
	Planes  []int
	shape   []int // that of the grid, with 1 on the Axis
	factors []PlaneFactor

	once sync.Once
	rows []Row
}

// A PlaneFactor is a Line along an Axis of the plane, or else Weights for each of its points.
type PlaneFactor struct {
	Axis    int
	Line    *Line
	Weights []float64
}

// NewPlaneMap returns the map that applies the factors, in order, in each of the planes.
func NewPlaneMap(g *grid.Grid, axis int, planes []int, factors ...PlaneFactor) *PlaneMap {
	m := &PlaneMap{Axis: axis, Planes: planes, shape: g.Shape(), factors: factors}
	m.shape[axis] = 1
	return m
}

// Within returns the operator that applies the map to each component.
func Within(g *grid.Grid, s *Space, m *PlaneMap) *Operator {
	return &Operator{grid: g, space: s, rule: planeRule{m}}
}

// Len returns the number of points in a plane.
func (m *PlaneMap) Len() int { return m.shape[0] * m.stride(0) }

func (m *PlaneMap) stride(axis int) int {
	stride := 1
	for _, n := range m.shape[axis+1:] {
		stride *= n
	}
	return stride
}

// Apply returns the image of the values x of one plane. It is x or the scratch, and both are overwritten.
func (m *PlaneMap) Apply(x, scratch []float64) []float64 {
	for _, f := range m.factors {
		if f.Line == nil {
			floats.Mul(x, f.Weights)
			continue
		}
		stride := m.stride(f.Axis)
		for start := 0; start < len(x); start += stride * len(f.Line.Rows) {
			applyStrided(f.Line, scratch[start:], x[start:], stride)
		}
		x, scratch = scratch, x
	}
	return x
}

// applyStrided applies a line, which does not wrap, to so many interleaved vectors.
func applyStrided(l *Line, y, x []float64, stride int) {
	for i, r := range l.Rows {
		if stride == 1 {
			y[i] = floats.Dot(r.Weights, x[r.First:r.End()])
			continue
		}
		sum := y[i*stride:][:stride]
		clear(sum)
		for k, w := range r.Weights {
			floats.AddScaled(sum, w, x[(r.First+k)*stride:][:stride])
		}
	}
}

// Transpose returns the transpose of m.
func (m *PlaneMap) Transpose() *PlaneMap {
	t := &PlaneMap{Axis: m.Axis, Planes: m.Planes, shape: m.shape}
	for _, f := range slices.Backward(m.factors) {
		if f.Line != nil {
			f.Line = f.Line.Transpose()
		}
		t.factors = append(t.factors, f)
	}
	return t
}

// column returns the image of the unit vector at point q of a plane.
func (m *PlaneMap) column(q int) Row {
	unit := make([]float64, m.Len())
	unit[q] = 1
	r := Row{Weights: m.Apply(unit, make([]float64, m.Len()))}.trimmed()
	return Row{r.First, slices.Clone(r.Weights)}
}

// Row returns that of point q of a plane. The first call works out all of them.
func (m *PlaneMap) Row(q int) Row {
	m.once.Do(func() {
		transpose := m.Transpose()
		for q := range m.Len() {
			m.rows = append(m.rows, transpose.column(q))
		}
	})
	return m.rows[q]
}

// Size returns the largest sum of magnitudes in some evenly spread rows, the first among them.
func (m *PlaneMap) Size() (size float64) {
	const rows = 16
	transpose := m.Transpose()
	for q := 0; q < m.Len(); q += 1 + m.Len()/rows {
		size = max(size, transpose.column(q).Sum())
	}
	return size
}

type planeRule struct{ planeMap *PlaneMap }

func (r planeRule) apply(x expander, v vector) vector {
	return v.each(func(s sum) sum { return x.within(r.planeMap, s) })
}

func (r planeRule) transpose() rule { return planeRule{r.planeMap.Transpose()} }

// within returns the map applied to s.
func (x expander) within(m *PlaneMap, s sum) sum {
	if len(s) == 0 {
		return nil
	}
	from := s[0]
	if len(s) > 1 || !from.coef.IsConstant() || from.lines != [3]*Line{} {
		from = x.staged(s)
	}
	key := mapping{m, from.operand}
	if x.mapped[key] == nil {
		x.mapped[key] = &Operand{Map: m, Terms: []Term{{Coef: x.one, Operand: from.operand}}}
	}
	return sum{{coef: from.coef, operand: x.mapped[key]}}
}

type mapping struct {
	planeMap *PlaneMap
	of       *Operand
}
