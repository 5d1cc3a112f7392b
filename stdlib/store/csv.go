package store

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/output"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
)

// A Table is rows of numbers and text, such as a history or a list of errors.
type Table struct {
	Header []string
	Rows   [][]Cell // each as long as Header
}

// A Cell is one entry of a [Table]. The zero Cell is empty.
type Cell struct{ text string }

// Number returns a cell that holds v, with the digits needed to read it back exactly.
func Number(v float64) Cell { return Cell{string(appendNumber(nil, v))} }

// formulaStart matches where a spreadsheet would begin a formula: at the start
// of a cell, or after a character at which another locale would split the line.
var formulaStart = regexp.MustCompile(`(^|[;,\t\r\n])([\s\pZ\pC"]*[-=+@＝＋－＠])`)

// Text returns a cell that a spreadsheet shows as text. It puts an apostrophe
// before whatever would be taken for a formula.
func Text(s string) Cell {
	for formulaStart.MatchString(s) {
		s = formulaStart.ReplaceAllString(s, "$1'$2")
	}
	return Cell{s}
}

// WriteTable saves a table as .csv, in UTF-8. The header is treated as [Text].
func WriteTable(path string, t Table) error {
	for i, row := range t.Rows {
		if len(row) != len(t.Header) {
			panic(host.Misusef("row %d of the table has %d cells, and its header has %d", i, len(row), len(t.Header)))
		}
	}
	if extension(path) != ".csv" {
		return fmt.Errorf("cannot write %s: end the name of a table in .csv", path)
	}
	return output.Write(path, func(w io.Writer) error {
		out, record := csv.NewWriter(w), make([]string, len(t.Header))
		for i, label := range t.Header {
			record[i] = Text(label).text
		}
		_ = out.Write(record) // Error reports it.
		for _, row := range t.Rows {
			for i, cell := range row {
				record[i] = cell.text
			}
			_ = out.Write(record)
		}
		out.Flush()
		return out.Error()
	})
}

func appendNumber(b []byte, v float64) []byte {
	switch {
	case math.IsInf(v, 1):
		return append(b, "Inf"...)
	case math.IsInf(v, -1):
		return append(b, "-1e999"...) // A spreadsheet takes -Inf for a formula.
	case v == math.Trunc(v) && math.Abs(v) < 1e15:
		return strconv.AppendFloat(b, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

// writeCSV writes one row for each point. The indices i and j give the
// neighbours on a curvilinear grid.
func writeCSV(w io.Writer, s Snapshot, value lookup, timed bool) error {
	g, components := s.B.Grid(), s.B.Components()
	var line []byte
	if timed {
		line = append(line, "t,"...)
	}
	if g.IsCurvilinear() {
		line = append(line, "i,j,"...)
	}
	names := assemble.CoordinateNames[g.Geometry()]
	for _, name := range names[:g.Dims()] {
		line = fmt.Appendf(line, "%s,", name)
	}
	for c := range components {
		switch {
		case components == 1:
			line = append(line, assemble.ValuesKey+","...)
		case components <= 3:
			line = fmt.Appendf(line, "%s%s,", assemble.ValuesKey, names[c])
		default:
			line = fmt.Appendf(line, "%s%d,", assemble.ValuesKey, c)
		}
	}
	flush := func() error {
		line[len(line)-1] = '\n'
		_, err := w.Write(line)
		line = line[:0]
		return err
	}
	add := func(v float64) { line = append(appendNumber(line, v), ',') }
	at := field.PointsOf(g)
	for p := range g.Len() {
		if err := flush(); err != nil {
			return err
		}
		if timed {
			add(s.Time)
		}
		if g.IsCurvilinear() {
			add(float64(p / g.Axis(1).Len()))
			add(float64(p % g.Axis(1).Len()))
		}
		x, y, z := at.Position(p)
		for _, v := range []float64{x, y, z}[:g.Dims()] {
			add(v)
		}
		for c := range components {
			add(value(c, p))
		}
	}
	return flush()
}
