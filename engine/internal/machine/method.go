package machine

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/box"
)

// A Route leads from a value to one of its methods.
type Route struct {
	Method *types.Func
	// Fields are the embedded fields to pass through. They end at the first
	// compiled type, which finds its own promoted methods.
	Fields []int
	// Holder is the type at which they end, without any pointer.
	Holder types.Type
	// Pointer tells whether the method takes a pointer to the holder.
	Pointer bool
}

var scriptPackage = types.NewPackage("main", "main")

// Lookup finds a field or method of t, as a script's selector would.
func Lookup(t types.Type, addressable bool, name string) (types.Object, []int) {
	object, index, _ := types.LookupFieldOrMethod(t, addressable, scriptPackage, name)
	return object, index
}

// Deref returns the type that t points to, or t if it is no pointer.
func Deref(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

// FindRoute returns the route to a method of t, or nil.
func FindRoute(t types.Type, addressable bool, name string) *Route {
	object, index := Lookup(t, addressable, name)
	method, ok := object.(*types.Func)
	if !ok {
		return nil
	}
	r := &Route{Method: method, Holder: Deref(t)}
	for _, i := range index[:len(index)-1] {
		if IsCompiled(r.Holder) {
			break
		}
		r.Fields = append(r.Fields, i)
		r.Holder = Deref(r.Holder.Underlying().(*types.Struct).Field(i).Type())
	}
	byValue, _ := Lookup(r.Holder, false, name)
	r.Pointer = byValue == nil
	return r
}

// Route returns the route to a method in the method set of t, or nil.
func (t *Type) Route(name string) *Route {
	t.m.mu.Lock()
	defer t.m.mu.Unlock()
	r, ok := t.routes[name]
	if !ok {
		r = FindRoute(t.Go, false, name)
		t.routes[name] = r
	}
	return r
}

// Method returns a method of v, bound to v, or the zero Value. It implements [box.Type].
func (t *Type) Method(v reflect.Value, name string) reflect.Value {
	fn, receiver := t.resolve(v, name)
	if !receiver.IsValid() {
		return fn
	}
	return t.m.BindMethod(fn, receiver, t.m.Erase(t.Route(name).Method.Type()))
}

// resolve returns a method of v, and the receiver to give it unless it is already bound.
func (t *Type) resolve(v reflect.Value, name string) (fn, receiver reflect.Value) {
	r := t.Route(name)
	if r == nil {
		return fn, receiver
	}
	for _, i := range r.Fields {
		v = indirect(v).Field(i)
	}
	switch {
	case types.IsInterface(r.Holder):
		return Resolve(v, name)
	case !r.Pointer:
		v = indirect(v)
	case v.Kind() != reflect.Pointer:
		v = v.Addr()
	}
	if IsCompiled(r.Holder) {
		return Copy(v).MethodByName(name), receiver
	}
	if args := types.Unalias(r.Holder).(*types.Named).TypeArgs(); args != nil {
		storage, _ := t.m.Instance(r.Method.Origin(), slices.Collect(args.Types()))
		return storage.Elem(), v
	}
	return t.m.Storage(r.Method).Elem(), v
}

func indirect(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		panic(ErrNil)
	}
	return reflect.Indirect(v)
}

// Resolve returns a method of what an interface holds, and the receiver to give it unless it is already bound.
func Resolve(iface reflect.Value, name string) (fn, receiver reflect.Value) {
	switch x := Dynamic(iface).(type) {
	case nil:
		panic(ErrNil)
	case box.Box:
		return x.Type.(*Type).resolve(reflect.ValueOf(x.Value), name)
	default:
		return reflect.ValueOf(x).MethodByName(name), receiver
	}
}

// BindMethod returns the method value, of type t, that calls fn with a copy of receiver.
func (m *Machine) BindMethod(fn, receiver reflect.Value, t reflect.Type) reflect.Value {
	fn, receiver = Copy(fn), Copy(receiver)
	ours := fn.Pointer() == madeFunc
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value {
		if h := m.handoffs.peek(); h != nil && h.panic == nil {
			if h.receiver = receiver; !ours {
				return zeroResults(t)
			}
		}
		return Call(fn, append([]reflect.Value{receiver}, in...))
	})
}

// Unbound returns the method expression, of type t, for a method of this type.
func (t *Type) Unbound(name string, signature reflect.Type) reflect.Value {
	return reflect.MakeFunc(signature, func(in []reflect.Value) []reflect.Value {
		if h := t.m.handoffs.peek(); h != nil && h.panic == nil {
			return zeroResults(signature)
		}
		fn, receiver := t.resolve(in[0], name)
		if in[0] = receiver; !receiver.IsValid() {
			in = in[1:]
		}
		return Call(fn, in)
	})
}

// Copy returns a value that does not change when the variable behind v does.
func Copy(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}
