// Package nearest finds the name that a misspelt one was meant to be.
package nearest

import (
	"slices"
	"strings"
)

// Name returns the candidate closest to name, or "" if none is close enough to be a slip.
// Case counts only to break ties.
func Name(name string, candidates []string) string {
	want := []rune(strings.ToLower(name))
	best, limit := "", min(3, len(want)/3)+1
	for _, c := range slices.Sorted(slices.Values(candidates)) {
		have := []rune(strings.ToLower(c))
		if c == name || max(len(want)-len(have), len(have)-len(want)) >= limit {
			continue
		}
		if d := distance(want, have); d < limit {
			best, limit = c, d
		}
	}
	return best
}

// distance counts the insertions, deletions, substitutions and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	before, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(previous[j]+cost, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
		before, previous, row = previous, row, before
	}
	return previous[len(b)]
}
