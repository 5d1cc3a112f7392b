package repl

import (
	"bufio"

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

// readLine takes LF, CRLF or CR as the end of a line.
func (p pipe) readLine(string) (string, error) {
	var line []byte
	for {
		b, err := p.ReadByte()
		switch {
		case err != nil && line == nil:
			return "", err
		case err != nil || b == '\n':
			return string(line), nil
		case b == '\r':
			if next, _ := p.Peek(1); string(next) != "\n" {
				return string(line), nil
			}
		default:
			line = append(line, b)
		}
	}
}

func (pipe) release() func() { return func() {} }
