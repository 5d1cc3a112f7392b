package machine

import (
	"go/types"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/alfven-go/alfven/internal/ambient"
)

// A handoff is a message to the next function of the script that this goroutine
// enters. Func values are opaque and have fixed parameters, so there is no other way.
type handoff struct {
	panic    *Panic   // the function may recover this; if nil, it only fills in the rest
	closure  *Closure // the function that took it
	receiver reflect.Value
}

type handoffs struct {
	open        atomic.Int32
	byGoroutine sync.Map
}

func (hs *handoffs) offer(h *handoff) (withdraw func()) {
	id := ambient.GoroutineID()
	hs.byGoroutine.Store(id, h)
	hs.open.Add(1)
	return func() {
		if hs.byGoroutine.CompareAndDelete(id, h) {
			hs.open.Add(-1)
		}
	}
}

func (hs *handoffs) peek() *handoff {
	if hs.open.Load() == 0 {
		return nil
	}
	h, _ := hs.byGoroutine.Load(ambient.GoroutineID())
	found, _ := h.(*handoff)
	return found
}

func (hs *handoffs) take() *handoff {
	if hs.open.Load() == 0 {
		return nil
	}
	h, ok := hs.byGoroutine.LoadAndDelete(ambient.GoroutineID())
	if !ok {
		return nil
	}
	hs.open.Add(-1)
	return h.(*handoff)
}

// madeFunc is the code that all results of reflect.MakeFunc share.
var madeFunc = reflect.MakeFunc(reflect.TypeFor[func()](), nil).Pointer()

// Inspect returns the closure behind a func value, unless the function is compiled or generic.
func (m *Machine) Inspect(fn reflect.Value) (*Closure, bool) {
	if fn.Kind() != reflect.Func || fn.IsNil() || fn.Pointer() != madeFunc {
		return nil, false
	}
	variable := reflect.New(fn.Type())
	variable.Elem().Set(fn)
	identity := *(*unsafe.Pointer)(variable.UnsafePointer())
	m.mu.Lock()
	c, known := m.known[identity]
	m.mu.Unlock()
	if !known {
		c = m.probe(fn)
		m.mu.Lock()
		if len(m.known) >= 256 {
			clear(m.known)
		}
		m.known[identity] = c
		m.mu.Unlock()
	}
	return c, c != nil
}

func (m *Machine) probe(fn reflect.Value) *Closure {
	h := new(handoff)
	defer m.handoffs.offer(h)()
	args := make([]reflect.Value, fn.Type().NumIn())
	for i := range args {
		args[i] = reflect.Zero(fn.Type().In(i))
	}
	Call(fn, args)
	if h.closure == nil || h.closure.Generic || h.closure.Syntax == nil {
		return nil
	}
	c := *h.closure
	c.Receiver = h.receiver
	return &c
}

// Variable returns the live storage of a captured or package-level variable.
func (c *Closure) Variable(v *types.Var) (reflect.Value, bool) {
	for i, free := range c.Free {
		if free == v {
			return c.free[i].Elem(), true
		}
	}
	if pointer, ok := c.Globals[v]; ok {
		return pointer.Elem(), true
	}
	return reflect.Value{}, false
}

// Function returns the current definition of a function or method of the script that c uses.
func (c *Closure) Function(f *types.Func) (*Closure, bool) {
	pointer, ok := c.Globals[f]
	if !ok {
		if pointer, ok = c.m.Stored(f); !ok {
			return nil, false
		}
	}
	return c.m.Inspect(pointer.Elem())
}
