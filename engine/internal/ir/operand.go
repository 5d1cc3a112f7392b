package ir

import (
	"go/token"
	"reflect"
	"unsafe"
)

// An Operand is a constant, a variable, or a place that is reached from one. It has
// no effects, but using it fails if an index is out of range or a pointer is nil.
type Operand interface{ Type() reflect.Type }

type (
	// A Variable belongs to one call of one function. Nothing ever points to it.
	Variable struct {
		Index int // in Function.Variables
		Of    reflect.Type
	}
	// A Constant is a number, a string, a function, a table or a pointer to a package-level variable.
	Constant struct {
		Value reflect.Value // addressable, and never changed
	}
	// A Zero is the zero value of a type that is not a number, a bool or a string.
	Zero struct {
		Of reflect.Type
		// Needless tells that it starts a literal of which every field is then set, so it need not be moved.
		Needless bool
	}

	// A Pointee is *Pointer.
	Pointee struct {
		Pointer  Operand
		MayBeNil bool
		Pos      token.Pos
	}
	// A Field is a field of a struct.
	Field struct {
		Struct Operand
		Index  int
	}
	// An Element is List[Index], for an array, a slice or a string. The index is an int.
	Element struct {
		List, Index Operand
		Pos         token.Pos
	}
	// A Part is the real (0) or imaginary (1) part of a complex number. It is only read.
	Part struct {
		Complex Operand
		Index   int
	}
)

// NewConstant returns a constant that holds a copy of v.
func NewConstant(v reflect.Value) *Constant {
	held := reflect.New(v.Type()).Elem()
	held.Set(v)
	return &Constant{held}
}

func (v *Variable) Type() reflect.Type { return v.Of }
func (c *Constant) Type() reflect.Type { return c.Value.Type() }
func (z *Zero) Type() reflect.Type     { return z.Of }
func (p *Pointee) Type() reflect.Type  { return p.Pointer.Type().Elem() }
func (f *Field) Type() reflect.Type    { return f.Struct.Type().Field(f.Index).Type }

func (e *Element) Type() reflect.Type {
	list := e.List.Type()
	if list.Kind() == reflect.String {
		return reflect.TypeFor[byte]()
	}
	return list.Elem()
}

func (p *Part) Type() reflect.Type {
	if p.Complex.Type().Kind() == reflect.Complex64 {
		return reflect.TypeFor[float32]()
	}
	return reflect.TypeFor[float64]()
}

// IsSigned reports whether t is a signed integer type.
func IsSigned(t reflect.Type) bool { return reflect.Int <= t.Kind() && t.Kind() <= reflect.Int64 }

// IsUnsigned reports whether t is an unsigned integer type.
func IsUnsigned(t reflect.Type) bool { return reflect.Uint <= t.Kind() && t.Kind() <= reflect.Uintptr }

// IsInteger reports whether t is an integer type.
func IsInteger(t reflect.Type) bool { return IsSigned(t) || IsUnsigned(t) }

// IsFloat reports whether t is a floating-point type.
func IsFloat(t reflect.Type) bool { return t.Kind() == reflect.Float32 || t.Kind() == reflect.Float64 }

// IsComplex reports whether t is a complex type.
func IsComplex(t reflect.Type) bool {
	return t.Kind() == reflect.Complex64 || t.Kind() == reflect.Complex128
}

// Pointer returns the address of a place as a pointer. A script's places are in the heap, where Go moves nothing.
func Pointer(address uintptr) unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&address)) }
