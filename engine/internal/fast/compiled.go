package fast

import (
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
)

// compiledCall returns what calls a func value of type t as compiled code does, with the frame s.
func compiledCall(t reflect.Type, s signature, quick bool) caller {
	shape, call := vm.ShapeOf(t), inRegisters(s)
	if call == nil {
		call = func(t *vm.Thread, fn unsafe.Pointer) { s.callByReflection(t, shape.View(unsafe.Pointer(&fn))) }
	}
	if quick {
		return call
	}
	return func(t *vm.Thread, fn unsafe.Pointer) {
		call(t, fn)
		s.poll(t)
	}
}

// callByReflection calls fn with the given arguments, and then those in the frame.
func (s *signature) callByReflection(t *vm.Thread, fn reflect.Value, args ...reflect.Value) {
	for _, param := range s.params {
		args = append(args, param.Get(t.At(param.Operand)))
	}
	call := fn.Call
	if fn.Type().IsVariadic() {
		call = fn.CallSlice
	}
	for i, result := range call(args) {
		s.results[i].put(t, result)
	}
}

var errorType = reflect.TypeFor[error]()

// poll follows a call that may have taken long.
func (s *signature) poll(t *vm.Thread) {
	var err error
	if n := len(s.results); n > 0 && s.results[n-1].Type == errorType {
		err = *(*error)(t.At(s.results[n-1].Operand))
	}
	t.Machine.Poll(err)
}
