package agree

import "github.com/alfven-go/alfven/internal/ranks"

// Once does something that a job must do only once, such as changing a file.
// The first process calls act when all have come, and all get its error.
// Act must not need the other processes.
func Once(act func() error) error { return ranks.OnFirst(act) }

// Separately has each process do its own work, and gives all the first error.
// Work may differ between processes, so it panics if it needs the others.
func Separately(work func() error) error { return ranks.Agree(ranks.Apart(work)) }

// Pool returns a table that is the same on every process. Its rows, of which
// there are at least two, are dealt out evenly from the first process to the
// last. Each calls fill for its own, which start as zeros.
func Pool(rows, columns int, fill func(i int, row []float64)) [][]float64 {
	values := make([]float64, rows*columns)
	table := make([][]float64, rows)
	for i := range table {
		table[i] = values[i*columns : (i+1)*columns]
		owner := i * (ranks.Size() - 1) / (rows - 1)
		if owner == ranks.Rank() {
			fill(i, table[i])
		}
	}
	ranks.SumAll(values)
	return table
}
