package reflecting

// A reflect.Value of a script is a twin. These replacements open a box where
// a value leaves an interface, and close one where it enters.

import (
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

func reflectTable() table {
	return table{
		"reflect.Value.Interface": valueInterface,
		"reflect.Value.Elem":      valueElem,
		"reflect.Value.Call":      valueCall,
		"reflect.Value.Convert":   valueConvert,
		"reflect.Value.Equal":     func(v, u reflect.Value) bool { return twin.Open(v).Equal(twin.Open(u)) },
		"reflect.Value.Set":       func(v, x reflect.Value) { v.Set(twin.For(v.Type(), x)) },
		"reflect.Value.Send":      func(v, x reflect.Value) { v.Send(asElement(v, x)) },
		"reflect.Value.TrySend":   func(v, x reflect.Value) bool { return v.TrySend(asElement(v, x)) },
		"reflect.Value.MapIndex":  func(v, key reflect.Value) reflect.Value { return v.MapIndex(asKey(v, key)) },
		"reflect.Value.SetMapIndex": func(v, key, x reflect.Value) {
			v.SetMapIndex(asKey(v, key), asElement(v, x))
		},
		"reflect.Append": func(v reflect.Value, xs ...reflect.Value) reflect.Value {
			return reflect.Append(v, each(xs, func(x reflect.Value) reflect.Value { return asElement(v, x) })...)
		},
	}
}

func asElement(container, x reflect.Value) reflect.Value { return twin.For(container.Type().Elem(), x) }

func asKey(container, x reflect.Value) reflect.Value { return twin.For(container.Type().Key(), x) }

func valueInterface(v reflect.Value) any {
	x := v.Interface()
	return twin.Boxed(reflect.ValueOf(&x).Elem())
}

func valueElem(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		return twin.Open(v)
	}
	return v.Elem()
}

func valueConvert(v reflect.Value, t reflect.Type) reflect.Value { return twin.For(t, v).Convert(t) }

func valueCall(fn reflect.Value, args []reflect.Value) []reflect.Value {
	passed := make([]reflect.Value, len(args))
	for i, arg := range args {
		passed[i] = twin.For(parameter(fn.Type(), i), arg)
	}
	return fn.Call(passed)
}

// parameter returns the type of argument i of a function. Of one too many it is any, for the call to report.
func parameter(fn reflect.Type, i int) reflect.Type {
	last := fn.NumIn() - 1
	switch {
	case fn.IsVariadic() && i >= last:
		return fn.In(last).Elem()
	case i > last:
		return reflect.TypeFor[any]()
	}
	return fn.In(i)
}
