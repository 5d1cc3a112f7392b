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
	headBytes   = 512 // from which the encoding is told
	sampleLines = 2000
	sampleBytes = 4 << 20
	headerBytes = 1 << 18 // of text above the data, in which the header is sought
)

// A Table holds the columns that have a role.
type Table struct {
	roles   roles.Roles
	columns []column
	lines   []int // of the rows
	notes   []timedRows
	doubts  []string

	origin origin
	layout layout
	// skipsTotals is unset if the first row too starts with a word such as "Mean", which is then a label.
	skipsTotals bool
	thousands   byte
	seen        [spellings]line // the first cell that is spelled in each way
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

// column returns one that has been read, by its place in the file.
func (t *Table) column(index int) *column {
	return &t.columns[slices.IndexFunc(t.columns, func(c column) bool { return c.index == index })]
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
	t.origin = findOrigin(sample)
	sample = sample[t.origin.lines:]
	if t.layout, err = findLayout(sample, t.origin, c); err != nil {
		return err
	}
	t.roles, t.columns = t.layout.roles, t.layout.columnsToRead()
	for _, l := range sample[:t.layout.start] {
		text, _ := uncomment(l.text)
		t.noteTime(text, timeNote)
		t.noteTime(text, stepLine)
	}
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
			err = t.readNote(text, c)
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
	rows := len(t.lines)
	if rows == cap(t.lines) {
		if err := t.grow(); err != nil {
			return err
		}
	}
	if rows == 0 {
		t.skipsTotals = !startsWith(cells, totalWords)
	}
	if t.skipsTotals && startsWith(cells, totalWords) {
		t.leaveOut(l)
		return nil
	}
	problem := t.parse(l.number, cells)
	if problem == nil {
		t.lines = append(t.lines, l.number)
		return nil
	}
	for k := range t.columns {
		t.columns[k].values = t.columns[k].values[:rows]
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
	dims, values := len(t.roles.Coordinates), numbers(t.roles.Components)
	hasWords := slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isNumber(cell) })
	switch placed := numbers(t.roles.Coordinates); {
	case placed+values == 0, dims > 1 && placed+values == 1 && hasWords:
		return t.readNote(l.text, c)
	case dims > 1 && (placed == 0 || t.columns[0].index == 0 && startsWith(cells, extremeWords)):
		t.leaveOut(l)
		return nil
	}
	return problem
}

func (t *Table) leaveOut(l line) {
	if len(t.doubts) < 3 {
		t.doubts = append(t.doubts, fmt.Sprintf("line %d is left out, since it gives no point", l.number))
	}
}

var (
	totalWords = []string{"total", "totals", "grand total", "sum", "summe", "gesamt", "mean", "average", "avg"}
	// extremeWords may also be remarks on true points, so they count only in place of a coordinate.
	extremeWords = []string{"min", "max"}
)

// startsWith reports whether the first cell that is not empty is one of the words.
func startsWith(cells, words []string) bool {
	i := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	if i < 0 || cells[i][0] < 'A' { // Most rows start with a number.
		return false
	}
	return slices.Contains(words, strings.ToLower(strings.TrimRight(cells[i], ":")))
}

// grow doubles the room for rows. Arranging them on a grid will take as much again.
func (t *Table) grow() error {
	rows := len(t.lines)
	if rows >= MaxRows {
		return fmt.Errorf("the table goes beyond the limit of %d rows", MaxRows)
	}
	room := min(max(2*rows, 256), MaxRows)
	if err := memory.Check("the table", 8*float64(room)*float64(len(t.columns)+1)); err != nil {
		return err
	}
	t.lines = append(make([]int, 0, room), t.lines...)
	for k, c := range t.columns {
		t.columns[k].values = append(make([]float64, 0, room), c.values...)
	}
	return nil
}

// parse appends the numbers of a row to the columns, until one is wrong.
func (t *Table) parse(number int, cells []string) error {
	if n := len(trimEmpty(cells)); len(cells) < t.layout.least || n > t.layout.most {
		return fmt.Errorf("it has %d cells, and other rows have %d", n, t.layout.most)
	}
	for k := range t.columns {
		c, cell := &t.columns[k], ""
		if c.index < len(cells) {
			cell = cells[c.index]
		}
		v, how, ok := parseNumber(cell, t.thousands)
		switch {
		case !ok && (c.kind == mask || c.kind == unknown):
			v = c.valueOfWord(cell)
		case c.kind == value && isMissing(cell):
			v = math.NaN()
		case cell == "":
			return fmt.Errorf("%s is empty: every point needs all its coordinates", t.describe(c.index))
		case !ok:
			return fmt.Errorf("%s holds %.40q, which is no number", t.describe(c.index), cell)
		case c.kind == place && (math.IsNaN(v) || math.IsInf(v, 0)):
			return fmt.Errorf("%s is %.40s: every coordinate must be finite", t.describe(c.index), cell)
		case c.kind != unknown && t.seen[how].number == 0:
			t.seen[how] = line{number, cell}
		}
		c.values = append(c.values, v)
	}
	return nil
}

// isMissing reports whether a cell is empty, or has what R, a spreadsheet, NumPy's masked arrays or Microsoft's C write for a gap.
func isMissing(cell string) bool {
	switch cell {
	case "", "NA", "#N/A", "#NV", "--", "-nan(ind)", "nan(ind)", "1.#QNAN", "-1.#IND":
		return true
	}
	return false
}

func (t *Table) describe(column int) string {
	if column < len(t.layout.names) && t.layout.names[column] != "" {
		return fmt.Sprintf("column %d (%.40q)", column+1, t.layout.names[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// readNote takes the time from a line among the rows. It refuses one that names
// the columns in another order, as where two files have been joined.
func (t *Table) readNote(text string, c roles.Choice) error {
	t.noteTime(text, timeNote)
	names := trimEmpty(joinUnits(split(nil, text, t.layout.separator)))
	if len(names) != t.layout.most || slices.Equal(names, t.layout.names) {
		return nil
	}
	if found, err := roles.ByName(names, c, true); err == nil && !slices.Equal(found.All(), t.roles.All()) {
		return fmt.Errorf("it names the columns anew, in another order: make the parts of the table agree")
	}
	return nil
}
