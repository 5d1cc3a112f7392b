package vm

import (
	"reflect"
	"runtime"
	"sync"
	"unsafe"
)

// A Shape tells how a value of some type lies in memory.
type Shape struct {
	Type reflect.Type
	Size uintptr
	// Pointers holds the offsets of its pointers.
	Pointers []uintptr

	kind       reflect.Kind
	nilPointer any // of type *Type
}

var shapes sync.Map // from a reflect.Type to its *Shape

// ShapeOf returns the shape of t.
func ShapeOf(t reflect.Type) *Shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*Shape)
	}
	s := &Shape{Type: t, Size: t.Size(), Pointers: pointersIn(t), kind: t.Kind()}
	s.nilPointer = reflect.Zero(reflect.PointerTo(t)).Interface()
	shapes.Store(t, s)
	return s
}

func pointersIn(t reflect.Type) (offsets []uintptr) {
	switch t.Kind() {
	case reflect.Pointer, reflect.UnsafePointer, reflect.Slice, reflect.String, reflect.Map, reflect.Chan, reflect.Func:
		return []uintptr{0}
	case reflect.Interface:
		return []uintptr{0, Word}
	case reflect.Struct:
		for field := range t.Fields() {
			for _, offset := range pointersIn(field.Type) {
				offsets = append(offsets, field.Offset+offset)
			}
		}
	case reflect.Array:
		inElement := pointersIn(t.Elem())
		for i := 0; i < t.Len() && inElement != nil; i++ {
			for _, offset := range inElement {
				offsets = append(offsets, uintptr(i)*t.Elem().Size()+offset)
			}
		}
	}
	return offsets
}

// Words returns the number of words that the value takes in a frame.
func (s *Shape) Words() uintptr { return (s.Size + Word - 1) / Word }

// View returns the value at p, without copying it. It is reflect.NewAt without that function's search for the pointer type.
// If p is in a frame, the value must only be read.
func (s *Shape) View(p unsafe.Pointer) reflect.Value {
	typed := s.nilPointer
	*dataWord(&typed) = p
	return reflect.ValueOf(typed).Elem()
}

// dataWord returns the word of an interface that points to its value, or is that value if it is a pointer.
func dataWord(iface *any) *unsafe.Pointer { return &(*[2]unsafe.Pointer)(unsafe.Pointer(iface))[1] }

// Get returns a copy of the value at p.
func (s *Shape) Get(p unsafe.Pointer) reflect.Value {
	v := reflect.New(s.Type).Elem()
	v.Set(s.View(p))
	return v
}

// Put puts v, which must be assignable to the type, at an address in t's frame.
func (s *Shape) Put(t *Thread, at unsafe.Pointer, v reflect.Value) {
	switch {
	case v.Kind() != s.kind || s.kind == reflect.Interface:
		v = v.Convert(s.Type)
	case s.kind == reflect.Pointer:
		t.SetPointer(at, v.UnsafePointer())
		return
	case s.kind == reflect.Struct && !v.CanAddr() && s.Pointers == nil: // Interface does not copy such a value.
		held := v.Interface()
		copy(s.bytes(at), s.bytes(*dataWord(&held)))
		return
	}
	for _, offset := range s.Pointers { // Set shows the collector what it overwrites, which may be stale.
		*(*uintptr)(unsafe.Add(at, offset)) = 0
	}
	s.View(at).Set(v)
	s.keep(t, at)
	runtime.KeepAlive(v)
}

// CopyToFrame copies a value to an address in t's frame.
func (s *Shape) CopyToFrame(t *Thread, to, from unsafe.Pointer) {
	copy(s.bytes(to), s.bytes(from))
	s.keep(t, to)
	runtime.KeepAlive(from)
}

// CopyToHeap copies a value to an address in the heap.
func (s *Shape) CopyToHeap(to, from unsafe.Pointer) {
	if s.Pointers == nil {
		copy(s.bytes(to), s.bytes(from))
	} else {
		s.View(to).Set(s.View(from))
	}
}

// New returns a pointer to a new zero value.
func (s *Shape) New() unsafe.Pointer {
	if s.Pointers == nil {
		return unsafe.Pointer(unsafe.SliceData(make([]uint64, s.Words())))
	}
	return reflect.New(s.Type).UnsafePointer()
}

func (s *Shape) bytes(p unsafe.Pointer) []byte { return unsafe.Slice((*byte)(p), s.Size) }

func (s *Shape) keep(t *Thread, at unsafe.Pointer) {
	for _, offset := range s.Pointers {
		word := unsafe.Add(at, offset)
		t.SetPointer(word, *(*unsafe.Pointer)(word))
	}
}
