// Package screen shows pictures among the text of a terminal, by sixel or by kitty's or iTerm2's protocol.
package screen

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"sync"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"github.com/alfven-go/alfven/stdlib/host"
)

// clearLine removes a progress bar, which stands on the cursor's line.
const clearLine = "\r" + ansi.EraseLineRight

// What is assumed of a terminal that does not tell its sizes: cells of the window, and pixels of a cell.
var usualWindow, usualCell = image.Pt(80, 24), image.Pt(8, 16)

// A Screen is a host that draws pictures in the terminal. It follows the text that is
// written to its streams, so that it can find a live picture again.
type Screen struct {
	host.Terminal
	// Stdout and Stderr are the streams for all other output.
	Stdout, Stderr io.Writer

	abilities  Abilities
	out        io.Writer
	windowSize func() (cells, pixels image.Point)

	mu           sync.Mutex
	window, cell image.Point
	cursor       cursor
	live         map[string]place
}

// A place is where a picture stands, at the left edge.
type place struct {
	line   int // of its top
	cells  image.Point
	number int // by which kitty knows a picture that will be replaced
}

// New returns the screen of the process's terminal, whose protocol must not be [File].
func New(a Abilities) *Screen {
	s := newScreen(a, os.Stdout, windowSize)
	if term.IsTerminal(int(os.Stderr.Fd())) {
		s.Stderr = stream{s, os.Stderr}
	}
	return s
}

func newScreen(a Abilities, out io.Writer, windowSize func() (cells, pixels image.Point)) *Screen {
	s := &Screen{Stderr: os.Stderr, abilities: a, out: out, windowSize: windowSize, live: map[string]place{}}
	s.Stdout = stream{s, out}
	s.measure()
	return s
}

// NewLine tells the screen that something else has written to the terminal, and has ended its line.
func (s *Screen) NewLine() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.live)
	s.cursor.column = 0
}

// Warn writes the message to standard error.
func (s *Screen) Warn(message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.Terminal.Warn(message)
	if _, onScreen := s.Stderr.(stream); onScreen {
		s.follow("warning: " + message + "\n")
	}
}

// Display draws a PNG. It leaves text, animations and other pictures to [host.Terminal].
func (s *Screen) Display(id string, content host.Content) error {
	picture, err := png.Decode(bytes.NewReader(content["image/png"]))
	if err == nil && content["image/gif"] == nil {
		return s.draw(id, picture)
	}
	if !HasPicture(content) {
		_, err := fmt.Fprintf(s.Stdout, "%s\n", content["text/plain"])
		return err
	}
	defer s.NewLine()
	return s.Terminal.Display(id, content)
}

// HasPicture reports whether one of the content's forms is a picture.
func HasPicture(content host.Content) bool {
	for media := range content {
		if strings.HasPrefix(media, "image/") {
			return true
		}
	}
	return false
}

// draw puts a picture over the last one of that id if all of that is still in the window, and else below the text.
func (s *Screen) draw(id string, picture image.Image) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.measure()
	at, replaces := s.live[id]
	most := s.room()
	if replaces && s.cursor.line-at.line < s.window.Y {
		most.Y = at.cells.Y
	} else {
		at, replaces = place{}, false
		if id != "" {
			at.number = 1 + rand.IntN(math.MaxInt32) // Not that of an earlier program's picture.
		}
	}
	picture, at.cells = fit(picture, s.cell, at.cells, most)
	codes, err := s.abilities.Protocol.encode(picture, at)
	if err != nil {
		return err
	}

	// Room is made first, so that drawing does not scroll and the cursor can be put back.
	room := ""
	if !replaces {
		room = clearLine
		if s.cursor.column > 0 {
			room = "\n"
		}
		room += strings.Repeat("\n", at.cells.Y)
		s.cursor = cursor{line: s.cursor.line + strings.Count(room, "\n")}
		at.line = s.cursor.line - at.cells.Y
	}
	if id != "" {
		s.live[id] = at
	}
	_, err = fmt.Fprint(s.out, room, ansi.SaveCursor, ansi.CursorUp(s.cursor.line-at.line), "\r", codes, ansi.RestoreCursor)
	return err
}

// room returns the most cells that a picture may take. The input above it and the prompt below stay in view.
func (s *Screen) room() image.Point {
	most := s.window.Sub(image.Pt(1, 3))
	if s.abilities.Protocol == Sixel {
		most = image.Pt(min(most.X, largestSixel/s.cell.X), min(most.Y, largestSixel/s.cell.Y))
	}
	return image.Pt(max(most.X, 1), max(most.Y, 1))
}

// measure reads the sizes of the window and of a cell. If they have changed, so have the places of the pictures.
func (s *Screen) measure() {
	cells, pixels := s.windowSize()
	window := image.Pt(cmp.Or(cells.X, usualWindow.X), cmp.Or(cells.Y, usualWindow.Y))
	cell := image.Pt(
		cmp.Or(pixels.X/window.X, s.abilities.cell.X, usualCell.X),
		cmp.Or(pixels.Y/window.Y, s.abilities.cell.Y, usualCell.Y))
	if window != s.window || cell != s.cell {
		clear(s.live)
	}
	s.window, s.cell = window, cell
}

func (s *Screen) follow(text string) {
	if !s.cursor.advance(text, s.window.X) {
		clear(s.live)
	}
}

// A stream writes text that the screen follows.
type stream struct {
	screen *Screen
	to     io.Writer
}

func (w stream) Write(text []byte) (int, error) {
	s := w.screen
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.live) > 0 && s.cursor.column == 0 { // After a progress bar the text would wrap sooner than is reckoned.
		if _, err := io.WriteString(w.to, clearLine); err != nil {
			return 0, err
		}
	}
	s.follow(string(text))
	return w.to.Write(text)
}
