// Package study answers questions that take more than one run: how fast an
// error falls as the grid is refined, and how fast a flow makes a field grow.
package study

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/store"
)

// A Table holds columns of errors against the number of points n, and shows
// each with its rate of convergence.
type Table struct {
	sizes   []int
	columns []column
}

type column struct {
	label  string
	errors []float64
}

// Convergence returns an empty table for the given increasing sizes.
func Convergence(sizes ...int) *Table {
	if len(sizes) == 0 {
		panic(host.Misusef("a convergence table needs at least one size"))
	}
	for i, n := range sizes {
		if n < 1 || i > 0 && n <= sizes[i-1] {
			panic(host.Misusef("the sizes of a convergence table must be positive and increase, got %v", sizes))
		}
	}
	return &Table{sizes: slices.Clone(sizes)}
}

// Add adds a column of known errors, one for each size.
func (t *Table) Add(label string, errors ...float64) {
	if len(errors) != len(t.sizes) {
		panic(host.Misusef("the column %q has %d errors for %d sizes", label, len(errors), len(t.sizes)))
	}
	t.columns = append(t.columns, column{label, slices.Clone(errors)})
}

// Measure adds the column of what errorAt gives for each size.
func (t *Table) Measure(label string, errorAt func(n int) (float64, error)) error {
	errors := make([]float64, len(t.sizes))
	for i, n := range t.sizes {
		var err error
		if errors[i], err = errorAt(n); err != nil {
			return fmt.Errorf("%s, n = %d: %w", label, n, err)
		}
	}
	t.Add(label, errors...)
	return nil
}

func (t *Table) find(label string) column {
	i := slices.IndexFunc(t.columns, func(c column) bool { return c.label == label })
	if i < 0 {
		panic(host.Misusef("the table has no column %q", label))
	}
	return t.columns[i]
}

// Errors returns the column with the given label.
func (t *Table) Errors(label string) []float64 { return slices.Clone(t.find(label).errors) }

// Rates returns, for each size after the first, the p for which the column's
// error has fallen as n⁻ᵖ from the size before.
func (t *Table) Rates(label string) []float64 { return t.rates(t.find(label)) }

func (t *Table) rates(c column) []float64 {
	rates := make([]float64, len(t.sizes)-1)
	for i := range rates {
		rates[i] = math.Log(c.errors[i]/c.errors[i+1]) / math.Log(float64(t.sizes[i+1])/float64(t.sizes[i]))
	}
	return rates
}

// cells returns the header and the rows. A rate that does not exist is the zero T.
func cells[T any](t *Table, size func(int) T, errorCell, rateCell func(float64) T) (header []string, rows [][]T) {
	header = []string{"n"}
	for _, n := range t.sizes {
		rows = append(rows, []T{size(n)})
	}
	for _, c := range t.columns {
		header = append(header, c.label, "rate")
		for i, rate := range append([]float64{math.NaN()}, t.rates(c)...) {
			var cell T
			if rate-rate == 0 {
				cell = rateCell(rate)
			}
			rows[i] = append(rows[i], errorCell(c.errors[i]), cell)
		}
	}
	return header, rows
}

func (t *Table) text() [][]string {
	format := func(verb string) func(float64) string {
		return func(v float64) string { return fmt.Sprintf(verb, v) }
	}
	header, rows := cells(t, strconv.Itoa, format("%.4g"), format("%.2f"))
	return append([][]string{header}, rows...)
}

// String lays the table out as text.
func (t *Table) String() string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range t.text() {
		for _, cell := range row {
			fmt.Fprint(w, strings.Join(strings.Fields(cell), " "), "\t")
		}
		fmt.Fprintln(w)
	}
	_ = w.Flush() // A Builder cannot fail.
	return strings.TrimSuffix(b.String(), "\n")
}

// Display gives the table as text and as HTML.
func (t *Table) Display() (host.Content, error) {
	page, tag := "<table>\n", "th"
	for _, row := range t.text() {
		page += "<tr>"
		for _, cell := range row {
			// The class keeps MathJax from reading a label's dollar signs.
			page += fmt.Sprintf(`<%s class="tex2jax_ignore mathjax_ignore">%s</%s>`, tag, html.EscapeString(cell), tag)
		}
		page, tag = page+"</tr>\n", "td"
	}
	return host.Content{"text/plain": []byte(t.String()), "text/html": []byte(page + "</table>")}, nil
}

// Save writes the table as CSV.
func (t *Table) Save(path string) error {
	header, rows := cells(t, func(n int) store.Cell { return store.Number(float64(n)) }, store.Number, store.Number)
	return store.WriteTable(path, store.Table{Header: header, Rows: rows})
}

// Plot returns the errors against n, on logarithmic axes.
func (t *Table) Plot() *plot.Figure {
	if len(t.columns) == 0 {
		panic(host.Misusef("the table has no columns to plot"))
	}
	n := make([]float64, len(t.sizes))
	for i, size := range t.sizes {
		n[i] = float64(size)
	}
	figure := plot.LogLog(t.columns[0].label, n, t.columns[0].errors)
	for _, c := range t.columns[1:] {
		figure = figure.Line(c.label, n, c.errors)
	}
	return figure.Labels("n", "error")
}
