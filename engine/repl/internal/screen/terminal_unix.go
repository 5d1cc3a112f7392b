//go:build unix

package screen

import (
	"errors"
	"fmt"
	"image"
	"time"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// patience is how long a terminal may take to answer.
const patience = time.Second

// ask writes questions to the terminal, and returns all that comes in until it has answered them.
func ask(questions string) string {
	mode, err := term.MakeRaw(unix.Stdin)
	if err != nil {
		return ""
	}
	defer func() { _ = term.Restore(unix.Stdin, mode) }() // It fails only if the terminal is gone.

	// Some terminals print a question that they do not know.
	fmt.Print(questions, ansi.RequestPrimaryDeviceAttributes, clearLine)
	var heard []byte
	for deadline := time.Now().Add(patience); awaitInput(deadline); {
		var next [1]byte // What follows the last answer must stay unread.
		if n, _ := unix.Read(unix.Stdin, next[:]); n != 1 {
			break
		}
		heard = append(heard, next[0])
		if next[0] == 'c' && attributesAnswer.Match(heard) {
			break
		}
	}
	return string(heard)
}

// awaitInput reports whether standard input has something to read before the deadline.
func awaitInput(deadline time.Time) bool {
	for time.Now().Before(deadline) {
		var files unix.FdSet
		files.Set(unix.Stdin)
		wait := unix.NsecToTimeval(max(time.Until(deadline), 0).Nanoseconds())
		ready, err := unix.Select(unix.Stdin+1, &files, nil, nil, &wait)
		if !errors.Is(err, unix.EINTR) {
			return ready > 0
		}
	}
	return false
}

// windowSize returns the size of the terminal in cells and in pixels. Either is zero if it is not known.
func windowSize() (cells, pixels image.Point) {
	size, err := unix.IoctlGetWinsize(unix.Stdout, unix.TIOCGWINSZ)
	if err != nil {
		return cells, pixels
	}
	return image.Pt(int(size.Col), int(size.Row)), image.Pt(int(size.Xpixel), int(size.Ypixel))
}
