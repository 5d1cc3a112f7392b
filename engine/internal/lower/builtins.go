package lower

// yaegi lacks min, max and clear, and its other built-in functions guess at their
// operands' types. All but len, cap and new are done by the host.

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"runtime"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) builtin(name string, e *ast.CallExpr, invoke invoker) []value {
	switch name {
	case "len", "cap":
		return []value{f.length(f.operand(f.expr(e.Args[0])), name)}
	case "new":
		if t := machine.Deref(f.typeOf(e)); f.info.Types[e.Args[0]].IsType() {
			return []value{f.copyOf(value{"new(" + f.typeName(t) + ")", f.typeOf(e), operationForm})}
		}
		return []value{f.allocated(f.expr(e.Args[0]))}
	case "make":
		return []value{f.make(e)}
	}
	// go/types records the signature that a built-in function has at this call.
	signature := f.typeOf(e.Fun).(*types.Signature)
	var args []value
	if is(f.lastType(e), types.IsString) && (name == "append" && e.Ellipsis.IsValid() || name == "copy") {
		first := f.operand(f.exprAs(e.Args[0], signature.Params().At(0).Type()))
		args = []value{first, f.convert(f.expr(e.Args[1]), types.NewSlice(types.Typ[types.Byte]))}
	} else if name == "append" && !e.Ellipsis.IsValid() && len(e.Args) == 2 {
		args = f.valuesAs(e.Args, []types.Type{f.typeOf(e), machine.Parts(f.typeOf(e).Underlying())[0]})
		name = "append one"
	} else {
		args = f.arguments(e, signature, nil)
	}
	results := machine.Parts(signature.Results())
	if name == "recover" {
		args = []value{frameValue}
	}
	f.at(e.Pos())
	return invoke(f.hostValue(f.builtinBody(name, results), results, args), args, results)
}

func (f *function) lastType(e *ast.CallExpr) types.Type {
	if len(e.Args) == 0 {
		return anyType
	}
	return f.typeOf(e.Args[len(e.Args)-1])
}

func (f *function) builtinBody(name string, results []types.Type) hostFunc {
	var result reflect.Type
	if len(results) > 0 {
		result = f.erase(results[0])
	}
	giving := func(body func(in []reflect.Value) reflect.Value) hostFunc {
		return func(in []reflect.Value) []reflect.Value { return []reflect.Value{body(in).Convert(result)} }
	}
	doing := func(body func(in []reflect.Value)) hostFunc {
		return func(in []reflect.Value) []reflect.Value { body(in); return nil }
	}
	switch stderr := f.Stderr; name {
	case "append one":
		return func(in []reflect.Value) []reflect.Value { return []reflect.Value{reflect.Append(in[0], in[1])} }
	case "append":
		return giving(func(in []reflect.Value) reflect.Value { return reflect.AppendSlice(in[0], in[1]) })
	case "copy":
		return giving(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(reflect.Copy(in[0], in[1])) })
	case "complex":
		return giving(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(complex(in[0].Float(), in[1].Float())) })
	case "real":
		return giving(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(real(in[0].Complex())) })
	case "imag":
		return giving(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(imag(in[0].Complex())) })
	case "min", "max":
		return giving(func(in []reflect.Value) reflect.Value { return extreme(in, name == "min") })
	case "recover":
		return giving(func(in []reflect.Value) reflect.Value {
			recovered := frameOf(in[0]).Recover()
			return reflect.ValueOf(&recovered).Elem()
		})
	case "clear":
		return doing(func(in []reflect.Value) { in[0].Clear() })
	case "close":
		return doing(func(in []reflect.Value) { in[0].Close() })
	case "delete":
		return doing(func(in []reflect.Value) { in[0].SetMapIndex(in[1], reflect.Value{}) })
	case "panic":
		return doing(func(in []reflect.Value) {
			if in[0].IsNil() {
				panic(new(runtime.PanicNilError))
			}
			panic(&machine.Panic{Value: in[0].Interface()})
		})
	case "print", "println":
		return doing(func(in []reflect.Value) {
			separator, end := "", ""
			if name == "println" {
				separator, end = " ", "\n"
			}
			text := ""
			for _, v := range in {
				text += separator + fmt.Sprint(v)
			}
			fmt.Fprint(stderr, text[min(len(separator), len(text)):]+end)
		})
	}
	refuse("the built-in function %s is not available to scripts", name)
	return nil
}

// extreme returns the least or the greatest, with Go's rules for NaN and −0.
func extreme(in []reflect.Value, least bool) reflect.Value {
	switch {
	case in[0].CanFloat():
		return pick(in, least, reflect.Value.Float)
	case in[0].CanInt():
		return pick(in, least, reflect.Value.Int)
	case in[0].CanUint():
		return pick(in, least, reflect.Value.Uint)
	}
	return pick(in, least, reflect.Value.String)
}

func pick[T float64 | int64 | uint64 | string](in []reflect.Value, least bool, get func(reflect.Value) T) reflect.Value {
	all := make([]T, len(in))
	for i, v := range in {
		all[i] = get(v)
	}
	if least {
		return reflect.ValueOf(slices.Min(all))
	}
	return reflect.ValueOf(slices.Max(all))
}

func (f *function) make(e *ast.CallExpr) value {
	t := f.typeOf(e)
	sizes := []value{f.integer(0)}
	for _, size := range e.Args[1:] {
		sizes = append(sizes, f.operand(f.exprAs(size, intType)))
	}
	erased := f.erase(t)
	f.at(e.Pos())
	return f.host1(func(in []reflect.Value) reflect.Value {
		length, room := int(in[0].Int()), int(in[1].Int())
		bytes := float64(room) * float64(erased.Elem().Size())
		switch {
		case erased.Kind() == reflect.Map:
			return reflect.MakeMap(erased)
		case !machine.Fits(bytes):
			machine.Throw("out of memory: %d elements would take %.3g GB", room, bytes/1e9)
		case erased.Kind() == reflect.Chan && room < 0:
			panic(machine.RuntimeError("makechan: size out of range"))
		case erased.Kind() == reflect.Chan:
			return reflect.MakeChan(reflect.ChanOf(reflect.BothDir, erased.Elem()), room).Convert(erased)
		case length < 0:
			machine.Throw("makeslice: len out of range")
		case room < length:
			machine.Throw("makeslice: cap out of range")
		}
		return reflect.MakeSlice(erased, length, room)
	}, t, sizes[min(1, len(sizes)-1)], sizes[len(sizes)-1])
}
