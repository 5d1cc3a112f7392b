package team_test

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
)

func TestEachIterationRunsOnce(t *testing.T) {
	var group sync.WaitGroup
	for range 3 { // Loops that start at the same time share nothing.
		group.Go(func() {
			for n := range 300 {
				counts, busy := make([]int, n), make([]atomic.Bool, 4)
				team.For(len(busy), n, func(thread, i int) {
					if busy[thread].Swap(true) {
						t.Errorf("thread %d runs twice at once", thread)
					}
					counts[i]++
					busy[thread].Store(false)
				})
				if slices.ContainsFunc(counts, func(c int) bool { return c != 1 }) {
					t.Errorf("n = %d: counts %v", n, counts)
				}
			}
		})
	}
	group.Wait()
}
