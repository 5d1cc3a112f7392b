package lower

// At run time a script's type is only its structure. So a value is boxed with
// its type whenever it enters an interface, where its name and methods matter.

import (
	"go/token"
	"go/types"
	"os"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// convert returns v as a t, to which it must be assignable or convertible.
func (f *function) convert(v value, t types.Type) value {
	from, to := f.erase(v.typ), f.erase(t)
	switch {
	case types.IsInterface(t) && (from != to || !types.IsInterface(v.typ)):
		return f.toInterface(v, t)
	case from == to:
		v.typ = t
		return v
	case is(v.typ, types.IsNumeric) && is(t, types.IsNumeric):
		return f.convertNumber(v, t)
	case !from.ConvertibleTo(to):
		refuse("a script cannot convert %s to %s; copy it part by part", machine.TypeString(v.typ), machine.TypeString(t))
	}
	change := single(func(in []reflect.Value) reflect.Value {
		if !in[0].CanConvert(to) {
			length := machine.Deref(t).Underlying().(*types.Array).Len()
			ir.Throw("cannot convert slice with length %d to array or pointer to array with length %d", in[0].Len(), length)
		}
		return in[0].Convert(to)
	})
	if from.Kind() == to.Kind() {
		return f.perform1(ir.Instruction{Op: ir.Retype, Do: change}, t, v)
	}
	return f.perform1(ir.Instruction{Op: ir.Host, Name: "converts a string or a slice", Do: change}, t, v)
}

func (f *function) toInterface(v value, t types.Type) value {
	from, to := f.m.TypeOf(v.typ), f.erase(t)
	if stream := f.Stream; from.Erased == reflect.TypeFor[*os.File]() && to != machine.AnyType {
		return f.host1(func(in []reflect.Value) reflect.Value {
			if other := reflect.ValueOf(stream(in[0].Interface())); other.Type().Implements(to) {
				return other
			}
			return in[0]
		}, t, v)
	}
	if !from.Boxed && !types.IsInterface(v.typ) {
		same := func(in []reflect.Value) []reflect.Value { return in }
		return f.perform1(ir.Instruction{Op: ir.Box, Do: same}, t, v)
	}
	if from.Boxed && !types.IsInterface(v.typ) && !machine.Implementable(to) {
		refuse("a type of a script cannot implement %s; use one of the library's own", machine.TypeString(t))
	}
	f.prepareMethods(v.typ)
	hold := single(func(in []reflect.Value) reflect.Value { return machine.Hold(from.Wrap(in[0]), to) })
	return f.perform1(ir.Instruction{Op: ir.Box, Do: hold, Borrows: true}, t, v)
}

// assert returns x as a t, and whether it is one.
func (f *function) assert(x value, t types.Type) []value {
	wanted := f.m.TypeOf(t)
	assert := func(in []reflect.Value) []reflect.Value {
		v, ok := wanted.Assert(machine.Dynamic(in[0]))
		return []reflect.Value{v, reflect.ValueOf(ok)}
	}
	return f.perform(assertion(assert), []types.Type{t, boolType}, x)
}

func assertion(do ir.HostFunc) ir.Instruction {
	return ir.Instruction{Op: ir.Host, Name: "asserts a type", Do: do, Borrows: true}
}

func (f *function) mustAssert(x value, t types.Type, pos token.Pos) value {
	wanted := f.m.TypeOf(t)
	f.at(pos)
	assert := single(func(in []reflect.Value) reflect.Value {
		held := machine.Dynamic(in[0])
		v, ok := wanted.Assert(held)
		if !ok {
			panic(wanted.AssertionError(held, x.typ))
		}
		return v
	})
	return f.perform1(assertion(assert), t, x)
}
