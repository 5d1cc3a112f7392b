package engine

import (
	"errors"
	"fmt"
	"go/token"
	"runtime"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/machine"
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
	// Hints are for a user who can give the session further inputs. Report leaves them out.
	Hints []string

	cause    error
	returned bool // the cause is an error that a call returned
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

// addHint adds to the hints of err, if that is an [*Error].
func addHint(err error, hint string) {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Hints = append(fault.Hints, hint)
	}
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
	case errors.As(err, &fault) && fault.Running && !fault.returned:
		return 2
	}
	return 1
}

func refusal(faults ...check.Diagnostic) error {
	first := &Error{Pos: faults[0].Pos, Message: faults[0].Message}
	for _, fault := range faults[1:] {
		first.More = append(first.More, &Error{Pos: fault.Pos, Message: fault.Message})
	}
	return first
}

// maxBacktrace is the number of calls that a backtrace shows.
const maxBacktrace = 10

// failure returns the error for what stopped the input with the given name.
func failure(m *machine.Machine, name string, p *machine.Panic) error {
	if p.Exit {
		if exit, ok := p.Value.(*ExitError); ok {
			return exit
		}
	}
	e := &Error{Pos: token.Position{Filename: name}, Running: true, returned: p.Returned}
	e.cause, _ = p.Value.(error)
	switch p.Value.(type) {
	case host.Misuse, runtime.Error:
	default:
		if !p.Fatal {
			e.Message = "panic: "
		}
	}
	e.Message += guardedText(m, func() string { return fmt.Sprint(p.Value) })
	trace := p.Trace
	if len(trace) > maxBacktrace {
		e.Omitted = len(trace) - maxBacktrace
		trace = slices.Concat(trace[:maxBacktrace/2], trace[len(trace)-maxBacktrace/2:])
	}
	for _, site := range trace {
		e.Backtrace = append(e.Backtrace, Frame{site.Function, m.Fset.Position(site.Pos)})
	}
	if len(trace) > 0 {
		e.Pos = e.Backtrace[0].Pos
	}
	return e
}
