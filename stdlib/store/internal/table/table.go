// Package table reads columns of numbers from text as people and programs save it.
package table

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// The limits on a table.
const (
	MaxBytes    = 20_000_000_000
	MaxRows     = 200_000_000
	MaxColumns  = 1000
	MaxLine     = 1 << 20
	sampleLines = 2000
	sampleBytes = 4 << 20
	headerBytes = 1 << 18 // of text above the data, in which the header is sought
)

// A Table holds the columns that have a role.
type Table struct {
	Roles   roles.Roles
	Columns [][]float64 // in the order of Roles.All
	Lines   []int       // of the rows
	Doubts  []string

	layout    layout
	used      []int
	thousands byte
	seen      [spellings]line // the first cell that is spelled in each way
}

// Read reads a table. Its decimal mark is '.', ',' or, if that is to be found out, 0.
func Read(r io.ReadSeeker, c roles.Choice, decimal byte) (*Table, error) {
	t := &Table{thousands: map[byte]byte{'.': ',', ',': '.'}[decimal]}
	if err := t.read(r, c); err != nil || decimal != 0 {
		return t, err
	}
	decimal, err := t.settleMark()
	if err != nil || decimal == 0 {
		return t, err
	}
	if _, err := r.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	return Read(r, c, decimal)
}

// settleMark returns the decimal mark if the table has to be read again with
// it, since numbers such as 1.125 have proved to be thousands.
func (t *Table) settleMark() (byte, error) {
	has := func(s spelling) bool { return t.seen[s].number > 0 }
	point, comma := has(surePoint) || has(groupedPoint), has(sureComma) || has(groupedComma)
	var unclear line
	switch {
	case has(maybePoint) && has(groupedComma) && !point:
		return ',', nil
	case has(maybeComma) && has(groupedPoint) && !comma:
		return '.', nil
	case has(maybePoint) && (comma || has(maybeComma) && !point):
		unclear = t.seen[maybePoint]
	case has(maybeComma) && (point || !comma && t.layout.separator != ';'):
		unclear = t.seen[maybeComma]
	default:
		return 0, nil
	}
	return 0, fmt.Errorf("line %d: %s may have a decimal mark or a mark for thousands: set Decimal in store.Options to '.' or ','", unclear.number, unclear.text)
}

func (t *Table) read(r io.Reader, c roles.Choice) error {
	text, err := decode(r)
	if err != nil {
		return err
	}
	lines := newLineReader(text)
	var sample []line
	for size := 0; len(sample) < sampleLines && size < sampleBytes; {
		l, ok := lines.next()
		if !ok {
			break
		}
		sample, size = append(sample, l), size+len(l.text)
	}
	if err := lines.err(); err != nil {
		return err
	}
	if t.layout, err = findLayout(sample, c); err != nil {
		return err
	}
	t.Roles, t.used = t.layout.roles, t.layout.roles.All()
	t.Columns = make([][]float64, len(t.used))
	var cells []string
	for i := t.layout.start; ; i++ {
		var l line
		if i < len(sample) {
			l = sample[i]
		} else if next, ok := lines.next(); ok {
			l = next
		} else {
			return lines.err()
		}
		text, isComment := uncomment(l.text)
		if isComment {
			err = t.checkHeader(text, c)
		} else {
			cells = splitRow(cells[:0], l.text, t.layout.separator)
			err = t.add(l, cells, c)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", l.number, err)
		}
	}
}

func (t *Table) add(l line, cells []string, c roles.Choice) error {
	rows := len(t.Lines)
	if rows == cap(t.Lines) {
		if err := t.grow(); err != nil {
			return err
		}
	}
	problem := t.parse(l.number, cells)
	if problem == nil {
		t.Lines = append(t.Lines, l.number)
		return nil
	}
	for k := range t.Columns {
		t.Columns[k] = t.Columns[k][:rows]
	}
	numbers := func(columns []int) (n int) {
		for _, i := range columns {
			if i < len(cells) && isNumber(cells[i]) {
				n++
			}
		}
		return n
	}
	// A note cannot be a lost row unnoticed, for the grid would lack a point.
	// That does not hold in one dimension.
	dims, values := len(t.Roles.Coordinates), numbers(t.Roles.Components)
	hasWords := slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isNumber(cell) })
	switch placed := numbers(t.Roles.Coordinates); {
	case placed+values == 0, dims > 1 && placed+values == 1 && hasWords:
		return t.checkHeader(l.text, c)
	case dims > 1 && placed == 0, dims > 1 && hasWords && !isNumber(cells[0]) && t.used[0] == 0 && totalWord(cells[0]):
		if len(t.Doubts) < 3 {
			t.Doubts = append(t.Doubts, fmt.Sprintf("line %d is left out, since it gives no point", l.number))
		}
		return nil
	}
	return problem
}

func totalWord(cell string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "summe", "mean", "average", "min", "max"}, strings.ToLower(strings.TrimRight(cell, ":")))
}

// grow doubles the room for rows. Arranging them on a grid will take as much again.
func (t *Table) grow() error {
	rows := len(t.Lines)
	if rows >= MaxRows {
		return fmt.Errorf("the table goes beyond the limit of %d rows", MaxRows)
	}
	room := min(max(2*rows, 256), MaxRows)
	if err := memory.Check("the table", 8*float64(room)*float64(len(t.used)+1)); err != nil {
		return err
	}
	t.Lines = append(make([]int, 0, room), t.Lines...)
	for k, column := range t.Columns {
		t.Columns[k] = append(make([]float64, 0, room), column...)
	}
	return nil
}

// parse appends the numbers of a row to the columns, until one is wrong.
func (t *Table) parse(number int, cells []string) error {
	if n := len(trimEmpty(cells)); len(cells) < t.layout.least || n > t.layout.most {
		return fmt.Errorf("it has %d cells, and other rows have %d", n, t.layout.most)
	}
	for k, i := range t.used {
		isValue := k >= len(t.used)-len(t.Roles.Components)-len(t.Roles.Masks)
		isPlaced := t.used[0] < len(cells) && isNumber(cells[t.used[0]])
		if isValue && isPlaced && (i >= len(cells) || cells[i] == "") {
			t.Columns[k] = append(t.Columns[k], math.NaN())
			continue
		}
		if i >= len(cells) || cells[i] == "" {
			return fmt.Errorf("%s is empty: every point needs all its values", t.describe(i))
		}
		v, how, ok := parseNumber(cells[i], t.thousands)
		if !ok {
			return fmt.Errorf("%s holds %.40q, which is no number", t.describe(i), cells[i])
		}
		if v-v != 0 && !isValue {
			return fmt.Errorf("%s is %.40s: every value must be finite", t.describe(i), cells[i])
		}
		if t.seen[how].number == 0 {
			t.seen[how] = line{number, cells[i]}
		}
		t.Columns[k] = append(t.Columns[k], v)
	}
	return nil
}

func (t *Table) describe(column int) string {
	if column < len(t.layout.names) && t.layout.names[column] != "" {
		return fmt.Sprintf("column %d (%.40q)", column+1, t.layout.names[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// checkHeader refuses a note that names the columns in another order, as where
// two files have been joined.
func (t *Table) checkHeader(text string, c roles.Choice) error {
	names := trimEmpty(joinUnits(split(nil, text, t.layout.separator)))
	if len(names) != t.layout.most || slices.Equal(names, t.layout.names) {
		return nil
	}
	if found, err := roles.ByName(names, c, true); err == nil && !slices.Equal(found.All(), t.used) {
		return fmt.Errorf("it names the columns anew, in another order: make the parts of the table agree")
	}
	return nil
}
