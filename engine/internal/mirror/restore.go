package mirror

import (
	"cmp"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// Decode calls decode with the mirror of the pointer that a script put in
// target, and stores what has been decoded in the script's variable.
func (m *Mirror) Decode(target any, decode func(mirror any) error) error {
	pointer := reflect.ValueOf(twin.Of(target))
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() || m.plan(pointer.Type()) == "" {
		return decode(twin.Of(target))
	}
	return m.decodeAs(m.Type(pointer.Type().Elem()), pointer.Elem(), decode)
}

// DecodeStructure is like Decode, for a variable whose own methods are not to be called.
func (m *Mirror) DecodeStructure(variable reflect.Value, decode func(mirror any) error) error {
	return m.decodeAs(m.complete(m.structure, variable.Type()), variable, decode)
}

func (m *Mirror) decodeAs(t reflect.Type, variable reflect.Value, decode func(mirror any) error) error {
	m.decodes = true
	mirror := reflect.New(t)
	m.copies[referenceTo(variable.Addr(), mirror.Type())] = mirror
	m.fill(mirror.Elem(), variable)
	err := decode(mirror.Interface())
	m.restorePointee(variable.Addr(), mirror)
	return cmp.Or(m.failure, err) // What waited came earlier in the input than what stopped the decoder.
}

// restore stores a mirror in the variable to. Like a decoder, it keeps the
// pointers, maps and slices that it finds there, and the unexported fields.
func (m *Mirror) restore(to, from reflect.Value) {
	switch kind := from.Kind(); {
	case IsStandIn(from.Type()):
		m.failure = cmp.Or(m.failure, from.Field(0).Interface().(Delegate).finish(to))
	case m.plan(to.Type()) == "":
		to.Set(from)
	case kind == reflect.Interface, kind == reflect.Pointer, kind == reflect.Slice, kind == reflect.Map:
		m.restoreReference(to, from)
	case kind == reflect.Array:
		m.restoreElements(to, from)
	case kind == reflect.Struct:
		m.restoreStruct(to, from)
	default:
		to.Set(from)
	}
}

func (m *Mirror) restoreReference(to, from reflect.Value) {
	if from.IsNil() {
		to.SetZero()
		return
	}
	switch from.Kind() {
	case reflect.Interface:
		m.restoreInterface(to, from.Elem())
	case reflect.Slice:
		resize(to, from.Len())
		m.restoreElements(to, from)
	case reflect.Map:
		m.restoreMap(to, from)
	case reflect.Pointer:
		if to.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
		}
		m.restorePointee(to, from)
	}
}

func (m *Mirror) restorePointee(to, from reflect.Value) {
	key := referenceTo(from, from.Type())
	if !m.restored[key] {
		m.restored[key] = true
		m.restore(to.Elem(), from.Elem())
	}
}

func (m *Mirror) restoreInterface(to, from reflect.Value) {
	held := twin.Open(to)
	if held.Kind() == reflect.Pointer && from.Kind() == reflect.Pointer {
		mirror, ok := m.copies[referenceTo(held, from.Type())]
		if ok && mirror.Equal(from) {
			m.restorePointee(held, from)
			return
		}
	}
	to.Set(twin.For(to.Type(), unwrap(m.restoreAs(originalOf(from.Type()), from))))
}

// restoreAs stores a mirror in a new variable of type t.
func (m *Mirror) restoreAs(t reflect.Type, from reflect.Value) reflect.Value {
	variable := reflect.New(t).Elem()
	m.restore(variable, from)
	return variable
}

func resize(slice reflect.Value, length int) {
	if !slice.IsNil() && length <= slice.Cap() {
		slice.SetLen(length)
		return
	}
	longer := reflect.MakeSlice(slice.Type(), length, length)
	reflect.Copy(longer, slice)
	slice.Set(longer)
}

func (m *Mirror) restoreElements(to, from reflect.Value) {
	for i := range from.Len() {
		m.restore(to.Index(i), from.Index(i))
	}
}

func (m *Mirror) restoreMap(to, from reflect.Value) {
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	for fromKey, fromValue := range from.Seq2() {
		before := m.failure
		key, value := m.restoreAs(to.Type().Key(), fromKey), m.restoreAs(to.Type().Elem(), fromValue)
		if before != nil || m.failure == nil { // The entry that failed is left out.
			to.SetMapIndex(key, value)
		}
	}
}

func (m *Mirror) restoreStruct(to, from reflect.Value) {
	for i := range to.NumField() {
		field := to.Type().Field(i)
		if !isVisible(field) {
			continue
		}
		failedBefore := m.failure != nil
		m.restore(twin.Unlock(to.Field(i)), twin.Unlock(from.Field(i)))
		if m.failure != nil && !failedBefore {
			m.Trail = append(m.Trail, Step{to.Type(), field})
		}
	}
}
