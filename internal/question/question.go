// Package question recognises a request for help, at the prompt and in a notebook alike.
package question

import (
	"go/token"
	"strings"
)

// About returns the name in an input that is "name?" or "?name", and whether it is one.
func About(input string) (name string, ok bool) {
	input = strings.TrimSpace(input)
	name = strings.TrimSpace(strings.Trim(input, "?"))
	return name, name != input && token.IsIdentifier(strings.ReplaceAll(name, ".", "_"))
}
