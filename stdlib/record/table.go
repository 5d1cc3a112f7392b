package record

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store"
)

// Save writes the record as a .csv table, with a row for each time. A number has one column, and
// a profile one for each place. A cell is empty if its quantity was not recorded at that time.
func (r *Recorder) Save(path string) error {
	histories := r.histories()
	table := store.Table{Header: []string{"t"}}
	for _, h := range histories {
		table.Header = append(table.Header, h.headings()...)
	}
	for _, t := range allTimes(histories) {
		row := []store.Cell{store.Number(t)}
		for _, h := range histories {
			row = append(row, h.cells(t)...)
		}
		table.Rows = append(table.Rows, row)
	}
	return store.WriteTable(path, table)
}

func (h named) headings() (headings []string) {
	if !h.isProfile() {
		return []string{h.name}
	}
	for _, x := range h.places {
		headings = append(headings, fmt.Sprintf("%s at %s = %v", h.name, cmp.Or(h.axis, "s"), x))
	}
	return headings
}

func (h history) cells(t float64) []store.Cell {
	cells := make([]store.Cell, h.width())
	i, recorded := slices.BinarySearch(h.times, t)
	if recorded {
		for j, v := range h.row(i) {
			cells[j] = store.Number(v)
		}
	}
	return cells
}
