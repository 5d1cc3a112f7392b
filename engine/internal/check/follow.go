package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/symbols"
	"golang.org/x/tools/go/ast/astutil"
)

// followChanges brings earlier functions into line with what a step, the last so far, has defined again.
func (u *Unit) followChanges(step *Step) {
	first := len(u.Steps) - 1
	u.followConstants(step)
	done := map[key]bool{}
	for i := first; i < len(u.Steps); i++ { // The steps grow as their users are defined again.
		for _, d := range u.Steps[i].Defines {
			if d.Same && isGenericFunction(d.Object) {
				u.followGeneric(d.record, done)
			}
		}
	}
}

// followGeneric defines again the functions that call an earlier definition of a generic function.
// They could otherwise make new instances of the old one.
func (u *Unit) followGeneric(generic *record, done map[key]bool) {
	e := u.env
	isOld := func(x use) bool { return x.object != generic.object && e.sameStorage(x.object, generic.object) }
	var callers []*record
	for _, r := range e.current {
		isFunction := r.code.piece != nil && r.code.piece.function == r
		if isFunction && e.isCurrent(r) && !done[r.key] && slices.ContainsFunc(r.code.uses, isOld) {
			callers = append(callers, r)
		}
	}
	slices.SortFunc(callers, byPosition)
	for _, r := range callers {
		names := e.withLatest(r.code.piece.bindings)
		if e.try(r.code.piece, names).redefines(r) {
			done[r.key] = true
			u.defineAgain(r.code.piece, names)
		}
	}
}

// followConstants brings earlier functions into line with the constants that a step has changed.
func (u *Unit) followConstants(step *Step) {
	var pieces []*piece
	for _, d := range step.Defines {
		if _, ok := d.Object.(*types.Const); ok && d.Previous != nil && !sameMeaning(d.Previous, d.Object) {
			pieces = append(pieces, u.env.followers[d.Object.Name()]...)
		}
	}
	u.follow(slices.DeleteFunc(pieces, func(p *piece) bool { return slices.Contains(step.pieces, p) }))
}

// settle sets again the sites of the last input if it failed, since a failure takes back their values.
func (u *Unit) settle() {
	e, pieces := u.env, u.env.unsettled
	if len(pieces) > 0 {
		e.unsettled = nil
		u.follow(pieces)
		u.Steps[0].undo = append(u.Steps[0].undo, func() { e.unsettled = pieces })
	}
}

// follow checks pieces again with the present constants, and gives their sites the new values.
// Where that is not enough, because a type in it changes, a function is defined again.
func (u *Unit) follow(pieces []*piece) {
	if len(pieces) == 0 {
		return
	}
	step := u.newStep()
	seen := map[*piece]bool{}
	trials := map[string]*trial{} // A cell that has been run many times is checked once.
	for _, p := range pieces {
		if seen[p] {
			continue
		}
		seen[p] = true
		names := u.env.withLatest(p.bindings)
		if t := trials[p.source]; t == nil || !maps.EqualFunc(t.names, names, checksAlike) {
			trials[p.source] = u.env.try(p, names)
		}
		fits := p.update(step, trials[p.source].sites)
		if !fits && p.function != nil && u.env.isCurrent(p.function) && trials[p.source].redefines(p.function) {
			u.defineAgain(p, names)
		}
	}
}

// withLatest returns bindings in which each constant has its latest definition as a constant,
// and each generic function the latest of its type.
func (e *Env) withLatest(old bindings) bindings {
	names := maps.Clone(old)
	for name, object := range old {
		if r := e.records[object]; r != nil && isGenericFunction(object) {
			names[name] = r.storage.latest.object
		}
		for r := e.current[key{name: name}]; r != nil && isTopLevelConstant(object); r = r.replaced {
			if isTopLevelConstant(r.object) {
				names[name] = r.object
				break
			}
		}
	}
	return names
}

func checksAlike(a, b types.Object) bool {
	return sameMeaning(a, b) || isStored(a) && kindOf(a) == kindOf(b) && types.Identical(a.Type(), b.Type())
}

// A trial is the outcome of checking a piece again.
type trial struct {
	names bindings
	sites map[span]site
	// signature is that of the function, with any receiver as its first parameter. It is nil after an error.
	signature *types.Signature
}

func (e *Env) try(p *piece, names bindings) *trial {
	again, it := e.checkAgain(p, names, symbols.NewInfo())
	t := &trial{names: names, sites: map[span]site{}}
	again.eachSite(it.node(), func(s site, _ *astutil.Cursor, _ bool) { t.sites[s.span] = s })
	if len(again.errors) == 0 {
		t.signature = it.signature
	}
	return t
}

// checkAgain checks the text of a piece as a unit of its own, in which only the given names are known.
func (e *Env) checkAgain(p *piece, names bindings, info *types.Info) (*Unit, *item) {
	again := (&Env{Fset: e.Fset, names: names}).newUnit()
	again.Info, again.Short = info, p.short
	it := again.parse(p.source, p.at, startsDecl(scan("", p.source).tokens))[0]
	decl, isFunction := it.decl.(*ast.FuncDecl)
	switch {
	case !isFunction:
		decl = wrap(it.stmt)
	case it.receiver != "":
		decl = asFunction(decl, decl.Body)
	}
	known := it.free
	if it.receiver != "" {
		known = slices.Collect(maps.Keys(names)) // with the type parameters of its receiver
	}
	again.typeCheck(fileOf(decl), known)
	if isFunction {
		it.signature, _ = info.Defs[decl.Name].Type().(*types.Signature)
	}
	return again, it
}

// redefines reports whether the function, as checked again, could take the place of r for all that calls it.
func (t *trial) redefines(r *record) bool {
	if t.signature == nil {
		return false
	}
	if r.owner == nil {
		return types.Identical(t.signature, r.object.Type())
	}
	return !isGenericFunction(r.object) && types.Identical(asMethod(t.signature), r.object.Type())
}

// update gives the sites the values that they now have, and reports whether that is all that has changed.
func (p *piece) update(step *Step, now map[span]site) (fits bool) {
	before := p.sites
	step.undo = append(step.undo, func() { p.sites = before })
	step.pieces = append(step.pieces, p)
	p.sites, fits = slices.Clone(before), true
	for i, s := range before {
		fresh := now[s.span]
		follows := fresh.typ == s.typ
		if s.variable == nil {
			follows = follows && (s.value == nil || fresh.value != nil && fresh.value.ExactString() == s.value.ExactString())
		} else {
			value := represent(fresh.value, s.variable.Type())
			if value != nil {
				p.sites[i].value = value
			} else {
				follows = false
			}
			step.Updates = append(step.Updates, Update{s.variable, p.sites[i].value})
		}
		p.sites[i].misfit = !follows
		fits = fits && follows
	}
	return fits
}

// represent returns value as a constant of type t, or nil if it cannot be one.
func represent(value constant.Value, t types.Type) constant.Value {
	if value == nil || (value.Kind() == constant.String) != is(t, types.IsString) {
		return nil
	}
	untyped := map[constant.Kind]types.BasicKind{
		constant.Bool: types.UntypedBool, constant.String: types.UntypedString, constant.Int: types.UntypedInt,
		constant.Float: types.UntypedFloat, constant.Complex: types.UntypedComplex,
	}
	pkg := types.NewPackage("main", "main")
	pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, "c", types.Typ[untyped[value.Kind()]], value))
	pkg.Scope().Insert(types.NewTypeName(token.NoPos, pkg, "T", t))
	conversion := &ast.CallExpr{Fun: ast.NewIdent("T"), Args: []ast.Expr{ast.NewIdent("c")}}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	if types.CheckExpr(token.NewFileSet(), pkg, token.NoPos, conversion, info) != nil {
		return nil
	}
	return info.Types[conversion].Value
}

// defineAgain adds a step that defines the function of a piece anew, in the storage that it had.
func (u *Unit) defineAgain(p *piece, names bindings) {
	_, it := u.env.checkAgain(p, names, u.Info)
	short := u.Short
	u.Short = true // Only the short form defines names in earlier storage.
	defer func() { u.Short = short }()

	step, decl := u.newStep(), it.method()
	if it.receiver == "" {
		u.define(step, u.Info.Defs[decl.Name])
	} else {
		u.attach(step, decl, asMethod(it.signature))
	}
	u.Short = p.short // In a whole program an error may still be ignored.
	u.addFunction(step, decl)
	u.remember(step, it)
}
