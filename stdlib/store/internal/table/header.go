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

// findRoles applies the rules to the names of the columns. They pass over remarks, and over
// all but the first time of a quantity that has a column for each.
func (s survey) findRoles(names []string, c roles.Choice) (roles.Roles, error) {
	items, seen := make([]roles.Item, len(names)), map[string]bool{}
	isCalibrated := s.origin.program == dantec && slices.ContainsFunc(names, dantecLength.MatchString)
	for i, name := range names {
		label, _, _ := strings.Cut(name, " @")
		if s.origin.program == dantec {
			label = dantecLabel(name, isCalibrated)
		}
		quantity, _, isTimed := splitTime(name)
		isRemark := i < len(s.wordy) && s.wordy[i] && !roles.IsComponent(label) && !roles.IsMask(label)
		if isRemark || isTimed && seen[quantity] {
			label = ""
		}
		items[i], seen[quantity] = roles.Item{Name: name, Label: label}, true
	}
	return roles.Find(items, c, true)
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
			if constants := len(names) - l.most; constants > 0 && i > 0 && s.listsConstants(i-1, constants) {
				names = names[:l.most]
			}
			given, problem := s.findRoles(names, c)
			// Only the data's own separator shows empty cells at the ends of rows.
			fits := len(names) >= l.least && (len(names) <= l.most || attempt < 2 && s.separator != blanks)
			switch {
			case fits && problem == nil && (len(names) == l.most || len(names) == len(s.rows[len(before)]) || slices.Max(given.All()) < l.most):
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

// listsConstants reports whether a line holds just so many numbers, below a line of sizes.
// BATS-R-US and VAC write their constants so, and name them after the columns.
func (s survey) listsConstants(line, count int) bool {
	isNumeric := func(i int) bool { return i >= 0 && s.shapes[i].numbers > 0 && s.shapes[i].numbers == len(s.rows[i]) }
	return isNumeric(line) && isNumeric(line-1) && len(s.rows[line]) == count
}

// findLegend looks for a header that gives each column a line, as "# column 1: x" and Opera's "1 X [MM]" do.
func (s survey) findLegend(l *layout, before []line, c roles.Choice) bool {
	var names []string
	for i, candidate := range before {
		text, _ := uncomment(candidate.text)
		m := legendLine.FindStringSubmatch(headerPrefix.ReplaceAllString(text, ""))
		if m == nil || m[1] != "" && m[1] != strconv.Itoa(len(names)+1) {
			names = nil
			continue
		}
		if names = append(names, m[2]+m[3]); len(names) == l.most {
			given, err := s.findRoles(names, c)
			if err != nil {
				return false
			}
			l.roles, l.names, l.start = given, names, i+1
			if l.start < len(before) && legendEnd.MatchString(before[l.start].text) {
				l.start++
			}
			return true
		}
	}
	return false
}

var (
	legendLine          = regexp.MustCompile(`(?i)^\s*(?:(?:col(?:umn)?\.?\s*)?(\d+)(?:\s*[:=)-]\s*|\.?\s+)(\S.*?)|"([^"]+)",?)\s*$`)
	legendEnd           = regexp.MustCompile(`^\s*0\s*(\[.*\])?\s*$`)
	bracketedName       = regexp.MustCompile(`[^\s\[\]][^\[\]]*\[[^\[\]]*\]`)
	mentionsCoordinates = regexp.MustCompile(`(?i)(^|[\s,;:="])[xy]($|[\s,;:"\[(])`)
	headerPrefix        = regexp.MustCompile(`(?i)^\s*(?:variables|columns?|cols|fields|format|header)\s*[:=]\s*`)
	variableList        = regexp.MustCompile(`"\s+VARIABLES\s*=\s*((?:"[^"]*"[\s,]*)+)`) // Insight has it between a title and settings.
	wideGap             = regexp.MustCompile(`\s{2,}|\t`)
	numbering           = regexp.MustCompile(`(^|\s)(?:\[\d+\]=?|\d+[:=])\s*`)
)

// splitHeader returns the ways to cut a line into names. The first two use the
// data's separator, with and without the comment marker, which may be a name.
func splitHeader(text, marked string, separator byte) [][]string {
	if m := variableList.FindStringSubmatch(text); m != nil {
		text = m[1]
	}
	text = numbering.ReplaceAllString(headerPrefix.ReplaceAllString(text, ""), "$1")
	if separator == blanks {
		marked = text
	}
	ways := [][]string{split(nil, text, separator), split(nil, marked, separator)}
	for _, other := range []byte{',', ';', '\t', blanks} {
		ways = append(ways, split(nil, text, other))
	}
	ways = append(ways, wideGap.Split(strings.TrimSpace(text), -1))
	if strings.TrimSpace(bracketedName.ReplaceAllString(text, "")) == "" {
		ways = append(ways, bracketedName.FindAllString(text, -1)) // Each name ends in its unit, as in "Vector type [-]".
	}
	for i := range ways {
		ways[i] = trimEmpty(joinUnits(ways[i]))
	}
	return ways
}

// joinUnits puts back what blanks have cut from a name: "x [m]", "x / m", "u (m / s)", "u @ t=1".
func joinUnits(words []string) (names []string) {
	open := false
	for _, word := range words {
		last := len(names) - 1
		if last >= 0 && word != "" && (open || strings.ContainsAny(word[:1], "[(/@") || word == "in") && len(names[last]) < 100 {
			names[last] += " " + word
		} else {
			names, last = append(names, word), last+1
		}
		name := names[last]
		open = strings.Count(name, "[")+strings.Count(name, "(") > strings.Count(name, "]")+strings.Count(name, ")")
		open = open || word == "/" || word == "in" || word == "@"
		open = open || strings.Contains(name, " @ ") && strings.ContainsAny(name[len(name)-1:], ",;:")
	}
	return names
}
