// Package reflecting stands between a script and the libraries that look inside an `any`.
//
// Such a library would find a box. So each of its functions is replaced by one that
// shows it a twin, or a mirror if it must call the script's methods. Each file here
// serves one library.
package reflecting

import (
	"encoding/binary"
	"maps"
	"reflect"
	"runtime"
	"sort"
	"sync"
	"text/template"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A table holds replacements by "import/path.Name" or "import/path.Type.Method".
// A method is replaced by a function that takes the receiver first.
type table map[string]any

var replacements = sync.OnceValue(func() table {
	all := table{}
	for _, library := range []table{
		structureTable(), fmtTable(), scanTable(), errorsTable(), jsonTable(), xmlTable(), gobTable(),
		templateTable(), escaperTable(), slogTable(), reflectTable(), reflectMethodsTable(), flagTable(), contextTable(),
	} {
		maps.Copy(all, library)
	}
	return all
})

// Function returns what scripts get in place of "import/path.Name" or
// "import/path.Type.Method", or the zero Value if they get the original.
func Function(name string) reflect.Value { return reflect.ValueOf(replacements()[name]) }

// Method returns what scripts get for a method of the compiled type t, as a function that takes the receiver first.
func Method(t reflect.Type, name string) reflect.Value {
	method, _ := t.MethodByName(name)
	holder := t
	if t.Kind() == reflect.Pointer {
		holder = t.Elem()
	}
	replacement := Function(holder.PkgPath() + "." + holder.Name() + "." + name)
	if !replacement.IsValid() {
		return method.Func
	}
	return reflect.MakeFunc(method.Type, func(in []reflect.Value) []reflect.Value {
		if replacement.Type().In(0) == holder {
			in[0] = reflect.Indirect(in[0])
		}
		return call(replacement, in)
	})
}

// call calls fn with arguments of which the variadic ones are already in a slice.
func call(fn reflect.Value, args []reflect.Value) []reflect.Value {
	if fn.Type().IsVariadic() {
		return fn.CallSlice(args)
	}
	return fn.Call(args)
}

// adapted returns the table with each function made to apply adapt to its arguments of type any.
func (t table) adapted(adapt func(any) any) table {
	for name, original := range t {
		fn := reflect.ValueOf(original)
		t[name] = reflect.MakeFunc(fn.Type(), func(in []reflect.Value) []reflect.Value {
			for i, arg := range in {
				switch fn.Type().In(i) {
				case reflect.TypeFor[any]():
					x := adapt(arg.Interface())
					in[i] = reflect.ValueOf(&x).Elem()
				case reflect.TypeFor[[]any]():
					in[i] = reflect.ValueOf(each(arg.Interface().([]any), adapt))
				}
			}
			return call(fn, in)
		}).Interface()
	}
	return t
}

func each[T any](list []T, adapt func(T) T) []T {
	result := make([]T, len(list))
	for i, x := range list {
		result[i] = adapt(x)
	}
	return result
}

// structureTable lists the functions that call no methods and open no interfaces, so that a twin is enough.
func structureTable() table {
	return table{
		"encoding/binary.Append": binary.Append,
		"encoding/binary.Decode": binary.Decode,
		"encoding/binary.Encode": binary.Encode,
		"encoding/binary.Read":   binary.Read,
		"encoding/binary.Size":   binary.Size,
		"encoding/binary.Write":  binary.Write,
		"html/template.IsTrue":   template.IsTrue,
		"reflect.Swapper":        reflect.Swapper,
		"reflect.TypeOf":         reflect.TypeOf,
		"reflect.ValueOf":        reflect.ValueOf,
		"runtime.Pinner.Pin":     (*runtime.Pinner).Pin,
		"runtime.SetFinalizer":   runtime.SetFinalizer,
		"sort.Slice":             sort.Slice,
		"sort.SliceIsSorted":     sort.SliceIsSorted,
		"sort.SliceStable":       sort.SliceStable,
		"text/template.IsTrue":   template.IsTrue,
	}.adapted(twin.Of)
}
