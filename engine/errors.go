package engine

import (
	"errors"
	"fmt"
	"go/token"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
)

// An Error is a fault in a script, found before it ran or while it was running.
type Error struct {
	// Pos is where it lies. Its file name is the name of the input.
	Pos token.Position
	// Message is the cause, without the position.
	Message string
	// Running tells a failure at run time from an input that was refused.
	Running bool
	// Backtrace lists the script's own calls in progress, innermost first.
	Backtrace []Frame
	// Omitted counts the calls left out of the middle of a long backtrace.
	Omitted int
	// More holds the further faults of a refused input.
	More []*Error

	cause error
}

// A Frame is a call in progress.
type Frame struct {
	Function string
	Pos      token.Position
}

// Error returns "file:line:column: cause", and a line like it for each further fault.
func (e *Error) Error() string {
	text := e.Message
	if e.Pos.IsValid() || e.Pos.Filename != "" {
		text = e.Pos.String() + ": " + text
	}
	for _, more := range e.More {
		text += "\n" + more.Error()
	}
	return text
}

// Unwrap returns the error that stopped the script, if an error did.
// After an interruption it is [host.ErrInterrupted].
func (e *Error) Unwrap() error { return e.cause }

// Report returns the error as a user should see it: with its backtrace, if that adds anything.
func (e *Error) Report() string {
	var b strings.Builder
	b.WriteString(e.Error())
	if len(e.Backtrace) > 1 {
		for i, f := range e.Backtrace {
			if e.Omitted > 0 && i == len(e.Backtrace)/2 {
				fmt.Fprintf(&b, "\n\t… %d more calls", e.Omitted)
			}
			fmt.Fprintf(&b, "\n\tin %s at %s", f.Function, f.Pos)
		}
	}
	return b.String()
}

// An ExitError reports that the script called os.Exit or log.Fatal. Status may be 0.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("exit status %d", e.Status) }

// ExitStatus returns the status with which a process should end after err: the
// script's own if it chose one, 130 after an interruption, 2 after a panic as
// in compiled Go, and otherwise 1.
func ExitStatus(err error) int {
	var exit *ExitError
	var fault *Error
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.Status
	case errors.Is(err, host.ErrInterrupted):
		return 130
	case errors.As(err, &fault) && fault.Running:
		return 2
	}
	return 1
}
