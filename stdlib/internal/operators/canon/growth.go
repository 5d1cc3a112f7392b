package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A Growth bounds how fast transport and stretching can raise the energy.
type Growth struct {
	m     *Matrix
	pairs [][][]pair // by line and row
	discs []float64  // the right end of each point's Gershgorin disc
	entry []Values   // the couplings that make up one entry of C + Cᵀ
}

// A pair is an entry of a line and its mirror image under the norm.
type pair struct {
	offset          int
	forward, mirror float64
}

// NewGrowth prepares the bound for m.
func NewGrowth(m *Matrix) *Growth {
	g := &Growth{m: m, pairs: make([][][]pair, len(m.Lines)), discs: make([]float64, m.Slab.Len())}
	for k, l := range m.Lines {
		if l.Transport {
			g.pairs[k] = pairs(l.Line, m.Space.Axes[l.Axis].Weights, form.Stride(m.Grid, l.Axis), l.Axis > 0 || ranks.Size() == 1)
		}
	}
	return g
}

// pairs returns the entries of each row. With wrap, offsets go round a periodic
// axis; without, they run on into the halo.
func pairs(l *form.Line, weights []float64, stride int, wrap bool) [][]pair {
	n := len(l.Rows)
	rows := make([][]pair, n)
	find := func(i, distance int) *pair {
		if wrap {
			distance = (i+distance+n)%n - i
		}
		k := slices.IndexFunc(rows[i], func(p pair) bool { return p.offset == distance*stride })
		if k < 0 {
			k, rows[i] = len(rows[i]), append(rows[i], pair{offset: distance * stride})
		}
		return &rows[i][k]
	}
	for i, r := range l.Rows {
		for k, w := range r.Weights {
			if distance, j := r.First+k-i, (r.First+k+n)%n; w != 0 {
				find(i, distance).forward += w
				find(j, -distance).mirror += w * weights[i] / weights[j]
			}
		}
	}
	return rows
}

// Constant returns the c of the stability theorem at the matrix's current time:
// 2⟨v, A v⟩ ≤ c ‖v‖² in the P inner product, for every v. It is Gershgorin's
// bound on A + A*, in which the two halves of u∘D cancel but for the commutator.
// Second derivatives and their penalties only damp, and are left out.
func (g *Growth) Constant() float64 {
	c := 0.0
	for component := range g.m.Components {
		clear(g.discs)
		for k, l := range g.m.Lines {
			if l.Transport && acts(l.Component, component) {
				g.addLine(l, g.pairs[k])
			}
		}
		for _, p := range g.m.Penalties {
			if p.Clip && acts(p.Component, component) {
				for q, point := range p.points {
					g.discs[point] += 2 * p.Gain[q]
				}
			}
		}
		g.addCouplings(component)
		_, hi := vector.Range(g.discs)
		c = max(c, hi)
	}
	if c < 16*epsilon*g.m.Rates().Bound {
		return 0
	}
	return c
}

func (g *Growth) addLine(l Line, rows [][]pair) {
	stride, coef, jacobian, shift := form.Stride(g.m.Grid, l.Axis), l.Coef, g.m.Space.Jacobian, 0
	if s := g.m.Slab; l.Axis == 0 && ranks.Size() > 1 {
		// The pattern of a first derivative is symmetric, so the mirror reaches no further.
		rows, shift = rows[s.First:s.End], haloWidth(l.Line)*s.Plane
		extend := func(values []float64) (extended []float64) {
			if values != nil {
				extended = make([]float64, s.Len()+2*shift)
				s.Extend(extended, values)
			}
			return extended
		}
		coef.Data, jacobian = extend(coef.Data), extend(jacobian)
	}
	for p, i := shift, 0; p-shift < len(g.discs); i = (i + 1) % len(rows) {
		for end := p + stride; p < end; p++ {
			here, disc := coef.At(p), 0.0
			for _, e := range rows[i] {
				there := coef.At(p + e.offset)
				if jacobian != nil {
					there *= jacobian[p+e.offset] / jacobian[p]
				}
				entry := here*e.forward + there*e.mirror
				if e.offset != 0 {
					entry = math.Abs(entry)
				}
				disc += entry
			}
			g.discs[p-shift] += disc
		}
	}
}

func (g *Growth) addCouplings(c int) {
	for d := range g.m.Components {
		g.entry = g.entry[:0]
		for _, k := range g.m.Couplings {
			if k.To == c && k.From == d {
				g.entry = append(g.entry, k.Coef)
			}
			if k.To == d && k.From == c {
				g.entry = append(g.entry, k.Coef)
			}
		}
		for p := 0; p < len(g.discs) && len(g.entry) > 0; p++ {
			entry := 0.0
			for _, v := range g.entry {
				entry += v.At(p)
			}
			if d != c {
				entry = math.Abs(entry)
			}
			g.discs[p] += entry
		}
	}
}
