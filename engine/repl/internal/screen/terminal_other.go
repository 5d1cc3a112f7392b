//go:build !unix

package screen

import (
	"image"
	"os"

	"golang.org/x/term"
)

// ask asks nothing, since a read of the console cannot be given up.
func ask(string) string { return "" }

// windowSize returns the size of the terminal in cells. That in pixels is not known.
func windowSize() (cells, pixels image.Point) {
	cells.X, cells.Y, _ = term.GetSize(int(os.Stdout.Fd())) // They are 0 after an error.
	return cells, pixels
}
