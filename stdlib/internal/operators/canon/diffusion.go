package canon

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A Diffusion stands for the terms of second and higher order in one component, as
//
//	s(x) · Σ_k L_k,
//
// where L_k is one matrix for all grid lines along axis k. That is exact if their coefficients are constant.
type Diffusion struct {
	// Strength is s. It is not negative where the terms damp.
	Strength Values
	Axes     []*mat.Dense
	// Weights holds the diagonal of the norm along each axis.
	Weights [][]float64
}

// HasDiffusion reports whether the grid is a box, and each component is damped by derivatives of itself
// alone, of which those of the lowest order have coefficients that are all constant or all in proportion.
func (m *Matrix) HasDiffusion() bool {
	space := m.operator.Space()
	if space == nil || space.Jacobian != nil {
		return false
	}
	for c := range m.Components {
		leading := m.leadingDamping(c)
		unlike := func(p Path) bool {
			return p.To == c && p.Order >= 2 && (p.From != c || p.Order == leading.Order && !p.Coef.Proportional(leading.Coef))
		}
		if leading.Order == 0 || slices.ContainsFunc(m.outline.lines, unlike) {
			return false
		}
	}
	return true
}

// leadingDamping returns the first of a component's paths of the lowest order from 2 on, or else one of order 0.
func (m *Matrix) leadingDamping(c int) (leading Path) {
	for _, p := range m.outline.lines {
		if p.To == c && p.Order >= 2 && (leading.Order == 0 || p.Order < leading.Order) {
			leading = p
		}
	}
	return leading
}

// strength returns the coefficient of that path, without its constant factor.
func (m *Matrix) strength(c int) Values { return Values{Scale: 1, Data: m.leadingDamping(c).Coef.Data} }

// DiffusionIsSteady reports whether the L_k are sure to stay as they are.
func (m *Matrix) DiffusionIsSteady() bool {
	varies := func(p Path) bool { return p.Order >= 2 && p.Coef.Data != nil }
	changes := func(b boundaryPath) bool { return b.coef.Dependence() != 0 }
	return m.Steady() || !slices.ContainsFunc(m.outline.lines, varies) && !slices.ContainsFunc(m.outline.boundary, changes)
}

// DiffusionRange returns the least and the greatest strength of any component's [Diffusion].
func (m *Matrix) DiffusionRange() (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for c := range m.Components {
		lo, hi := 1.0, 1.0
		if s := m.strength(c); s.Data != nil {
			lo, hi = vector.Range(s.Data)
		}
		least, greatest = min(least, lo), max(greatest, hi)
	}
	return least, greatest
}

// Diffusion returns that of component c, if [Matrix.HasDiffusion].
func (m *Matrix) Diffusion(c int) (d Diffusion) {
	d.Strength = m.strength(c)
	for _, axis := range m.operator.Space().Axes {
		d.Axes = append(d.Axes, mat.NewDense(len(axis.Weights), len(axis.Weights), nil))
		d.Weights = append(d.Weights, axis.Weights)
	}
	for _, p := range m.outline.lines {
		if p.To == c && p.From == c && p.Order >= 2 {
			addPath(d.Axes[p.Axis], p, m.meanRatio(p.Coef, d.Strength))
		}
	}
	// A penalty for the inflow cannot be told from one for a wall, and damps as that does.
	for _, b := range m.outline.boundary {
		if b.to == c && b.from == c {
			b.addMean(d.Axes[b.Face.Axis()], d.Strength)
		}
	}
	return d
}

// meanRatio returns the mean of v over the mean of w.
func (m *Matrix) meanRatio(v, w Values) float64 {
	if v.Proportional(w) {
		return v.Scale / w.Scale
	}
	mean := func(v Values) float64 {
		if v.Data == nil {
			return v.Scale
		}
		return v.Scale * vector.Sum(v.Data) / float64(m.Grid.Len())
	}
	return ratioOrZero(mean(v), mean(w))
}

func ratioOrZero(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// addPath adds a path to l, with a constant in place of its coefficient.
func addPath(l *mat.Dense, p Path, coef float64) {
	n, _ := l.Dims()
	for i := range n {
		row := l.RawRowView(i)
		for k, left := range p.Left.Entries(i) {
			for j, right := range p.Right.Entries(k) {
				row[j] += left * coef * right
			}
		}
	}
}

// addMean adds the term to l, with the mean of its gain on the face over that of the strength.
func (b *BoundaryTerm) addMean(l *mat.Dense, strength Values) {
	n, _ := l.Dims()
	for i, weights := range b.Rows {
		var sums [2]float64
		for q, point := range b.points {
			sums[0] += b.Gain[q*b.depth+i]
			sums[1] += strength.At(point + i*b.step)
		}
		vector.Totals(sums[:])
		row := l.RawRowView(b.FromFace(i, n))
		for j, w := range weights {
			row[b.FromFace(j, n)] += w * ratioOrZero(sums[0], sums[1])
		}
	}
}
