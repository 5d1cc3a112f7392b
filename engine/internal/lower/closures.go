package lower

// yaegi's closures share loop variables, miss later assignments of a whole struct,
// and all see the last pass of a loop. So it gets none. A variable that is captured,
// or whose address is taken, lives in a cell of its own, made each time its
// declaration runs; a function literal becomes a top-level function that takes the cells.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

// findCells marks the variables under root that need a cell.
func (f *function) findCells(root ast.Node) {
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			v, ok := f.info.Uses[n].(*types.Var)
			if inner := f.innermost(append(stack, n)); ok && inner != nil && (v.Pos() < inner.Pos() || v.Pos() >= inner.End()) {
				f.cells[v] = true
			}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				f.addressTaken(n.X)
			}
		case *ast.SliceExpr:
			if _, ok := f.typeOf(n.X).Underlying().(*types.Array); ok {
				f.addressTaken(n.X)
			}
		case *ast.SelectorExpr:
			if s := f.info.Selections[n]; s != nil && s.Kind() == types.MethodVal {
				if t := f.typeOf(n.X); machine.FindRoute(t, false, n.Sel.Name) == nil {
					f.addressTaken(n.X)
				}
			}
		}
		return true
	})
}

// innermost returns the last node of stack that becomes a function of its own, or nil.
func (f *function) innermost(stack []ast.Node) ast.Node {
	for i := len(stack) - 1; i >= 0; i-- {
		if _, ok := stack[i].(*ast.FuncLit); ok || i > 0 && f.rangesOverFunc(stack[i-1]) && stack[i-1].(*ast.RangeStmt).X != stack[i] {
			return stack[i]
		}
	}
	return nil
}

func (f *function) addressTaken(e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.info.Uses[e].(*types.Var); ok {
			f.cells[v] = true
		}
	case *ast.SelectorExpr:
		if f.info.Selections[e] != nil && !isPointer(f.typeOf(e.X)) {
			f.addressTaken(e.X)
		}
	case *ast.IndexExpr:
		if _, ok := f.typeOf(e.X).Underlying().(*types.Array); ok {
			f.addressTaken(e.X)
		}
	}
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// declare makes a new variable. Only a cell is sure to be zero.
func (f *function) declare(v *types.Var) {
	if _, global := f.m.Stored(v); global {
		return
	}
	t := f.subst.apply(v.Type())
	if !f.cells[v] {
		f.variables[v] = value{f.local(t), t, variableForm}
		return
	}
	if _, ok := f.variables[v]; !ok {
		f.variables[v] = value{f.local(types.NewPointer(t)), types.NewPointer(t), variableForm}
	}
	f.emit("%s = new(%s)", f.variables[v].text, f.typeName(t))
}

// cell returns the pointer to a variable, and captures the variable if it is not this function's.
func (f *function) cell(v *types.Var) value {
	if _, ok := f.variables[v]; !ok {
		f.variables[v] = value{f.name("c"), types.NewPointer(f.subst.apply(v.Type())), variableForm}
		f.code.Free = append(f.code.Free, v)
	}
	return f.variables[v]
}

func (f *function) variable(v *types.Var) value {
	if pointer, global := f.m.Stored(v); global {
		f.code.Globals[v] = pointer
		return f.pointee(pointer, v.Type())
	}
	if f.cells[v] {
		cell := f.cell(v)
		return value{"(*" + cell.text + ")", machine.Deref(cell.typ), placeForm}
	}
	local, ok := f.variables[v]
	if !ok {
		panic("no storage for " + v.Name())
	}
	return local
}

// pointee returns a host variable. yaegi would freeze one that it was given directly.
func (f *function) pointee(pointer reflect.Value, t types.Type) value {
	return value{"(*" + f.intern(pointer) + ")", t, placeForm}
}

func (f *function) funcLit(e *ast.FuncLit) value {
	name := "a function literal"
	if _, inDeclaration := f.code.Syntax.(*ast.FuncDecl); inDeclaration {
		name += " in " + f.code.Name
	}
	inner := f.newFunction(f.scope, name, e)
	return f.closure(inner.whole(f.info.TypeOf(e), nil, e.Type, e.Body), f.typeOf(e))
}

func (f *function) closure(code *machine.Code, t types.Type) value {
	m := f.m
	if len(code.Free) == 0 {
		return value{f.symbol(m.Close(code, nil)), t, constantForm}
	}
	cells := make([]value, len(code.Free))
	for i, v := range code.Free {
		cells[i] = f.cell(v)
	}
	return f.host1(func(in []reflect.Value) reflect.Value { return m.Close(code, in) }, t, cells...)
}
