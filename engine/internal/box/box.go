// Package box carries the values of a script's own types through interfaces.
//
// A Go program cannot make types with methods while it runs, so a script's value
// has only its structure: a `type Length float64` is a float64. In an interface
// it travels as a [Box], which remembers the type and finds its methods.
package box

import (
	"errors"
	"fmt"
	"reflect"
)

// A Type is a type of a script. Identical types are equal.
type Type interface {
	// String returns the name that %T prints.
	String() string
	// Structure returns the erased type, which the Value of a box has.
	Structure() reflect.Type
	// Twin returns the type that package reflect is shown in its place.
	Twin() reflect.Type
	// Methods returns the names of the methods that package reflect would list, in order.
	Methods() []string
	// Signature returns the twin of the type of the method with the given name, or nil.
	Signature(name string) reflect.Type
	// Method returns the method of v with the given name, or the zero Value.
	Method(v reflect.Value, name string) reflect.Value
	// Hold returns v in an interface of type iface, which it must implement.
	Hold(v reflect.Value, iface reflect.Type) reflect.Value
	// Print prints v as package fmt would if the type were compiled.
	Print(state fmt.State, verb rune, v reflect.Value)
	// JSON encodes v as package json would if the type were compiled.
	JSON(v reflect.Value) ([]byte, error)
}

// A Box is a value with its type. Two are equal if Go would call the values equal.
type Box struct {
	Type Type
	// Uncomparable is nil if the type is comparable. Otherwise it is a value of the type's name that
	// is not, so that Go's panic names the script's type when a box is compared or used as a key.
	Uncomparable any
	Value        any
}

// A Holder is a [Box], or a proxy that embeds one to implement a compiled interface.
type Holder interface{ Unbox() Box }

// Unbox returns b.
func (b Box) Unbox() Box { return b }

// Format implements [fmt.Formatter].
func (b Box) Format(state fmt.State, verb rune) { b.Type.Print(state, verb, reflect.ValueOf(b.Value)) }

// MarshalJSON lets compiled code encode a box.
func (b Box) MarshalJSON() ([]byte, error) { return b.Type.JSON(reflect.ValueOf(b.Value)) }

// Method returns the method of b with the given name, or nil if it has none of type F.
func Method[F any](b Box, name string) (f F) {
	if b.Type == nil { // Package flag calls String on the zero value of a proxy.
		f, _ = any(func() string { return "" }).(F)
		return f
	}
	if method := b.Type.Method(reflect.ValueOf(b.Value), name); method.IsValid() {
		f, _ = reflect.TypeAssert[F](method)
	}
	return f
}

// Error is the proxy for the interface error.
type Error struct{ Box }

func (e Error) Error() string { return Method[func() string](e.Box, "Error")() }

// Unwrap calls the script's Unwrap method, if there is one.
func (e Error) Unwrap() error {
	if unwrap := Method[func() error](e.Box, "Unwrap"); unwrap != nil {
		return unwrap()
	}
	if unwrap := Method[func() []error](e.Box, "Unwrap"); unwrap != nil {
		return errors.Join(unwrap()...)
	}
	return nil
}

// Is calls the script's Is method, if there is one.
func (e Error) Is(target error) bool {
	is := Method[func(error) bool](e.Box, "Is")
	return is != nil && is(target)
}
