package lower

// All that an assignment reads is read first, and then each target is set by itself.

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A target is the left of an assignment.
type target struct {
	typ   types.Type // nil if any will do
	load  func() value
	store func(value)
}

func (f *function) placeTarget(place value) target {
	return target{place.typ, func() value { return place }, func(v value) { f.set(place, v) }}
}

// variableTarget declares v when it is stored to, which is after the right has been read.
func (f *function) variableTarget(v *types.Var) target {
	t := target{typ: f.subst.apply(v.Type()), store: func(value) {}}
	if v.Name() != "_" {
		t.store = func(x value) {
			f.declare(v)
			f.set(f.variable(v), x)
		}
	}
	return t
}

// target is the second pass over the left of an assignment.
func (f *function) target(e ast.Expr, hold func(value) value) target {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.info.Defs[e].(*types.Var); ok {
			return f.variableTarget(v)
		}
		if e.Name == "_" {
			return target{store: func(v value) { f.freeze(v) }}
		}
	case *ast.IndexExpr:
		if _, ok := f.typeOf(e.X).Underlying().(*types.Map); ok {
			entry := f.mapEntry(e)
			entry.m, entry.key = hold(entry.m), hold(entry.key)
			return target{entry.element, func() value { return f.lookup(entry)[0] }, func(v value) { f.store(entry, v) }}
		}
	}
	return f.placeTarget(f.located(e, hold))
}

func (f *function) targets(list []ast.Expr) []target {
	hold := f.operand
	if len(list) > 1 {
		hold = f.freeze
	}
	targets := make([]target, len(list))
	for i, e := range list {
		targets[i] = f.target(e, hold)
	}
	return targets
}

func (f *function) assignAll(targets []target, right []ast.Expr) {
	wanted := make([]types.Type, len(targets))
	for i, t := range targets {
		wanted[i] = t.typ
	}
	f.storeAll(targets, f.valuesAs(right, wanted))
}

func (f *function) storeAll(targets []target, values []value) {
	for i, t := range targets {
		if t.typ != nil {
			values[i] = f.convert(values[i], t.typ)
		}
		if len(targets) > 1 {
			values[i] = f.freeze(values[i])
		}
	}
	for i, t := range targets {
		t.store(values[i])
	}
}

func (f *function) assignStmt(s *ast.AssignStmt) {
	f.hoist(s.Lhs...)
	f.hoist(s.Rhs...)
	targets := f.targets(s.Lhs)
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		f.assignAll(targets, s.Rhs)
		return
	}
	t, op := targets[0], s.Tok-token.ADD_ASSIGN+token.ADD
	var y value
	if op == token.SHL || op == token.SHR {
		y = f.shiftCount(s.Rhs[0])
	} else {
		y = f.exprAs(s.Rhs[0], t.typ)
	}
	t.store(f.arithmetic(t.load(), op, y, s.TokPos))
}

func (f *function) incDec(s *ast.IncDecStmt) {
	f.hoist(s.X)
	t, op := f.target(s.X, f.operand), token.ADD
	if s.Tok == token.DEC {
		op = token.SUB
	}
	t.store(f.arithmetic(t.load(), op, f.constant(one, t.typ), s.TokPos))
}

func (f *function) varSpec(spec *ast.ValueSpec) {
	targets := make([]target, len(spec.Names))
	for i, name := range spec.Names {
		targets[i] = f.variableTarget(f.info.Defs[name].(*types.Var))
		if spec.Values == nil {
			targets[i].store(f.zero(targets[i].typ))
		}
	}
	if spec.Values != nil {
		f.hoist(spec.Values...)
		f.assignAll(targets, spec.Values)
	}
}
