// Package box carries the values of a script's own types through interfaces.
//
// A Go program cannot make new named types while it runs, so a script's value
// has only its structure: a `type Length float64` is a float64. In an interface
// it travels as a [Box], which remembers the type and finds its methods.
package box

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
)

// A Type is a type of a script. Identical types are equal.
type Type interface {
	// String returns the name that %T prints.
	String() string
	// Method returns the method of v with the given name, or the zero Value.
	Method(v reflect.Value, name string) reflect.Value
	// Print prints v as package fmt would if the type were compiled.
	Print(state fmt.State, verb rune, v reflect.Value)
}

// A Box is a value with its type. Two are equal if Go would call the values equal.
type Box struct {
	Type  Type
	Value any
}

// A Holder is a [Box], or a proxy that embeds one to implement a compiled interface.
type Holder interface{ Unbox() Box }

// Unbox returns b.
func (b Box) Unbox() Box { return b }

// Format implements [fmt.Formatter].
func (b Box) Format(state fmt.State, verb rune) { b.Type.Print(state, verb, reflect.ValueOf(b.Value)) }

// MarshalJSON implements [json.Marshaler].
func (b Box) MarshalJSON() ([]byte, error) {
	if marshal := Method[func() ([]byte, error)](b, "MarshalJSON"); marshal != nil {
		return marshal()
	}
	return json.Marshal(b.Value)
}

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

// Package fmt handles %T and %p before it asks a value to format itself, so for a box they are replaced by these verbs.
const (
	TypeVerb    = '\uE000'
	PointerVerb = '\uE001'
)
