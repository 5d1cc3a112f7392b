package lower

// Every statement that branches becomes jumps. A loop has one jump back, at its end.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A label is a place in a function. Only the body of a loop over a function jumps to another's.
type label struct {
	number int
	owner  *function
	placed bool
}

// A breakable is a loop, switch or select statement that is being lowered.
type breakable struct {
	name       string // its label in the script, if any
	done, next *label // next is nil unless it is a loop
}

func (f *function) newLabel() *label {
	f.labelCount++
	return &label{number: f.labelCount, owner: f}
}

// place puts l here.
func (f *function) place(l *label) {
	l.placed = true
	f.emit(ir.Instruction{Op: ir.Label, Label: l.number})
}

func (f *function) jump(l *label) {
	switch {
	case l.owner != f:
		f.leap(l)
	case l.placed:
		f.emit(ir.Instruction{Op: ir.Repeat, Label: l.number})
	default:
		f.emit(ir.Instruction{Op: ir.Jump, Label: l.number})
	}
}

// branch jumps to one of this function's labels if the condition has the value when.
func (f *function) branch(e ast.Expr, when bool, to *label) {
	if c := f.info.Types[e].Value; c != nil {
		if constant.BoolVal(c) == when {
			f.jump(to)
		}
		return
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		f.branch(e.X, when, to)
		return
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			f.branch(e.X, !when, to)
			return
		}
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			decisive, skip := e.Op == token.LOR, f.newLabel()
			if decisive == when {
				f.branch(e.X, when, to)
			} else {
				f.branch(e.X, decisive, skip)
			}
			f.branch(e.Y, when, to)
			f.place(skip)
			return
		}
	}
	defer f.mark()()
	f.branchOn(f.eval(e), when, to)
}

// branchOn jumps forward if the bool v has the value when.
func (f *function) branchOn(v value, when bool, to *label) {
	if v.form != operationForm || v.operation.Op != ir.Compare {
		v = f.compare(v, token.NEQ, f.zero(v.typ), token.NoPos)
	}
	f.emit(ir.Instruction{Op: ir.Branch, Token: v.operation.Token, Args: v.operation.Args, When: when, Label: to.number})
}

func (f *function) block(list []ast.Stmt) {
	f.findLabels(list)
	for _, s := range list {
		f.stmt(s)
	}
}

func (f *function) findLabels(list []ast.Stmt) {
	for _, s := range list {
		for labeled, ok := s.(*ast.LabeledStmt); ok; labeled, ok = labeled.Stmt.(*ast.LabeledStmt) {
			f.labels[labeled.Label.Name] = f.newLabel()
		}
	}
}

func (f *function) stmt(s ast.Stmt) { f.labeledStmt(s, "") }

func (f *function) labeledStmt(s ast.Stmt, name string) {
	if s == nil {
		return
	}
	f.locate(s)
	f.at(s.Pos())
	defer f.mark()()
	switch s := s.(type) {
	case *ast.LabeledStmt:
		f.place(f.labels[s.Label.Name])
		f.labeledStmt(s.Stmt, s.Label.Name)
	case *ast.BlockStmt:
		f.block(s.List)
	case *ast.ExprStmt:
		if !f.info.Types[s.X].IsNil() {
			f.discardError(s.X)
		}
	case *ast.AssignStmt:
		f.assignStmt(s)
	case *ast.IncDecStmt:
		f.incDec(s)
	case *ast.DeclStmt:
		if decl := s.Decl.(*ast.GenDecl); decl.Tok == token.VAR {
			for _, spec := range decl.Specs {
				f.varSpec(spec.(*ast.ValueSpec))
			}
		}
	case *ast.ReturnStmt:
		f.returnStmt(s)
	case *ast.DeferStmt:
		f.deferStmt(s)
	case *ast.GoStmt:
		f.goStmt(s)
	case *ast.SendStmt:
		f.send(s)
	case *ast.BranchStmt:
		f.branchStmt(s)
	case *ast.IfStmt:
		f.ifStmt(s)
	case *ast.ForStmt:
		f.within(name, func(b *breakable) { f.forStmt(s, b) })
	case *ast.RangeStmt:
		f.within(name, func(b *breakable) { f.rangeStmt(s, b) })
	case *ast.SwitchStmt:
		f.within(name, func(b *breakable) { f.switchStmt(s, b.done) })
	case *ast.TypeSwitchStmt:
		f.within(name, func(b *breakable) { f.typeSwitch(s, b.done) })
	case *ast.SelectStmt:
		f.within(name, func(b *breakable) { f.selectStmt(s, b.done) })
	}
}

func (f *function) within(name string, lower func(*breakable)) {
	b := &breakable{name: name, done: f.newLabel()}
	f.loops = append(f.loops, b)
	lower(b)
	f.loops = f.loops[:len(f.loops)-1]
	f.place(b.done)
}

func (f *function) branchStmt(s *ast.BranchStmt) {
	if s.Tok == token.GOTO {
		f.jump(f.labels[s.Label.Name])
		return
	}
	for i := len(f.loops) - 1; i >= 0 && s.Tok != token.FALLTHROUGH; i-- {
		to := f.loops[i].done
		if s.Tok == token.CONTINUE {
			to = f.loops[i].next
		}
		if to != nil && (s.Label == nil || s.Label.Name == f.loops[i].name) {
			f.jump(to)
			return
		}
	}
}

func (f *function) ifStmt(s *ast.IfStmt) {
	f.stmt(s.Init)
	otherwise, done := f.newLabel(), f.newLabel()
	f.branch(s.Cond, false, otherwise)
	f.block(s.Body.List)
	if s.Else != nil {
		f.jump(done)
	}
	f.place(otherwise)
	if s.Else != nil {
		f.stmt(s.Else)
		f.place(done)
	}
}

func (f *function) forStmt(s *ast.ForStmt, b *breakable) {
	f.stmt(s.Init)
	top := f.newLabel()
	b.next = f.newLabel()
	f.place(top)
	if s.Cond != nil {
		f.branch(s.Cond, false, b.done)
	}
	f.block(s.Body.List)
	f.place(b.next)
	// Each pass has variables of its own, which matters to those in cells.
	if init, ok := s.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
		for _, name := range init.Lhs {
			if v, ok := f.info.Defs[name.(*ast.Ident)].(*types.Var); ok && f.cells[v] {
				f.variableTarget(v).store(f.copyOf(f.variable(v)))
			}
		}
	}
	f.stmt(s.Post)
	f.at(s.Pos())
	f.jump(top)
}
