// Package fill replaces the gaps in values on a grid from their neighbours.
//
// The best plane is taken out of the values. A membrane is then stretched over each gap, and relaxed toward the thin
// plate, which has the least Σ (∂ᵢ∂ⱼu)². A gap up to some ten points wide ends as the plate, and so continues the
// slopes around it. The middle of a wide hole stays a membrane, which has no extremum.
package fill

import (
	"errors"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// ErrTooFew means that the valid points do not even give a slope along each axis.
var ErrTooFew = errors.New("too few points are valid to fill the gaps from: they must spread along every axis")

// Gaps replaces the NaNs in values on the product of one to three increasing axes, with the last index running fastest.
//
// A linear field is reproduced. On even or smoothly stretched axes the error in a small gap is of fourth order, and
// of second order within two points of an edge.
func Gaps(axes [][]float64, components ...[]float64) error {
	g := grid{{0}, {0}, {0}}
	copy(g[:], axes)
	for _, u := range components {
		if !slices.ContainsFunc(u, math.IsNaN) {
			continue
		}
		if slices.ContainsFunc(u, func(x float64) bool { return math.IsInf(x, 0) }) {
			return errors.New("gaps cannot be filled from values that are infinite")
		}
		if err := g.fill(u); err != nil {
			return err
		}
	}
	return nil
}

// A grid is three axes, of which some may have one point.
type grid [3][]float64

func (g grid) shape() shape { return shape{len(g[0]), len(g[1]), len(g[2])} }

func (g grid) fill(u []float64) error {
	const bytesPerPoint = 64 // The residual, the coarser grids and, at worst, a list of all points.
	if err := memory.Check("filling the gaps", bytesPerPoint*float64(len(u))); err != nil {
		return err
	}
	trend, err := g.fitPlane(u)
	if err != nil {
		return err
	}
	residual := make([]float64, len(u))
	for p := range g.shape().points {
		residual[p.at] = u[p.at] - trend.value(g.position(p))
	}
	gaps := g.shape().gaps(residual)
	stretchMembrane(g.shape(), residual, gaps)
	g.relaxPlate(residual, gaps)
	for _, p := range gaps {
		u[p.at] = residual[p.at] + trend.value(g.position(p))
	}
	return nil
}

func (g grid) position(p point) [3]float64 {
	return [3]float64{g[0][p.index[0]], g[1][p.index[1]], g[2][p.index[2]]}
}

// A shape is the number of points on each axis.
type shape [3]int

// A point has an index on each axis, and a place among the values.
type point struct {
	index [3]int
	at    int
}

func (s shape) strides() [3]int { return [3]int{s[1] * s[2], s[2], 1} }

// points yields them all, in the order of the values.
func (s shape) points(yield func(point) bool) {
	at := 0
	for i := range s[0] {
		for j := range s[1] {
			for k := range s[2] {
				if !yield(point{[3]int{i, j, k}, at}) {
					return
				}
				at++
			}
		}
	}
}

func (s shape) gaps(u []float64) (gaps []point) {
	for p := range s.points {
		if math.IsNaN(u[p.at]) {
			gaps = append(gaps, p)
		}
	}
	return gaps
}
