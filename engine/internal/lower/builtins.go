package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"io"
	"reflect"
	"runtime"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) builtin(name string, e *ast.CallExpr, invoke invoker) []value {
	if v, ok := f.pureBuiltin(name, e); ok {
		return []value{f.freeze(v)}
	}
	// go/types records the signature that a built-in function has at this call.
	signature := f.typeOf(e.Fun).(*types.Signature)
	var args []value
	switch {
	case name == "recover":
		args = []value{f.frame()}
	case is(f.lastType(e), types.IsString) && (name == "append" && e.Ellipsis.IsValid() || name == "copy"):
		first := f.operand(f.exprAs(e.Args[0], signature.Params().At(0).Type()))
		args = []value{first, f.convert(f.expr(e.Args[1]), types.NewSlice(types.Typ[types.Byte]))}
	default:
		args = f.arguments(e, signature, nil)
	}
	results := machine.Parts(signature.Results())
	f.at(e.Pos())
	return invoke(asFunction(f.builtinOperation(name), nil), args, results)
}

// pureBuiltin lowers a call of one of the built-in functions that cannot be deferred.
func (f *function) pureBuiltin(name string, e *ast.CallExpr) (v value, ok bool) {
	t := f.typeOf(e)
	switch name {
	case "len":
		return f.length(f.operand(f.expr(e.Args[0])), ir.Len), true
	case "cap":
		return f.length(f.operand(f.expr(e.Args[0])), ir.Cap), true
	case "new":
		if f.info.Types[e.Args[0]].IsType() {
			return f.newPointer(machine.Deref(t)), true
		}
		return f.allocated(f.expr(e.Args[0])), true
	case "make":
		return f.make(e), true
	case "real":
		re, _ := f.parts(f.expr(e.Args[0]))
		return re, true
	case "imag":
		_, im := f.parts(f.expr(e.Args[0]))
		return im, true
	case "complex":
		args := f.arguments(e, f.typeOf(e.Fun).(*types.Signature), nil)
		return f.complex(args[0], args[1], t), true
	case "min":
		return f.extreme(ir.Min, f.arguments(e, f.typeOf(e.Fun).(*types.Signature), nil)), true
	case "max":
		return f.extreme(ir.Max, f.arguments(e, f.typeOf(e.Fun).(*types.Signature), nil)), true
	case "append":
		if e.Ellipsis.IsValid() || len(e.Args) != 2 {
			break
		}
		args := f.valuesAs(e.Args, []types.Type{t, machine.Parts(t.Underlying())[0]})
		appendOne := single(func(in []reflect.Value) reflect.Value { return reflect.Append(in[0], in[1]) })
		return f.perform1(ir.Instruction{Op: ir.Append, Name: "calls append", Do: appendOne, Borrows: true}, t, args...), true
	}
	return value{}, false
}

func (f *function) lastType(e *ast.CallExpr) types.Type {
	if len(e.Args) == 0 {
		return anyType
	}
	return f.typeOf(e.Args[len(e.Args)-1])
}

// builtinOperation returns the host operation for any other built-in function.
func (f *function) builtinOperation(name string) ir.Instruction {
	in := ir.Instruction{Op: ir.Host, Name: "calls " + name, Borrows: true}
	switch stderr := f.Stderr; name {
	case "append":
		in.Do = single(func(in []reflect.Value) reflect.Value { return reflect.AppendSlice(in[0], in[1]) })
	case "copy":
		in.Op = ir.Copy
		in.Do = single(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(reflect.Copy(in[0], in[1])) })
	case "recover":
		in.Do = single(func(in []reflect.Value) reflect.Value {
			recovered := frameOf(in[0]).Recover()
			return reflect.ValueOf(&recovered).Elem()
		})
	case "clear":
		in.Do = effect(func(in []reflect.Value) { in[0].Clear() })
	case "close":
		in.Do = effect(func(in []reflect.Value) { in[0].Close() })
	case "delete":
		in.Do = effect(func(in []reflect.Value) { in[0].SetMapIndex(in[1], reflect.Value{}) })
	case "panic":
		in.Op = ir.Panic
		in.Do = effect(func(in []reflect.Value) {
			if in[0].IsNil() {
				panic(new(runtime.PanicNilError))
			}
			panic(&machine.Panic{Value: in[0].Interface()})
		})
	case "print", "println":
		in.Do = effect(func(in []reflect.Value) { _, _ = io.WriteString(stderr, printed(in, name == "println")) })
	default:
		refuse("the built-in function %s is not available to scripts", name)
	}
	return in
}

// extreme returns the least or the greatest of args, as op says.
func (f *function) extreme(op ir.Op, args []value) value {
	result := args[0]
	for _, arg := range args[1:] {
		if is(arg.typ, types.IsFloat) {
			result = f.perform1(ir.Instruction{Op: op, Do: floatExtreme(op), Borrows: true}, arg.typ, result, arg)
			continue
		}
		order, kept := token.LEQ, f.newLabel()
		if op == ir.Max {
			order = token.GEQ
		}
		result = f.copyOf(result)
		f.branchOn(f.compare(result, order, arg, token.NoPos), true, kept)
		f.set(result, arg)
		f.place(kept)
	}
	return result
}

// floatExtreme does [ir.Min] or [ir.Max], which have rules for NaN and −0.
func floatExtreme(op ir.Op) ir.HostFunc {
	return single(func(in []reflect.Value) reflect.Value {
		x, y := in[0].Float(), in[1].Float()
		if op == ir.Min {
			return reflect.ValueOf(min(x, y)).Convert(in[0].Type())
		}
		return reflect.ValueOf(max(x, y)).Convert(in[0].Type())
	})
}

func (f *function) make(e *ast.CallExpr) value {
	t := f.typeOf(e)
	sizes := []value{f.integer(0)}
	for _, size := range e.Args[1:] {
		sizes = append(sizes, f.operand(f.exprAs(size, intType)))
	}
	erased := f.erase(t)
	in := ir.Instruction{Op: ir.Host, Name: "makes a map or a channel", Borrows: true}
	if erased.Kind() == reflect.Slice {
		in.Op = ir.Make
	}
	in.Do = single(func(in []reflect.Value) reflect.Value { return makeValue(erased, int(in[0].Int()), int(in[1].Int())) })
	f.at(e.Pos())
	return f.perform1(in, t, sizes[min(1, len(sizes)-1)], sizes[len(sizes)-1])
}

func makeValue(t reflect.Type, length, room int) reflect.Value {
	bytes := float64(room) * float64(t.Elem().Size())
	switch {
	case t.Kind() == reflect.Map:
		return reflect.MakeMap(t)
	case !machine.Fits(bytes):
		ir.Throw("out of memory: %d elements would take %.3g GB", room, bytes/1e9)
	case t.Kind() == reflect.Chan && room < 0:
		panic(ir.RuntimeError("makechan: size out of range"))
	case t.Kind() == reflect.Chan:
		return reflect.MakeChan(reflect.ChanOf(reflect.BothDir, t.Elem()), room).Convert(t)
	case length < 0:
		ir.Throw("makeslice: len out of range")
	case room < length:
		ir.Throw("makeslice: cap out of range")
	}
	return reflect.MakeSlice(t, length, room)
}
