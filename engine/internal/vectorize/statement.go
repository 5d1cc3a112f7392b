package vectorize

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

func (tr *tracer) statements(list []ast.Stmt) {
	for _, s := range list {
		tr.exec(s)
	}
}

// exec traces a statement, which may be nil. It does not panic.
func (tr *tracer) exec(s ast.Stmt) {
	if s != nil {
		tr.attempt(func() { tr.statement(s, "") })
	}
}

func (tr *tracer) statement(s ast.Stmt, label string) {
	tr.pos = s.Pos()
	tr.spend(1)
	switch s := s.(type) {
	case *ast.EmptyStmt:
	case *ast.BlockStmt:
		tr.statements(s.List)
	case *ast.LabeledStmt:
		tr.statement(s.Stmt, s.Label.Name)
	case *ast.ExprStmt:
		tr.evalAll([]ast.Expr{s.X})
		if check.EndsInError(tr.typeOf(s.X)) {
			panic(tr.refuse(droppedError))
		}
	case *ast.DeclStmt:
		tr.declaration(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		tr.assignment(s)
	case *ast.IncDecStmt:
		op := token.ADD
		if s.Tok == token.DEC {
			op = token.SUB
		}
		p := tr.locate(s.X)
		tr.write(p, tr.arithmetic(op, tr.read(p), rows.One, tr.typeOf(s.X)))
	case *ast.ReturnStmt:
		for i, v := range tr.evalAll(s.Results) {
			tr.write(tr.frame.results[i], v)
		}
		tr.frame.returned = append(tr.frame.returned, tr.leave())
	case *ast.IfStmt:
		tr.exec(s.Init)
		tr.checkReached()
		tr.branch(tr.number(tr.eval(s.Cond)), func() { tr.exec(s.Body) }, func() { tr.exec(s.Else) })
	case *ast.SwitchStmt:
		tr.switchStatement(s, label)
	case *ast.ForStmt:
		tr.forStatement(s, label)
	case *ast.RangeStmt:
		tr.rangeStatement(s, label)
	case *ast.BranchStmt:
		tr.jump(s)
	default:
		panic(tr.refuse("this kind of statement cannot be translated"))
	}
}

func (tr *tracer) declaration(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return
	}
	for _, spec := range d.Specs {
		spec := spec.(*ast.ValueSpec)
		values := tr.evalAll(spec.Values)
		for i, name := range spec.Names {
			v := tr.info().Defs[name].(*types.Var)
			if values == nil {
				tr.declare(v, tr.zero(v.Type()))
			} else {
				tr.declare(v, values[i])
			}
		}
	}
}

func (tr *tracer) assignment(s *ast.AssignStmt) {
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		tr.assign(s.Lhs, func() []value { return tr.evalAll(s.Rhs) })
		return
	}
	p, operand := tr.locate(s.Lhs[0]), tr.eval(s.Rhs[0])
	tr.write(p, tr.arithmetic(s.Tok-token.ADD_ASSIGN+token.ADD, tr.read(p), operand, tr.typeOf(s.Lhs[0])))
}

// assign finds the places on the left, then the values, and then stores them.
// A name that is being defined is declared, and a nil expression is passed over.
func (tr *tracer) assign(left []ast.Expr, right func() []value) {
	stores := make([]func(value), len(left))
	for i, e := range left {
		id, _ := ast.Unparen(e).(*ast.Ident)
		if e == nil || id != nil && id.Name == "_" {
			stores[i] = func(value) {}
		} else if v, defined := tr.info().Defs[id].(*types.Var); defined {
			stores[i] = func(initial value) { tr.declare(v, initial) }
		} else {
			p := tr.locate(e)
			stores[i] = func(v value) { tr.write(p, v) }
		}
	}
	for i, v := range right() {
		stores[i](v)
	}
}
