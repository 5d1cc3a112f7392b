package repl

import (
	"bufio"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A pipe reads lines with no prompts.
type pipe struct{ *bufio.Reader }

// newPipe decodes r as its byte-order mark says, if it has one.
func newPipe(r *bufio.Reader) pipe {
	// One byte is all that can be awaited without holding up a short first line.
	if first, err := r.Peek(1); err == nil && (first[0] == 0xef || first[0] >= 0xfe) {
		r = bufio.NewReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	}
	return pipe{r}
}

func (p pipe) readLine(string) (string, error) {
	line, err := p.ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimRight(line, "\r\n"), err
}

func (pipe) release() func() { return func() {} }
