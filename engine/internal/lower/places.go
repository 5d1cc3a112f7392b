package lower

// A place is checked for a nil pointer or a bad index when an instruction uses it.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) deref(pointer value, pos token.Pos) value {
	return placeAt(&ir.Pointee{Pointer: f.operand(pointer).ref, MayBeNil: true, Pos: f.site(pos)}, machine.Deref(pointer.typ))
}

// indirect returns what v points to, or v if it is no pointer.
func (f *function) indirect(v value, pos token.Pos) value {
	if isPointer(v.typ) {
		return f.deref(v, pos)
	}
	return v
}

func (f *function) address(v value) value {
	return f.copyOf(f.operation(ir.Instruction{Op: ir.Address}, types.NewPointer(v.typ), v))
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
		return hostConstant(f.m.TypeOf(t).Unbound(e.Sel.Name, f.erase(f.typeOf(e))), f.typeOf(e))
	}
	return f.field(f.expr(e.X), e.Sel)
}

// field selects a field, which may be promoted.
func (f *function) field(x value, name *ast.Ident) value {
	object, path := machine.Lookup(x.typ, true, name.Name)
	for _, i := range path {
		x = f.indirect(x, name.Pos())
		if machine.IsCompiled(x.typ) {
			return placeAt(f.compiledField(x.ref, name), object.Type())
		}
		x = f.fieldAt(x, i)
	}
	return x
}

// compiledField finds a field by its name, since a compiled struct's hidden fields differ between systems.
func (f *function) compiledField(ref ir.Operand, name *ast.Ident) ir.Operand {
	field, _ := ref.Type().FieldByName(name.Name)
	for _, i := range field.Index {
		if ref.Type().Kind() == reflect.Pointer {
			ref = &ir.Pointee{Pointer: ref, MayBeNil: true, Pos: f.site(name.Pos())}
		}
		ref = &ir.Field{Struct: ref, Index: i}
	}
	return ref
}

func (f *function) fieldAt(x value, i int) value {
	return placeAt(&ir.Field{Struct: x.ref, Index: i}, x.typ.Underlying().(*types.Struct).Field(i).Type())
}

func (f *function) index(e *ast.IndexExpr, hold func(value) value) value {
	if _, ok := f.typeOf(e.X).Underlying().(*types.Map); ok {
		return f.lookup(f.mapEntry(e))[0]
	}
	list := f.indirect(f.container(e.X, hold), e.Pos())
	return f.element(list, hold(f.exprAs(e.Index, intType)), e.Lbrack)
}

// element returns list[i], for an array, a slice or a string.
func (f *function) element(list, i value, pos token.Pos) value {
	var t types.Type = types.Typ[types.Byte]
	if !is(list.typ, types.IsString) {
		t = machine.Parts(list.typ.Underlying())[0]
	}
	return placeAt(&ir.Element{List: list.ref, Index: i.ref, Pos: f.site(pos)}, t)
}

// length returns the len or cap of x, as op says.
func (f *function) length(x value, op ir.Op) value {
	if array, ok := machine.Deref(x.typ).Underlying().(*types.Array); ok {
		return f.integer(int(array.Len()))
	}
	return f.copyOf(f.operation(ir.Instruction{Op: op}, intType, x))
}

func (f *function) slice(e *ast.SliceExpr) value {
	x := f.operand(f.indirect(f.expr(e.X), e.Pos()))
	if _, isArray := x.typ.Underlying().(*types.Array); isArray {
		x = f.address(x)
	}
	args := []value{x, f.integer(0)}
	if e.Low != nil {
		args[1] = f.operand(f.exprAs(e.Low, intType))
	}
	if e.High == nil {
		args = append(args, f.length(x, ir.Len))
	} else {
		args = append(args, f.operand(f.exprAs(e.High, intType)))
	}
	if e.Slice3 {
		args = append(args, f.exprAs(e.Max, intType))
	}
	f.at(e.Lbrack)
	return f.perform1(ir.Instruction{Op: ir.Slice, Do: single(reslice), Borrows: true}, f.typeOf(e), args...)
}

// reslice does [ir.Slice].
func reslice(in []reflect.Value) reflect.Value {
	x := reflect.Indirect(in[0])
	low, high := int(in[1].Int()), int(in[2].Int())
	room, word := x.Len(), "length"
	if x.Kind() == reflect.Slice {
		room, word = x.Cap(), "capacity"
	}
	if len(in) == 4 {
		limit := int(in[3].Int())
		checkBound(limit, room, "[::%d]", "[::%d] with "+word+" %d")
		checkBound(high, limit, "[:%d:]", "[:%d:%d]")
		checkBound(low, high, "[%d::]", "[%d:%d:]")
		return x.Slice3(low, high, limit)
	}
	checkBound(high, room, "[:%d]", "[:%d] with "+word+" %d")
	checkBound(low, high, "[%d:]", "[%d:%d]")
	return x.Slice(low, high)
}

// checkBound panics as Go does unless 0 ≤ n ≤ limit, with one of two formats.
func checkBound(n, limit int, negative, beyond string) {
	if n < 0 {
		ir.Throw("slice bounds out of range "+negative, n)
	}
	if n > limit {
		ir.Throw("slice bounds out of range "+beyond, n, limit)
	}
}
