package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// discs are Gershgorin's, for A + A* with the adjoint under P. They cover the paths
// below second order of a plain outline. In them the two halves of u∘D cancel but
// for the commutator, so the bound does not grow as the grid is refined.
type discs struct {
	m     *Matrix
	pairs map[*form.Line][][]pair // by row
	right []float64               // the right end of each point's disc
	entry []Values                // the couplings that make up one entry of C + Cᵀ
}

// A pair is an entry of a line and its mirror image under the norm.
type pair struct {
	offset          int
	forward, mirror float64
}

func newDiscs(m *Matrix) *discs {
	d := &discs{m: m, pairs: map[*form.Line][][]pair{}, right: make([]float64, m.Slab.Len())}
	for _, p := range m.outline.lines {
		if p.Order < 2 && d.pairs[p.Right] == nil {
			d.pairs[p.Right] = d.pairsOf(p.Right, p.Axis)
		}
	}
	return d
}

// crossesRanks reports whether offsets along an axis run on into a halo, where they would otherwise wrap.
func crossesRanks(axis int) bool { return axis == 0 && agree.Shared() }

// pairsOf returns the entries of each row of a line.
func (d *discs) pairsOf(l *form.Line, axis int) [][]pair {
	weights := d.m.operator.Space().Axes[axis].Weights
	stride := form.Stride(d.m.Grid, axis)
	rows := make([][]pair, len(l.Rows))
	find := func(i, distance int) *pair {
		if !crossesRanks(axis) {
			distance = l.Wrap(i+distance) - i
		}
		k := slices.IndexFunc(rows[i], func(p pair) bool { return p.offset == distance*stride })
		if k < 0 {
			k = len(rows[i])
			rows[i] = append(rows[i], pair{offset: distance * stride})
		}
		return &rows[i][k]
	}
	for i, r := range l.Rows {
		for k, w := range r.Weights {
			if w == 0 {
				continue
			}
			distance, j := r.First+k-i, l.Wrap(r.First+k)
			find(i, distance).forward += w
			find(j, -distance).mirror += w * weights[i] / weights[j]
		}
	}
	return rows
}

// bound returns the right end of the discs, or 0 if that is greater.
func (d *discs) bound() (c float64) {
	o := d.m.outline
	for component := range d.m.Components {
		clear(d.right)
		for _, p := range o.lines {
			if p.Order < 2 && p.To == component {
				d.addLine(p)
			}
		}
		for _, b := range o.boundary {
			if b.order < 2 && b.to == component {
				d.addDiagonal(b.BoundaryTerm)
			}
		}
		d.addCouplings(component)
		_, hi := vector.Range(d.right)
		c = max(c, hi)
	}
	if c < 16*epsilon*d.m.Rates().Bound {
		return 0
	}
	return c
}

func (d *discs) addLine(path Path) {
	rows, coef := d.pairs[path.Right], path.Coef
	jacobian := d.m.operator.Space().Jacobian
	halo := 0
	if crossesRanks(path.Axis) {
		held := d.m.Slab
		rows = rows[held.First:held.End]
		halo = max(haloWidth(path.Right), haloWidth(path.Right.Transpose())) * held.Plane
		coef.Data, jacobian = d.extended(coef.Data, halo), d.extended(jacobian, halo)
	}
	stride := form.Stride(d.m.Grid, path.Axis)
	for p, i := halo, 0; p-halo < len(d.right); i = (i + 1) % len(rows) {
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
			d.right[p-halo] += disc
		}
	}
}

// extended returns the values, if there are any, with so many of each neighbour's.
func (d *discs) extended(values []float64, halo int) []float64 {
	if values == nil {
		return nil
	}
	extended := make([]float64, len(values)+2*halo)
	d.m.Slab.Extend(extended, values)
	return extended
}

func (d *discs) addDiagonal(b *BoundaryTerm) {
	for q, point := range b.points {
		for i, row := range b.Rows {
			if i < len(row) {
				d.right[point+i*b.step] += 2 * b.Gain[q*b.depth+i] * row[i]
			}
		}
	}
}

func (d *discs) addCouplings(c int) {
	for other := range d.m.Components {
		d.entry = d.entry[:0]
		for _, k := range d.m.outline.couplings {
			if k.To == c && k.From == other {
				d.entry = append(d.entry, k.Coef)
			}
			if k.To == other && k.From == c {
				d.entry = append(d.entry, k.Coef)
			}
		}
		for p := 0; p < len(d.right) && len(d.entry) > 0; p++ {
			entry := 0.0
			for _, v := range d.entry {
				entry += v.At(p)
			}
			if other != c {
				entry = math.Abs(entry)
			}
			d.right[p] += entry
		}
	}
}
