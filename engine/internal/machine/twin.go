package machine

import (
	"go/types"
	"reflect"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// twinning is held while twins are built, so that no one sees a struct whose fields are not yet set.
var twinning sync.Mutex

// Twin returns the type that package reflect is shown in place of t. It implements [box.Type].
func (t *Type) Twin() reflect.Type {
	if !t.Boxed {
		return t.Erased
	}
	twinning.Lock()
	defer twinning.Unlock()
	if t.twin != nil {
		return t.twin
	}
	b := twinBuilder{m: t.m}
	result := b.twinOf(t.Go)
	for i := 0; i < len(b.later); i++ {
		b.later[i]()
	}
	return result
}

type twinBuilder struct {
	m     *Machine
	later []func() // the work that could lead back to a type in progress
}

func (b *twinBuilder) twinOf(goType types.Type) reflect.Type {
	t := b.m.TypeOf(goType)
	if !t.Boxed {
		return t.Erased
	}
	if t.twin != nil {
		return t.twin
	}
	t.twin = b.build(t)
	t.self = t
	twin.Register(t.twin, &t.self)
	if t.Erased.Kind() != reflect.Pointer { // A library may take its address, and then look for methods.
		b.twinOf(types.NewPointer(t.Go))
	}
	return t.twin
}

func (b *twinBuilder) build(t *Type) reflect.Type {
	var result reflect.Type
	_, named := t.Go.(*types.Named)
	fields, isStruct := t.Go.Underlying().(*types.Struct)
	switch {
	case named:
		result = twin.Define(t.String(), b.structure(t))
	case isStruct || types.IsInterface(t.Go):
		result = twin.Respell(t.String(), t.Erased)
	default:
		result = b.structure(t)
	}
	if isStruct {
		b.later = append(b.later, func() { b.setFields(result, fields) })
	}
	return result
}

// structure returns the underlying type of t, made of twins unless it is a struct.
func (b *twinBuilder) structure(t *Type) reflect.Type {
	switch u := t.Go.Underlying().(type) {
	case *types.Pointer:
		return reflect.PointerTo(b.twinOf(u.Elem()))
	case *types.Slice:
		return reflect.SliceOf(b.twinOf(u.Elem()))
	case *types.Array:
		return reflect.ArrayOf(int(u.Len()), b.twinOf(u.Elem()))
	case *types.Map:
		return reflect.MapOf(b.twinOf(u.Key()), b.twinOf(u.Elem()))
	case *types.Chan:
		return reflect.ChanOf(t.Erased.ChanDir(), b.twinOf(u.Elem()))
	case *types.Signature:
		return reflect.FuncOf(b.twinsOf(u.Params()), b.twinsOf(u.Results()), u.Variadic())
	}
	return t.Erased
}

func (b *twinBuilder) twinsOf(tuple *types.Tuple) (list []reflect.Type) {
	for v := range tuple.Variables() {
		list = append(list, b.twinOf(v.Type()))
	}
	return list
}

func (b *twinBuilder) setFields(t reflect.Type, s *types.Struct) {
	for i := range s.NumFields() {
		f := s.Field(i)
		field := reflect.StructField{Name: f.Name(), Type: b.twinOf(f.Type()), Anonymous: f.Embedded()}
		field.Tag = reflect.StructTag(s.Tag(i))
		if !f.Exported() {
			field.PkgPath = "main"
		}
		twin.SetField(t, i, field)
	}
}

// Structure returns the erased type. It implements [box.Type].
func (t *Type) Structure() reflect.Type { return t.Erased }

// Signature returns the twin of a method's type, or nil if t has no such method. It implements [box.Type].
func (t *Type) Signature(name string) reflect.Type {
	route := t.Route(name)
	if route == nil {
		return nil
	}
	return t.m.TypeOf(route.Method.Type()).Twin()
}

// Methods returns the names of the methods that package reflect would list. It implements [box.Type].
func (t *Type) Methods() (names []string) {
	for method := range types.NewMethodSet(t.Go).Methods() {
		if method.Obj().Exported() || types.IsInterface(t.Go) {
			names = append(names, method.Obj().Name())
		}
	}
	return names
}

// Hold returns v, of this type, in an interface of type iface. It implements [box.Type].
func (t *Type) Hold(v reflect.Value, iface reflect.Type) reflect.Value { return Hold(t.Wrap(v), iface) }
