package diffusion

import (
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/dense"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A thread takes a plane, or in 2-D batchRows rows, at a time; or else blockColumns lines along the first axis.
const batchRows, blockColumns = 48, 64

// passes solve for a scalar in three passes over the grid, each on pieces that stay in the cache:
//
//  1. within each plane across the first axis, from points to modes;
//  2. along that axis to modes, where the solve is a division, and back;
//  3. within each plane, back to points.
type passes struct {
	slab    slab.Slab
	columns *slab.Columns
	// A batch is so many rows along the last axis, of rowLength points each.
	rows, rowLength int
	threads         []*workspace
	// For each level, what the first pass leaves: as a slab, and as columns.
	halfway, halfwayColumns [][]float64

	first, second, third func(thread, task int)
	// These hold for one solve.
	component *component
	x, b      []float64
}

type workspace struct {
	blas    dense.BLAS
	a, b, c []float64
}

// multiply sets the m × n matrix c to a·b, where a is m × k. The rows of b and c lie ldb and ldc apart.
func (w *workspace) multiply(m, n, k int, a, b []float64, ldb int, c []float64, ldc int) {
	w.blas.Multiply(m, n, k, a, k, b, ldb, c, ldc)
}

func newPasses(g *grid.Grid, held slab.Slab) *passes {
	p := &passes{slab: held, columns: slab.NewColumns(held), rows: batchRows, rowLength: g.Axis(g.Dims() - 1).Len()}
	if g.Dims() == 3 {
		p.rows = g.Axis(1).Len()
	}
	size := max(p.rows*p.rowLength, held.Planes*blockColumns)
	for range team.Size(3 * held.Len()) {
		w := &workspace{a: memory.Make[float64](size), b: memory.Make[float64](size), c: memory.Make[float64](size)}
		p.threads = append(p.threads, w)
	}
	p.first, p.second, p.third = p.planesToModes, p.solveColumns, p.planesToPoints
	return p
}

func (p *passes) solve(c *component, x, b []float64) {
	p.component, p.x, p.b = c, x, b
	for len(p.halfway) < len(c.steps) {
		values := memory.Make[float64](p.slab.Len())
		p.halfway = append(p.halfway, values)
		p.halfwayColumns = append(p.halfwayColumns, p.columns.StorageFor(values))
	}
	size := p.rows * p.rowLength
	batches := (p.slab.Len() + size - 1) / size
	team.For(len(p.threads), batches, p.first)
	for j := range c.steps {
		p.columns.Gather(p.halfwayColumns[j], p.halfway[j])
	}
	team.For(len(p.threads), (p.columns.Width()+blockColumns-1)/blockColumns, p.second)
	p.columns.Scatter(p.halfway[0], p.halfwayColumns[0])
	team.For(len(p.threads), batches, p.third)
}

// batch returns one batch of a scalar.
func (p *passes) batch(values []float64, number int) []float64 {
	size := p.rows * p.rowLength
	return values[number*size : min(len(values), (number+1)*size)]
}

func (p *passes) planesToModes(thread, number int) {
	w, c := p.threads[thread], p.component
	for j := range c.steps {
		b := p.batch(p.b, number)
		if len(c.steps) > 1 {
			share := w.a[:len(b)]
			for i, weight := range p.batch(c.shares[j], number) {
				share[i] = weight * b[i]
			}
			b = share
		}
		p.withinPlanes(w, p.batch(p.halfway[j], number), b, func(b *basis) transform { return b.toModes })
	}
}

func (p *passes) planesToPoints(thread, number int) {
	dst, src := p.batch(p.x, number), p.batch(p.halfway[0], number)
	p.withinPlanes(p.threads[thread], dst, src, func(b *basis) transform { return b.toPoints })
}

// withinPlanes transforms a batch along each axis but the first.
func (p *passes) withinPlanes(w *workspace, dst, src []float64, way func(*basis) transform) {
	axes, n := p.component.axes, p.rowLength
	rows := len(src) / n
	if len(axes) == 3 {
		w.multiply(rows, n, rows, way(axes[1]).plain, src, n, w.b, n)
		src = w.b
	}
	w.multiply(rows, n, n, src, way(axes[len(axes)-1]).transposed, n, dst, n)
}

func (p *passes) solveColumns(thread, block int) {
	w, c := p.threads[thread], p.component
	axis, n, stride := c.axes[0], p.slab.Planes, p.columns.Width()
	first := block * blockColumns
	width := min(blockColumns, stride-first)
	planeDecay := c.planeDecay[p.columns.First+first:][:width]
	sum := w.b[:n*width]
	clear(sum)
	for j, step := range c.steps {
		for i := range n { // Rows that lie a plane apart would push one another out of the cache.
			copy(w.c[i*width:][:width], p.halfwayColumns[j][i*stride+first:])
		}
		w.multiply(n, width, n, axis.toModes.plain, w.c, width, w.a, width)
		for i, decay := range axis.decay {
			modes, row := w.a[i*width:][:width], sum[i*width:][:width]
			for q, more := range planeDecay {
				row[q] += modes[q] / (1 + step*(decay+more))
			}
		}
	}
	w.multiply(n, width, n, axis.toPoints.plain, sum, width, p.halfwayColumns[0][first:], stride)
}
