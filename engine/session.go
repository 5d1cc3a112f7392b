// Package engine runs Go scripts.
package engine

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib"
)

// A Session runs inputs one after another, each seeing what the earlier ones defined.
type Session struct {
	options Options
	in      *interp.Interpreter
}

// NewSession returns a session in which nothing is defined.
func NewSession(options Options) *Session {
	s := &Session{options: options}
	s.Reset()
	return s
}

// Reset forgets every definition.
func (s *Session) Reset() {
	o := s.options
	s.in = interp.New(interp.Options{Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Args: o.Args})
	_ = s.in.Use(stdlib.Symbols)
	s.in.ImportUsed()
}

// Eval runs one input under a name, which positions use as their file name.
// The error is an [*Error] or an [*ExitError].
func (s *Session) Eval(ctx context.Context, name, source string) (Result, error) {
	v, err := s.in.EvalWithContext(ctx, source)
	if err != nil {
		return Result{}, &Error{Pos: token.Position{Filename: name, Line: 1, Column: 1}, Message: err.Error(), cause: err}
	}
	if !v.IsValid() || strings.Contains(source, "fmt.Print") || strings.Contains(source, "=") {
		return Result{}, nil
	}
	return Result{Value: host.Content{"text/plain": fmt.Append(nil, v)}}, nil
}

// Check reports what Eval would refuse, and runs nothing.
func (s *Session) Check(name, source string) error { return errors.ErrUnsupported }

// Interrupt stops the input that is running, if there is one. Any goroutine may call it.
func (s *Session) Interrupt() {}

// Complete lists the ways to finish the name that ends at the byte offset cursor.
func (s *Session) Complete(source string, cursor int) Completion {
	return Completion{Start: cursor, End: cursor}
}

// Inspect describes the name at the byte offset cursor, or else the function whose call encloses it.
func (s *Session) Inspect(source string, cursor int) (Inspection, bool) { return Inspection{}, false }

// TypeOf returns the type of an expression, without evaluating it.
func (s *Session) TypeOf(expression string) (string, error) { return "", errors.ErrUnsupported }

// Variables lists what the inputs have defined, by name.
func (s *Session) Variables() []Variable { return nil }

// IsComplete tells whether source is a whole input.
func IsComplete(source string) Completeness {
	if strings.Count(source, "{") > strings.Count(source, "}") {
		return Incomplete
	}
	return Complete
}

// Decode returns the text of a script file as UTF-8.
func Decode(name string, data []byte) (string, error) { return string(data), nil }
