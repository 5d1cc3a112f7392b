package machine

import (
	"go/types"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/reflecting"
)

// A method is one that a script has declared. The object loses its name when it is defined again.
type method struct {
	name   string
	object *types.Func
}

// AddMethod notes a method that is being defined.
func (m *Machine) AddMethod(object *types.Func, name string) {
	owner := types.Unalias(Deref(object.Signature().Recv().Type())).(*types.Named).Obj()
	m.mu.Lock()
	defer m.mu.Unlock()
	m.methods[owner] = append(m.methods[owner], method{name, object})
}

// MethodsChanged must be called after a method has been added to an existing type.
func (m *Machine) MethodsChanged() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.types.Iterate(func(_ types.Type, t any) { clear(t.(*Type).routes) })
	m.epoch.Add(1)
}

// A target is the method that a call finds in one dynamic type.
type target struct {
	fields  []int
	pointer bool
	// fn holds the method. If the fields lead to an interface, it is not valid, and inner finds the method in that.
	fn    reflect.Value
	inner resolver
}

type resolver = func(iface reflect.Value) (method, receiver reflect.Value)

// resolve returns the method, and the receiver to give it for the value v.
func (t *target) resolve(v reflect.Value) (method, receiver reflect.Value) {
	for _, i := range t.fields {
		v = indirect(v).Field(i)
	}
	switch {
	case t.inner != nil:
		return t.inner(v)
	case !t.pointer:
		v = indirect(v)
	case v.Kind() != reflect.Pointer:
		v = v.Addr()
	}
	return t.fn, v
}

func indirect(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		panic(ir.ErrNil)
	}
	return reflect.Indirect(v)
}

func (m *Machine) follow(r *Route) *target {
	t := &target{fields: r.Fields, pointer: r.Pointer}
	switch {
	case types.IsInterface(r.Holder):
		t.inner = m.Resolver(r.Method)
	case IsCompiled(r.Holder) && r.Pointer:
		t.fn = compiledMethod(reflect.PointerTo(m.Erase(r.Holder)), r.Method.Name())
	case IsCompiled(r.Holder):
		t.fn = compiledMethod(m.Erase(r.Holder), r.Method.Name())
	default:
		t.fn = m.methodStorage(r).Elem()
	}
	return t
}

func (m *Machine) methodStorage(r *Route) reflect.Value {
	if args := types.Unalias(r.Holder).(*types.Named).TypeArgs(); args != nil {
		storage, _ := m.Instance(r.Method.Origin(), slices.Collect(args.Types()))
		return storage
	}
	return m.Storage(r.Method)
}

func compiledMethod(t reflect.Type, name string) reflect.Value {
	return Copy(reflecting.Method(t, name))
}

// routeFor returns the route to the method of t that implements that of an interface. If it has since
// been defined again with another signature or receiver, a value already in the interface keeps the old one.
func (t *Type) routeFor(want *types.Func) *Route {
	if r := t.Route(want.Name()); r != nil && types.Identical(r.Method.Type(), want.Type()) {
		return r
	}
	t.m.mu.Lock()
	defer t.m.mu.Unlock()
	if r := t.m.formerRoute(t.Go, false, want); r != nil {
		return r
	}
	ir.Throw("%s no longer has the method %s; define the value again", TypeString(t.Go), want.Name())
	return nil
}

// formerRoute searches the methods that t and its embedded fields have had, the newest first.
func (m *Machine) formerRoute(t types.Type, addressable bool, want *types.Func) *Route {
	holder := Deref(t)
	addressable = addressable || holder != t
	if named, ok := types.Unalias(holder).(*types.Named); ok {
		for _, old := range slices.Backward(m.methods[named.Obj()]) {
			storage, defined := m.storage[old.object]
			fits := old.name == want.Name() && types.Identical(old.object.Type(), want.Type())
			if fits && defined && !storage.Elem().IsNil() && (addressable || !takesPointer(old.object)) {
				return &Route{Method: old.object, Holder: holder, Pointer: takesPointer(old.object)}
			}
		}
	}
	fields, _ := holder.Underlying().(*types.Struct)
	for i := 0; fields != nil && i < fields.NumFields(); i++ {
		field := fields.Field(i)
		if !field.Embedded() || reaches(field.Type(), fields, true, map[types.Type]bool{}) {
			continue
		}
		if r := m.formerRoute(field.Type(), addressable, want); r != nil {
			r.Fields = append([]int{i}, r.Fields...)
			return r
		}
	}
	return nil
}

// A sighting is a dynamic type that one call has met: a script's, or else a compiled one.
type sighting struct {
	script   *Type
	compiled reflect.Type
	target   *target
}

type sightings struct {
	epoch int64
	list  []sighting
}

// Resolver returns what finds a method of an interface, for one call in a script.
func (m *Machine) Resolver(want *types.Func) resolver {
	var cache atomic.Pointer[sightings]
	return func(iface reflect.Value) (method, receiver reflect.Value) {
		var now sighting
		switch x := iface.Interface().(type) {
		case nil:
			panic(ir.ErrNil)
		case box.Box:
			now.script, receiver = x.Type.(*Type), reflect.ValueOf(x.Value)
		case box.Holder:
			b := x.Unbox()
			now.script, receiver = b.Type.(*Type), reflect.ValueOf(b.Value)
		default:
			now.compiled, receiver = reflect.TypeOf(x), reflect.ValueOf(x)
		}
		seen := cache.Load()
		if seen == nil || seen.epoch != m.epoch.Load() {
			seen = &sightings{epoch: m.epoch.Load()}
		}
		for _, s := range seen.list {
			if s.script == now.script && s.compiled == now.compiled {
				return s.target.resolve(receiver)
			}
		}
		if now.script != nil {
			now.target = m.follow(now.script.routeFor(want))
		} else {
			now.target = &target{pointer: receiver.Kind() == reflect.Pointer, fn: compiledMethod(now.compiled, want.Name())}
		}
		cache.Store(&sightings{seen.epoch, append(slices.Clip(seen.list), now)})
		return now.target.resolve(receiver)
	}
}

// Method returns a method of v, bound to v, or the zero Value. It implements [box.Type].
func (t *Type) Method(v reflect.Value, name string) reflect.Value {
	r := t.Route(name)
	if r == nil {
		return reflect.Value{}
	}
	method, receiver := t.m.follow(r).resolve(v)
	return BindMethod(method, receiver, t.m.Erase(r.Method.Type()))
}

// Unbound returns the method expression, of the given type, for a method of t.
func (t *Type) Unbound(name string, signature reflect.Type) reflect.Value {
	r := t.Route(name)
	return reflect.MakeFunc(signature, func(in []reflect.Value) []reflect.Value {
		method, receiver := t.m.follow(r).resolve(in[0])
		return CallMethod(method, receiver, in[1:])
	})
}
