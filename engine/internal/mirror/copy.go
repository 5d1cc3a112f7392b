package mirror

import (
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A reference is a pointer, map or slice that has been met before. A value that
// contains itself gets a mirror that does, for the encoder to report.
type reference struct {
	address unsafe.Pointer
	length  int
	mirror  reflect.Type
}

func referenceTo(v reflect.Value, mirror reflect.Type) reference {
	r := reference{address: v.UnsafePointer(), mirror: mirror}
	if v.Kind() == reflect.Slice {
		r.length = v.Len()
	}
	return r
}

// Of returns the mirror of what a script put in x.
func (m *Mirror) Of(x any) any {
	v := reflect.ValueOf(twin.Of(x))
	if !v.IsValid() {
		return nil
	}
	return m.copyAs(m.Type(v.Type()), v).Interface()
}

// Structure returns the mirror that v would have if it had no methods itself.
func (m *Mirror) Structure(v reflect.Value) reflect.Value {
	return m.copyAs(m.complete(m.structure, v.Type()), v)
}

func (m *Mirror) copyAs(t reflect.Type, v reflect.Value) reflect.Value {
	if m.plan(v.Type()) == "" {
		return v
	}
	result := reflect.New(t).Elem()
	m.fill(result, v)
	return result
}

// fill makes the zero variable to a mirror of from.
func (m *Mirror) fill(to, from reflect.Value) {
	switch {
	case IsStandIn(to.Type()):
		to.Field(0).Set(reflect.ValueOf(DelegateTo(from)))
		return
	case m.plan(from.Type()) == "":
		to.Set(from)
		return
	}
	switch from.Kind() {
	case reflect.Interface:
		m.fillInterface(to, from)
	case reflect.Pointer, reflect.Slice, reflect.Map:
		m.fillReference(to, from)
	case reflect.Array:
		m.fillElements(to, from)
	case reflect.Struct:
		m.fillStruct(to, from)
	default:
		to.Set(from)
	}
}

func (m *Mirror) fillInterface(to, from reflect.Value) {
	held := twin.Open(from)
	switch {
	case !held.IsValid():
	case m.decodes && held.Kind() != reflect.Pointer: // A decoder can only replace it.
		to.Set(from.Elem())
	default:
		to.Set(m.Held(held))
	}
}

func (m *Mirror) fillReference(to, from reflect.Value) {
	if from.IsNil() {
		return
	}
	key := referenceTo(from, to.Type())
	earlier, ok := m.copies[key]
	if ok {
		to.Set(earlier)
		return
	}
	switch from.Kind() {
	case reflect.Pointer:
		m.copies[key] = reflect.New(to.Type().Elem())
		m.fill(m.copies[key].Elem(), from.Elem())
	case reflect.Slice:
		m.copies[key] = reflect.MakeSlice(to.Type(), from.Len(), from.Len())
		m.fillElements(m.copies[key], from)
	case reflect.Map:
		m.copies[key] = reflect.MakeMap(to.Type())
		m.fillMap(m.copies[key], from)
	}
	to.Set(m.copies[key])
}

func (m *Mirror) fillElements(to, from reflect.Value) {
	for i := range from.Len() {
		m.fill(to.Index(i), from.Index(i))
	}
}

func (m *Mirror) fillMap(to, from reflect.Value) {
	if m.decodes { // A decoder adds entries, and reads none.
		return
	}
	for key, value := range from.Seq2() {
		if IsStandIn(to.Type().Key()) {
			standIn := reflect.New(to.Type().Key()).Elem()
			m.fill(standIn, key)
			key = standIn
		}
		to.SetMapIndex(key, m.copyAs(to.Type().Elem(), value))
	}
}

func (m *Mirror) fillStruct(to, from reflect.Value) {
	for i := range from.NumField() {
		field := from.Type().Field(i)
		if !isVisible(field) {
			continue
		}
		target, value := twin.Unlock(to.Field(i)), twin.Unlock(from.Field(i))
		omit := m.omits(field)
		if omit != nil {
			if omit(value) {
				continue
			}
			target.Set(reflect.New(target.Type().Elem()))
			target = target.Elem()
		}
		m.fill(target, value)
	}
}
