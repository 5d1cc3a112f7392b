package engine

import (
	"io"

	"github.com/alfven-go/alfven/stdlib/host"
)

// Options connect a [Session] to its user. The zero value is the process's terminal.
type Options struct {
	// Stdin, Stdout and Stderr are the script's streams; nil means the process's own.
	// The script's goroutines may use them, but never two at once.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args is the script's os.Args, its own name first.
	Args []string
	// Host takes progress, warnings and displays; nil means [host.Terminal].
	// The session adds its own interruption to the host's tasks.
	// It serves the script's goroutines too, even after their input has ended.
	Host host.Host
}

// A Result is what a successful input leaves to show.
type Result struct {
	// Value is the value of the last expression, or nil if there is none to show.
	// A [host.Displayer] gives its rich form, and anything else "text/plain" alone.
	Value host.Content
	// Go is that value itself, if there is exactly one. A value of a script's own
	// type has its structure, but not its name or methods. A script's function
	// panics if it fails, or if an input is interrupted while it is being called.
	Go any
}

// A Variable is a name that an input has defined.
type Variable struct {
	Name string
	// Kind is "var", "const", "func" or "type".
	Kind string
	// Type is the type as a script would write it, such as "float64" or "*grid.Grid".
	// For an untyped constant it is the default type.
	Type string
	// Underlying is Type with its name resolved: "int64" for time.Duration.
	Underlying string
	// Summary is the value of a variable or constant, in one short line.
	Summary string
}

// A Completion lists what may replace the bytes of the source from Start to End.
type Completion struct {
	Start, End int
	Matches    []string
}

// An Inspection describes a name.
type Inspection struct {
	Signature string // its declaration
	Doc       string // its documentation, if there is any
}

// Completeness tells whether an input is ready to run.
type Completeness int

// The answers of [IsComplete].
const (
	Complete   Completeness = iota // it can be run
	Incomplete                     // more lines are needed
	Invalid                        // no further lines can mend it
)
