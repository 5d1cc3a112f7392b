package sweep

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/alfven-go/alfven/stdlib/store"
)

const tableFile = "results.csv"

// A cell has one form for the screen and one for the file.
type cell struct {
	shown string
	saved store.Cell
}

func textCell(s string) cell {
	const longest = 160
	if runes := []rune(s); len(runes) > longest {
		return cell{string(runes[:longest]) + "…", store.Text(s)}
	}
	return cell{s, store.Text(s)}
}

type table struct {
	header []string
	rows   [][]cell
}

// newTable has a row for each case: its parameters, its values, and how it ended.
func newTable(cases []combination, records []record) table {
	var t table
	trailer := []string{"status", "seconds"}
	if slices.ContainsFunc(records, func(r record) bool { return r.Cause != "" }) {
		trailer = append(trailer, "cause")
	}
	for _, s := range cases[0] {
		t.header = append(t.header, s.name)
	}
	columns := map[string]int{}
	for _, r := range records {
		for _, e := range r.Entries {
			if _, seen := columns[e.Name]; !seen && e.Name != "" {
				columns[e.Name] = len(t.header)
				t.addColumn(e.Name, "recorded")
			}
		}
	}
	width := len(t.header)
	for _, name := range trailer {
		t.addColumn(name, "sweep")
	}
	for i, r := range records {
		row := make([]cell, width)
		for k, s := range cases[i] {
			row[k] = textCell(s.value)
			if v, ok := number(s.value); ok {
				row[k].saved = store.Number(v)
			}
		}
		for _, e := range r.Entries {
			if v, err := strconv.ParseFloat(e.Value, 64); err == nil && e.Name != "" {
				row[columns[e.Name]] = cell{fmt.Sprintf("%.8g", v), store.Number(v)}
			}
		}
		var seconds cell
		if r.Seconds > 0 {
			seconds = cell{fmt.Sprintf("%.1f", r.Seconds), store.Number(r.Seconds)}
		}
		t.rows = append(t.rows, append(row, textCell(string(r.Status)), seconds, textCell(r.Cause))[:len(t.header)])
	}
	return t
}

// addColumn adds a name, with a note if it is taken.
func (t *table) addColumn(name, note string) {
	for slices.Contains(t.header, name) {
		name += " (" + note + ")"
	}
	t.header = append(t.header, name)
}

func (t table) print(out io.Writer) error {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, name := range t.header {
		fmt.Fprintf(w, "%s\t", printable(name))
	}
	for _, row := range t.rows {
		fmt.Fprintln(w)
		for _, c := range row {
			fmt.Fprintf(w, "%s\t", printable(c.shown))
		}
	}
	fmt.Fprintln(w)
	err := w.Flush()
	for line := range strings.Lines(text.String()) {
		if err == nil {
			_, err = fmt.Fprintln(out, strings.TrimRight(line, " \n"))
		}
	}
	return err
}

func (t table) save(path string) error {
	saved := store.Table{Header: t.header, Rows: make([][]store.Cell, len(t.rows))}
	for i, row := range t.rows {
		for _, c := range row {
			saved.Rows[i] = append(saved.Rows[i], c.saved)
		}
	}
	return store.WriteTable(path, saved)
}

// printable quotes text that would move a terminal's cursor.
func printable(s string) string {
	if strings.ContainsFunc(s, func(r rune) bool { return unicode.IsControl(r) || r == unicode.ReplacementChar }) {
		return strconv.Quote(s)
	}
	return s
}
