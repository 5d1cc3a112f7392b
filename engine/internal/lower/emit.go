package lower

import (
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A value is a lowered expression, of a type without type parameters.
type value struct {
	ref  ir.Operand // nil for an operation
	typ  types.Type
	form form
	// operation is the instruction that would compute it, which has no destination yet.
	operation *ir.Instruction
}

type form int

const (
	constantForm  form = iota // a constant
	temporaryForm             // a variable that nothing else assigns
	variableForm              // a variable of the script
	placeForm                 // an element, field or pointee
	operationForm             // an operator, which may stand only on the right of an assignment
)

func placeAt(ref ir.Operand, t types.Type) value { return value{ref: ref, typ: t, form: placeForm} }

var (
	intType     = types.Typ[types.Int]
	boolType    = types.Typ[types.Bool]
	float64Type = types.Typ[types.Float64]
	anyType     = types.Universe.Lookup("any").Type()
	frameType   = types.NewNamed(types.NewTypeName(token.NoPos, nil, "frame", nil), intType, nil)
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

// An emitter holds the state of writing one function's instructions.
type emitter struct {
	labelCount int
	idle       map[reflect.Type][]*ir.Variable // temporaries that are free again
	busy       []*ir.Variable
	now        token.Pos // the position of the next instruction
}

func (f *function) emit(in ir.Instruction) {
	in.Pos = f.now
	f.code.Body = append(f.code.Body, in)
}

// site returns pos as an instruction holds it: 0 in the library's source, which backtraces leave out.
func (f *function) site(pos token.Pos) token.Pos {
	if f.hidden {
		return token.NoPos
	}
	return pos
}

// at gives the instructions that follow a position.
func (f *function) at(pos token.Pos) { f.now = f.site(pos) }

// local returns a new variable, whose value is not yet defined.
func (f *function) local(t types.Type) value {
	v := &ir.Variable{Index: len(f.code.Variables), Of: f.erase(t)}
	f.code.Variables = append(f.code.Variables, v)
	return value{ref: v, typ: t, form: variableForm}
}

// temporary returns a variable that is free until the statement ends. They are used again, which keeps frames small.
func (f *function) temporary(t types.Type) value {
	var v *ir.Variable
	erased := f.erase(t)
	if idle := f.idle[erased]; len(idle) > 0 {
		v, f.idle[erased] = idle[len(idle)-1], idle[:len(idle)-1]
	} else {
		v = f.local(t).ref.(*ir.Variable)
	}
	f.busy = append(f.busy, v)
	return value{ref: v, typ: t, form: temporaryForm}
}

// mark returns a function that frees the temporaries taken from now on.
func (f *function) mark() (release func()) {
	n := len(f.busy)
	return func() {
		for _, v := range f.busy[n:] {
			f.idle[v.Of] = append(f.idle[v.Of], v)
		}
		f.busy = f.busy[:n]
	}
}

// frame returns the state of the present call, which defer, recover and channels need.
func (f *function) frame() value {
	if f.code.Frame == nil {
		f.code.Frame = f.local(frameType).ref.(*ir.Variable)
	}
	return value{ref: f.code.Frame, typ: frameType, form: temporaryForm}
}

// operation returns the result, of type t, of an instruction on the given arguments.
func (f *function) operation(in ir.Instruction, t types.Type, args ...value) value {
	in.Args = f.refs(args)
	return value{typ: t, form: operationForm, operation: &in}
}

func (f *function) refs(values []value) []ir.Operand {
	refs := make([]ir.Operand, len(values))
	for i, v := range values {
		refs[i] = f.operand(v).ref
	}
	return refs
}

// set assigns v, which must have the run-time type of to.
func (f *function) set(to, v value) {
	in := ir.Instruction{Op: ir.Move, Args: []ir.Operand{v.ref}}
	if v.form == operationForm {
		in = *v.operation
	}
	in.To = []ir.Operand{to.ref}
	f.emit(in)
}

// copyOf returns v in a new temporary.
func (f *function) copyOf(v value) value {
	t := f.temporary(v.typ)
	f.set(t, v)
	return t
}

// freeze returns v in a form that later assignments do not change. If v is a place, its checks are made now.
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

// perform emits an instruction, and returns its results in temporaries.
func (f *function) perform(in ir.Instruction, results []types.Type, args ...value) []value {
	in.Args = f.refs(args)
	values := make([]value, len(results))
	for i, t := range results {
		values[i] = f.temporary(t)
	}
	in.To = f.refs(values)
	if in.Do != nil && len(in.Args)+len(in.To) > machine.MaxParameters+4 {
		refuse("this has more than %d operands or captured variables; group them in a struct or a slice", machine.MaxParameters)
	}
	f.emit(in)
	return values
}

// perform1 is perform for an instruction with one result.
func (f *function) perform1(in ir.Instruction, result types.Type, args ...value) value {
	return f.perform(in, []types.Type{result}, args...)[0]
}
