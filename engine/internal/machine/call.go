package machine

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"runtime"
)

// MaxDepth is the number of nested calls that a script may always make. A call takes
// 7 to 14 kB of a stack that Go lets grow to 512 MiB.
const MaxDepth = 25_000

// Code is the code of a function, method or function literal.
type Code struct {
	Name   string
	Syntax ast.Node // an *ast.FuncDecl or *ast.FuncLit; nil for code that no one wrote as a function
	Info   *types.Info
	Fset   *token.FileSet

	// Free lists the variables of enclosing functions that it uses.
	Free []*types.Var
	// Globals holds the storage of the package-level variables and functions that it uses.
	Globals map[types.Object]reflect.Value
	// Generic tells that the types in Info still have type parameters.
	Generic bool
	// Type is its type as a value.
	Type reflect.Type
	// Body takes a *Frame, a pointer for each of Free, and the arguments.
	Body reflect.Value
}

// A Closure is a function with the variables that it has captured.
type Closure struct {
	*Code
	// Receiver is the receiver of a method value, and otherwise not valid.
	Receiver reflect.Value

	m    *Machine
	free []reflect.Value
}

// Close returns the func value of fn with the given pointers to its free variables.
func (m *Machine) Close(fn *Code, free []reflect.Value) reflect.Value {
	return reflect.MakeFunc(fn.Type, (&Closure{Code: fn, m: m, free: free}).call)
}

// A Frame is a call in progress.
type Frame struct {
	// At is the position of the operation in progress, if that can fail.
	At int

	run        *run
	deferred   []deferral
	results    []reflect.Value
	recovering *Panic // what recover would return
}

type deferral struct {
	fn   reflect.Value
	args []reflect.Value
}

// Poll panics if the script must stop.
func (f *Frame) Poll() { f.run.poll() }

// Halt is like Poll, for code that cannot go on even for a moment.
func (f *Frame) Halt() { f.run.halt() }

// Stopped returns a channel that is closed when the script must stop.
func (f *Frame) Stopped() <-chan struct{} { return f.run.done }

// Defer adds a call to those made when the function ends.
func (f *Frame) Defer(fn reflect.Value, args []reflect.Value) {
	f.deferred = append(f.deferred, deferral{fn, args})
}

// KeepResults gives pointers to the function's results, which deferred calls may change.
func (f *Frame) KeepResults(pointers []reflect.Value) { f.results = pointers }

// Recover does what the built-in function does.
func (f *Frame) Recover() any {
	p := f.recovering
	if p == nil || p.Fatal || p.recovered {
		return nil
	}
	p.recovered = true
	return p.Value
}

func (c *Closure) call(in []reflect.Value) (out []reflect.Value) {
	f := &Frame{run: c.m.run.Load()}
	if h := c.m.handoffs.take(); h != nil {
		if h.panic == nil {
			h.closure = c
			return zeroResults(c.Type)
		}
		f.recovering = h.panic
	}
	args := make([]reflect.Value, 0, 1+len(c.free)+len(in))
	args = append(append(append(args, reflect.ValueOf(f)), c.free...), in...)

	calls := c.m.calls.Add(1)
	defer c.m.calls.Add(-1)
	p := try(func() {
		f.run.poll()
		if calls > MaxDepth && calls%1024 == 0 {
			f.run.checkDepth()
		}
		out = c.Body.Call(args)
		f.run.poll() // The calls that it made may have joined a later run.
	})
	if p == nil && f.deferred == nil {
		return out
	}
	return c.finish(f, p)
}

var errOverflow = fmt.Errorf("stack overflow: more than %d nested calls; does the recursion end?", MaxDepth)

// checkDepth tells one deep stack from many shallow ones, which only a walk can do.
// It stops the run, since package fmt would recover from a mere panic.
func (r *run) checkDepth() {
	const nativeFramesPerCall = 10 // a lower bound
	var pc [1]uintptr
	if runtime.Callers(nativeFramesPerCall*MaxDepth, pc[:]) > 0 {
		r.stop(&Panic{Value: errOverflow, Fatal: true})
		r.halt()
	}
}

// finish makes the deferred calls, and then returns or goes on panicking.
func (c *Closure) finish(f *Frame, p *Panic) []reflect.Value {
	p.record(c, f)
	for i := len(f.deferred) - 1; i >= 0 && (p == nil || !p.Exit); i-- {
		d := f.deferred[i]
		next := try(func() {
			if p != nil && !p.Fatal {
				defer c.m.handoffs.offer(&handoff{panic: p})()
			}
			Call(d.fn, d.args)
		})
		switch {
		case next != nil && (p == nil || !p.Fatal || next.Exit):
			p = next
			p.record(c, f)
		case p != nil && p.recovered:
			p = nil
		}
	}
	if p != nil {
		panic(p)
	}
	out := make([]reflect.Value, len(f.results))
	for i, pointer := range f.results {
		out[i] = pointer.Elem()
	}
	return out
}

// Call calls fn with arguments of which the variadic ones are already in a slice.
func Call(fn reflect.Value, args []reflect.Value) []reflect.Value {
	if fn.Type().IsVariadic() {
		return fn.CallSlice(args)
	}
	return fn.Call(args)
}

func zeroResults(t reflect.Type) []reflect.Value {
	out := make([]reflect.Value, t.NumOut())
	for i := range out {
		out[i] = reflect.Zero(t.Out(i))
	}
	return out
}
