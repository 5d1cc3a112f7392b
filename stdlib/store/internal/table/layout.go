package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// A layout is what the start of a file shows about the whole.
type layout struct {
	separator byte
	roles     roles.Roles
	names     []string // nil if there is no header
	start     int      // the first line of the sample that may be a row
	// A row has at least the cells up to its last number, and at most those that have names.
	least, most int
	// histories are those of the components, if the names hold times.
	histories []history
	// mayBePIV tells that there is no header, and that the values may yet change the roles.
	// If they do not, the table is refused with unnamed, unless that is nil.
	mayBePIV bool
	unnamed  error
}

// A headerError is for a header whose names leave some role uncertain.
type headerError struct {
	names []string
	found roles.Roles
	error
}

// A shape is what most rows of data have in common.
type shape struct{ numbers, lastNumber int }

func shapeOf(cells []string) (s shape) {
	for i, cell := range cells {
		if isNumber(cell) {
			s = shape{s.numbers + 1, i + 1}
		}
	}
	return s
}

// A survey is the sample as one separator cuts it.
type survey struct {
	origin    origin
	separator byte
	rows      [][]string // nil for a comment
	shapes    []shape
	usual     shape
	count     int    // of the lines that look like data
	ragged    bool   // whether they differ in their number of cells
	wordy     []bool // for each column, whether it has words and no numbers
}

func newSurvey(sample []line, o origin, separator byte) survey {
	s := survey{origin: o, separator: separator, rows: make([][]string, len(sample)), shapes: make([]shape, len(sample))}
	votes, width := map[shape]int{}, 0
	for i, l := range sample {
		if _, isComment := uncomment(l.text); isComment || separator != blanks && strings.IndexByte(l.text, separator) < 0 {
			continue
		}
		cells := splitRow(nil, l.text, separator)
		if len(cells) > MaxColumns {
			cells = cells[:MaxColumns+1]
		}
		s.rows[i], s.shapes[i] = cells, shapeOf(cells)
		if s.shapes[i].numbers < 2 || slices.ContainsFunc(cells, severalNumbers) {
			continue
		}
		s.ragged = s.ragged || width != 0 && width != len(cells)
		width = len(cells)
		s.count++
		// Later lines weigh more: they are less likely to be part of a title.
		if votes[s.shapes[i]] += len(sample) + i; votes[s.shapes[i]] > votes[s.usual] {
			s.usual = s.shapes[i]
		}
	}
	return s
}

// severalNumbers reports whether a cell shows that blanks are the true separator.
func severalNumbers(cell string) bool {
	if !strings.ContainsAny(cell, " \t") || isNumber(cell) && !strings.Contains(cell, "\t") {
		return false
	}
	words := strings.Fields(cell)
	return shapeOf(words).numbers == len(words)
}

// findLayout takes the separator that makes the most numbers of the most lines.
func findLayout(sample []line, o origin, c roles.Choice) (layout, error) {
	var best survey
	for _, separator := range []byte{'\t', ';', ',', '|'} {
		if s := newSurvey(sample, o, separator); s.count*s.usual.numbers > best.count*best.usual.numbers {
			best = s
		}
	}
	spaced := newSurvey(sample, o, blanks)
	switch {
	case best.count+spaced.count == 0:
		return layout{}, fmt.Errorf("it has no rows of two or more numbers in its first %d lines: separate columns by commas, semicolons, tabs or spaces", sampleLines)
	case 2*best.count < spaced.count && best.count*best.usual.numbers < spaced.count*spaced.usual.numbers,
		best.separator == '\t' && best.ragged && !spaced.ragged:
		return spaced.layout(sample, c)
	}
	l, err := best.layout(sample, c)
	if err != nil && best.separator == '\t' && spaced.usual.numbers == best.usual.numbers {
		if aligned, err := spaced.layout(sample, c); err == nil && aligned.names != nil {
			return aligned, nil // Runs of tabs line the columns up.
		}
	}
	return l, err
}

// layout finds the first row, and the names above it. A lone line of sizes or constants
// may have the shape of a row, so a header is also sought below such lines.
func (s survey) layout(sample []line, c roles.Choice) (layout, error) {
	first := slices.Index(s.shapes, s.usual)
	l, err := s.layoutFrom(first, sample, c)
	if l.names != nil {
		return l, err
	}
	run := first
	for run+1 < len(sample) && (s.shapes[run] != s.usual || s.shapes[run+1] != s.usual) {
		run++
	}
	if run == first || s.shapes[run] != s.usual {
		return l, err
	}
	below, problem := s.layoutFrom(run, sample, c)
	if _, isHeader := errors.AsType[*headerError](problem); isHeader || below.names != nil {
		return below, problem
	}
	return l, err
}

func (s survey) layoutFrom(first int, sample []line, c roles.Choice) (layout, error) {
	row := trimEmpty(s.rows[first])
	if len(s.rows[first]) > MaxColumns {
		return layout{}, fmt.Errorf("line %d has more than the limit of %d columns: give each point a line", sample[first].number, MaxColumns)
	}
	l := layout{separator: s.separator, least: s.usual.lastNumber, most: len(row)}
	rowNames := strings.HasPrefix(sample[first].text, `"`) && strings.Count(sample[first].text, `"`) == 2
	s.wordy = s.findWordy(first)
	found, doubt, err := s.findHeader(&l, sample[:first], rowNames, c)
	if found || s.findLegend(&l, sample[:first], c) {
		if t := l.roles.Time; t != nil && c.Time == "" && (t[0] >= len(row) || !isNumber(row[t[0]])) {
			l.roles.Time = nil // A date or a time of day.
		}
		l.histories, err = findHistories(l.names, l.roles.Components, c)
		return l, err
	}
	if names := s.origin.names(l.most); names != nil {
		l.names = names
		l.roles, err = s.findRoles(names, c)
		return l, err
	}
	if err != nil && !numbersAll(c) {
		return l, err
	}
	var numeric []int
	for i, cell := range row {
		if isNumber(cell) {
			numeric = append(numeric, i)
		}
	}
	// A first row that is broken must be reported, and not taken for a title.
	for l.start = first; l.start > 0 && len(s.rows[l.start-1]) == len(s.rows[first]) && s.shapes[l.start-1].numbers >= max(2, s.usual.numbers-1); {
		l.start--
	}
	l.mayBePIV = mayBePIV(row, c)
	if l.roles, err = roles.ByPosition(len(row), numeric, c); err != nil {
		l.unnamed = fmt.Errorf("line %d: %w", sample[first].number, err)
		if !l.mayBePIV {
			return l, l.unnamed
		}
		l.roles = roles.Roles{Coordinates: []int{0, 1}, Components: []int{2, 3}}
	}
	if doubt != 0 && !numbersAll(c) {
		l.roles.Doubt = fmt.Sprintf("line %d does not name the columns in a known way, so they are taken as the coordinates and then the components", doubt)
	}
	return l, nil
}

// findWordy tells for each column whether the rows from the first on have words in it, and no numbers.
func (s survey) findWordy(first int) []bool {
	wordy, numeric := make([]bool, MaxColumns+1), make([]bool, MaxColumns+1)
	for i := first; i < len(s.rows); i++ {
		if s.shapes[i].numbers < 2 {
			continue
		}
		for k, cell := range s.rows[i] {
			numeric[k] = numeric[k] || isNumber(cell)
			wordy[k] = !numeric[k] && (wordy[k] || cell != "")
		}
	}
	return wordy
}

// numbersAll reports whether the choice needs no header.
func numbersAll(c roles.Choice) bool {
	return len(c.Coordinates) > 0 && len(c.Components) > 0 && strings.Trim(strings.Join(slices.Concat(c.Coordinates, c.Components), "")+c.Time, "0123456789") == ""
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
