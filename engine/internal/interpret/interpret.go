// Package interpret has yaegi run lowered functions.
//
// yaegi miscomputes much ordinary Go, and mending its faults one at a time would
// leave the unknown ones. So nothing of a script reaches it as written. What it
// gets is top-level functions, each a flat list of these statements:
//
//	x = y op z     x = y     x = T(y)     x = &y     x, y = f(z, …)
//	if x op y { goto L }     goto L       return x, y
//
// Every type and constant comes ready-made from the host, and all else is a call
// of a host function. The comments here name the faults that remain to be avoided.
package interpret

import (
	"fmt"
	"io"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/traefik/yaegi/interp"
)

// An Error tells that yaegi would not take a function, which is a fault of Alfven's.
type Error struct {
	Code  *machine.Code
	Cause string
}

func (e *Error) Error() string {
	return fmt.Sprintf("Alfven cannot run %s, which is a fault of its own: %s", e.Code.Name, e.Cause)
}

// Load sets the Interpreted body of each function.
//
// Each call makes an interpreter of its own, since all state is the machine's: so
// an input costs the same however many came before. Each function is a file of its
// own, since yaegi walks the whole file for every call that a panic passes.
func Load(functions []*machine.Code) (fault *Error) {
	if len(functions) == 0 {
		return nil
	}
	current := functions[0]
	defer func() {
		if r := recover(); r != nil {
			fault = &Error{current, fmt.Sprint(r)}
		}
	}()
	table := &symbols{values: map[string]reflect.Value{}, types: map[reflect.Type]string{}}
	sources := make([]string, len(functions))
	for i, code := range functions {
		current = code
		sources[i] = write(functionName(i), code.Function, table)
	}
	sources[0] = "import . \"host\"\n" + sources[0]

	in := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard})
	if err := in.Use(interp.Exports{"host/host": table.values}); err != nil {
		return &Error{current, err.Error()}
	}
	for i, code := range functions {
		current = code
		if _, err := in.Eval("package main\n" + sources[i]); err != nil {
			return &Error{code, err.Error()}
		}
	}
	compiled := in.Symbols("main")["main"]
	for i, code := range functions {
		code.Interpreted = compiled[functionName(i)]
	}
	return nil
}

func functionName(i int) string { return fmt.Sprint("F", i) }

// symbols holds the host's values and types, by the names that the source uses.
type symbols struct {
	values map[string]reflect.Value
	types  map[reflect.Type]string
}

// value returns a name for x, which must not be a nil pointer: to yaegi that is a type.
func (s *symbols) value(x any) string {
	name := fmt.Sprint("K", len(s.values))
	s.values[name] = reflect.ValueOf(x)
	return name
}

func (s *symbols) typeName(t reflect.Type) string {
	if s.types[t] == "" {
		s.types[t] = fmt.Sprint("T", len(s.values))
		s.values[s.types[t]] = reflect.Zero(reflect.PointerTo(t))
	}
	return s.types[t]
}
