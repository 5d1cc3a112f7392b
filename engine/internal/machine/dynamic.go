package machine

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/symbols"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A Type is a type as a script sees it while it runs.
type Type struct {
	Go     types.Type
	Erased reflect.Type
	// Boxed means that Erased does not tell it from other types, so that in an interface it needs a box.
	Boxed bool

	m            *Machine
	routes       map[string]*Route // guarded by m.mu
	twin         reflect.Type      // guarded by twinning
	uncomparable any               // for its boxes
	self         box.Type          // where package twin finds it
}

// TypeOf returns the one Type for all types identical to t.
func (m *Machine) TypeOf(t types.Type) *Type {
	t = types.Default(types.Unalias(t))
	erased := m.Erase(t)
	m.mu.Lock()
	defer m.mu.Unlock()
	found, ok := m.types.At(t).(*Type)
	if !ok {
		found = &Type{Go: t, Erased: erased, Boxed: needsBox(t), m: m, routes: map[string]*Route{}}
		if found.Boxed && !erased.Comparable() {
			found.uncomparable = twin.Uncomparable(found.String())
		}
		m.types.Set(t, found)
	}
	return found
}

func needsBox(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return !IsCompiled(t)
	case *types.Interface:
		return !t.Empty()
	case *types.Struct:
		return t.NumFields() > 0
	default:
		return slices.ContainsFunc(Parts(t), needsBox)
	}
}

// TypeString returns t as a script would write it.
func TypeString(t types.Type) string { return types.TypeString(t, Qualifier) }

// Qualifier names packages as a script does.
func Qualifier(p *types.Package) string {
	if p.Path() == "main" {
		return ""
	}
	return p.Name()
}

// Dynamic returns what an interface holds, without its proxy: nil, a box.Box or a compiled value.
func Dynamic(iface reflect.Value) any {
	x := iface.Interface()
	if holder, ok := x.(box.Holder); ok {
		return holder.Unbox()
	}
	return x
}

// Wrap returns v, of this type, as [Dynamic] would give it back from an interface.
func (t *Type) Wrap(v reflect.Value) any {
	switch {
	case t.Erased.Kind() == reflect.Interface:
		return Dynamic(v)
	case t.Boxed:
		return box.Box{Type: t, Uncomparable: t.uncomparable, Value: v.Interface()}
	}
	return v.Interface()
}

// Implementable reports whether a script's value can be given the run-time interface type iface.
func Implementable(iface reflect.Type) bool {
	return iface.NumMethod() == 0 || iface == ErrorType || symbols.Proxy(iface) != nil
}

// Hold returns the dynamic value x in an interface of run-time type iface, which it must implement.
// A box that is an error is always held as one, so that fmt's %w sees it and == holds between interfaces.
func Hold(x any, iface reflect.Type) reflect.Value {
	if b, ok := x.(box.Box); ok {
		switch {
		case iface.NumMethod() > 0 && iface != ErrorType:
			x = symbols.Proxy(iface)(b)
		case b.Type.(*Type).isError():
			x = box.Error{Box: b}
		}
	}
	v := reflect.New(iface).Elem()
	if x != nil {
		v.Set(reflect.ValueOf(x))
	}
	return v
}

var errorSignature = types.Universe.Lookup("error").Type().Underlying().(*types.Interface).Method(0).Type()

func (t *Type) isError() bool {
	r := t.Route("Error")
	return r != nil && types.Identical(r.Method.Type(), errorSignature)
}

// Assert returns the dynamic value x as a t, and whether it is one.
func (t *Type) Assert(x any) (reflect.Value, bool) {
	b, boxed := x.(box.Box)
	switch {
	case x == nil:
	case t.Erased.Kind() == reflect.Interface:
		if t.missing(x) == "" {
			return Hold(x, t.Erased), true
		}
	case boxed && b.Type == t:
		return reflect.ValueOf(b.Value), true
	case !boxed && !t.Boxed && reflect.TypeOf(x) == t.Erased:
		return reflect.ValueOf(x), true
	case !boxed && t.Boxed && t.isComposedAs(reflect.TypeOf(x)):
		return twin.As(t.Erased, reflect.ValueOf(x)), true
	}
	return reflect.Zero(t.Erased), false
}

// isComposedAs reports whether other is the twin of t, made by a script's call such as reflect.SliceOf.
func (t *Type) isComposedAs(other reflect.Type) bool {
	return other.Kind() == t.Erased.Kind() && other.Name() == "" && other == t.Twin()
}

// missing returns a method of the interface t that the dynamic value x lacks, or "".
func (t *Type) missing(x any) string {
	b, boxed := x.(box.Box)
	if !boxed && t.Erased != AnyType && reflect.TypeOf(x).Implements(t.Erased) {
		return ""
	}
	for want := range t.Go.Underlying().(*types.Interface).Methods() {
		if boxed {
			if r := b.Type.(*Type).Route(want.Name()); r == nil || !types.Identical(r.Method.Type(), want.Type()) {
				return want.Name()
			}
		} else if got := reflect.ValueOf(x).MethodByName(want.Name()); !got.IsValid() || got.Type() != t.m.Erase(want.Type()) {
			return want.Name()
		}
	}
	return ""
}

// AssertionError describes why x, held in an interface of type from, is not a t.
func (t *Type) AssertionError(x any, from types.Type) error {
	held := reflect.TypeOf(twin.Of(x))
	switch {
	case !types.IsInterface(t.Go):
		return twin.AssertionError(t.m.TypeOf(from).Twin(), held, t.Twin(), "")
	case x == nil:
		return twin.AssertionError(nil, nil, t.Twin(), "")
	}
	return twin.AssertionError(nil, held, t.Twin(), t.missing(x))
}
