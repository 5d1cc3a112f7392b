package machine

import (
	"go/types"
	"reflect"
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
	if method, ok := object.(*types.Func); ok {
		return RouteTo(t, method, index)
	}
	return nil
}

// RouteTo returns the route to a method of t whose index is as in a [types.Selection].
func RouteTo(t types.Type, method *types.Func, index []int) *Route {
	r := &Route{Method: method, Holder: Deref(t)}
	for _, i := range index[:len(index)-1] {
		if IsCompiled(r.Holder) {
			break
		}
		r.Fields = append(r.Fields, i)
		r.Holder = Deref(r.Holder.Underlying().(*types.Struct).Field(i).Type())
	}
	if IsCompiled(r.Holder) {
		byValue, _ := Lookup(r.Holder, false, method.Name())
		r.Pointer = byValue == nil
	} else {
		r.Pointer = takesPointer(method)
	}
	return r
}

func takesPointer(method *types.Func) bool {
	receiver := method.Signature().Recv()
	if receiver == nil { // as in an interface that was instantiated
		return false
	}
	_, isPointer := types.Unalias(receiver.Type()).(*types.Pointer)
	return isPointer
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

// Copy returns a value that does not change when the variable behind v does.
func Copy(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}
