package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A code is a function, a statement or another definition, with what it takes from the top level.
type code struct {
	uses  []use
	piece *piece // by which it follows constants; nil if it cannot

	// These are set for a function or a function literal.
	signature *ast.FuncType
	receiver  *ast.FieldList
	body      *ast.BlockStmt
	info      *types.Info
}

// A use is a mention of a top-level name, or of a method of a script's type.
type use struct {
	object types.Object
	name   string
	from   types.Type // the type in which a method is looked up
	// dynamic tells that the method is reached through an interface.
	dynamic bool
	// deferred tells that the use is inside a function; assigned, that it is only the target of an assignment.
	deferred, assigned bool
}

// bindings are the meanings that names had where some code was checked.
type bindings map[string]types.Object

// remember records what the checked items of a step are made of, and lets their functions follow constants.
func (u *Unit) remember(step *Step, items ...*item) {
	for _, it := range items {
		if it.receiver == "" {
			continue
		}
		method := u.Info.Defs[it.method().Name].(*types.Func)
		if u.env.records[method] == nil {
			step.undo = append(step.undo, u.enter(methodKey(method), method, func() {}).undo)
		}
	}
	for _, it := range items {
		switch {
		case it.is(token.IMPORT):
		case it.is(token.TYPE), it.is(token.CONST):
			u.rememberSpecs(step, it)
		default:
			u.rememberCode(step, it)
		}
	}
}

func (u *Unit) rememberSpecs(step *Step, it *item) {
	for _, s := range it.specs() {
		r := u.env.records[u.Info.Defs[s.name]]
		if r != nil {
			r.text, r.bindings = s.text, u.bindingsIn(s.parts...)
			r.code = &code{uses: u.usesIn(s.parts...)}
			u.findOriginal(step, r)
		}
	}
}

func (u *Unit) rememberCode(step *Step, it *item) {
	p := u.newPiece(it)
	it.code = &code{uses: u.usesIn(it.node()), piece: p, info: u.Info}
	for n := range ast.Preorder(it.node()) {
		if f, ok := n.(*ast.FuncLit); ok {
			c := &code{uses: u.usesIn(f), piece: p, signature: f.Type, body: f.Body, info: u.Info}
			set(&step.undo, u.env.literals, f, c)
		}
	}
	names := it.declares
	if f, ok := it.decl.(*ast.FuncDecl); ok {
		it.code.signature, it.code.receiver, it.code.body = f.Type, f.Recv, f.Body
		names = []*ast.Ident{f.Name}
		p.function = u.env.records[u.Info.Defs[f.Name]]
	}
	for _, name := range names {
		if r := u.env.records[u.Info.Defs[name]]; r != nil {
			r.text, r.code = fingerprint(it.source), it.code
			u.findOriginal(step, r)
		}
	}
	u.makeConstantsLive(step, p, it.node())
}

// A wording is a definition as it is written.
type wording struct {
	key
	text string
}

// findOriginal notes whether r only repeats an earlier definition.
func (u *Unit) findOriginal(step *Step, r *record) {
	e, w := u.env, wording{r.key, r.text}
	if earlier := e.wordings[w]; earlier != nil && slices.EqualFunc(earlier.code.uses, r.code.uses, e.sameUse) {
		r.original = earlier.original
	}
	set(&step.undo, e.wordings, w, r)
}

// sameUse reports whether two uses, at one place of one text, give the same.
func (e *Env) sameUse(a, b use) bool {
	_, wasConstant := a.object.(*types.Const)
	_, isConstant := b.object.(*types.Const)
	before, now := e.records[a.object], e.records[b.object]
	switch {
	case wasConstant && isConstant && a.deferred:
		return true
	case !isStored(a.object) || before == nil || now == nil:
		return sameMeaning(a.object, b.object)
	case a.deferred:
		return before.storage == now.storage || before.original == now.original && !isVariable(a.object)
	}
	return before.original == now.original
}

func isVariable(object types.Object) bool {
	_, ok := object.(*types.Var)
	return ok
}

// usesIn lists the uses under some nodes, each once, in order.
func (u *Unit) usesIn(roots ...ast.Node) (uses []use) {
	seen := map[use]bool{}
	add := func(x use) {
		if !seen[x] {
			seen[x] = true
			uses = append(uses, x)
		}
	}
	targets := map[*ast.Ident]bool{}
	var interfaces []types.Type
	var walk func(n ast.Node, deferred bool)
	walk = func(n ast.Node, deferred bool) {
		switch n := n.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			deferred = true
		case *ast.AssignStmt:
			for _, target := range n.Lhs {
				root, _ := pathOf(target)
				targets[root] = true
			}
		case *ast.Ident:
			object := u.Info.Uses[n]
			if r := u.env.records[object]; r != nil && r.owner == nil && !isPackage(object) {
				add(use{object: object, name: n.Name, deferred: deferred, assigned: targets[n]})
			}
		case *ast.SelectorExpr:
			switch s := u.Info.Selections[n]; {
			case s == nil || s.Kind() == types.FieldVal:
			case types.IsInterface(s.Recv()):
				interfaces = append(interfaces, s.Recv())
			case scriptType(s.Recv()) != nil:
				add(use{object: s.Obj().(*types.Func).Origin(), name: n.Sel.Name, from: s.Recv(), deferred: deferred})
			}
		}
		eachChild(n, func(child ast.Node) { walk(child, deferred) })
	}
	for _, root := range roots {
		walk(root, false)
	}
	// A type that the code names may be behind the interfaces whose methods it calls.
	for _, x := range uses {
		if _, isType := x.object.(*types.TypeName); isType {
			for _, iface := range interfaces {
				for _, method := range methodsBehind(x.object.Type(), iface) {
					add(method)
				}
			}
		}
	}
	return uses
}

// methodsBehind lists the methods by which a script's type t implements an interface, if it does.
func methodsBehind(t, iface types.Type) (uses []use) {
	named := scriptType(t)
	if named == nil || iface == nil || types.IsInterface(t) || named.TypeParams().Len() > named.TypeArgs().Len() {
		return nil
	}
	wanted, ok := iface.Underlying().(*types.Interface)
	if !ok || !types.Implements(t, wanted) {
		return nil
	}
	for method := range wanted.Methods() {
		found := lookupMethod(t, false, method.Name())
		uses = append(uses, use{object: found, name: method.Name(), from: t, dynamic: true, deferred: true})
	}
	return uses
}

// typesIn lists, as uses, the top-level types of which t is made.
func (e *Env) typesIn(t types.Type) (uses []use) {
	var parts []types.Type
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if e.records[t.Obj()] != nil {
			uses = append(uses, use{object: t.Obj(), name: t.Obj().Name()})
		}
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	}
	for _, part := range parts {
		uses = append(uses, e.typesIn(part)...)
	}
	return uses
}

// bindingsIn returns the meanings of the top-level and imported names under some nodes.
func (u *Unit) bindingsIn(roots ...ast.Node) bindings {
	found := bindings{}
	for _, root := range roots {
		ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
			name, _ := n.(*ast.Ident)
			object := u.Info.Uses[name]
			if object == nil || len(stack) > 0 && isSelected(name, stack[len(stack)-1]) {
				return true
			}
			inPackage := object.Pkg() != nil && object.Parent() == object.Pkg().Scope()
			if inPackage || isPackage(object) || u.env.records[object] != nil {
				found[name.Name] = object
			}
			return true
		})
	}
	return found
}

func isSelected(name *ast.Ident, parent ast.Node) bool {
	selector, ok := parent.(*ast.SelectorExpr)
	return ok && selector.Sel == name
}

func isPackage(object types.Object) bool {
	_, ok := object.(*types.PkgName)
	return ok
}
