package lower

// yaegi builds `p = V{3, 4}` in a new variable, which pointers to p never see, and
// shares parts of a literal between the passes of a loop. So a literal starts as a
// zero value, and its parts are assigned one by one.

import (
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"slices"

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
		m := f.host1(func([]reflect.Value) reflect.Value { return reflect.MakeMap(erased) }, t)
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
	pointer := f.copyOf(value{"new(" + f.typeName(v.typ) + ")", types.NewPointer(v.typ), operationForm})
	f.set(value{"(*" + pointer.text + ")", v.typ, placeForm}, v)
	return pointer
}

func (f *function) structLiteral(e *ast.CompositeLit, t types.Type, s *types.Struct) value {
	result := f.copyOf(f.zero(t))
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
	erased := f.erase(t)
	f.erase(types.NewArray(elementType, int64(length))) // This refuses an absurd length.
	fresh := func() reflect.Value {
		if erased.Kind() == reflect.Array {
			return reflect.New(erased).Elem()
		}
		return reflect.MakeSlice(erased, length, length)
	}
	pattern := fresh()
	result := f.host1(func([]reflect.Value) reflect.Value {
		list := fresh()
		reflect.Copy(list, pattern)
		return list
	}, t)
	for i, element := range elements {
		if c := f.info.Types[element].Value; c != nil && isBasic(elementType) {
			pattern.Index(indices[i]).Set(f.constantValue(c, elementType))
			continue
		}
		release := f.mark()
		f.set(value{result.text + "[" + f.integer(indices[i]).text + "]", elementType, placeForm}, f.exprAs(element, elementType))
		release()
	}
	return result
}

// pack returns values, which have the type of its elements, as a slice of type t.
func (f *function) pack(values []value, t types.Type) value {
	if len(values) == 0 {
		return f.zero(t)
	}
	erased, n := f.erase(t), len(values)
	first := values[:min(n, 32)]
	result := f.host1(func(in []reflect.Value) reflect.Value {
		list := reflect.MakeSlice(erased, n, n)
		for i, v := range in {
			list.Index(i).Set(v)
		}
		return list
	}, t, first...)
	for i := len(first); i < n; i++ {
		f.set(value{result.text + "[" + f.integer(i).text + "]", values[i].typ, placeForm}, values[i])
	}
	return result
}
