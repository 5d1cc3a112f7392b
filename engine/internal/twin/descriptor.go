package twin

// Package reflect builds neither named types nor recursive ones, so this file writes
// their descriptors. It relies on the leading words of a descriptor, as internal/abi
// declares them; TestDefine fails if a release of Go moves them.

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
)

type header struct {
	size, pointerBytes      uintptr
	hash                    uint32
	flags                   uint8
	align, fieldAlign, kind uint8
	equal, gcData           unsafe.Pointer
	name, pointerTo         int32
}

// The bits of header.flags.
const (
	hasMethods    = 1 << 0
	nameAfterStar = 1 << 1
	isDefined     = 1 << 2
)

type (
	elementType struct { // a pointer or a slice
		Header  header
		Element *header
	}
	arrayType struct {
		Header         header
		Element, Slice *header
		Length         uintptr
	}
	chanType struct {
		Header    header
		Element   *header
		Direction int
	}
	mapStart struct {
		header
		key, element *header
	}
	funcStart struct {
		header
		parameters, results uint16
	}
	structType struct { // also the empty interface, whose list of methods has the place of the fields
		header
		pkgPath *byte
		fields  []structField
	}
	structField struct {
		name   *byte
		typ    *header
		Offset uintptr
	}
	emptyInterface struct {
		typ  *header
		data unsafe.Pointer
	}
)

//go:linkname addReflectOff reflect.addReflectOff
func addReflectOff(unsafe.Pointer) int32

// kept holds every descriptor, since the garbage collector does not follow a value to its type.
var kept sync.Map

func descriptor(t reflect.Type) *header { return (*header)(reflect.ValueOf(t).UnsafePointer()) }

func clone[T any](t reflect.Type) *header {
	copied := *(*T)(unsafe.Pointer(descriptor(t)))
	return (*header)(unsafe.Pointer(&copied))
}

// Define returns a new type with the structure of t and no methods, as `type name t` would.
// If t is an interface, it must be empty.
func Define(name string, t reflect.Type) reflect.Type {
	defined := Respell(name, t)
	descriptor(defined).flags |= isDefined
	return defined
}

// Respell returns a new type with the structure of t. It has no name, and is written as spelling.
func Respell(spelling string, t reflect.Type) reflect.Type {
	h := duplicate(t)
	name := encodeName(0, spelling, "")
	kept.Store(h, name)
	h.flags &^= hasMethods | nameAfterStar | isDefined
	h.name = addReflectOff(unsafe.Pointer(name))
	h.pointerTo = 0
	return reflect.TypeOf(retype(nil, h))
}

// duplicate returns a descriptor like that of t, which nothing else uses.
func duplicate(t reflect.Type) *header {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return clone[elementType](t)
	case reflect.Array:
		return clone[arrayType](t)
	case reflect.Chan:
		return clone[chanType](t)
	case reflect.Interface:
		return clone[structType](t)
	case reflect.Struct:
		h := clone[structType](t)
		s := (*structType)(unsafe.Pointer(h))
		s.fields = slices.Clone(s.fields)
		return h
	case reflect.Map: // The length of this descriptor varies, as does the next, so package reflect makes them.
		h := descriptor(reflect.MapOf(t.Key(), unique(t.Elem())))
		(*mapStart)(unsafe.Pointer(h)).element = descriptor(t.Elem())
		return h
	case reflect.Func:
		results := append(slices.Collect(t.Outs()), unique(t))
		h := descriptor(reflect.FuncOf(slices.Collect(t.Ins()), results, t.IsVariadic()))
		(*funcStart)(unsafe.Pointer(h)).results--
		return h
	}
	return clone[header](t)
}

var uniqueTypes atomic.Int64

// unique returns a type with the layout of t that package reflect has not seen before.
func unique(t reflect.Type) reflect.Type {
	name := fmt.Sprint("Unique", uniqueTypes.Add(1))
	return reflect.StructOf([]reflect.StructField{{Name: name, Type: t}})
}

// SetField replaces field i of a struct from [Define] or [Respell] by one with the same layout.
func SetField(s reflect.Type, i int, field reflect.StructField) {
	const exported, tagged, embedded = 1 << 0, 1 << 1, 1 << 3
	layout := (*structType)(unsafe.Pointer(descriptor(s)))
	var flags byte
	if field.IsExported() {
		flags |= exported
	} else {
		layout.pkgPath = encodeName(0, field.PkgPath, "")
	}
	if field.Tag != "" {
		flags |= tagged
	}
	if field.Anonymous {
		flags |= embedded
	}
	f := &layout.fields[i]
	f.name = encodeName(flags, field.Name, string(field.Tag))
	f.typ = descriptor(field.Type)
}

func encodeName(flags byte, name, tag string) *byte {
	encoded := []byte{flags}
	for _, text := range []string{name, tag} {
		encoded = binary.AppendUvarint(encoded, uint64(len(text)))
		encoded = append(encoded, text...)
	}
	return &encoded[0]
}

// retype returns x as a value of another type with the same layout.
func retype(x any, t *header) any {
	(*emptyInterface)(unsafe.Pointer(&x)).typ = t
	return x
}

// As returns v as a value of type t, which must have the same layout. It is addressable if v is.
func As(t reflect.Type, v reflect.Value) reflect.Value {
	switch {
	case v.Type() == t:
		return v
	case v.CanAddr():
		return reflect.NewAt(t, v.Addr().UnsafePointer()).Elem()
	case t.Kind() == reflect.Interface:
		return v.Convert(t)
	}
	return reflect.ValueOf(retype(v.Interface(), descriptor(t)))
}

// flagsOf returns the last word of a reflect.Value.
func flagsOf(v *reflect.Value) *uintptr {
	return &(*struct {
		emptyInterface
		flags uintptr
	})(unsafe.Pointer(v)).flags
}

// readOnly has the flags by which package reflect marks what it reached through an unexported field.
const readOnly = 1<<5 | 1<<6

// Unlock returns v as if it had been reached through exported fields alone.
func Unlock(v reflect.Value) reflect.Value {
	*flagsOf(&v) &^= readOnly
	return v
}

// lockLike returns v, read-only if model is.
func lockLike(v, model reflect.Value) reflect.Value {
	*flagsOf(&v) |= *flagsOf(&model) & readOnly
	return v
}
