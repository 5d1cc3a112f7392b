package lower

// Whatever needs Go's run time (maps, interfaces, channels, defer) is a host
// operation: an instruction that carries its own body, written with package reflect.

import (
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// single turns a body with one result into a host function.
func single(body func(in []reflect.Value) reflect.Value) ir.HostFunc {
	return func(in []reflect.Value) []reflect.Value { return []reflect.Value{body(in)} }
}

// effect turns a body without results into a host function.
func effect(body func(in []reflect.Value)) ir.HostFunc {
	return func(in []reflect.Value) []reflect.Value {
		body(in)
		return nil
	}
}

// host has the host do an operation.
func (f *function) host(body ir.HostFunc, results []types.Type, args ...value) []value {
	return f.perform(ir.Instruction{Op: ir.Host, Do: body}, results, args...)
}

// host1 has the host do an operation with one result.
func (f *function) host1(body func(in []reflect.Value) reflect.Value, result types.Type, args ...value) value {
	return f.host(single(body), []types.Type{result}, args...)[0]
}

// hostValue returns body as a function with the given parameters and results.
func (f *function) hostValue(body ir.HostFunc, results []types.Type, args []value) value {
	var in, out []reflect.Type
	for _, arg := range args {
		in = append(in, f.erase(arg.typ))
	}
	for _, t := range results {
		out = append(out, f.erase(t))
	}
	// Nothing asks for the type of such a value.
	return hostConstant(reflect.MakeFunc(reflect.FuncOf(in, out, false), body), nil)
}

func frameOf(v reflect.Value) *machine.Frame { return v.Interface().(*machine.Frame) }

// failIf raises a run-time error at pos if the condition holds.
func (f *function) failIf(condition value, pos token.Pos, err ir.RuntimeError) {
	passed := f.newLabel()
	f.branchOn(condition, false, passed)
	f.at(pos)
	f.emit(ir.Instruction{Op: ir.Panic, Name: "fails: " + string(err), Do: effect(func([]reflect.Value) { panic(err) })})
	f.place(passed)
}

// stopOn ends the run if an error that the short form left off is not nil.
func (f *function) stopOn(err value) {
	passed := f.newLabel()
	f.branchOn(f.compareNil(err, token.EQL), true, passed)
	stop := effect(func(in []reflect.Value) {
		panic(&machine.Panic{Value: in[0].Interface(), Fatal: true, Returned: true})
	})
	f.perform(ir.Instruction{Op: ir.Panic, Name: "leaves off an error result", Do: stop}, nil, err)
	f.place(passed)
}
