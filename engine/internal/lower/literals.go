package lower

// A literal starts as a zero or constant value, and its other parts are assigned one by one.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// composite returns a literal of type t, or its address if t is a pointer.
func (f *function) composite(e *ast.CompositeLit, t types.Type) value {
	if isPointer(t) {
		return f.convert(f.allocated(f.composite(e, machine.Deref(t))), t)
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		return f.structLiteral(e, t, u)
	case *types.Map:
		erased := f.erase(t)
		m := f.perform1(onMap(single(func([]reflect.Value) reflect.Value { return reflect.MakeMap(erased) })), t)
		for _, element := range e.Elts {
			pair, release := element.(*ast.KeyValueExpr), f.mark()
			key := f.operand(f.exprAs(pair.Key, u.Key()))
			f.store(mapEntry{m, key, u.Elem(), pair.Pos()}, f.exprAs(pair.Value, u.Elem()))
			release()
		}
		return m
	}
	return f.listLiteral(e, t)
}

// allocated returns a pointer to a new variable that holds v.
func (f *function) allocated(v value) value {
	v = f.operand(v)
	pointer := f.copyOf(f.newPointer(v.typ))
	f.set(contents(pointer), v)
	return pointer
}

func (f *function) structLiteral(e *ast.CompositeLit, t types.Type, s *types.Struct) value {
	start := f.zero(t)
	isBlank := func(v *types.Var) bool { return v.Name() == "_" }
	start.ref.(*ir.Zero).Needless = len(e.Elts) == s.NumFields() && !slices.ContainsFunc(slices.Collect(s.Fields()), isBlank)
	result := f.copyOf(start)
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			named := func(v *types.Var) bool { return v.Name() == pair.Key.(*ast.Ident).Name }
			i, element = slices.IndexFunc(slices.Collect(s.Fields()), named), pair.Value
		}
		if release := f.mark(); s.Field(i).Name() != "_" {
			f.set(f.fieldAt(result, i), f.exprAs(element, s.Field(i).Type()))
			release()
		}
	}
	return result
}

// listLiteral returns an array or slice. Its constants are set once, here, so that a large table costs little.
func (f *function) listLiteral(e *ast.CompositeLit, t types.Type) value {
	elementType := machine.Parts(t.Underlying())[0]
	indices, elements := make([]int, len(e.Elts)), slices.Clone(e.Elts)
	next, length := 0, 0
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, _ := constant.Int64Val(constant.ToInt(f.info.Types[pair.Key].Value))
			next, elements[i] = int(key), pair.Value
		}
		indices[i], next, length = next, next+1, max(length, next+1)
	}
	f.erase(types.NewArray(elementType, int64(length))) // This refuses an absurd length.
	result, pattern := f.newList(t, length)
	for i, element := range elements {
		if c := f.info.Types[element].Value; c != nil && isBasic(elementType) {
			pattern.Index(indices[i]).Set(f.constantValue(c, elementType))
			continue
		}
		release := f.mark()
		f.set(f.element(result, f.integer(indices[i]), token.NoPos), f.exprAs(element, elementType))
		release()
	}
	return result
}

// newList returns an array or slice that starts, each time, as a copy of pattern.
func (f *function) newList(t types.Type, length int) (list value, pattern reflect.Value) {
	erased := f.erase(t)
	if erased.Kind() == reflect.Array {
		array := hostConstant(reflect.Zero(erased), t)
		return f.copyOf(array), array.ref.(*ir.Constant).Value
	}
	pattern = reflect.MakeSlice(erased, length, length)
	clone := single(func([]reflect.Value) reflect.Value {
		list := reflect.MakeSlice(erased, length, length)
		reflect.Copy(list, pattern)
		return list
	})
	return f.perform1(ir.Instruction{Op: ir.Literal, Do: clone, Borrows: true}, t, hostConstant(pattern, t)), pattern
}

// maxPacked is the number of values that one instruction may pack.
const maxPacked = 32

// pack returns values, which have the type of its elements, as a slice of type t.
// If it is lent, it need last only for the call that it is made for.
func (f *function) pack(values []value, t types.Type, lent bool) value {
	if len(values) == 0 {
		return f.zero(t)
	}
	if len(values) > maxPacked {
		list, _ := f.newList(t, len(values))
		for i, v := range values {
			f.set(f.element(list, f.integer(i), token.NoPos), v)
		}
		return list
	}
	erased := f.erase(t)
	pack := single(func(in []reflect.Value) reflect.Value {
		list := reflect.MakeSlice(erased, len(in), len(in))
		for i, v := range in {
			list.Index(i).Set(v)
		}
		return list
	})
	return f.perform1(ir.Instruction{Op: ir.Pack, Do: pack, Borrows: lent}, t, values...)
}
