package mirror

import (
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
	decodeErr := decode(mirror.Interface())
	err := m.restorePointee(variable.Addr(), mirror)
	if err != nil { // What waited came earlier in the input than what stopped the decoder.
		return err
	}
	return decodeErr
}

// restore stores a mirror in the variable to. Like a decoder, it keeps the
// pointers, maps and slices that it finds there, and the unexported fields.
func (m *Mirror) restore(to, from reflect.Value) error {
	switch {
	case IsStandIn(from.Type()):
		return from.Field(0).Interface().(Delegate).finish(to)
	case m.plan(to.Type()) == "":
		to.Set(from)
		return nil
	}
	switch from.Kind() {
	case reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map:
		return m.restoreReference(to, from)
	case reflect.Array:
		return m.restoreElements(to, from)
	case reflect.Struct:
		return m.restoreStruct(to, from)
	}
	to.Set(from)
	return nil
}

func (m *Mirror) restoreReference(to, from reflect.Value) error {
	switch {
	case from.IsNil():
		to.SetZero()
		return nil
	case from.Kind() == reflect.Interface:
		return m.restoreInterface(to, from.Elem())
	case from.Kind() == reflect.Slice:
		resize(to, from.Len())
		return m.restoreElements(to, from)
	case from.Kind() == reflect.Map:
		return m.restoreMap(to, from)
	case to.IsNil():
		to.Set(reflect.New(to.Type().Elem()))
	}
	return m.restorePointee(to, from)
}

func (m *Mirror) restorePointee(to, from reflect.Value) error {
	key := referenceTo(from, from.Type())
	if m.restored[key] {
		return nil
	}
	m.restored[key] = true
	return m.restore(to.Elem(), from.Elem())
}

func (m *Mirror) restoreInterface(to, from reflect.Value) error {
	held := twin.Open(to)
	if held.Kind() == reflect.Pointer && from.Kind() == reflect.Pointer {
		mirror, ok := m.copies[referenceTo(held, from.Type())]
		if ok && mirror.Equal(from) {
			return m.restorePointee(held, from)
		}
	}
	value := reflect.New(originalOf(from.Type())).Elem()
	err := m.restore(value, from)
	to.Set(twin.For(to.Type(), unwrap(value)))
	return err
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

func (m *Mirror) restoreElements(to, from reflect.Value) error {
	for i := range from.Len() {
		err := m.restore(to.Index(i), from.Index(i))
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *Mirror) restoreMap(to, from reflect.Value) error {
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	for fromKey, fromValue := range from.Seq2() {
		key, value := reflect.New(to.Type().Key()).Elem(), reflect.New(to.Type().Elem()).Elem()
		err := m.restore(value, fromValue)
		if err == nil {
			err = m.restore(key, fromKey)
		}
		if err != nil {
			return err
		}
		to.SetMapIndex(key, value)
	}
	return nil
}

func (m *Mirror) restoreStruct(to, from reflect.Value) error {
	for i := range to.NumField() {
		if !isVisible(to.Type().Field(i)) {
			continue
		}
		err := m.restore(twin.Unlock(to.Field(i)), twin.Unlock(from.Field(i)))
		if err != nil {
			return err
		}
	}
	return nil
}
