// Package output writes each file once, however many processes run. The first
// process writes it, atomically, and all get its error. Every process must make
// the same calls in the same order.
package output

import (
	"io"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// Write writes a file that needs nothing from the other processes.
func Write(path string, encode func(io.Writer) error) error {
	return ranks.OnFirst(func() error { return atomicfile.Write(path, encode) })
}

// Stream writes a file from fields on g that no one process need be able to hold.
// Each process gives its slab of every field, one component after the other.
// Encode gets the same fields whole, and reads them a part at a time.
func Stream(path string, g *grid.Grid, slabs [][]float64, encode func(io.Writer, []Field) error) error {
	return Collect(g, slabs, func(fields []Field) error {
		return atomicfile.Write(path, func(w io.Writer) error { return encode(w, fields) })
	})
}

// Collect is [Stream] for a writer that opens its file itself. Only the first process calls write.
func Collect(g *grid.Grid, slabs [][]float64, write func([]Field) error) error {
	answer := func(request ranks.Request, dst []float64) {
		field, start, stride := request[0], request[1], request[2]
		for i := range dst {
			dst[i] = slabs[field][start+i*stride]
		}
	}
	return ranks.Lead(answer, func(ask func(int, ranks.Request, []float64)) error {
		fields := make([]Field, len(slabs))
		for i := range fields {
			fields[i] = Field{grid: g, number: i, ask: ask}
		}
		return write(fields)
	})
}

// A Field is a whole field, as the process that writes it sees it during [Stream].
type Field struct {
	grid   *grid.Grid
	number int // among those of the stream
	ask    func(rank int, request ranks.Request, dst []float64)
}

// ReadRun fills dst with a component at consecutive points of the grid, from first on.
func (f Field) ReadRun(dst []float64, component, first int) {
	own := slab.Of(f.grid)
	for len(dst) > 0 {
		rank := ranks.Owner(own.Planes, first/own.Plane)
		s := slab.OfRank(f.grid, rank)
		start := first - s.Offset()
		n := min(len(dst), s.Len()-start)
		f.ask(rank, ranks.Request{f.number, component*s.Len() + start, 1}, dst[:n])
		dst = dst[n:]
		first += n
	}
}

// ReadLayer fills dst with a component at all the points that have one index on
// the last axis, in the grid's order. The grid must have at least two axes.
func (f Field) ReadLayer(dst []float64, component, index int) {
	depth := f.grid.Axis(f.grid.Dims() - 1).Len()
	for rank := range ranks.Size() {
		s := slab.OfRank(f.grid, rank)
		part := dst[s.Offset()/depth:][:s.Len()/depth]
		f.ask(rank, ranks.Request{f.number, component*s.Len() + index, depth}, part)
	}
}
