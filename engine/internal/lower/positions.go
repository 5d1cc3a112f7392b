package lower

// yaegi blames a panic on the first line of its function, and cannot be stopped
// without spoiling older closures. So the code itself records where it is before
// anything that can fail, and looks in every loop whether it should stop.

import (
	"errors"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/stdlib/host"
)

// site returns pos as a frame holds it: 0 in the library's source, which backtraces leave out.
func (f *function) site(pos token.Pos) int {
	if f.hidden {
		return 0
	}
	return int(pos)
}

func (f *function) at(pos token.Pos) {
	if !f.hidden && pos != f.lastAt {
		f.emit("f.At = %d", pos)
		f.lastAt = pos
	}
}

// failIf raises a run-time error at pos if the condition holds.
func (f *function) failIf(condition string, pos token.Pos, err machine.RuntimeError) {
	site := f.site(pos)
	f.emit("if %s { %s(f) }", condition, f.symbol(func(frame *machine.Frame) {
		frame.At = site
		panic(err)
	}))
}

func (f *function) checkIndex(i, length value, pos token.Pos) {
	site := f.site(pos)
	fail := f.symbol(func(frame *machine.Frame, i, length int) {
		if frame.At = site; i < 0 {
			machine.Throw("index out of range [%d]", i)
		}
		machine.Throw("index out of range [%d] with length %d", i, length)
	})
	condition := i.text + " >= " + length.text
	if i.form != constantForm {
		condition = i.text + " < 0 || " + condition
	}
	f.emit("if %s { %s(f, %s, %s) }", condition, fail, i.text, length.text)
}

// pollInterval is the number of passes through loops between two looks for an interruption.
const pollInterval = 64

func (f *function) pollLoop(pos token.Pos) {
	if f.passes == "" {
		f.passes = f.local(intType)
	}
	site := f.site(pos)
	poll := f.symbol(func(frame *machine.Frame) {
		frame.At = site
		frame.Poll()
	})
	f.emit("%s++", f.passes)
	f.emit("if %[1]s >= %d { %[1]s = 0; %[3]s(f) }", f.passes, pollInterval, poll)
	f.lastAt = token.NoPos
}

// pollAfter follows a library call that may have taken long. If the call says how it was interrupted, that is the cause.
func (f *function) pollAfter(results []value) {
	if n := len(results); n == 0 || !types.Identical(results[n-1].typ, errorType) {
		f.emit("%s(f)", f.symbol((*machine.Frame).Poll))
		return
	}
	f.emit("%s(f, %s)", f.symbol(func(frame *machine.Frame, err error) {
		select {
		case <-frame.Stopped():
			if errors.Is(err, host.ErrInterrupted) {
				panic(&machine.Panic{Value: err, Fatal: true})
			}
			frame.Poll()
		default:
		}
	}), results[len(results)-1].text)
}

// stopOn ends the run if an error that the short form left off is not nil.
func (f *function) stopOn(err value) {
	f.host(func(in []reflect.Value) []reflect.Value {
		if !in[0].IsNil() {
			panic(&machine.Panic{Value: in[0].Interface(), Fatal: true, Returned: true})
		}
		return nil
	}, nil, err)
}
