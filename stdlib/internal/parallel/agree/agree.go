// Package agree keeps the processes of an MPI job on one path: what one of them
// finds, all learn. Every process must make the same calls in the same order.
// With one process they cost nothing.
package agree

import "github.com/alfven-go/alfven/internal/ranks"

// Any reports whether b is true on some process.
func Any(b bool) bool { return ranks.Any(b) }

// Error returns nil if err is nil on every process, and otherwise the first error on all.
func Error(err error) error { return ranks.Agree(err) }

// Same returns an error, which calls the values by name, unless every process
// has the same ones to within rounding.
func Same(name string, values ...float64) error {
	for _, v := range values { // One at a time, lest a large value hide a small one.
		if err := ranks.Same(name, v); err != nil {
			return err
		}
	}
	return nil
}

// Processes returns how many processes share each grid.
func Processes() int { return ranks.Size() }

// Shared reports whether there is more than one.
func Shared() bool { return ranks.Size() > 1 }

// Once does something that a job must do only once, such as changing a file.
// The first process calls act when all have come, and all get its error.
// Act must not need the other processes.
func Once(act func() error) error { return ranks.OnFirst(act) }

// Alone does work that only this process may do, and so panics if that needs the others.
func Alone(work func() error) error { return ranks.Apart(work) }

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

// SameSamples is [Same] for samples of one quantity. Rounding is judged against
// the largest of them, so a sample near a zero of the quantity raises no alarm.
func SameSamples(name string, samples []float64) error { return ranks.Same(name, samples...) }
