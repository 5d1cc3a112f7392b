// Package twin shows a script's values to package reflect as compiled Go would.
//
// The twin of a script's type has the memory layout of its erased type, and the name,
// field names and tags that the script wrote. So a value becomes its twin without being
// copied. Two things still tell a twin from a compiled type: package reflect finds no
// methods on it, and an interface within it may hold a box. [Method] and [Open] make up for them.
package twin

import (
	"reflect"
	"sync"
	"weak"

	"github.com/alfven-go/alfven/engine/internal/box"
)

// scripts leads from a twin back to the script's type. It keeps no session alive.
var scripts sync.Map

// Register makes t the twin of *script for as long as that variable lives.
func Register(t reflect.Type, script *box.Type) { scripts.Store(t, weak.Make(script)) }

// Script returns the type of which t is the twin, or nil if t is compiled.
func Script(t reflect.Type) box.Type {
	entry, ok := scripts.Load(t)
	if !ok {
		return nil
	}
	script := entry.(weak.Pointer[box.Type]).Value()
	if script == nil {
		return nil
	}
	return *script
}

// Of returns what a script put in x: a twin in place of a box, and anything else as it is.
func Of(x any) any {
	holder, ok := x.(box.Holder)
	if !ok {
		return x
	}
	b := holder.Unbox()
	return retype(b.Value, descriptor(b.Type.Twin()))
}

// Open returns what v holds if it is an interface, and otherwise v; in either case a twin in place of a box.
func Open(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() != reflect.Struct || !v.Type().Implements(reflect.TypeFor[box.Holder]()) {
		return v
	}
	return lockLike(reflect.ValueOf(Of(Unlock(v).Interface())), v)
}

// For returns v as a script would assign it to a variable of type t: boxed, if v is a twin and t an interface.
func For(t reflect.Type, v reflect.Value) reflect.Value {
	if t.Kind() != reflect.Interface {
		return v
	}
	held := Open(v)
	if !held.IsValid() {
		return v
	}
	script := Script(held.Type())
	if script == nil {
		return held
	}
	return script.Hold(As(script.Structure(), held), t)
}

// Boxed returns v as a script would hold it in an `any`. It undoes [Of].
func Boxed(v reflect.Value) any { return For(reflect.TypeFor[any](), v).Interface() }

// Has reports whether t is a twin with a method of the given name and of type F.
func Has[F any](t reflect.Type, name string) bool {
	script := Script(t)
	return script != nil && script.Signature(name) == reflect.TypeFor[F]()
}

// Method returns the method that the script would call as v.name, or nil unless v is a twin and the method an F.
func Method[F any](v reflect.Value, name string) (f F) {
	if !Has[F](v.Type(), name) && v.CanAddr() {
		v = v.Addr()
	}
	if !Has[F](v.Type(), name) {
		return f
	}
	return Bind(v, name).Interface().(F)
}

// Bind returns a method in the method set of v, which must be a twin, or the zero Value.
func Bind(v reflect.Value, name string) reflect.Value {
	script := Script(v.Type())
	signature := script.Signature(name)
	if signature == nil {
		return reflect.Value{}
	}
	method := script.Method(As(script.Structure(), v), name)
	return As(signature, reflect.ValueOf(method.Interface()))
}

// Methods returns the names of the methods that package reflect would list if t were compiled.
func Methods(t reflect.Type) (names []string) {
	script := Script(t)
	if script != nil {
		return script.Methods()
	}
	for method := range t.Methods() {
		names = append(names, method.Name)
	}
	return names
}

// Implements reports whether t implements the interface iface. Either may be a twin.
func Implements(t, iface reflect.Type) bool {
	if Script(t) == nil && Script(iface) == nil {
		return t.Implements(iface)
	}
	for _, name := range Methods(iface) {
		if signature(t, name) != signature(iface, name) {
			return false
		}
	}
	return true
}

// signature returns the type of a method of t without its receiver, or nil.
func signature(t reflect.Type, name string) reflect.Type {
	script := Script(t)
	if script != nil {
		return script.Signature(name)
	}
	method, ok := t.MethodByName(name)
	if !ok || t.Kind() == reflect.Interface {
		return method.Type
	}
	return reflect.Zero(t).Method(method.Index).Type()
}
