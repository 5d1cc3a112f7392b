package lower

// yaegi reports a bad index without the index, and takes what a nil pointer points
// to for a value, at times a string. So the code checks both itself.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) deref(pointer value, pos token.Pos) value {
	pointer = f.named(pointer)
	f.failIf(pointer.text+" == nil", pos, machine.ErrNil)
	return value{"(*" + pointer.text + ")", machine.Deref(pointer.typ), placeForm}
}

// indirect returns what v points to, or v if it is no pointer.
func (f *function) indirect(v value, pos token.Pos) value {
	if isPointer(v.typ) {
		return f.deref(v, pos)
	}
	return v
}

func (f *function) address(v value) value {
	return f.copyOf(value{"&" + v.text, types.NewPointer(v.typ), operationForm})
}

// located returns an addressable expression. It passes through hold the operands that say where that is.
func (f *function) located(e ast.Expr, hold func(value) value) value {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		return f.index(e, hold)
	case *ast.StarExpr:
		return f.deref(hold(f.expr(e.X)), e.Pos())
	case *ast.SelectorExpr:
		if s := f.info.Selections[e]; s != nil && s.Kind() == types.FieldVal {
			return f.field(f.container(e.X, hold), e.Sel)
		}
	}
	return f.expr(e)
}

// container returns the operand of a selector or index.
func (f *function) container(e ast.Expr, hold func(value) value) value {
	switch f.typeOf(e).Underlying().(type) {
	case *types.Struct, *types.Array:
		return f.located(e, hold)
	}
	return hold(f.expr(e))
}

func (f *function) selector(e *ast.SelectorExpr) value {
	switch selection := f.info.Selections[e]; {
	case selection == nil:
		return f.identifier(e.Sel)
	case selection.Kind() == types.MethodVal:
		return f.methodValue(e)
	case selection.Kind() == types.MethodExpr:
		t := f.typeOf(e.X)
		f.prepareMethods(t)
		return value{f.symbol(f.m.TypeOf(t).Unbound(e.Sel.Name, f.erase(f.typeOf(e)))), f.typeOf(e), constantForm}
	}
	return f.field(f.expr(e.X), e.Sel)
}

// field selects a field, which may be promoted.
func (f *function) field(x value, name *ast.Ident) value {
	object, path := machine.Lookup(x.typ, true, name.Name)
	for _, i := range path {
		if x = f.indirect(x, name.Pos()); machine.IsCompiled(x.typ) {
			if len(path) > 1 {
				f.at(name.Pos())
			}
			return value{f.base(x) + "." + name.Name, object.Type(), placeForm}
		}
		x = f.fieldAt(x, i)
	}
	return x
}

func (f *function) fieldAt(x value, i int) value {
	s := x.typ.Underlying().(*types.Struct)
	return value{f.base(x) + "." + machine.FieldName(s, i), s.Field(i).Type(), placeForm}
}

// base returns x as text from which a part can be selected.
func (f *function) base(x value) string {
	if x.form == placeForm {
		return x.text
	}
	return f.named(x).text
}

func (f *function) index(e *ast.IndexExpr, hold func(value) value) value {
	if _, ok := f.typeOf(e.X).Underlying().(*types.Map); ok {
		return f.lookup(f.mapEntry(e))[0]
	}
	x := f.indirect(f.container(e.X, hold), e.Pos())
	x = value{f.base(x), x.typ, placeForm}
	i := hold(f.exprAs(e.Index, intType))
	if i.form == placeForm {
		i = f.copyOf(i)
	}
	release := f.mark()
	if length := f.length(x, "len"); i.form != constantForm || length.form != constantForm {
		f.checkIndex(i, length, e.Lbrack)
	}
	release()
	return value{x.text + "[" + i.text + "]", f.typeOf(e), placeForm}
}

// length returns the len or cap of x.
func (f *function) length(x value, builtin string) value {
	if array, ok := machine.Deref(x.typ).Underlying().(*types.Array); ok {
		return f.integer(int(array.Len()))
	}
	return f.copyOf(value{builtin + "(" + f.base(x) + ")", intType, operationForm})
}

func (f *function) slice(e *ast.SliceExpr) value {
	x := f.indirect(f.expr(e.X), e.Pos())
	_, isSlice := x.typ.Underlying().(*types.Slice)
	if _, isArray := x.typ.Underlying().(*types.Array); isArray {
		x = f.address(x)
	}
	args := []value{f.operand(x)}
	for _, bound := range []ast.Expr{e.Low, e.High, e.Max} {
		if bound == nil {
			args = append(args, f.integer(0))
		} else {
			args = append(args, f.operand(f.exprAs(bound, intType)))
		}
	}
	hasHigh, hasMax := e.High != nil, e.Slice3
	f.at(e.Lbrack)
	return f.host1(func(in []reflect.Value) reflect.Value {
		x := reflect.Indirect(in[0])
		low, high, limit := int(in[1].Int()), int(in[2].Int()), int(in[3].Int())
		room, word := x.Len(), "length"
		if !hasHigh {
			high = room
		}
		if isSlice {
			room, word = x.Cap(), "capacity"
		}
		if hasMax {
			checkBound(limit, room, "::%d", " with "+word+" %d", "")
			checkBound(high, limit, ":%d:", "", "%d")
			checkBound(low, high, "%d:", "", "%d:")
			return x.Slice3(low, high, limit)
		}
		checkBound(high, room, ":%d", " with "+word+" %d", "")
		checkBound(low, high, "%d:", "", "%d")
		return x.Slice(low, high)
	}, f.typeOf(e), args...)
}

// checkBound panics as Go does unless 0 ≤ n ≤ limit. The limit is printed outside or inside the brackets.
func checkBound(n, limit int, format, outside, inside string) {
	if n < 0 {
		machine.Throw("slice bounds out of range ["+format+"]", n)
	}
	if n > limit {
		machine.Throw("slice bounds out of range ["+format+inside+"]"+outside, n, limit)
	}
}
