// Package slab tells which part of a grid this process holds: some planes, or
// rows, across the first axis. A single process holds them all.
package slab

import (
	"iter"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// A Slab is the indices [First, End) of a grid's first axis.
type Slab struct {
	First, End int
	// Plane is the number of points with one such index, and Planes that of all indices.
	Plane, Planes int
	Periodic      bool
}

// Of returns this process's slab of g.
func Of(g *grid.Grid) Slab { return OfRank(g, ranks.Rank()) }

// OfRank returns a rank's slab of g.
func OfRank(g *grid.Grid, rank int) Slab {
	a := g.Axis(0)
	s := Slab{Plane: g.Len() / a.Len(), Planes: a.Len(), Periodic: a.IsPeriodic()}
	s.First, s.End = ranks.Share(s.Planes, rank)
	return s
}

// Shares yields each rank's part [first, end) of an axis with so many planes.
func Shares(planes int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for rank := range ranks.Size() {
			if !yield(ranks.Share(planes, rank)) {
				return
			}
		}
	}
}

// Thickness returns the number of planes.
func (s Slab) Thickness() int { return s.End - s.First }

// Thinnest returns the least thickness on any rank.
func (s Slab) Thinnest() int { return s.Planes / ranks.Size() }

// Len returns the number of points.
func (s Slab) Len() int { return s.Thickness() * s.Plane }

// Offset returns the grid's number for the slab's first point.
func (s Slab) Offset() int { return s.First * s.Plane }

// Cut returns the slab's part of values that cover the whole grid.
func (s Slab) Cut(whole []float64) []float64 { return whole[s.Offset():][:s.Len()] }

// Halo fills low and high with the planes before and after the slab, from the
// neighbours' values. Beyond a face they may be empty, and stay as they are.
// Every read of a point on another rank comes through here.
func (s Slab) Halo(low, high, values []float64) {
	ranks.Swap(values[:len(low)], low, values[s.Len()-len(high):s.Len()], high, s.Periodic)
}

// Extend copies values to the middle of dst, and a halo to each of its ends.
func (s Slab) Extend(dst, values []float64) {
	width := (len(dst) - s.Len()) / 2
	copy(dst[width:], values[:s.Len()])
	s.Halo(dst[:width], dst[width+s.Len():], values)
}

// Gather returns the values of the whole grid, on every rank, given each one's own.
func Gather(g *grid.Grid, values []float64) []float64 {
	whole := make([]float64, g.Len())
	copy(Of(g).Cut(whole), values)
	for rank := range ranks.Size() {
		ranks.Broadcast(OfRank(g, rank).Cut(whole), rank)
	}
	return whole
}

// Noise fills the slab's part of a field with numbers in [−1, 1) that depend
// only on their place in the whole field, and on the seed.
func (s Slab) Noise(x []float64, seed uint64) {
	for c := 0; c*s.Len() < len(x); c++ {
		first := uint64(c*s.Planes*s.Plane+s.Offset()) + seed<<48
		for i := range x[c*s.Len():][:s.Len()] {
			h := (first + uint64(i) + 1) * 0x9e3779b97f4a7c15 // Steele, Lea and Flood's SplitMix64
			h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
			h = (h ^ h>>27) * 0x94d049bb133111eb
			x[c*s.Len()+i] = float64(int64(h^h>>31)) / (1 << 63)
		}
	}
}
