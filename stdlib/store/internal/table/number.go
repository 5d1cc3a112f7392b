package table

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A spelling is what a number shows about the decimal mark of its file.
type spelling int

const (
	unmarked     spelling = iota
	surePoint             // 0.125
	sureComma             // 0,125
	maybePoint            // 1.125, or a thousand and more
	maybeComma            // 1,125
	groupedPoint          // 1,125.5
	groupedComma          // 1.125,5
	spellings
)

var (
	// Fortran leaves out the letter before an exponent of three digits.
	bareExponent = regexp.MustCompile(`^([-+]?\d*\.\d+)([-+]\d{3})$`)
	groups       = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+(?:,\d+)?|(?:[ '’]\d{3})+(?:[.,]\d+)?)$`)
)

// parseNumber reads a cell. A mark that may be either is decimal, unless it is
// the given thousands mark.
func parseNumber(cell string, thousands byte) (v float64, how spelling, ok bool) {
	marks, mark, letters := 0, 0, false
	for i := range len(cell) {
		switch c := cell[i]; {
		case c >= '0' && c <= '9' || c == '-' || c == '+' || c == 'e' || c == 'E':
		case c == '.' || c == ',':
			marks, mark = marks+1, i
		default:
			letters = true
		}
	}
	if letters || marks > 1 {
		return parseUnusual(cell, thousands)
	}
	plain := cell
	if marks == 1 {
		how = surePoint
		if cell[mark] == ',' {
			if mark == len(cell)-1 || mark == 0 {
				return 0, unmarked, false
			}
			how, plain = sureComma, cell[:mark]+"."+cell[mark+1:]
		}
		if len(cell)-mark == 4 && mark <= 4 && couldBeThousands(cell, mark) {
			how += maybePoint - surePoint
			if cell[mark] == thousands {
				plain = cell[:mark] + cell[mark+1:]
			}
		}
	}
	v, err := strconv.ParseFloat(plain, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		m := bareExponent.FindStringSubmatch(plain)
		if m == nil {
			return 0, unmarked, false
		}
		v, _ = strconv.ParseFloat(m[1]+"e"+m[2], 64) // Too large a number comes back infinite.
	}
	return v, how, true
}

func couldBeThousands(cell string, mark int) bool {
	whole := strings.TrimLeft(cell[:mark], "+-")
	return whole != "" && len(whole) <= 3 && whole[0] != '0' && !strings.ContainsAny(cell, "eE")
}

func parseUnusual(cell string, thousands byte) (float64, spelling, bool) {
	if i := strings.IndexAny(cell, "DdQq"); i > 0 && i < len(cell)-1 && len(cell) < 64 {
		return parseNumber(cell[:i]+"e"+cell[i+1:], thousands)
	}
	if clean := tidy(cell); len(clean) < len(cell) {
		return parseNumber(clean, thousands)
	}
	if groups.MatchString(cell) {
		return parseGrouped(cell)
	}
	// NaN and Inf are numbers, so that they are refused by their names.
	v, err := strconv.ParseFloat(strings.TrimLeft(cell, "+-"), 64)
	return v, unmarked, err == nil && v-v != 0
}

// tidy takes off what typesetting and spreadsheets put on a number.
func tidy(cell string) string {
	if len(cell) > 200 {
		return cell
	}
	cell = strings.Map(func(r rune) rune {
		switch {
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		case unicode.IsSpace(r):
			return ' '
		case r >= '！' && r <= '～': // Full width.
			return r - '！' + '!'
		}
		return r
	}, cell)
	return strings.Trim(strings.TrimPrefix(cell, `="`), `'" `)
}

func parseGrouped(cell string) (float64, spelling, bool) {
	group := cell[strings.IndexAny(cell, ".,' ’"):][0]
	how := map[byte]spelling{',': groupedPoint, '.': groupedComma}[group]
	plain := strings.Map(func(r rune) rune {
		switch {
		case r == rune(group) || r == '’' || r == '\'' || r == ' ':
			return -1
		case r == ',':
			how = max(how, sureComma)
			return '.'
		}
		return r
	}, cell)
	v, err := strconv.ParseFloat(plain, 64)
	return v, how, err == nil
}

func isNumber(cell string) bool {
	_, _, ok := parseNumber(cell, 0)
	return ok
}
