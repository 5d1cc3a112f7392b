// Package host is the one seam by which a program that embeds the library
// supplies interruption, progress, warnings and display.
//
// Work reports to the first of these that there is: the host that its context
// carries ([NewContext]); the host of the session, if a script asked for the
// work; the default that [Use] has set; the [Terminal].
//
// The library catches no signals. A program that wants Ctrl-C to stop a run
// cleanly gives the run a context from [os/signal.NotifyContext].
package host

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/alfven-go/alfven/internal/ambient"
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

// Use makes h the default host of the process, until restore is called.
// In a script it changes the host of that session alone, and at most until the input ends.
func Use(h Host) (restore func()) {
	previous := current.Swap(&h)
	return func() { current.Store(previous) }
}

// Current returns the host for work that has no context: in a script that of
// its session, and elsewhere the default.
func Current() Host {
	if h, ok := carriedBy(ambient.Context()); ok {
		return h
	}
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
