package repl

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/docs"
)

// complete is a [completer] for code, commands and their arguments.
func (p *prompt) complete(line string, cursor int) (start, end int, matches []string) {
	before := line[:cursor]
	if strings.TrimSpace(before) == "" {
		return cursor, cursor, []string{"    "} // so that indented code can be pasted
	}
	if isCommand(before) {
		name, argument, hasArgument := strings.Cut(strings.TrimLeft(before, " "), " ")
		argument = strings.TrimLeft(argument, " ")
		start = cursor - len(argument)
		switch {
		case !hasArgument:
			for _, c := range commands() {
				matches = append(matches, c.name)
			}
			return cursor - len(name), cursor, withPrefix(matches, name)
		case name == ":load" || strings.HasPrefix(name, ":save"):
			return start, cursor, completePath(argument)
		case name == ":doc" && strings.Contains(argument, "."):
			if matches = withPrefix(docs.Names(), argument); matches != nil {
				return start, cursor, matches
			}
		}
	}
	c := p.session.Complete(line[start:], cursor-start)
	return start + c.Start, start + c.End, c.Matches
}

func withPrefix(names []string, prefix string) (matches []string) {
	for _, name := range names {
		if strings.HasPrefix(name, prefix) {
			matches = append(matches, name)
		}
	}
	return matches
}

func completePath(typed string) []string {
	folder, _ := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(fileName(folder))) // A folder that cannot be read offers nothing.
	var paths []string
	for _, entry := range entries {
		if path := folder + entry.Name(); entry.IsDir() {
			paths = append(paths, path+"/")
		} else {
			paths = append(paths, path)
		}
	}
	return withPrefix(paths, typed)
}
