// Package cell runs notebook cells on an [engine.Session] and turns what they
// do into Jupyter's outputs. The kernel and the runner share it, so that a
// notebook gives the same under both.
package cell

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/ambient"
	"github.com/alfven-go/alfven/internal/question"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/plot"
)

// A Cell is source to run, and its ties to the user. What its goroutines print
// after it has ended still goes to Emit, until the next cell starts.
type Cell struct {
	Count  int // its execution count, or 0 if it has none
	Source string
	// Emit takes its outputs, one at a time, from any goroutine.
	Emit func(Output)
	// Input asks the user for a line. If it is nil, reading is an error.
	Input func(context.Context) (string, error)
	// Begin starts a task. If it is nil, progress is one of the outputs.
	Begin func(label string) host.Task
	// Widgets tells that Emit can take an output with a widget. If not, one is shown at its starting values.
	Widgets bool
}

// An Outcome is what a cell leaves, beside its outputs.
type Outcome struct {
	Value Bundle // its last expression, or nil
	Help  Bundle // the answer, if the cell was "name?"
	Err   error
	// Exited means that it called os.Exit(0).
	Exited bool
}

// An Executor runs one cell at a time.
type Executor struct {
	Session *engine.Session

	box     outbox
	current atomic.Pointer[running]
	sources sync.Map // by name, to quote in errors
}

type running struct {
	Cell
	ctx    context.Context
	unread []byte
}

// NewExecutor returns an executor in which nothing is defined.
func NewExecutor() *Executor {
	e := &Executor{box: outbox{partial: map[string][]byte{}, shown: map[string]bool{}}}
	e.Session = engine.NewSession(engine.Options{
		Stdin: user{e}, Stdout: stream{&e.box, "stdout"}, Stderr: stream{&e.box, "stderr"},
		Args: []string{KernelName}, Host: user{e},
	})
	return e
}

// Name returns what errors call the cell with an execution count.
func Name(count int) string {
	if count == 0 {
		return "In[*]"
	}
	return fmt.Sprintf("In[%d]", count)
}

// Run runs a cell until it ends or ctx does. All its outputs so far have been
// emitted when Run returns.
func (e *Executor) Run(ctx context.Context, c Cell) Outcome {
	if name, ok := question.About(c.Source); ok {
		if help := e.Help(name, len(name)); help != nil {
			return Outcome{Help: help}
		}
		return Outcome{Err: fmt.Errorf("nothing is known of %s", name)}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if c.Begin == nil {
		c.Begin = newBar(&e.box).begin
	}
	e.box.open(c.Emit)
	defer e.box.finish()
	e.current.Store(&running{Cell: c, ctx: ctx})
	e.sources.Store(Name(c.Count), c.Source)

	result, err := e.Session.Eval(ctx, Name(c.Count), c.Source)
	if exit, ok := errors.AsType[*engine.ExitError](err); ok && exit.Status == 0 {
		return Outcome{Exited: true}
	}
	if err != nil || result.Value == nil {
		return Outcome{Err: err}
	}
	value := bundleOf(result.Value)
	if b, ok := result.Go.(*field.Field); ok && b != nil && b.Grid() != nil {
		picture, err := e.draw(ctx, b)
		if err == nil { // Else the text says enough.
			value["image/png"] = bundleOf(picture)["image/png"]
		}
	}
	return Outcome{Value: value}
}

// draw returns a picture of a field. Its warnings go to the cell.
func (e *Executor) draw(ctx context.Context, b *field.Field) (picture host.Content, err error) {
	var scope ambient.Scope
	scope.Use(host.NewContext(ctx, user{e}))
	scope.Run(func() { picture, err = plot.Heat(b).Display() })
	return picture, err
}

// Help returns the signature and documentation of the name at a byte offset, or nil.
func (e *Executor) Help(source string, cursor int) Bundle {
	found, ok := e.Session.Inspect(source, cursor)
	if !ok {
		return nil
	}
	return Bundle{"text/plain": strings.TrimSpace(found.Signature + "\n\n" + found.Doc)}
}

// Describe returns a cell's error with the line at fault, and the calls that led there.
func (e *Executor) Describe(err error) Failure {
	f := Failure{Name: "Error", Value: err.Error(), Traceback: strings.Split(err.Error(), "\n")}
	if errors.Is(err, host.ErrInterrupted) {
		f.Name = "Interrupted"
	}
	fault, ok := errors.AsType[*engine.Error](err)
	if !ok {
		return f
	}
	f.Traceback = strings.Split(fault.Report(), "\n")
	for _, hint := range fault.Hints {
		f.Traceback = append(f.Traceback, "note: "+hint)
	}
	if source, ok := e.sources.Load(fault.Pos.Filename); ok {
		if lines := strings.Split(source.(string), "\n"); fault.Pos.Line >= 1 && fault.Pos.Line <= len(lines) {
			line := lines[fault.Pos.Line-1]
			indent := strings.Map(func(r rune) rune {
				if r == '\t' {
					return r
				}
				return ' '
			}, line[:min(max(fault.Pos.Column-1, 0), len(line))])
			f.Traceback = append([]string{"    " + line, "    " + indent + "^"}, f.Traceback...)
		}
	}
	return f
}

// user is the session's host and standard input.
type user struct{ *Executor }

func (u user) Begin(label string) host.Task { return u.current.Load().Begin(label) }

func (u user) Warn(message string) { fmt.Fprintln(stream{&u.box, "stderr"}, "warning:", message) }

func (u user) Display(id string, content host.Content) error {
	return u.box.display(id, bundleOf(content))
}

func (u user) Read(p []byte) (int, error) {
	r := u.current.Load()
	if len(r.unread) == 0 && len(p) > 0 {
		if r.Input == nil {
			return 0, errors.New("there is no one to ask for input: use a parameter or a file")
		}
		u.box.flush()
		line, err := r.Input(r.ctx)
		if err != nil {
			return 0, err
		}
		r.unread = []byte(line + "\n")
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}
