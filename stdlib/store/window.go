package store

import (
	"io"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A lookup returns component c of a field at point p of the whole grid.
type lookup func(c, p int) float64

// An asker fills dst with a rank's stored values from Request[0] on, Request[1] apart.
type asker = func(rank int, request ranks.Request, dst []float64)

// writeOnce has rank 0 write a file that needs nothing from the others.
func writeOnce(path string, encode func(io.Writer) error) error {
	return ranks.OnFirst(func() error { return atomicfile.Write(path, encode) })
}

// writeField has rank 0 write a file, fetching the values of b as encode comes to them.
// That goes through the points in the grid's order, or with the last axis slowest if transposed.
func writeField(path string, b *field.Field, transposed bool, encode func(io.Writer, lookup) error) error {
	data, points := b.Local(), b.Grid().Len()
	answer := func(r ranks.Request, dst []float64) {
		for i := range dst {
			dst[i] = data[r[0]+i*r[1]]
		}
	}
	return ranks.Lead(answer, func(ask asker) error {
		var at lookup
		switch {
		case ranks.Size() == 1:
			at = func(c, p int) float64 { return data[c*points+p] }
		case transposed && b.Grid().Dims() > 1:
			at = byPlanes(b, ask)
		default:
			at = byRuns(b, ask)
		}
		return atomicfile.Write(path, func(w io.Writer) error { return encode(w, at) })
	})
}

// byRuns holds a run of consecutive points of each component.
func byRuns(b *field.Field, ask asker) lookup {
	const longest = 1 << 13
	g, own := b.Grid(), slab.Of(b.Grid())
	runs, starts := make([][]float64, b.Components()), make([]int, b.Components())
	return func(c, p int) float64 {
		if p < starts[c] || p >= starts[c]+len(runs[c]) {
			rank := ranks.Owner(own.Planes, p/own.Plane)
			s := slab.OfRank(g, rank)
			first := p - s.Offset()
			runs[c], starts[c] = append(runs[c][:0], make([]float64, min(longest, s.Len()-first))...), p
			ask(rank, ranks.Request{c*s.Len() + first, 1}, runs[c])
		}
		return runs[c][p-starts[c]]
	}
}

// byPlanes holds the points that have one index on the last axis.
func byPlanes(b *field.Field, ask asker) lookup {
	g := b.Grid()
	depth := g.Axis(g.Dims() - 1).Len()
	area, held := g.Len()/depth, -1
	plane := make([]float64, b.Components()*area)
	return func(c, p int) float64 {
		if p%depth != held {
			held = p % depth
			for rank := range ranks.Size() {
				s := slab.OfRank(g, rank)
				for c := range b.Components() {
					ask(rank, ranks.Request{c*s.Len() + held, depth}, plane[c*area+s.Offset()/depth:][:s.Len()/depth])
				}
			}
		}
		return plane[c*area+p/depth]
	}
}
