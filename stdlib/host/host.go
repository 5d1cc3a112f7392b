// Package host is the one seam by which a program that embeds the library
// supplies interruption, progress, warnings and display. Until [Use] says
// otherwise, the host is the [Terminal].
package host

import (
	"errors"
	"fmt"
	"sync/atomic"
)

// ErrInterrupted is what long work returns, wrapped, when the user stops it.
var ErrInterrupted = errors.New("interrupted")

// A Host connects the library to its user. Its methods may be called from any goroutine.
type Host interface {
	// Begin announces long work. Tasks may nest.
	Begin(label string) Task
	// Warn reports something that makes a result doubtful.
	Warn(message string)
	// Display shows content. Content with an id that is not empty replaces
	// what was last shown under that id.
	Display(id string, content Content) error
}

// A Task is long work in progress. Its methods are called often and must be cheap.
type Task interface {
	// Progress reports the part that is done, from 0 to 1.
	Progress(done float64)
	// Interrupted reports whether the user has asked the work to stop.
	Interrupted() bool
	// End is called once, however the work ended.
	End()
}

// Content is one thing to show, in one or more forms, keyed by media type:
// "text/plain" always, and any of "text/html", "text/markdown", "text/latex",
// "image/png", "image/svg+xml" and "image/gif".
type Content map[string][]byte

// A Displayer is a value that has a rich form, such as a plot or a table.
type Displayer interface {
	Display() (Content, error)
}

var current atomic.Pointer[Host]

// Use makes h the host of the whole process, until restore is called.
func Use(h Host) (restore func()) {
	previous := current.Swap(&h)
	return func() { current.Store(previous) }
}

// Current returns the host in use.
func Current() Host {
	if h := current.Load(); h != nil {
		return *h
	}
	return Terminal{}
}

// Warnf formats a warning and gives it to the current host.
func Warnf(format string, args ...any) {
	Current().Warn(fmt.Sprintf(format, args...))
}

// Show displays d on the current host.
func Show(d Displayer) error {
	content, err := d.Display()
	if err != nil {
		return err
	}
	return Current().Display("", content)
}
