package interpret

import (
	"fmt"
	"go/token"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// operand writes the checks that x needs, and returns its text. yaegi reports a bad
// index without the index, and takes what a nil pointer points to for a value.
func (w *writer) operand(x ir.Operand) string {
	switch x := x.(type) {
	case *ir.Variable:
		return w.variable(x)
	case *ir.Constant:
		return w.value(x.Value.Interface()) // yaegi would share an addressable one.
	case *ir.Zero:
		if w.zeros[x.Of] == "" {
			w.zeros[x.Of] = w.declare(w.newName("z"), x.Of)
		}
		return w.zeros[x.Of]
	case *ir.Pointee:
		return w.pointee(x)
	case *ir.Field:
		if isHidden(x) {
			return w.base(x.Struct)
		}
		return w.base(x.Struct) + "." + x.Struct.Type().Field(x.Index).Name
	case *ir.Element:
		return w.element(x)
	case *ir.Part:
		part := w.scratch(x.Type())
		take := func(in []reflect.Value) []reflect.Value {
			z := in[0].Complex()
			return []reflect.Value{reflect.ValueOf([]float64{real(z), imag(z)}[x.Index]).Convert(x.Type())}
		}
		w.line("%s = %s(%s)", part, w.hostFunction(take, []ir.Operand{x.Complex}, []ir.Operand{x}), w.operand(x.Complex))
		return part
	}
	panic(fmt.Sprintf("unknown operand %T", x))
}

// isHidden reports whether x is an unexported embedded field of a compiled struct.
// It cannot be named, and need not be, since its fields are promoted.
func isHidden(x ir.Operand) bool {
	field, ok := x.(*ir.Field)
	return ok && !field.Struct.Type().Field(field.Index).IsExported()
}

// named returns x as a variable, so that yaegi neither folds it nor evaluates it twice.
func (w *writer) named(x ir.Operand) string {
	text := w.operand(x)
	switch x.(type) {
	case *ir.Variable, *ir.Zero, *ir.Part:
		return text
	}
	copied := w.scratch(x.Type())
	w.line("%s = %s", copied, text)
	return copied
}

// base returns x as text from which a part can be selected.
func (w *writer) base(x ir.Operand) string {
	if _, constant := x.(*ir.Constant); constant {
		return w.named(x)
	}
	return w.operand(x)
}

func (w *writer) pointee(x *ir.Pointee) string {
	switch {
	case isHidden(x.Pointer):
		w.locate(x.Pos)
		return w.operand(x.Pointer)
	case !x.MayBeNil:
		return "(*" + w.operand(x.Pointer) + ")"
	}
	pointer, pos := w.named(x.Pointer), x.Pos
	w.line("if %s == nil { %s(f) }", pointer, w.value(func(frame *machine.Frame) {
		frame.At = int(pos)
		panic(ir.ErrNil)
	}))
	return "(*" + pointer + ")"
}

func (w *writer) element(x *ir.Element) string {
	list, index := w.base(x.List), w.named(x.Index)
	var length string
	if t := x.List.Type(); t.Kind() == reflect.Array {
		length = w.value(t.Len())
	} else {
		length = w.scratch(reflect.TypeFor[int]())
		w.line("%s = len(%s)", length, list)
	}
	w.line("if %[1]s < 0 || %[1]s >= %[2]s { %[3]s(f, %[1]s, %[2]s) }", index, length, w.indexFault(x.Pos))
	return list + "[" + index + "]"
}

func (w *writer) indexFault(pos token.Pos) string {
	return w.value(func(frame *machine.Frame, i, length int) {
		frame.At = int(pos)
		ir.ThrowIndex(i, length)
	})
}

// hostFunction returns the name of a function that runs body, with the types of the given operands.
func (w *writer) hostFunction(body ir.HostFunc, args, results []ir.Operand) string {
	typesOf := func(list []ir.Operand) (types []reflect.Type) {
		for _, x := range list {
			types = append(types, x.Type())
		}
		return types
	}
	return w.value(reflect.MakeFunc(reflect.FuncOf(typesOf(args), typesOf(results), false), body).Interface())
}
