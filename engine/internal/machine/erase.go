package machine

import (
	"fmt"
	"go/types"
	"reflect"
	"sync/atomic"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/symbols"
)

// Unsupported is what [Machine.Erase] panics with for a type that has no run-time form.
type Unsupported string

var (
	// AnyType is the run-time type of every interface that a script declares.
	AnyType = reflect.TypeFor[any]()
	// ErrorType is the type error.
	ErrorType = reflect.TypeFor[error]()
)

var basicTypes = map[types.BasicKind]any{
	types.Bool: false, types.String: "", types.Uintptr: uintptr(0), types.UnsafePointer: unsafe.Pointer(nil),
	types.Int: 0, types.Int8: int8(0), types.Int16: int16(0), types.Int32: int32(0), types.Int64: int64(0),
	types.Uint: uint(0), types.Uint8: uint8(0), types.Uint16: uint16(0), types.Uint32: uint32(0), types.Uint64: uint64(0),
	types.Float32: float32(0), types.Float64: 0.0, types.Complex64: complex64(0), types.Complex128: 0i,
}

// IsScript reports whether a script declared the object.
func IsScript(object types.Object) bool { return object.Pkg() != nil && object.Pkg().Path() == "main" }

// IsCompiled reports whether t is a named type that exists at run time, methods and all.
func IsCompiled(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && !IsScript(named.Obj()) && named.TypeArgs() == nil
}

// FieldName returns the run-time name of field i of a script's struct.
// Package reflect can set exported fields only.
func FieldName(s *types.Struct, i int) string {
	if f := s.Field(i); f.Exported() {
		return f.Name()
	}
	return fmt.Sprintf("X%d_%s", i, s.Field(i).Name())
}

// Erase returns the run-time type of t: its structure, without a script's names and methods.
func (m *Machine) Erase(t types.Type) reflect.Type {
	m.mu.Lock()
	defer m.mu.Unlock()
	defer func() { m.patches = nil }()
	erased := m.erase(t)
	for i := 0; i < len(m.patches); i++ {
		m.patches[i]()
	}
	return erased
}

func (m *Machine) erase(t types.Type) reflect.Type {
	t = types.Default(types.Unalias(t))
	if basic, ok := t.(*types.Basic); ok {
		return reflect.TypeOf(basicTypes[basic.Kind()])
	}
	erased, ok := m.erased.At(t).(reflect.Type)
	if !ok {
		erased = m.build(t)
		m.erased.Set(t, erased)
	}
	return erased
}

// maxSize keeps a declaration from exhausting memory, which cannot be recovered from.
const maxSize = 1 << 30

func (m *Machine) build(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Named:
		return m.buildNamed(t)
	case *types.Interface:
		return AnyType
	case *types.Struct:
		return m.buildStruct(t)
	case *types.Pointer:
		return reflect.PointerTo(m.erase(t.Elem()))
	case *types.Slice:
		return reflect.SliceOf(m.erase(t.Elem()))
	case *types.Array:
		element := m.erase(t.Elem())
		if float64(t.Len())*float64(element.Size()) > maxSize {
			panic(Unsupported(fmt.Sprintf("the array type %s takes more than 1 GiB; make a slice instead", TypeString(t))))
		}
		return reflect.ArrayOf(int(t.Len()), element)
	case *types.Map:
		return reflect.MapOf(m.erase(t.Key()), m.erase(t.Elem()))
	case *types.Chan:
		directions := [...]reflect.ChanDir{types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir}
		return reflect.ChanOf(directions[t.Dir()], m.erase(t.Elem()))
	case *types.Signature:
		if t.Params().Len()+t.Results().Len() > MaxParameters {
			panic(Unsupported(fmt.Sprintf("a function may have at most %d parameters and results; pass a struct", MaxParameters)))
		}
		return reflect.FuncOf(m.eraseAll(t.Params()), m.eraseAll(t.Results()), t.Variadic())
	}
	panic(Unsupported(fmt.Sprintf("the type %s cannot be used in a script", TypeString(t))))
}

// MaxParameters bounds a function's parameters, results and captured variables
// together, below the 128 that package reflect allows.
const MaxParameters = 120

func (m *Machine) eraseAll(tuple *types.Tuple) (list []reflect.Type) {
	for v := range tuple.Variables() {
		list = append(list, m.erase(v.Type()))
	}
	return list
}

func (m *Machine) buildNamed(t *types.Named) reflect.Type {
	object := t.Obj()
	switch {
	case object.Pkg() == nil:
		return ErrorType
	case IsCompiled(t):
		if compiled := symbols.Type(object.Pkg().Path(), object.Name()); compiled != nil {
			return compiled
		}
		panic(Unsupported(fmt.Sprintf("the type %s is not available to scripts", TypeString(t))))
	case !IsScript(object) && t.NumMethods() > 0:
		panic(Unsupported(fmt.Sprintf("the generic library type %s is not available to scripts; use one that is not generic", TypeString(t))))
	case reaches(t.Underlying(), t, false, map[types.Type]bool{}):
		panic(Unsupported(fmt.Sprintf("the type %s is defined in terms of itself; make it a struct with one field", TypeString(t))))
	}
	return m.erase(t.Underlying())
}

// recursiveStructs numbers the structs that refer to themselves, so that package
// reflect never takes one for another.
var recursiveStructs atomic.Int64

func (m *Machine) buildStruct(s *types.Struct) reflect.Type {
	fields := make([]reflect.StructField, s.NumFields())
	var recursive []int
	for i := range fields {
		f := s.Field(i)
		fields[i] = reflect.StructField{Name: FieldName(s, i), Tag: reflect.StructTag(s.Tag(i))}
		if !f.Exported() && !IsScript(f) {
			panic(Unsupported("a type cannot be defined as a library struct that has unexported fields; embed the struct instead"))
		}
		if reaches(f.Type(), s, true, map[types.Type]bool{}) {
			recursive = append(recursive, i)
			fields[i].Type = m.standIn(f.Type())
			fields[i].Tag += reflect.StructTag(fmt.Sprintf(` alfven:"%d"`, recursiveStructs.Add(1)))
		} else {
			fields[i].Type = m.erase(f.Type())
			// Encoders flatten an embedded struct. StructOf can embed only what has no methods.
			inner := fields[i].Type
			if inner.Kind() == reflect.Pointer {
				inner = inner.Elem()
			}
			fields[i].Anonymous = f.Embedded() && inner.Kind() == reflect.Struct && inner.Name() == ""
		}
		if !f.Exported() && !fields[i].Anonymous {
			fields[i].Tag = `json:"-" xml:"-" ` + fields[i].Tag
		}
	}
	erased := reflect.StructOf(fields)
	for _, i := range recursive {
		m.patches = append(m.patches, func() { setFieldType(erased, i, m.erase(s.Field(i).Type())) })
	}
	return erased
}

// standIn returns a type with the layout and comparability of t, built without following its references.
func (m *Machine) standIn(t types.Type) reflect.Type {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return reflect.TypeFor[[]byte]()
	case *types.Map, *types.Signature:
		return reflect.TypeFor[func()]()
	case *types.Array:
		return reflect.ArrayOf(int(t.Len()), m.standIn(t.Elem()))
	case *types.Struct:
		return m.erase(t)
	}
	return reflect.TypeFor[*byte]()
}

// reaches reports whether erasing t would need target.
func reaches(t, target types.Type, throughStructs bool, seen map[types.Type]bool) bool {
	t = types.Unalias(t)
	if types.Identical(t, target) {
		return true
	}
	if seen[t] || IsCompiled(t) {
		return false
	}
	seen[t] = true
	if named, ok := t.(*types.Named); ok {
		return reaches(named.Underlying(), target, throughStructs, seen)
	}
	if _, ok := t.(*types.Struct); ok && !throughStructs {
		return false
	}
	for _, part := range Parts(t) {
		if reaches(part, target, throughStructs, seen) {
			return true
		}
	}
	return false
}

// Parts returns the types from which an unnamed type other than an interface is built.
func Parts(t types.Type) (parts []types.Type) {
	switch t := t.(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		for f := range t.Fields() {
			parts = append(parts, f.Type())
		}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Signature:
		return append(Parts(t.Params()), Parts(t.Results())...)
	}
	return parts
}

// setFieldType replaces the type of a field by one of the same layout. Package
// reflect offers no way to build a recursive type; yaegi closes the loop likewise.
func setFieldType(s reflect.Type, i int, t reflect.Type) {
	type structType struct { // as in internal/abi
		size, pointerBytes uintptr
		hash               uint32
		flags              [4]uint8
		equal, gcData      unsafe.Pointer
		name, pointerTo    int32
		pkgPath            unsafe.Pointer
		fields             []struct {
			name, typ unsafe.Pointer
			offset    uintptr
		}
	}
	descriptor := func(t reflect.Type) unsafe.Pointer { return reflect.ValueOf(t).UnsafePointer() }
	layout := (*structType)(descriptor(s))
	if len(layout.fields) != s.NumField() || layout.fields[i].typ != descriptor(s.Field(i).Type) {
		panic(Unsupported("recursive types are not supported when Alfven is built with this release of Go"))
	}
	layout.fields[i].typ = descriptor(t)
}
