package reflecting

// These replacements show package reflect the methods that a twin lacks.

import (
	"go/token"
	"iter"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A reflect.Type is an interface, so its methods are listed under the type that implements it.
func reflectMethodsTable() table {
	return table{
		"reflect.Value.NumMethod":    func(v reflect.Value) int { return numMethod(v.Type()) },
		"reflect.Value.Method":       valueMethod,
		"reflect.Value.MethodByName": valueMethodByName,
		"reflect.rtype.NumMethod":    numMethod,
		"reflect.rtype.Method":       typeMethod,
		"reflect.rtype.Methods":      typeMethods,
		"reflect.rtype.MethodByName": typeMethodByName,
		"reflect.rtype.Implements":   twin.Implements,
		"reflect.rtype.AssignableTo": assignableTo,
		"reflect.rtype.PkgPath":      pkgPath,
	}
}

func numMethod(t reflect.Type) int { return len(twin.Methods(t)) }

func valueMethod(v reflect.Value, i int) reflect.Value {
	return valueMethodByName(v, twin.Methods(v.Type())[i])
}

func valueMethodByName(v reflect.Value, name string) reflect.Value {
	switch {
	case twin.Script(v.Type()) == nil:
		return v.MethodByName(name)
	case !token.IsExported(name):
		return reflect.Value{}
	}
	return twin.Bind(v, name)
}

func typeMethod(t reflect.Type, i int) reflect.Method {
	script := twin.Script(t)
	if script == nil {
		return t.Method(i)
	}
	name := script.Methods()[i]
	method := reflect.Method{Name: name, Index: i, Type: script.Signature(name)}
	if t.Kind() == reflect.Interface {
		return method
	}
	parameters := slices.AppendSeq([]reflect.Type{t}, method.Type.Ins())
	method.Type = reflect.FuncOf(parameters, slices.Collect(method.Type.Outs()), method.Type.IsVariadic())
	method.Func = reflect.MakeFunc(method.Type, func(in []reflect.Value) []reflect.Value {
		return call(twin.Bind(in[0], name), in[1:])
	})
	return method
}

func typeMethods(t reflect.Type) iter.Seq[reflect.Method] {
	methods := make([]reflect.Method, numMethod(t))
	for i := range methods {
		methods[i] = typeMethod(t, i)
	}
	return slices.Values(methods)
}

func typeMethodByName(t reflect.Type, name string) (reflect.Method, bool) {
	i := slices.Index(twin.Methods(t), name)
	if i < 0 {
		return reflect.Method{}, false
	}
	return typeMethod(t, i), true
}

func assignableTo(t, u reflect.Type) bool {
	if u.Kind() == reflect.Interface {
		return twin.Implements(t, u)
	}
	return t.AssignableTo(u)
}

func pkgPath(t reflect.Type) string {
	if twin.Script(t) != nil && t.Name() != "" {
		return "main"
	}
	return t.PkgPath()
}
