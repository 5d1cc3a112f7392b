package machine

import (
	"reflect"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast"
)

// A Closure is what lies behind a func value of a script.
type Closure struct {
	*Code
	// Cells holds a pointer to each variable that it has captured.
	Cells []unsafe.Pointer
	// Receiver is that of a method value, and otherwise not valid.
	Receiver reflect.Value

	value  *funcValue
	callee atomic.Pointer[fast.Callee]
}

// Close returns the func value of c with the given pointers to its captured variables.
func (c *Code) Close(cells []reflect.Value) reflect.Value {
	closure := &Closure{Code: c}
	closure.Cells = slices.Grow(closure.Cells, len(cells))
	for _, cell := range cells {
		closure.Cells = append(closure.Cells, cell.UnsafePointer())
	}
	if entry, ok := typedEntries[c.Type]; ok {
		return closure.adopt(entry(closure))
	}
	return closure.adopt(reflect.MakeFunc(c.Type, closure.call).Interface())
}

// BindMethod returns the method value, of type t, that calls a method with a copy of receiver.
func BindMethod(method, receiver reflect.Value, t reflect.Type) reflect.Value {
	method, receiver = Copy(method), Copy(receiver)
	if unbound := ClosureOf(method); unbound != nil {
		closure := &Closure{Code: unbound.Code, Receiver: receiver}
		return closure.adopt(reflect.MakeFunc(t, closure.call).Interface())
	}
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value { return CallMethod(method, receiver, in) })
}

// adopt makes fn the func value of c.
func (c *Closure) adopt(fn any) reflect.Value {
	c.value = funcValueIn(fn)
	return reflect.ValueOf(fn)
}

// fastCallee returns c as the fast path runs it.
func (c *Closure) fastCallee() *fast.Callee {
	callee := c.callee.Load()
	if callee == nil {
		callee = c.routine().Callee(unsafe.Pointer(c.value), c.Cells)
		callee.Receiver = c.Receiver
		c.callee.Store(callee)
	}
	return callee
}

// A funcValue is what a Go func value points to. Those of a script are method values of
// their Closure, or are made from one by reflect.MakeFunc.
type funcValue struct{ code uintptr }

// word returns the pointer that lies so many bytes into a func value.
func (v *funcValue) word(offset uintptr) unsafe.Pointer {
	return *(*unsafe.Pointer)(unsafe.Add(unsafe.Pointer(v), offset))
}

func funcValueIn(fn any) *funcValue { return (*[2]*funcValue)(unsafe.Pointer(&fn))[1] }

var (
	// madeCode is the code that the results of reflect.MakeFunc share, and madeBody is where they keep their body.
	madeCode, madeBody uintptr
	// closureCodes holds the code of each method of Closure that stands for a script's function.
	closureCodes []uintptr
)

func init() {
	addTypedEntries()
	body := new(Closure).call
	made := funcValueIn(reflect.MakeFunc(reflect.TypeFor[func()](), body).Interface())
	madeCode = made.code
	for *(*uintptr)(unsafe.Add(unsafe.Pointer(made), madeBody)) != uintptr(unsafe.Pointer(funcValueIn(body))) {
		madeBody += unsafe.Sizeof(madeBody)
	}
	closureCodes = []uintptr{funcValueIn(body).code}
	for _, entry := range typedEntries {
		closureCodes = append(closureCodes, funcValueIn(entry(nil)).code)
	}
}

// ClosureOf returns the closure behind a func value, or nil if that is nil or compiled.
func ClosureOf(fn reflect.Value) *Closure { return funcValueIn(fn.Interface()).closure() }

func (v *funcValue) closure() *Closure {
	if v != nil && v.code == madeCode {
		v = (*funcValue)(v.word(madeBody))
	}
	for _, code := range closureCodes {
		if v != nil && v.code == code {
			return (*Closure)(v.word(unsafe.Sizeof(code))) // A method value holds its receiver next.
		}
	}
	return nil
}
