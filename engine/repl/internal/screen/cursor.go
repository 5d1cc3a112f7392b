package screen

import (
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

// A cursor follows the terminal's own. Its lines are counted from the start, however the screen has scrolled.
type cursor struct{ line, column int }

// advance moves over text in a window of the given width. It reports whether it could follow, as it cannot escape codes.
func (c *cursor) advance(text string, width int) (followed bool) {
	const tabStop = 8
	followed = true
	for _, r := range text {
		switch {
		case r == '\n':
			c.line, c.column = c.line+1, 0
		case r == '\r':
			c.column = 0
		case r == '\t':
			c.column = min(c.column+tabStop-c.column%tabStop, width-1)
		case unicode.IsControl(r):
			followed = false
		default:
			cells := ansi.StringWidthWc(string(r))
			if c.column+cells > width {
				c.line, c.column = c.line+1, 0
			}
			c.column += cells
		}
	}
	return followed
}
