package lower

// Each operator gets an instruction of its own.

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) typeOf(e ast.Expr) types.Type {
	return types.Default(f.subst.apply(f.info.TypeOf(e)))
}

// exprAs is expr, converted to t unless that is nil.
func (f *function) exprAs(e ast.Expr, t types.Type) value {
	switch tv := f.info.Types[e]; {
	case t == nil:
		return f.expr(e)
	case tv.IsNil():
		return f.zero(t)
	case tv.Value != nil && isBasic(t) && is(f.typeOf(e), types.IsString) == is(t, types.IsString):
		return f.constant(tv.Value, t)
	}
	return f.convert(f.expr(e), t)
}

// expr is the second pass over an expression with one value.
func (f *function) expr(e ast.Expr) value {
	if values, ok := f.evaluated[e]; ok {
		return values[0]
	}
	f.locate(e)
	if c := f.info.Types[e].Value; c != nil {
		return f.constant(c, f.typeOf(e))
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.expr(e.X)
	case *ast.Ident:
		return f.identifier(e)
	case *ast.FuncLit:
		return f.funcLit(e)
	case *ast.CompositeLit:
		return f.composite(e, f.typeOf(e))
	case *ast.SelectorExpr:
		return f.selector(e)
	case *ast.IndexExpr:
		if _, instantiates := f.typeOf(e.X).(*types.Signature); instantiates {
			return f.expr(e.X)
		}
		return f.index(e, f.operand)
	case *ast.IndexListExpr:
		return f.expr(e.X)
	case *ast.SliceExpr:
		return f.slice(e)
	case *ast.TypeAssertExpr:
		return f.mustAssert(f.expr(e.X), f.typeOf(e.Type), e.Pos())
	case *ast.StarExpr:
		return f.deref(f.expr(e.X), e.Pos())
	case *ast.CallExpr:
		if _, toArray := machine.Deref(f.typeOf(e)).Underlying().(*types.Array); toArray {
			f.at(e.Pos())
		}
		return f.exprAs(e.Args[0], f.typeOf(e))
	case *ast.UnaryExpr:
		return f.unary(e)
	case *ast.BinaryExpr:
		return f.binary(e)
	}
	panic("unexpected expression")
}

func (f *function) identifier(name *ast.Ident) value {
	object := f.info.Uses[name]
	switch object := object.(type) {
	case *types.Var:
		if object.Pkg() == nil || object.Pkg().Scope().Lookup(object.Name()) != object || machine.IsScript(object) {
			return f.variable(object)
		}
		return f.pointee(f.Library(object.Pkg().Path(), object.Name()), object.Type())
	case *types.Func:
		if instance, ok := f.info.Instances[name]; ok {
			return f.pointee(f.instance(object, f.subst.applyAll(instance.TypeArgs)), f.subst.apply(instance.Type))
		}
		if machine.IsScript(object) {
			return f.definition(object)
		}
		return hostConstant(f.Library(object.Pkg().Path(), object.Name()), object.Type())
	}
	panic("unexpected name " + name.Name)
}

// definition returns the present definition of a script's function or method.
func (f *function) definition(object *types.Func) value {
	return f.pointee(f.m.Storage(object), machine.Flatten(object.Type()))
}

func (f *function) unary(e *ast.UnaryExpr) value {
	if e.Op == token.AND {
		if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			return f.composite(literal, f.typeOf(e))
		}
		return f.address(f.expr(e.X))
	}
	x := f.expr(e.X)
	if e.Op == token.ADD {
		return x
	}
	return f.negate(e.Op, x)
}

func (f *function) binary(e *ast.BinaryExpr) value {
	switch e.Op {
	case token.SHL, token.SHR:
		return f.arithmetic(f.exprAs(e.X, f.typeOf(e)), e.Op, f.shiftCount(e.Y), e.OpPos)
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		return f.convert(f.comparison(e), f.typeOf(e))
	}
	t := f.typeOf(e)
	release := f.mark()
	x := f.operand(f.exprAs(e.X, t))
	result := f.arithmetic(x, e.Op, f.exprAs(e.Y, t), e.OpPos)
	// The result can take the place of an operand, which keeps long formulas to a few temporaries.
	if _, nested := ast.Unparen(e.X).(*ast.BinaryExpr); nested {
		release()
		return f.copyOf(result)
	}
	return result
}

func (f *function) shiftCount(e ast.Expr) value {
	if f.info.Types[e].Value != nil {
		return f.exprAs(e, types.Typ[types.Uint64])
	}
	return f.expr(e)
}
