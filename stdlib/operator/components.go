package operator

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// Matrix returns the operator that multiplies the vector at each point by the
// square matrix with the given rows. A nil entry is zero. For other shapes see [Block].
func Matrix(rows [][]*Coefficient) *Operator {
	var entries []form.Entry
	for i, row := range rows {
		if len(row) != len(rows) {
			panic(host.Misusef("the matrix is not square: it has %d rows, and row %d has %d entries",
				len(rows), i, len(row)))
		}
		for j, c := range row {
			if c != nil {
				entries = append(entries, form.Entry{To: i, From: j, Coef: c.form()})
			}
		}
	}
	if entries == nil {
		panic(host.Misusef("the matrix has no entries"))
	}
	return (*Operator)(form.Matrix(entries[0].Coef.Grid(), len(rows), len(rows), entries...))
}

// Cross returns the operator v ↦ u × v, on three components. Those that u lacks are zero.
func Cross(u []*Coefficient) *Operator {
	if len(u) < 1 || len(u) > 3 {
		panic(host.Misusef("a cross product needs a vector with 1 to 3 components, got %d", len(u)))
	}
	zero := u[0].Scale(0)
	u = slices.Concat(u, []*Coefficient{zero, zero})
	return Matrix([][]*Coefficient{
		{nil, u[2].Scale(-1), u[1]},
		{u[2], nil, u[0].Scale(-1)},
		{u[1].Scale(-1), u[0], nil},
	})
}

// Select returns the operator that takes a field with so many components, and gives
// those that are listed. Its transpose puts them back, with zeros for the others.
func Select(g *grid.Grid, of int, components ...int) *Operator {
	one := Constant(g, 1).form()
	if len(components) == 0 {
		panic(host.Misusef("no component is selected"))
	}
	var entries []form.Entry
	for to, from := range components {
		if from < 0 || from >= of {
			panic(host.Misusef("a field with %d components has no component %d: they count from 0", of, from))
		}
		entries = append(entries, form.Entry{To: to, From: from, Coef: one})
	}
	return (*Operator)(form.Matrix(g, len(components), of, entries...))
}

// Block returns the matrix of operators with the given rows, which need not be square.
// A nil entry is zero. Each column takes a run of v's components and each row gives one:
// as many as its entries need, or one if they act on any number alike.
func Block(rows [][]*Operator) (sum *Operator) {
	heights, widths := blockSizes(rows)
	for i, row := range rows {
		for j, entry := range row {
			if entry == nil {
				continue
			}
			pick := selectRun(entry.Grid(), widths, j)
			place := selectRun(entry.Grid(), heights, i).Transpose()
			sum = Sum(sum, Product(place, Product(entry, pick)))
		}
	}
	if sum == nil {
		panic(host.Misusef("the block matrix has no entries"))
	}
	return sum
}

// selectRun selects run k of components that come in runs of the given sizes.
func selectRun(g *grid.Grid, sizes []int, k int) *Operator {
	var run []int
	total := 0
	for i, size := range sizes {
		for range size {
			if i == k {
				run = append(run, total)
			}
			total++
		}
	}
	return Select(g, total, run...)
}

// blockSizes returns the components that each row gives and each column takes.
func blockSizes(rows [][]*Operator) (heights, widths []int) {
	heights = make([]int, len(rows))
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			panic(host.Misusef("row %d of the block matrix has %d entries, and row 0 has %d", i, len(row), len(rows[0])))
		}
		widths = make([]int, len(row))
	}
	// An entry that acts on any number hands a size on from its row to its column, and back.
	for range len(heights) + len(widths) {
		for i, row := range rows {
			for j, entry := range row {
				if entry == nil {
					continue
				}
				in, out := entry.form().Components()
				if in == 0 && out == 0 {
					in, out = heights[i], widths[j]
				}
				heights[i], widths[j] = max(heights[i], out), max(widths[j], in)
			}
		}
	}
	for _, sizes := range [][]int{heights, widths} {
		for k := range sizes {
			sizes[k] = max(sizes[k], 1)
		}
	}
	return heights, widths
}
