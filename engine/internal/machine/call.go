package machine

import (
	"fmt"
	"reflect"
	"runtime"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast"
)

// MaxDepth is the number of nested calls that a script may always make. One
// through yaegi takes 7 to 14 kB of a stack that Go lets grow to 512 MiB.
const MaxDepth = fast.MaxDepth

// A Frame is a call in progress.
type Frame struct {
	// At is the position of the operation that yaegi is doing, if that can fail.
	At int

	run        *run
	deferred   []deferral
	results    []reflect.Value
	recovering *Panic // what recover would return
	panicking  bool   // then a deferred call of recover itself does nothing
}

type deferral struct {
	fn   reflect.Value
	args []reflect.Value
}

// Poll panics if the script must stop. err is the result of the call that has just returned, or nil.
func (f *Frame) Poll(err error) { f.run.Poll(err) }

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
	if p == nil || p.Fatal || p.recovered || f.panicking {
		return nil
	}
	p.recovered = true
	return p.Value
}

// call is the way into a function from compiled code and from yaegi.
func (c *Closure) call(in []reflect.Value) (out []reflect.Value) {
	f := &Frame{run: c.m.run.Load(), recovering: c.m.handoffs.take()}
	if c.Receiver.IsValid() {
		in = append([]reflect.Value{c.Receiver}, in...)
	}
	calls := c.m.calls.Add(1)
	defer c.m.calls.Add(-1)
	p := try(func() {
		f.run.admit(calls)
		out = c.body(f, in)
		f.run.Poll(nil) // The calls that it made may have joined a later run.
	})
	if p == nil && f.deferred == nil {
		return out
	}
	return c.finish(f, p)
}

// body runs the function's instructions.
func (c *Closure) body(f *Frame, in []reflect.Value) []reflect.Value {
	if c.isFast() {
		out, failure := c.routine().Call(f.run, c.fastCallee(), reflect.ValueOf(f), in)
		rethrow(failure)
		return out
	}
	c.calls.Add(1)
	args := append(make([]reflect.Value, 0, 1+len(c.Cells)+len(in)), reflect.ValueOf(f))
	for i, cell := range c.Cells {
		args = append(args, reflect.NewAt(c.Free[i].Of.Elem(), cell))
	}
	return c.Interpreted.Call(append(args, in...))
}

// isDirect reports whether c can be run without call, which only defer, recover and channels need.
func (c *Closure) isDirect() bool { return c.Frame == nil && c.isFast() }

// Callee implements [fast.Machine].
func (r *run) Callee(fn unsafe.Pointer) *fast.Callee {
	c := (*funcValue)(fn).closure()
	if c == nil || c.m != r.m || !c.isDirect() {
		return nil
	}
	return c.fastCallee()
}

var errOverflow = fmt.Errorf("stack overflow: more than %d nested calls; does the recursion end?", MaxDepth)

// Overflow implements [fast.Machine]. It stops the run, since package fmt would recover from a mere panic.
func (r *run) Overflow() {
	r.stop(&Panic{Value: errOverflow, Fatal: true})
	r.halt()
}

// AddStack implements [fast.Machine].
func (r *run) AddStack(bytes int64) int64 { return r.stack.Add(bytes) }

// admit panics if a call must not start. calls counts those in progress in all
// goroutines, and only a walk can tell one deep stack from many shallow ones.
func (r *run) admit(calls int64) {
	r.Poll(nil)
	const nativeFramesPerCall = 5 // a lower bound
	if calls > MaxDepth && calls%1024 == 0 && runtime.Callers(nativeFramesPerCall*MaxDepth, make([]uintptr, 1)) > 0 {
		r.Overflow()
	}
}

// finish makes the deferred calls, and then returns or goes on panicking.
func (c *Closure) finish(f *Frame, p *Panic) []reflect.Value {
	p.record(c, f)
	for i := len(f.deferred) - 1; i >= 0 && (p == nil || !p.Exit); i-- {
		d := f.deferred[i]
		f.panicking = p != nil
		next := try(func() {
			if p != nil && !p.Fatal {
				defer c.m.handoffs.offer(p)()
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

// CallMethod is Call with a receiver before the arguments.
func CallMethod(method, receiver reflect.Value, args []reflect.Value) []reflect.Value {
	return Call(method, append([]reflect.Value{receiver}, args...))
}
