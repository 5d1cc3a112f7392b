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
