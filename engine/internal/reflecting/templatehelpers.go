package reflecting

// The functions that a rewritten template calls.

import (
	"fmt"
	"reflect"
	"text/template"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

const (
	openHelper     = "_open"
	memberHelper   = "_member"
	invokeHelper   = "_invoke"
	operandHelper  = "_operand"
	functionHelper = "_function"
	printedHelper  = "_printed"
	printfHelper   = "_printf"
)

var templateHelpers = template.FuncMap{
	openHelper:     twin.Open,
	memberHelper:   member,
	invokeHelper:   invoke,
	operandHelper:  printOperand,
	functionHelper: func(fn any) any { return takingTwins(twin.Of(fn)) },
	printedHelper:  printed,
	printfHelper:   Sprintf,
}

// findMethod returns the method that a template means by v.name, or the zero Value.
func findMethod(v reflect.Value, name string) reflect.Value {
	v = twin.Open(v)
	for v.Kind() == reflect.Pointer && !v.IsNil() {
		v = twin.Open(v.Elem())
	}
	switch {
	case !v.IsValid():
		return v
	case v.CanAddr() && v.Kind() != reflect.Pointer:
		v = v.Addr()
	}
	return valueMethodByName(v, name)
}

// member returns something in which the template itself can look up name: v, or a map with the result of v.name().
func member(v reflect.Value, name string) (reflect.Value, error) {
	if !isNilInterface(v) && !findMethod(v, name).IsValid() {
		return twin.Open(v), nil
	}
	result, err := invoke(v, name)
	return reflect.ValueOf(map[string]any{name: valueOrNil(result)}), err
}

func isNilInterface(v reflect.Value) bool { return v.Kind() == reflect.Interface && v.IsNil() }

func valueOrNil(v reflect.Value) any {
	if !v.IsValid() {
		return nil
	}
	return v.Interface()
}

// invoke calls a method of v.
func invoke(v reflect.Value, name string, args ...reflect.Value) (reflect.Value, error) {
	method := findMethod(v, name)
	switch {
	case !v.IsValid(): // The template goes on past a missing key.
		return v, nil
	case isNilInterface(v):
		return method, misusef("nil pointer evaluating %s.%s", v.Type(), name)
	case !method.IsValid():
		return method, misusef("%s is not a method but has arguments", name)
	}
	t := method.Type()
	if len(args) != t.NumIn() && (!t.IsVariadic() || len(args) < t.NumIn()-1) {
		return reflect.Value{}, misusef("wrong number of args for %s: want %d got %d", name, t.NumIn(), len(args))
	}
	if t.NumOut() != 1 && (t.NumOut() != 2 || t.Out(1) != reflect.TypeFor[error]()) {
		return reflect.Value{}, misusef("function %s has %d return values; should be 1 or 2", name, t.NumOut())
	}
	for i, arg := range args {
		args[i] = templateArgument(arg, parameter(t, i))
	}
	results := valueCall(method, args)
	if len(results) == 2 && !results[1].IsNil() {
		return reflect.Value{}, results[1].Interface().(error)
	}
	return results[0], nil
}

// A misuse is a fault of the template, and not an error that a method returned.
type misuse string

func (m misuse) Error() string { return string(m) }

func misusef(format string, args ...any) error { return misuse(fmt.Sprintf(format, args...)) }

// templateArgument fits an argument to its parameter: a template converts constants, and follows or takes an address.
func templateArgument(v reflect.Value, t reflect.Type) reflect.Value {
	v = twin.Open(v)
	switch {
	case !v.IsValid():
		return reflect.Zero(t)
	case t.Kind() == reflect.Interface:
		return v
	case v.Kind() == reflect.Pointer && v.Type().Elem() == t:
		return v.Elem()
	case v.CanAddr() && reflect.PointerTo(v.Type()) == t:
		return v.Addr()
	case v.CanConvert(t) && (v.Kind() == reflect.String) == (t.Kind() == reflect.String):
		return v.Convert(t)
	}
	return v
}

// printOperand returns v for a built-in function that hands it to package fmt.
// A box finds the script's methods; a number or a string that has none does better as a twin.
func printOperand(v reflect.Value) any {
	v = twin.Open(v)
	switch {
	case !v.IsValid():
		return nil
	case (v.Kind() <= reflect.Complex128 || v.Kind() == reflect.String) && numMethod(v.Type()) == 0:
		return v.Interface()
	}
	return twin.Boxed(v)
}

// printed returns what an action such as {{.X}} prints for v. It follows pointers, and
// gives a Stringer for what has String or Error, since HTML's escapers look for one.
func printed(v reflect.Value) reflect.Value {
	v = twin.Open(v)
	if !v.IsValid() || twin.Script(v.Type()) == nil {
		return v
	}
	for v.Kind() == reflect.Pointer && !v.IsNil() {
		v = v.Elem()
	}
	hasText := twin.Method[func() string](v, "Error") != nil || twin.Method[func() string](v, "String") != nil
	if hasText && v.CanAddr() && v.Kind() != reflect.Pointer {
		v = v.Addr()
	}
	x := twin.Boxed(v)
	if hasText && !twin.Has[marshaler](v.Type(), "MarshalJSON") {
		x = stringer{x}
	}
	return reflect.ValueOf(x)
}

type stringer struct{ boxed any }

func (s stringer) String() string { return fmt.Sprint(s.boxed) }
