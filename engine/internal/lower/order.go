package lower

// An expression is lowered in two passes, as Go's compiler does it: first the calls,
// receives and logical operators, from left to right, each into a temporary; then all
// the rest, which has no effects and so no order.

import (
	"go/ast"
	"go/token"
	"go/types"
)

// hoist is the first pass.
func (f *function) hoist(list ...ast.Expr) {
	for _, e := range list {
		if e == nil {
			continue
		}
		ast.Inspect(e, func(n ast.Node) bool {
			e, ok := n.(ast.Expr)
			if _, done := f.evaluated[e]; !ok || done {
				return false
			}
			if tv := f.info.Types[e]; tv.Value != nil || tv.IsType() {
				return false
			}
			switch e := e.(type) {
			case *ast.FuncLit:
				return false
			case *ast.CallExpr:
				if !f.info.Types[e.Fun].IsType() {
					f.evaluated[e] = f.call(e, f.invoke)
				}
			case *ast.UnaryExpr:
				if e.Op == token.ARROW {
					f.evaluated[e] = f.receive(f.eval(e.X), e.Pos())
				}
			case *ast.BinaryExpr:
				if e.Op == token.LAND || e.Op == token.LOR {
					f.evaluated[e] = []value{f.logical(e)}
				}
			}
			_, done := f.evaluated[e]
			return !done
		})
	}
}

// eval makes both passes.
func (f *function) eval(e ast.Expr) value {
	f.hoist(e)
	return f.expr(e)
}

func (f *function) logical(e *ast.BinaryExpr) value {
	result, done := f.temporary(boolType), f.newLabel()
	f.set(result, f.boolean(false))
	f.branch(e, false, done)
	f.set(result, f.boolean(true))
	f.place(done)
	return f.freeze(f.convert(result, f.typeOf(e)))
}

// values is the second pass over a list, or over one expression with n values.
func (f *function) values(list []ast.Expr, n int) []value {
	if len(list) == n {
		values := make([]value, n)
		for i, e := range list {
			values[i] = f.expr(e)
		}
		return values
	}
	switch e := ast.Unparen(list[0]).(type) {
	case *ast.IndexExpr:
		return f.lookup(f.mapEntry(e))
	case *ast.TypeAssertExpr:
		return f.assert(f.expr(e.X), f.typeOf(e.Type))
	default:
		return f.evaluated[e]
	}
}

// valuesAs is like values, and converts each to its type unless that is nil.
func (f *function) valuesAs(list []ast.Expr, wanted []types.Type) []value {
	values := make([]value, len(wanted))
	if len(list) != len(wanted) {
		copy(values, f.values(list, len(wanted)))
	}
	for i, t := range wanted {
		switch {
		case len(list) == len(wanted):
			values[i] = f.exprAs(list[i], t)
		case t != nil:
			values[i] = f.convert(values[i], t)
		}
	}
	return values
}
