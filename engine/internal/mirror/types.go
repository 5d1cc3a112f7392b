package mirror

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A typeKey includes the plan, since a later input may give a type another method.
type typeKey struct {
	dialect  *Dialect
	original reflect.Type
	plan     string
}

// built holds the types of all mirrors so far.
var built = struct {
	sync.Mutex
	mirrors   map[typeKey]reflect.Type
	originals map[reflect.Type]reflect.Type
}{mirrors: map[typeKey]reflect.Type{}, originals: map[reflect.Type]reflect.Type{}}

// originalOf returns the type of which t, which is no stand-in, is the mirror.
func originalOf(t reflect.Type) reflect.Type {
	built.Lock()
	defer built.Unlock()
	original, ok := built.originals[t]
	if !ok {
		return t
	}
	return original
}

// Type returns the type of the mirror of a t.
func (m *Mirror) Type(t reflect.Type) reflect.Type { return m.complete(m.typeOf, t) }

// complete calls build, and sets the fields of the structs that it has begun.
func (m *Mirror) complete(build func(reflect.Type) reflect.Type, t reflect.Type) reflect.Type {
	if m.plan(t) == "" {
		return t
	}
	built.Lock()
	defer built.Unlock()
	result := build(t)
	for i := 0; i < len(m.later); i++ {
		m.later[i]()
	}
	m.later = nil
	return result
}

func (m *Mirror) typeOf(t reflect.Type) reflect.Type {
	standIn := m.standIn(t)
	if standIn != nil {
		return standIn
	}
	return m.structure(t)
}

// structure returns the mirror that t would have if it had no methods itself.
func (m *Mirror) structure(t reflect.Type) reflect.Type {
	key := typeKey{m.Dialect, t, m.plan(t)}
	switch {
	case key.plan == "":
		return t
	case t.Kind() == reflect.Interface:
		return reflect.TypeFor[any]()
	case built.mirrors[key] == nil:
		result := m.build(t)
		built.mirrors[key] = result
		built.originals[result] = t
	}
	return built.mirrors[key]
}

func (m *Mirror) build(t reflect.Type) reflect.Type {
	switch t.Kind() {
	case reflect.Pointer:
		return reflect.PointerTo(m.typeOf(t.Elem()))
	case reflect.Slice:
		return nameLike(t, reflect.SliceOf(m.typeOf(t.Elem())))
	case reflect.Array:
		return nameLike(t, reflect.ArrayOf(t.Len(), m.typeOf(t.Elem())))
	case reflect.Map:
		key := m.keyStandIn(t.Key())
		if key == nil {
			key = t.Key()
		}
		return nameLike(t, reflect.MapOf(key, m.typeOf(t.Elem())))
	case reflect.Struct:
		return m.buildStruct(t)
	}
	return t
}

// nameLike returns a type that is written like t, in files and in errors, and has the given structure.
func nameLike(t, structure reflect.Type) reflect.Type {
	switch {
	case t == structure:
		return t
	case t.Name() == "":
		return twin.Respell(t.String(), structure)
	}
	return twin.Define(t.String(), structure)
}

func (m *Mirror) buildStruct(t reflect.Type) reflect.Type {
	layout := make([]reflect.StructField, t.NumField())
	for i := range layout {
		layout[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: m.fieldLayout(t.Field(i))}
	}
	result := nameLike(t, reflect.StructOf(layout))
	m.later = append(m.later, func() {
		for i := range layout {
			field := t.Field(i)
			field.Type = m.fieldType(field)
			twin.SetField(result, i, field)
		}
	})
	return result
}

func (m *Mirror) fieldType(field reflect.StructField) reflect.Type {
	switch {
	case !isVisible(field):
		return field.Type
	case m.omits(field) != nil:
		return reflect.PointerTo(m.typeOf(field.Type))
	case !m.flattens(field):
		return m.typeOf(field.Type)
	case field.Type.Kind() == reflect.Pointer:
		return reflect.PointerTo(m.structure(field.Type.Elem()))
	}
	return m.structure(field.Type)
}

// fieldLayout is to fieldType as layout is to typeOf.
func (m *Mirror) fieldLayout(field reflect.StructField) reflect.Type {
	switch {
	case m.omits(field) != nil:
		return reflect.TypeFor[*byte]()
	case !isVisible(field), m.flattens(field) && field.Type.Kind() == reflect.Struct:
		return m.fieldType(field)
	}
	return m.layout(field.Type)
}

// layout returns a type with the memory layout of the mirror of t, built without following its references.
func (m *Mirror) layout(t reflect.Type) reflect.Type {
	switch {
	case m.standIn(t) != nil:
	case t.Kind() == reflect.Pointer, t.Kind() == reflect.Map:
		return reflect.TypeFor[*byte]()
	case t.Kind() == reflect.Slice:
		return reflect.TypeFor[[]byte]()
	case t.Kind() == reflect.Array:
		return reflect.ArrayOf(t.Len(), m.layout(t.Elem()))
	}
	return m.typeOf(t)
}
