package lower

// A variable that is captured, or whose address is taken, lives in a cell of its own,
// made each time its declaration runs. A function literal becomes a function that takes the cells.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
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

// maxLocal is the size in bytes of the largest variable that lives without a cell.
const maxLocal = 4 << 10

// declare makes a new variable. Only a cell is sure to be zero.
func (f *function) declare(v *types.Var) {
	if _, global := f.m.Stored(v); global {
		return
	}
	t := f.subst.apply(v.Type())
	if !f.cells[v] && f.erase(t).Size() <= maxLocal {
		f.variables[v] = f.local(t)
		return
	}
	f.cells[v] = true
	if _, ok := f.variables[v]; !ok {
		f.variables[v] = f.local(types.NewPointer(t))
	}
	f.set(f.variables[v], f.newPointer(t))
}

// newPointer returns new(t).
func (f *function) newPointer(t types.Type) value {
	return f.operation(ir.Instruction{Op: ir.New}, types.NewPointer(t))
}

// cell returns the pointer to a variable, and captures the variable if it is not this function's.
func (f *function) cell(v *types.Var) value {
	if _, ok := f.variables[v]; !ok {
		f.variables[v] = f.local(types.NewPointer(f.subst.apply(v.Type())))
		f.captured = append(f.captured, v)
		f.code.Free = append(f.code.Free, f.variables[v].ref.(*ir.Variable))
	}
	return f.variables[v]
}

func (f *function) variable(v *types.Var) value {
	if pointer, global := f.m.Stored(v); global {
		return f.pointee(pointer, v.Type())
	}
	if f.cells[v] {
		return contents(f.cell(v))
	}
	local, ok := f.variables[v]
	if !ok {
		panic("no storage for " + v.Name())
	}
	return local
}

// contents returns what a pointer that cannot be nil points to.
func contents(pointer value) value {
	return placeAt(&ir.Pointee{Pointer: pointer.ref}, machine.Deref(pointer.typ))
}

// pointee returns a variable of the host.
func (f *function) pointee(pointer reflect.Value, t types.Type) value {
	return contents(hostConstant(pointer, types.NewPointer(t)))
}

func (f *function) funcLit(e *ast.FuncLit) value {
	name := "a function literal"
	if _, inDeclaration := f.syntax.(*ast.FuncDecl); inDeclaration {
		name += " in " + f.code.Name
	}
	inner := f.newFunction(f.scope, name, e)
	inner.whole(f.info.TypeOf(e), nil, e.Type, e.Body)
	return f.closure(inner, f.typeOf(e))
}

// closure returns a function that has been lowered, with the variables that it captures.
func (f *function) closure(inner *function, t types.Type) value {
	code := inner.code
	if len(inner.captured) == 0 {
		return hostConstant(code.Close(nil), t)
	}
	cells := make([]value, len(inner.captured))
	for i, v := range inner.captured {
		cells[i] = f.cell(v)
	}
	return f.perform1(ir.Instruction{Op: ir.Close, Function: code.Function, Do: single(code.Close), Borrows: true}, t, cells...)
}
