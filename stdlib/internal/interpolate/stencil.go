// Package interpolate gives the values on a grid at any place in its domain, by Lagrange's
// polynomial of degree 7 along each axis. That is of order 8, as the highest scheme is.
//
// Tables from files have a cubic of their own in package store: it is made for rough data.
package interpolate

import "math"

const (
	// width is the number of nodes that give a value.
	width = 8
	// maxGain bounds Σ|weight|, by which a stencil may magnify errors in the values. On even points that
	// sum is at most 1.5 inside and 6.9 beside a wall. Where uneven points give more, fewer of them are used.
	maxGain = 16
)

// A stencil gives a value as Σ weight[a]·f[index(a)], for a below n.
type stencil struct {
	first, n int
	period   int // the number of nodes after which an index wraps, or 0
	weight   [width]float64
}

func single(i int) stencil { return stencil{first: i, n: 1, weight: [width]float64{1}} }

func (s *stencil) index(a int) int {
	i := s.first + a
	if s.period > 0 && (i < 0 || i >= s.period) {
		return (i%s.period + s.period) % s.period
	}
	return i
}

func (s *stencil) gain() (sum float64) {
	for _, w := range s.weight[:s.n] {
		sum += math.Abs(w)
	}
	return sum
}

// lagrange returns the weights with which values at the nodes give their polynomial at x.
func lagrange(nodes []float64, x float64) (weights [width]float64) {
	scale := 1.0 // Keeps the products in range.
	if len(nodes) > 1 {
		scale = 1 / (nodes[len(nodes)-1] - nodes[0])
	}
	for a, node := range nodes {
		above, below := 1.0, 1.0
		for b, other := range nodes {
			if b != a {
				above *= (x - other) * scale
				below *= (node - other) * scale
			}
		}
		weights[a] = above / below
	}
	return weights
}
