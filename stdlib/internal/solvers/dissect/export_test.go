package dissect

import "github.com/alfven-go/alfven/stdlib/internal/operators/canon"

func (f *Factors[T]) Trees() int { return len(f.trees) }

func (f *Factors[T]) Levels() int { return len(f.trees[0].levels) }

// Entries counts the numbers in the factors of all of m.
func Entries(m *canon.Matrix) (entries int) {
	for _, level := range dissect(m.Grid, m, m.Components) {
		for _, f := range level {
			entries += len(f.points)*len(f.points) - f.around()*f.around()
		}
	}
	return entries
}
