package machine

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/fast"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A Panic is a panic on its way through a script's functions.
type Panic struct {
	Value any
	// Fatal means that the script cannot recover; Exit, that not even deferred calls are made.
	Fatal, Exit bool
	// Returned means that Value is an error which a call returned and the short form left off.
	Returned bool
	// Trace lists the calls that it has passed, innermost first.
	Trace []ir.Site

	recovered bool
}

func (p *Panic) Error() string { return fmt.Sprint(p.Value) }

func (p *Panic) record(c *Closure, f *Frame) {
	if p != nil && f.At != 0 {
		p.Trace = append(p.Trace, ir.Site{Function: c.Name, Pos: token.Pos(f.At)})
	}
}

// try calls f and returns its panic, or nil. Unwinding the native stack at each
// call keeps the cost of a panic linear in its depth.
func try(f func()) (p *Panic) {
	defer func() {
		if r := recover(); r != nil {
			p = asPanic(r)
		}
	}()
	f()
	return nil
}

func asPanic(r any) *Panic {
	if p, ok := r.(*Panic); ok {
		return p
	}
	return &Panic{Value: translate(r)}
}

// rethrow goes on with the panic that has ended a call on the fast path, if one has.
func rethrow(failure *fast.Failure) {
	if failure != nil {
		p := asPanic(failure.Value)
		p.Trace = append(p.Trace, failure.Trace...)
		panic(p)
	}
}

// translate restates the panics of package reflect, through which yaegi works, in Go's own words.
func translate(r any) any {
	switch r := r.(type) {
	case *reflect.ValueError:
		if r.Kind == reflect.Invalid {
			return ir.ErrNil
		}
	case string:
		if strings.HasPrefix(r, "reflect") && strings.Contains(r, " nil ") {
			return ir.ErrNil
		}
	}
	return r
}
