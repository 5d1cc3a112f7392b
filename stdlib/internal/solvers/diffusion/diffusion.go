// Package diffusion inverts I − γ s Σ_k L_k on a box, where L_k is a second derivative along axis k with
// its boundary terms. In the modes of the L_k that matrix is diagonal, and a field is taken to
// them by one small dense product for each axis: the fast diagonalisation of Lynch, Rice and
// Thomas, Numer. Math. 6 (1964) 185–199. So its worth as a preconditioner does not fall on a finer grid.
//
// It is exact for a constant strength s. One that varies is interpolated between a few constant levels.
package diffusion

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// An axis of fewer than leastPoints, as a mode is, is too short for the dense products. The modes
// of one with more than mostPoints would take many seconds to find, and that cannot be interrupted.
const leastPoints, mostPoints = 3, 1024

// An Inverse is that of the diffusion in a matrix.
type Inverse struct {
	m          *canon.Matrix
	bases      bases
	components []component
	passes     *passes
}

// A component is the diffusion of one.
type component struct {
	axes     []*basis
	strength canon.Values
	// planeDecay holds, for each mode of a plane across the first axis, the sum of the other axes' rates.
	planeDecay []float64
	// steps holds γ s_j for each level, and shares the part of the field that each is given, if there are several.
	steps  []float64
	shares [][]float64
}

// Suits reports whether m has a diffusion that can be diagonalised, on a grid of two or three dimensions.
func Suits(m *canon.Matrix) bool {
	shape := m.Grid.Shape()
	if len(shape) == 1 || slices.Min(shape) < leastPoints || slices.Max(shape) > mostPoints || !m.HasDiffusion() {
		return false
	}
	if least, _ := m.DiffusionRange(); least < 0 {
		return false
	}
	for c := range m.Components {
		d := m.Diffusion(c)
		for k, l := range d.Axes {
			if _, symmetric := symmetrised(l, d.Weights[k]); !symmetric {
				return false
			}
		}
	}
	return true
}

// New prepares the inverse for a matrix that [Suits].
func New(m *canon.Matrix) *Inverse {
	return &Inverse{m: m, components: make([]component, m.Components), passes: newPasses(m.Grid, m.Slab)}
}

// Factor prepares for the matrix as it is now, and a positive γ.
func (v *Inverse) Factor(gamma float64) {
	v.bases.renew()
	for c := range v.components {
		d, own := v.m.Diffusion(c), &v.components[c]
		own.axes, own.strength = nil, d.Strength
		norm := 0.0
		for k, l := range d.Axes {
			own.axes = append(own.axes, v.bases.find(l, d.Weights[k]))
			norm += slices.Max(own.axes[k].decay)
		}
		own.planeDecay = sumsOverAxes(own.axes[1:], func(b *basis) []float64 { return b.decay })
		if c > 0 && d.Strength.Proportional(v.components[c-1].strength) {
			own.steps, own.shares = v.components[c-1].steps, v.components[c-1].shares
		} else {
			own.findLevels(gamma, norm)
		}
	}
}

// findLevels sets the steps and the shares, given ‖Σ L_k‖.
func (c *component) findLevels(gamma, norm float64) {
	levels := []float64{1}
	if c.strength.Data != nil {
		levels = levelsOf(c.strength.Data, gamma*norm)
	}
	c.steps = nil
	for _, level := range levels {
		c.steps = append(c.steps, gamma*level)
	}
	if len(levels) == 1 {
		return
	}
	for len(c.shares) < len(levels) {
		c.shares = append(c.shares, memory.Make[float64](len(c.strength.Data)))
	}
	shareOut(c.shares[:len(levels)], levels, c.strength.Data)
}

// Solve sets x to the inverse applied to b. They may be the same.
func (v *Inverse) Solve(x, b []float64) {
	n := v.m.Slab.Len()
	for c := range v.components {
		v.passes.solve(&v.components[c], x[c*n:][:n], b[c*n:][:n])
	}
}

// RowSums sets sums to those of the magnitudes in each row of s Σ_k L_k, as of the last call of Factor.
func (v *Inverse) RowSums(sums []float64) {
	held := v.m.Slab
	for c, own := range v.components {
		inPlane := sumsOverAxes(own.axes[1:], func(b *basis) []float64 { return b.rowSums })
		for i, across := range own.axes[0].rowSums[held.First:held.End] {
			for q, within := range inPlane {
				p := i*held.Plane + q
				sums[c*held.Len()+p] = math.Abs(own.strength.At(p)) * (across + within)
			}
		}
	}
}

// sumsOverAxes returns, for each point of the grid that the axes span, the sum of their values at its indices.
func sumsOverAxes(axes []*basis, values func(*basis) []float64) []float64 {
	sums := []float64{0}
	for _, axis := range axes {
		var next []float64
		for _, sum := range sums {
			for _, v := range values(axis) {
				next = append(next, sum+v)
			}
		}
		sums = next
	}
	return sums
}
