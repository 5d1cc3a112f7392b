package lines

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
)

// A pattern is where the LU factors of a line system have entries. It is
// banded, wider at a boundary, and on a periodic axis bordered by the last few
// rows and columns. Entries are numbered row by row.
type pattern struct {
	columns  [][]int // of each row, sorted
	first    []int   // the number of each row's first entry, and then the total
	diagonal []int   // the number of each row's diagonal entry
}

// newPattern returns the pattern after elimination without pivoting.
func newPattern(columns [][]int) *pattern {
	p := &pattern{columns: columns, first: []int{0}}
	for i, row := range columns {
		e := 0
		for ; row[e] < i; e++ {
			for _, j := range p.upper(row[e]) {
				if at, found := slices.BinarySearch(row, j); !found {
					row = slices.Insert(row, at, j)
				}
			}
		}
		columns[i] = row
		p.diagonal, p.first = append(p.diagonal, p.first[i]+e), append(p.first, p.first[i]+len(row))
	}
	return p
}

func (p *pattern) size() int { return p.first[len(p.columns)] }

func (p *pattern) lower(i int) []int { return p.columns[i][:p.diagonal[i]-p.first[i]] }

func (p *pattern) upper(i int) []int { return p.columns[i][p.diagonal[i]-p.first[i]+1:] }

func (p *pattern) entry(i, j int) int {
	e, _ := slices.BinarySearch(p.columns[i], j)
	return p.first[i] + e
}

// sweep returns the kernel's program, and the entries in the order that it
// reads their factors. The nearest column comes last in each row, so that the
// wait for the row before is as short as can be.
func (p *pattern) sweep(components int) (program, order []int32) {
	add := func(i int, columns []int) {
		program = append(program, int32(len(columns)))
		for _, j := range columns {
			program, order = append(program, int32(j*components*kernel.Lanes)), append(order, int32(p.entry(i, j)))
		}
	}
	for i := range p.columns {
		add(i, p.lower(i))
	}
	for i := range slices.Backward(p.columns) {
		columns := slices.Clone(p.upper(i))
		slices.Reverse(columns)
		add(i, columns)
		order = append(order, int32(p.diagonal[i]))
	}
	return program, order
}

// elimination returns the steps that turn a matrix in this pattern into its
// factors, with the reciprocals of U's diagonal.
func (p *pattern) elimination() (steps []kernel.Step) {
	for i := range p.columns {
		for _, k := range p.lower(i) {
			l := p.entry(i, k)
			steps = append(steps, kernel.NewStep(kernel.Multiply, l, l, p.diagonal[k]))
			for _, j := range p.upper(k) {
				steps = append(steps, kernel.NewStep(kernel.SubtractProduct, p.entry(i, j), l, p.entry(k, j)))
			}
		}
		steps = append(steps, kernel.NewStep(kernel.Invert, p.diagonal[i], p.diagonal[i], 0))
	}
	return steps
}
