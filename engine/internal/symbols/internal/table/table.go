// Package table defines the form of the generated symbol tables.
package table

import (
	"embed"
	"strings"
)

// A Group is a set of packages that is compiled as one.
type Group struct {
	// Packages gives, by import path, a function that builds the package's symbols.
	Packages map[string]func() Symbols
	// Types holds each package's export data, under the name that [File] gives.
	Types embed.FS
}

// Symbols maps each exported name to a function, a pointer to a variable, a nil
// pointer to a type, or a constant whose value depends on the platform. For an
// interface I, "_I" is a func(box.Box) any that returns a proxy which implements it.
type Symbols map[string]any

// File returns the name of a package's export data.
func File(path string) string { return "types/" + strings.ReplaceAll(path, "/", "_") + ".bin" }
