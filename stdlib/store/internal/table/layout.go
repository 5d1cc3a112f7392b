package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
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
	separator byte
	rows      [][]string // nil for a comment
	shapes    []shape
	usual     shape
	count     int  // of the lines that look like data
	ragged    bool // whether they differ in their number of cells
}

func newSurvey(sample []line, separator byte) survey {
	s := survey{separator: separator, rows: make([][]string, len(sample)), shapes: make([]shape, len(sample))}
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
func findLayout(sample []line, c roles.Choice) (layout, error) {
	var best survey
	for _, separator := range []byte{'\t', ';', ',', '|'} {
		if s := newSurvey(sample, separator); s.count*s.usual.numbers > best.count*best.usual.numbers {
			best = s
		}
	}
	spaced := newSurvey(sample, blanks)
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

func (s survey) layout(sample []line, c roles.Choice) (layout, error) {
	first := slices.Index(s.shapes, s.usual)
	row := trimEmpty(s.rows[first])
	if len(s.rows[first]) > MaxColumns {
		return layout{}, fmt.Errorf("line %d has more than the limit of %d columns: give each point a line", sample[first].number, MaxColumns)
	}
	l := layout{separator: s.separator, least: s.usual.lastNumber, most: len(row)}
	rowNames := strings.HasPrefix(sample[first].text, `"`) && strings.Count(sample[first].text, `"`) == 2
	found, doubt, err := s.findHeader(&l, sample[:first], rowNames, c)
	if found || l.findLegend(sample[:first], c) {
		if t := l.roles.Time; t != nil && c.Time == "" && !isNumber(row[t[0]]) {
			l.roles.Time = nil // A date or a time of day.
		}
		return l, nil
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
	if l.roles, err = roles.ByPosition(len(row), numeric, c); err != nil {
		return l, fmt.Errorf("line %d: %w", sample[first].number, err)
	}
	if doubt != 0 && !numbersAll(c) {
		l.roles.Doubt = fmt.Sprintf("line %d does not name the columns in a known way, so they are taken as the coordinates and then the components", doubt)
	}
	return l, nil
}

// numbersAll reports whether the choice needs no header.
func numbersAll(c roles.Choice) bool {
	return len(c.Coordinates) > 0 && len(c.Components) > 0 && strings.Trim(strings.Join(slices.Concat(c.Coordinates, c.Components), "")+c.Time, "0123456789") == ""
}

// findHeader looks upward from the data for the line that names the columns.
// Failing that, it returns what is wrong with the likeliest one, or the number
// of a comment that may have been meant as a header.
func (s survey) findHeader(l *layout, before []line, quotedRows bool, c roles.Choice) (found bool, doubt int, err error) {
	var weak error
	tried := 0
	for i, candidate := range slices.Backward(before) {
		if s.shapes[i].numbers >= 2 {
			continue
		}
		if tried += len(candidate.text); tried > headerBytes {
			break
		}
		text, isComment := uncomment(candidate.text)
		if mentionsCoordinates.MatchString(text) {
			doubt = candidate.number
		}
		for attempt, names := range splitHeader(text, candidate.text, s.separator) {
			if len(names) > MaxColumns {
				continue
			}
			if attempt == 0 && len(names) == l.most-1 && strings.HasPrefix(candidate.text, `"`) && quotedRows {
				names = append([]string{""}, names...) // R gives its row names no heading.
			}
			given, problem := roles.ByName(names, c, true)
			// Only the data's own separator shows empty cells at the ends of rows.
			fits := len(names) >= l.least && (len(names) <= l.most || attempt < 2 && s.separator != blanks)
			switch {
			case fits && problem == nil && (len(names) == l.most || slices.Max(given.All()) < l.most):
				l.roles, l.names, l.start, l.most = given, names, i+1, max(l.most, len(names))
				return true, 0, nil
			case problem == nil && len(given.Coordinates) > 1 && len(given.Components) > 1 && (!isComment || 2*len(given.All()) > len(names)):
				if err == nil {
					err = fmt.Errorf("line %d names %d columns, and the rows below have %d: mend the header, or give the numbers of the Coordinates and Components in store.Options",
						candidate.number, len(names), l.most)
				}
			case !fits || problem == nil:
			case !errors.Is(problem, roles.ErrUnnamed) && (!isComment || len(given.Coordinates) > 1 || c.Coordinates != nil):
				if err == nil {
					err = &headerError{names, given, fmt.Errorf("line %d: %w", candidate.number, problem)}
				}
			case isComment || s.separator == blanks && len(names) > 1 && !slices.ContainsFunc(names, roles.IsComponent):
				doubt = candidate.number
			case !slices.Contains(names[1:], ""):
				weak = fmt.Errorf("line %d: %w", candidate.number, problem)
			}
		}
	}
	if err == nil {
		err = weak
	}
	return false, doubt, err
}

// findLegend looks for a header that gives each column a line, as "# column 1: x" does.
func (l *layout) findLegend(before []line, c roles.Choice) bool {
	var names []string
	for i, candidate := range before {
		text, _ := uncomment(candidate.text)
		m := legendLine.FindStringSubmatch(headerPrefix.ReplaceAllString(text, ""))
		if m == nil || m[1] != "" && m[1] != strconv.Itoa(len(names)+1) {
			names = nil
			continue
		}
		if names = append(names, m[2]+m[3]); len(names) == l.most {
			given, err := roles.ByName(names, c, true)
			if err == nil {
				l.roles, l.names, l.start = given, names, i+1
			}
			return err == nil
		}
	}
	return false
}

var (
	legendLine          = regexp.MustCompile(`(?i)^\s*(?:(?:col(?:umn)?\.?\s*)?(\d+)\s*[:=)-]\s*(\S.*?)|"([^"]+)",?)\s*$`)
	mentionsCoordinates = regexp.MustCompile(`(?i)(^|[\s,;:="])[xy]($|[\s,;:"\[(])`)
	headerPrefix        = regexp.MustCompile(`(?i)^\s*(?:variables|columns?|cols|fields|format|header)\s*[:=]\s*`)
	wideGap             = regexp.MustCompile(`\s{2,}|\t`)
	numbering           = regexp.MustCompile(`(^|\s)(?:\[\d+\]=?|\d+[:=])\s*`)
)

// splitHeader returns the ways to cut a line into names. The first two use the
// data's separator, with and without the comment marker, which may be a name.
func splitHeader(text, marked string, separator byte) [][]string {
	text = numbering.ReplaceAllString(headerPrefix.ReplaceAllString(text, ""), "$1")
	if separator == blanks {
		marked = text
	}
	ways := [][]string{split(nil, text, separator), split(nil, marked, separator)}
	for _, other := range []byte{',', ';', '\t', blanks} {
		ways = append(ways, split(nil, text, other))
	}
	ways = append(ways, wideGap.Split(strings.TrimSpace(text), -1))
	for i := range ways {
		ways[i] = trimEmpty(joinUnits(ways[i]))
	}
	return ways
}

// joinUnits puts back what blanks have cut from a name: "x [m]", "x / m", "u (m / s)".
func joinUnits(words []string) (names []string) {
	open := false
	for _, word := range words {
		last := len(names) - 1
		if last >= 0 && word != "" && (open || strings.ContainsAny(word[:1], "[(/") || word == "in") && len(names[last]) < 100 {
			names[last] += " " + word
		} else {
			names, last = append(names, word), last+1
		}
		name := names[last]
		open = strings.Count(name, "[")+strings.Count(name, "(") > strings.Count(name, "]")+strings.Count(name, ")") || word == "/" || word == "in"
	}
	return names
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
