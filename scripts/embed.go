// Package scripts holds the example scripts, which `alfven example` prints.
// Each is also a program that `go run` runs.
package scripts

import (
	"embed"
	"strings"
)

//go:embed *.go
var files embed.FS

const constraint = "//go:build ignore"

// Names lists the examples, sorted.
func Names() []string {
	entries, _ := files.ReadDir(".") // An embedded folder can always be read.
	var names []string
	for _, entry := range entries {
		name := strings.TrimSuffix(entry.Name(), ".go")
		if _, ok := Source(name); ok {
			names = append(names, name)
		}
	}
	return names
}

// Source returns the text of the example with the given name, and whether there is one.
func Source(name string) (string, bool) {
	text, err := files.ReadFile(name + ".go")
	return string(text), err == nil && strings.HasPrefix(string(text), constraint)
}
