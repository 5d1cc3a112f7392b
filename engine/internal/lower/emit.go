package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A value is lowered source that yields a value of a type without type parameters.
type value struct {
	text string
	typ  types.Type
	form form
}

type form int

const (
	constantForm  form = iota // a host symbol
	temporaryForm             // a variable that nothing else assigns
	variableForm              // a variable of the script
	placeForm                 // an element, field or pointee
	operationForm             // an operator, which may stand only on the right of an assignment
)

var (
	intType    = types.Typ[types.Int]
	boolType   = types.Typ[types.Bool]
	anyType    = types.Universe.Lookup("any").Type()
	errorType  = types.Universe.Lookup("error").Type()
	frameType  = types.NewNamed(types.NewTypeName(token.NoPos, nil, "frame", nil), intType, nil)
	frameValue = value{"f", frameType, temporaryForm}
)

func is(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

func isBasic(t types.Type) bool { return is(t, types.IsConstType) }

func (l *lowering) erase(t types.Type) reflect.Type {
	if t == frameType {
		return reflect.TypeFor[*machine.Frame]()
	}
	return l.m.Erase(t)
}

// symbol returns a name for a host value, which must not be a nil pointer: to yaegi that is a type.
func (l *lowering) symbol(x any) string {
	v, ok := x.(reflect.Value)
	if !ok {
		v = reflect.ValueOf(x)
	}
	name := fmt.Sprint("K", len(l.Symbols))
	l.Symbols[name] = v
	return name
}

func (l *lowering) typeName(t types.Type) string {
	erased := l.erase(t)
	if l.typeNames[erased] == "" {
		l.typeNames[erased] = fmt.Sprint("T", len(l.Symbols))
		l.Symbols[l.typeNames[erased]] = reflect.Zero(reflect.PointerTo(erased))
	}
	return l.typeNames[erased]
}

// An emitter holds the text of one function.
type emitter struct {
	locals, body strings.Builder
	names        int
	idle         map[reflect.Type][]string // temporaries that are free again
	busy         []value
	zeros        map[reflect.Type]string
	labelled     bool      // the last line was a label
	lastAt       token.Pos // the position that the frame is known to hold
}

func (f *function) emit(format string, args ...any) {
	fmt.Fprintf(&f.body, "\t"+format+"\n", args...)
	f.labelled = false
}

func (f *function) name(prefix string) string {
	f.names++
	return fmt.Sprint(prefix, f.names)
}

// local declares a variable. It is zero when the function starts.
func (f *function) local(t types.Type) string {
	name := f.name("v")
	fmt.Fprintf(&f.locals, "\tvar %s %s\n", name, f.typeName(t))
	return name
}

// temporary returns a variable that is free until the statement ends. They are used
// again because yaegi allocates every variable of a function at each call.
func (f *function) temporary(t types.Type) value {
	v := value{typ: t, form: temporaryForm}
	erased := f.erase(t)
	if idle := f.idle[erased]; len(idle) > 0 {
		v.text, f.idle[erased] = idle[len(idle)-1], idle[:len(idle)-1]
	} else {
		v.text = f.local(t)
	}
	f.busy = append(f.busy, v)
	return v
}

// mark returns a function that frees the temporaries taken from now on.
func (f *function) mark() (release func()) {
	n := len(f.busy)
	return func() {
		for _, v := range f.busy[n:] {
			f.idle[f.erase(v.typ)] = append(f.idle[f.erase(v.typ)], v.text)
		}
		f.busy = f.busy[:n]
	}
}

// set assigns v, which must have the run-time type of to. yaegi computes an operation straight
// into its destination, which is safe only if that is a plain variable.
func (f *function) set(to, v value) {
	if to.form == placeForm || types.IsInterface(to.typ) {
		v = f.operand(v)
	}
	f.emit("%s = %s", to.text, v.text)
}

// copyOf returns v in a new temporary.
func (f *function) copyOf(v value) value {
	t := f.temporary(v.typ)
	f.emit("%s = %s", t.text, v.text)
	return t
}

// freeze returns v in a form that later assignments do not change.
func (f *function) freeze(v value) value {
	if v.form <= temporaryForm {
		return v
	}
	return f.copyOf(v)
}

// operand returns v in a form that may be part of an operation.
func (f *function) operand(v value) value {
	if v.form == operationForm {
		return f.copyOf(v)
	}
	return v
}

// named returns v as a variable, so that yaegi neither folds it nor evaluates it twice.
func (f *function) named(v value) value {
	if v.form == temporaryForm || v.form == variableForm {
		return v
	}
	return f.copyOf(v)
}

func (f *function) zero(t types.Type) value {
	erased := f.erase(t)
	if isBasic(t) {
		return value{f.intern(reflect.Zero(erased)), t, constantForm}
	}
	if f.zeros[erased] == "" {
		f.zeros[erased] = f.local(t)
	}
	return value{f.zeros[erased], t, temporaryForm}
}

// invoke calls a func value. All calls go through package reflect: in its own, yaegi
// turns −0 into 0 and lets the results overwrite variables that are still to be read.
func (f *function) invoke(fn value, args []value, results []types.Type) []value {
	if fn.form > variableForm {
		fn = f.copyOf(fn)
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = f.operand(arg).text
	}
	call := fn.text + "(" + strings.Join(texts, ", ")
	if signature, ok := fn.typ.Underlying().(*types.Signature); ok && signature.Variadic() {
		call += "..."
	}
	values, names := make([]value, len(results)), make([]string, len(results))
	for i, t := range results {
		if f.erase(t).Kind() == reflect.Func {
			// A call that returns a function leaves the variable unassignable.
			values[i] = value{f.local(t), t, temporaryForm}
		} else {
			values[i] = f.temporary(t)
		}
		names[i] = values[i].text
	}
	if len(results) == 0 {
		f.emit("%s)", call)
	} else {
		f.emit("%s = %s)", strings.Join(names, ", "), call)
	}
	return values
}

// A hostFunc is the body of a function that the host runs for the script.
type hostFunc func(in []reflect.Value) []reflect.Value

// hostValue returns body as a function with the given parameters and results.
func (f *function) hostValue(body hostFunc, results []types.Type, args []value) value {
	var in, out []reflect.Type
	var params []*types.Var
	for _, arg := range args {
		in = append(in, f.erase(arg.typ))
		params = append(params, types.NewParam(token.NoPos, nil, "", arg.typ))
	}
	for _, t := range results {
		out = append(out, f.erase(t))
	}
	if len(in)+len(out) > machine.MaxParameters+4 {
		refuse("this has more than %d operands or captured variables; group them in a struct or a slice", machine.MaxParameters)
	}
	// Nothing asks this signature for its results.
	signature := types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), nil, false)
	return value{f.symbol(reflect.MakeFunc(reflect.FuncOf(in, out, false), body)), signature, constantForm}
}

// host has the host do an operation.
func (f *function) host(body hostFunc, results []types.Type, args ...value) []value {
	return f.invoke(f.hostValue(body, results, args), args, results)
}

// host1 has the host do an operation with one result.
func (f *function) host1(body func(in []reflect.Value) reflect.Value, result types.Type, args ...value) value {
	return f.host(func(in []reflect.Value) []reflect.Value { return []reflect.Value{body(in)} }, []types.Type{result}, args...)[0]
}

func frameOf(v reflect.Value) *machine.Frame { return v.Interface().(*machine.Frame) }
