package tecplot

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// The limits on a file.
const (
	maxVariables = 1000
	maxColumns   = 2_000_000 // the zones times the variables
	// maxExpansion is the most numbers that repeats and sharing may make of a byte, beyond the first million.
	maxExpansion = 100
)

// A file is the names of the variables, and the zones that give their values.
type file struct {
	scanner
	names []string
	zones []*zone
	room  int // for more numbers, within maxExpansion
}

var records = []string{"TITLE", "FILETYPE", "VARIABLES", "ZONE", "TEXT", "GEOMETRY", "CUSTOMLABELS", "DATASETAUXDATA", "VARAUXDATA"}

// atRecord reports whether a record comes next, or the end of the file.
func (f *file) atRecord() bool {
	word := f.peek()
	return len(word) == 0 || slices.ContainsFunc(records, func(r string) bool { return len(r) == len(word) && strings.EqualFold(r, string(word)) })
}

func (f *file) parse(text []byte) error {
	f.text, f.room = text, 1_000_000+maxExpansion*len(text)
	for f.skipSeparators(); f.at < len(text); f.skipSeparators() {
		start := f.at
		var err error
		switch word := strings.ToUpper(string(f.next())); {
		case word == "VARIABLES":
			err = f.readNames()
		case word == "ZONE":
			err = f.readZone()
		case word == "TEXT" || word == "GEOMETRY" || word == "CUSTOMLABELS":
			for !f.atRecord() {
				f.next()
			}
		case word == "=" || word == "VARAUXDATA":
			f.next() // The value of a title or of auxiliary data, or the number of a variable.
		case f.names != nil && isNumber(word):
			err = errors.New("there are numbers outside any ZONE")
		}
		if err != nil {
			return fmt.Errorf("from line %d: %w", f.line(start), err)
		}
	}
	if len(f.zones) == 0 {
		return errors.New("it has no ZONE")
	}
	return nil
}

func isNumber(word string) bool {
	_, err := parseNumber(word[strings.IndexByte(word, '*')+1:])
	return err == nil
}

// readNames reads the list of variables, which a file that was added to may repeat.
func (f *file) readNames() error {
	if string(f.peek()) == "=" {
		f.next()
	}
	var names []string
	for !f.atRecord() && !f.atSetting() && !isNumber(string(f.peek())) {
		if len(names) == maxVariables {
			return fmt.Errorf("there are more than the limit of %d variables", maxVariables)
		}
		names = append(names, unquote(f.next()))
	}
	if f.names != nil && !slices.Equal(names, f.names) {
		return errors.New("the VARIABLES are named anew, and differently")
	}
	f.names = names
	return nil
}

// readNumbers reads up to the next record, and counts the lines. 3*0.5 stands for three times 0.5.
func (f *file) readNumbers() (values []float64, lines int, err error) {
	for {
		before := f.scanner
		word, repeats := string(f.next()), 1
		if count, rest, found := strings.Cut(word, "*"); found {
			if n, err := strconv.Atoi(count); err == nil && n > 0 {
				word, repeats = rest, n
			}
		}
		v, err := parseNumber(word)
		if err != nil {
			if f.scanner = before; f.atRecord() {
				return values, lines, nil
			}
			f.skipSeparators()
			return nil, 0, fmt.Errorf("in line %d, %w", f.line(f.at), err)
		}
		if err := f.reserve(repeats); err != nil {
			return nil, 0, err
		}
		if needed := len(values) + repeats; needed > cap(values) {
			if err := memory.Check("the zone", 16*float64(needed)); err != nil {
				return nil, 0, err
			}
			values = slices.Grow(values, repeats)
		}
		for range repeats {
			values = append(values, v)
		}
		if f.atLineEnd() {
			lines++
		}
	}
}

// reserve counts n more numbers against the size of the file.
func (f *file) reserve(n int) error {
	if n > min(f.room, array.MaxValues) {
		return fmt.Errorf("its repeated and shared values go beyond the limit of %d for each byte of the file", maxExpansion)
	}
	f.room -= n
	return nil
}
