package machine

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"
)

// A Panic is a panic on its way through a script's functions.
type Panic struct {
	Value any
	// Fatal means that the script cannot recover; Exit, that not even deferred calls are made.
	Fatal, Exit bool
	// Returned means that Value is an error which a call returned and the short form left off.
	Returned bool
	// Trace lists the calls that it has passed, innermost first.
	Trace []Site

	recovered bool
}

// A Site is a place in a function.
type Site struct {
	Function string
	Pos      token.Pos
}

func (p *Panic) Error() string { return fmt.Sprint(p.Value) }

func (p *Panic) record(c *Closure, f *Frame) {
	if p != nil && f.At != 0 {
		p.Trace = append(p.Trace, Site{c.Name, token.Pos(f.At)})
	}
}

// A RuntimeError is a fault that Go's run time would have reported.
type RuntimeError string

func (e RuntimeError) Error() string { return string(e) }

// RuntimeError implements [runtime.Error].
func (RuntimeError) RuntimeError() {}

// Throw panics with a RuntimeError.
func Throw(format string, args ...any) {
	panic(RuntimeError("runtime error: " + fmt.Sprintf(format, args...)))
}

// ErrNil is the fault of using a nil pointer, function or interface.
const ErrNil = RuntimeError("runtime error: invalid memory address or nil pointer dereference")

// try calls f and returns its panic, or nil. Unwinding the native stack at each
// call keeps the cost of a panic linear in its depth.
func try(f func()) (p *Panic) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Panic:
			p = r
		default:
			p = &Panic{Value: translate(r)}
		}
	}()
	f()
	return nil
}

// translate restates the panics of package reflect, through which yaegi works, in Go's own words.
func translate(r any) any {
	switch r := r.(type) {
	case *reflect.ValueError:
		if r.Kind == reflect.Invalid {
			return ErrNil
		}
	case string:
		if strings.HasPrefix(r, "reflect") && strings.Contains(r, " nil ") {
			return ErrNil
		}
	}
	return r
}
