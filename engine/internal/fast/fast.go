// Package fast is the typed fast path: it compiles a lowered function for the
// register machine of package vm, and runs it.
//
// Numbers, arrays, slices, structs, pointers and calls need no reflection there, and
// nothing is allocated that the script does not ask for. A host operation with no
// faster way is done through its own body, so every function can be compiled.
package fast

import (
	"reflect"
	"runtime"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// Available tells whether this processor has the fast path, which needs words of 64 bits.
const Available = unsafe.Sizeof(uintptr(0)) == vm.Word

// MaxDepth is the number of nested calls that a script may always make.
const MaxDepth = vm.MaxDepth

type (
	// A Machine is the run of a script in which a routine is called.
	Machine = vm.Machine
	// A Callee is a routine with the variables that it has captured.
	Callee = vm.Callee
)

// A Routine is a compiled function.
type Routine struct {
	code *vm.Routine
	signature
	frame slot // where the function's Frame lies, if it has one
}

// Callee returns the routine as the func value fn, whose captured variables are in the given cells.
func (r *Routine) Callee(fn unsafe.Pointer, cells []unsafe.Pointer) *Callee {
	return vm.NewCallee(r.code, fn, unsafe.Pointer(unsafe.SliceData(cells)))
}

// A Failure is a panic that has ended a call.
type Failure struct {
	Value any
	// Trace lists the calls that it has passed here, innermost first.
	Trace []ir.Site
}

// Call runs a callee of the routine. frame is for the function's Frame.
func (r *Routine) Call(m Machine, callee *Callee, frame reflect.Value, args []reflect.Value) ([]reflect.Value, *Failure) {
	t := vm.Begin(m, callee)
	if r.frame.Shape != nil {
		r.frame.put(t, frame)
	}
	for i, arg := range args {
		r.params[i].put(t, arg)
	}
	if failure := run(t); failure != nil {
		return nil, failure
	}
	results := make([]reflect.Value, len(r.results))
	for i, result := range r.results {
		results[i] = result.Get(t.At(result.Operand))
	}
	t.End()
	return results, nil
}

// CallTyped is Call without reflection, for a function with no Frame. In and Out are laid
// out as its parameters and its results: each is of whole words, and Out has no pointers.
func CallTyped[In, Out any](r *Routine, m Machine, callee *Callee, in In) (out Out, failure *Failure) {
	t := vm.Begin(m, callee)
	copyWords(t.At(r.params[0].Operand), unsafe.Pointer(&in), unsafe.Sizeof(in))
	if failure = run(t); failure == nil {
		copyWords(unsafe.Pointer(&out), t.At(r.results[0].Operand), unsafe.Sizeof(out))
		t.End()
	}
	runtime.KeepAlive(in) // Its pointers have no shadow.
	return out, failure
}

func copyWords(to, from unsafe.Pointer, bytes uintptr) {
	for at := uintptr(0); at < bytes; at += vm.Word {
		*(*uint64)(unsafe.Add(to, at)) = *(*uint64)(unsafe.Add(from, at))
	}
}

func run(t *vm.Thread) (failure *Failure) {
	defer func() {
		if r := recover(); r != nil {
			failure = &Failure{r, t.Backtrace()}
		}
	}()
	t.Run()
	return nil
}
