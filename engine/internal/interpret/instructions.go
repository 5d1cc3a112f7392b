package interpret

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func labelName(n int) string { return fmt.Sprint("L", n) }

func (w *writer) instruction(in *ir.Instruction) {
	switch in.Op {
	case ir.Move:
		from := w.operand(in.Args[0])
		w.line("%s = %s", w.operand(in.To[0]), from)
	case ir.Unary:
		w.assign(in.To[0], in.Token.String()+w.named(in.Args[0]))
	case ir.Binary, ir.Compare:
		w.assign(in.To[0], w.binary(in))
	case ir.Convert:
		w.assign(in.To[0], w.typeName(in.To[0].Type())+"("+w.named(in.Args[0])+")")
	case ir.Complex:
		w.complex(in)
	case ir.Address:
		w.assign(in.To[0], "&"+w.operand(in.Args[0]))
	case ir.New:
		w.assign(in.To[0], "new("+w.typeName(in.To[0].Type().Elem())+")")
	case ir.Len:
		w.assign(in.To[0], "len("+w.base(in.Args[0])+")")
	case ir.Cap:
		w.assign(in.To[0], "cap("+w.base(in.Args[0])+")")
	case ir.Label:
		w.label(labelName(in.Label))
	case ir.Jump:
		w.line("goto %s", labelName(in.Label))
	case ir.Branch:
		w.branch(in)
	case ir.Repeat:
		w.repeat(in)
	case ir.Call:
		w.call(in)
	case ir.Return:
		w.leave(in.Args)
	default:
		w.invoke(w.hostFunction(in.Do, in.Args, in.To), in.Args, "", in)
	}
}

// assign sets to from an operation. yaegi computes one straight into its
// destination, which is safe only if that is a plain variable.
func (w *writer) assign(to ir.Operand, operation string) {
	if _, plain := to.(*ir.Variable); !plain {
		result := w.scratch(to.Type())
		w.line("%s = %s", result, operation)
		operation = result
	}
	w.line("%s = %s", w.operand(to), operation)
}

// binary returns the text of x Token y.
func (w *writer) binary(in *ir.Instruction) string {
	x, y := in.Args[0], in.Args[1]
	if _, isNil := y.(*ir.Zero); isNil {
		return w.named(x) + " " + in.Token.String() + " nil"
	}
	if x.Type().Kind() == reflect.Pointer {
		equal := w.scratch(reflect.TypeFor[bool]())
		compare := func(pair []reflect.Value) []reflect.Value {
			return []reflect.Value{reflect.ValueOf(pair[0].Equal(pair[1]) == (in.Token == token.EQL))}
		}
		fn := w.hostFunction(compare, in.Args, []ir.Operand{&ir.Zero{Of: reflect.TypeFor[bool]()}})
		w.line("%s = %s(%s, %s)", equal, fn, w.operand(x), w.operand(y))
		return equal
	}
	return w.base(x) + " " + in.Token.String() + " " + w.base(y)
}

func (w *writer) complex(in *ir.Instruction) {
	t := in.To[0].Type()
	join := func(parts []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf(complex(parts[0].Float(), parts[1].Float())).Convert(t)}
	}
	w.invoke(w.hostFunction(join, in.Args, in.To), in.Args, "", in)
}

func (w *writer) branch(in *ir.Instruction) {
	condition := w.binary(in)
	if in.When {
		w.line("if %s { goto %s }", condition, labelName(in.Label))
		return
	}
	skip := w.newName("M")
	w.line("if %s { goto %s }", condition, skip)
	w.line("goto %s", labelName(in.Label))
	w.label(skip)
}

// pollInterval is the number of passes through loops between two looks for an interruption.
const pollInterval = 64

// repeat looks for an interruption itself. Stopping yaegi from outside would spoil older closures.
func (w *writer) repeat(in *ir.Instruction) {
	if w.passes == "" {
		w.passes = w.declare("passes", reflect.TypeFor[int]())
	}
	pos := in.Pos
	poll := w.value(func(frame *machine.Frame) {
		frame.At = int(pos)
		frame.Poll(nil)
	})
	w.line("%s++", w.passes)
	w.line("if %[1]s >= %d { %[1]s = 0; %[3]s(f) }", w.passes, pollInterval, poll)
	w.line("goto %s", labelName(in.Label))
}

func (w *writer) call(in *ir.Instruction) {
	fn, t := in.Args[0], in.Args[0].Type()
	var name, spread string
	if _, constant := fn.(*ir.Constant); constant {
		name = w.operand(fn)
	} else {
		name = w.named(fn)
	}
	if t.IsVariadic() {
		spread = "..."
	}
	results := w.invoke(name, in.Args[1:], spread, in)
	switch {
	case in.Quick:
	case len(results) > 0 && t.Out(len(results)-1) == machine.ErrorType:
		w.line("%s(f, %s)", w.value((*machine.Frame).Poll), results[len(results)-1])
	default:
		w.line("%s(f)", w.value(func(frame *machine.Frame) { frame.Poll(nil) }))
	}
}

// invoke calls a func value, sets in.To, and returns the names of the results. All calls go through package
// reflect: in its own, yaegi turns −0 into 0 and lets the results overwrite variables that are still to be read.
func (w *writer) invoke(fn string, args []ir.Operand, spread string, in *ir.Instruction) (results []string) {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = w.operand(arg)
	}
	w.locate(in.Pos)
	call := fn + "(" + strings.Join(texts, ", ") + spread + ")"
	if len(in.To) == 0 {
		w.line("%s", call)
		return nil
	}
	for _, to := range in.To {
		if t := to.Type(); t.Kind() == reflect.Func { // A call that returns a function leaves the variable unassignable.
			results = append(results, w.declare(w.newName("r"), t))
		} else {
			results = append(results, w.scratch(t))
		}
	}
	w.line("%s = %s", strings.Join(results, ", "), call)
	for i, to := range in.To {
		w.line("%s = %s", w.operand(to), results[i])
	}
	return results
}

func (w *writer) leave(values []ir.Operand) {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = w.named(v)
	}
	if len(values) == 0 {
		// yaegi recurses without end on a bare return that can be reached in two ways.
		only := w.newName("M")
		w.line("goto %s", only)
		w.label(only)
	}
	w.line("return %s", strings.Join(texts, ", "))
}
