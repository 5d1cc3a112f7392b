package lower

// A switch becomes a list of tests.

import (
	"go/ast"
	"go/token"
	"go/types"
)

// clauses lowers the tests of a switch in order, and then the bodies, each after enter.
func (f *function) clauses(body *ast.BlockStmt, done *label, test func(e ast.Expr, to *label), enter func(*ast.CaseClause)) {
	starts, otherwise := make([]*label, len(body.List)), done
	for i, clause := range body.List {
		starts[i] = f.newLabel()
		if clause.(*ast.CaseClause).List == nil {
			otherwise = starts[i]
		}
		for _, e := range clause.(*ast.CaseClause).List {
			release := f.mark()
			test(e, starts[i])
			release()
		}
	}
	f.jump(otherwise)
	for i, clause := range body.List {
		clause := clause.(*ast.CaseClause)
		f.place(starts[i])
		enter(clause)
		f.block(clause.Body)
		if !fallsThrough(clause.Body) {
			f.jump(done)
		}
	}
}

func fallsThrough(body []ast.Stmt) bool {
	for i := len(body) - 1; i >= 0; i-- {
		switch s := body[i].(type) {
		case *ast.EmptyStmt:
			continue
		case *ast.LabeledStmt:
			return fallsThrough([]ast.Stmt{s.Stmt})
		case *ast.BranchStmt:
			return s.Tok == token.FALLTHROUGH
		}
		break
	}
	return false
}

func (f *function) switchStmt(s *ast.SwitchStmt, done *label) {
	f.stmt(s.Init)
	tag := f.boolean(true)
	if s.Tag != nil {
		tag = f.freeze(f.eval(s.Tag))
	}
	f.clauses(s.Body, done, func(e ast.Expr, to *label) {
		switch {
		case s.Tag == nil && is(f.typeOf(e), types.IsBoolean):
			f.branch(e, true, to)
		case f.info.Types[e].IsNil():
			f.branchOn(f.compareNil(tag, token.EQL), true, to)
		default:
			f.branchOn(f.compare(tag, token.EQL, f.eval(e), e.Pos()), true, to)
		}
	}, func(*ast.CaseClause) {})
}

func (f *function) typeSwitch(s *ast.TypeSwitchStmt, done *label) {
	f.stmt(s.Init)
	var guard ast.Expr
	if define, ok := s.Assign.(*ast.AssignStmt); ok {
		guard = define.Rhs[0]
	} else {
		guard = s.Assign.(*ast.ExprStmt).X
	}
	x := f.freeze(f.eval(ast.Unparen(guard).(*ast.TypeAssertExpr).X))
	f.clauses(s.Body, done, func(e ast.Expr, to *label) {
		if f.info.Types[e].IsNil() {
			f.branchOn(f.compareNil(x, token.EQL), true, to)
		} else {
			f.branchOn(f.assert(x, f.typeOf(e))[1], true, to)
		}
	}, func(clause *ast.CaseClause) {
		v, ok := f.info.Implicits[clause].(*types.Var)
		if !ok {
			return
		}
		defer f.mark()()
		if t := f.variableTarget(v); types.Identical(t.typ, x.typ) {
			t.store(x)
		} else {
			t.store(f.assert(x, t.typ)[0])
		}
	})
}
