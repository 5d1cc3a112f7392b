package repl

import (
	"io"
	"regexp"
	"unicode"
)

// A typeahead is what the user typed while the terminal was being asked about pictures. The editor never saw it.
type typeahead []rune

// specialKey matches an arrow, a function key or the like.
var specialKey = regexp.MustCompile(`\x1b(\[[\d;]*|O)?.?`)

func newTypeahead(keys string) typeahead { return typeahead(specialKey.ReplaceAllString(keys, "")) }

// next removes the first line, and reports whether it was ended. It knows the keys that a terminal does without an editor.
func (t *typeahead) next() (text string, ended bool, err error) {
	const ctrlC, ctrlD, ctrlU, del = 3, 4, 21, 127
	var line []rune
	for len(*t) > 0 {
		key := (*t)[0]
		*t = (*t)[1:]
		switch {
		case key == '\r' || key == '\n':
			return string(line), true, nil
		case key == ctrlC:
			return string(line), true, errAbandoned
		case key == ctrlD && len(line) == 0:
			return "", true, io.EOF
		case key == ctrlU:
			line = nil
		case key == del || key == '\b':
			line = line[:max(len(line)-1, 0)]
		case key == '\t' || !unicode.IsControl(key):
			line = append(line, key)
		}
	}
	return string(line), false, nil
}
