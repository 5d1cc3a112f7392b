package table

import (
	"math"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// A kind tells what the cells of a column may hold.
type kind int

const (
	// place is a coordinate, an index or a time: a finite number.
	place kind = iota
	// value may also be NaN or empty.
	value
	// mask may also be a word.
	mask
	// unknown has no role as yet, and may be anything.
	unknown
)

// A column is one that is read.
type column struct {
	index  int
	kind   kind
	sense  roles.Sense // of a mask
	values []float64
}

// columnsToRead lists the columns with a role, the places first, and then those that may get one.
func (l layout) columnsToRead() (columns []column) {
	add := func(k kind, sense roles.Sense, indices ...int) {
		for _, i := range indices {
			if !slices.ContainsFunc(columns, func(c column) bool { return c.index == i }) {
				columns = append(columns, column{index: i, kind: k, sense: sense})
			}
		}
	}
	add(place, 0, slices.Concat(l.roles.Time, l.roles.Indices, l.roles.Coordinates)...)
	add(value, 0, l.roles.Components...)
	for _, h := range l.histories {
		add(value, 0, h.columns...)
	}
	for k, i := range l.roles.Masks {
		add(mask, l.roles.Senses[k], i)
	}
	for i := 0; l.mayBePIV && i < min(l.most, mostPIVColumns); i++ {
		add(unknown, 0, i)
	}
	return columns
}

// valueOfWord returns what a cell that is no number stands for, in a mask or a column with no role.
// In a mask, any word that is not known to be good marks its point as bad.
func (c column) valueOfWord(cell string) float64 {
	good, bad := 1.0, 0.0
	if !c.sense.Marks(0) {
		good, bad = 0, 1
	}
	switch word := strings.ToLower(strings.Trim(cell, ".")); {
	case slices.Contains([]string{"true", "t", "yes", "wahr", "vrai"}, word):
		return 1
	case slices.Contains([]string{"false", "f", "no", "falsch", "faux"}, word):
		return 0
	case c.kind == unknown:
		return math.NaN()
	case word == "":
		return 0
	case slices.Contains([]string{"ok", "good", "valid"}, word):
		return good
	}
	return bad
}
