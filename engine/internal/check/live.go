package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
)

// A liveConstant is a constant expression, in a function of the short form, that
// uses a top-level constant. The function reads it from a variable, so that it
// follows when the constant is defined again.
type liveConstant struct {
	variable *types.Var   // nil if the expression is part of a type, and so cannot follow
	owners   []Definition // what was defined along with it
	expr     ast.Expr
	info     *types.Info
	locals   map[types.Object]ast.Expr // the definitions of the functions' own constants
}

func isTopLevelConstant(object types.Object) bool {
	_, ok := object.(*types.Const)
	return ok && object.Pkg() != nil && object.Pkg().Path() == "main" && object.Parent() == object.Pkg().Scope()
}

// makeConstantsLive replaces such expressions in the functions under root.
func (u *Unit) makeConstantsLive(step *Step, root ast.Node) {
	locals := map[types.Object]ast.Expr{}
	fixed := map[ast.Node]bool{} // indices in literals
	functions := 0
	count := func(n ast.Node, change int) {
		switch n.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			functions += change
		}
	}
	astutil.Apply(root, func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.GenDecl:
			u.recordConstants(n, locals)
			return n.Tok == token.VAR
		case *ast.CompositeLit:
			if _, isMap := u.Info.TypeOf(n).Underlying().(*types.Map); !isMap {
				for _, element := range n.Elts {
					if pair, ok := element.(*ast.KeyValueExpr); ok {
						fixed[pair.Key] = true
					}
				}
			}
		case ast.Expr:
			tv := u.Info.Types[n]
			if tv.Value == nil && !tv.IsType() {
				break
			}
			if l := (&liveConstant{owners: step.Defines, expr: n, info: u.Info, locals: locals}); functions > 0 && u.env.watch(l) {
				if _, basic := tv.Type.Underlying().(*types.Basic); basic && tv.Value != nil && !fixed[n] {
					c.Replace(u.live(step, l))
				}
			}
			return false
		}
		count(c.Node(), 1)
		return true
	}, func(c *astutil.Cursor) bool {
		count(c.Node(), -1)
		return true
	})
}

// recordConstants notes the expression of each constant of a declaration.
func (u *Unit) recordConstants(decl *ast.GenDecl, into map[types.Object]ast.Expr) {
	var values []ast.Expr
	for _, spec := range decl.Specs {
		if spec, ok := spec.(*ast.ValueSpec); ok && decl.Tok == token.CONST {
			if spec.Values != nil {
				values = spec.Values
			}
			for i, name := range spec.Names {
				into[u.Info.Defs[name]] = values[i]
			}
		}
	}
}

// watch files l under the top-level constants that it uses, and reports whether there are any.
func (e *Env) watch(l *liveConstant) bool {
	names := l.constants(l.expr)
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		e.live[name] = append(e.live[name], l)
	}
	return len(names) > 0
}

// live returns the name of a new variable that stands for l's expression.
func (u *Unit) live(step *Step, l *liveConstant) ast.Expr {
	tv := u.Info.Types[l.expr]
	name := &ast.Ident{NamePos: l.expr.Pos(), Name: types.ExprString(l.expr)}
	l.variable = types.NewVar(name.Pos(), mustFuncs()[0].Pkg(), name.Name, types.Default(tv.Type))
	u.Info.Uses[name] = l.variable
	u.Info.Types[name] = types.TypeAndValue{Type: l.variable.Type()}
	step.Updates = append(step.Updates, Update{l.variable, tv.Value})
	return name
}

// constants lists the top-level constants on which expr depends.
func (l *liveConstant) constants(expr ast.Expr) (names []string) {
	for n := range ast.Preorder(expr) {
		if name, ok := n.(*ast.Ident); ok {
			if object := l.info.Uses[name]; isTopLevelConstant(object) {
				names = append(names, name.Name)
			} else if definition := l.locals[object]; definition != nil && object != nil {
				names = append(names, l.constants(definition)...)
			}
		}
	}
	return names
}

// updateLiveConstants evaluates again the expressions that use a constant which the step defines anew.
func (u *Unit) updateLiveConstants(step *Step) {
	for _, d := range step.Defines {
		now, ok := d.Object.(*types.Const)
		if before, was := d.Previous.(*types.Const); !ok ||
			was && types.Identical(before.Type(), now.Type()) && before.Val().ExactString() == now.Val().ExactString() {
			continue
		}
		for _, l := range u.env.live[now.Name()] {
			var value constant.Value
			if l.variable != nil {
				value = l.evaluate(u.env, l.expr, l.variable.Type())
			}
			if value != nil {
				step.Updates = append(step.Updates, Update{l.variable, value})
			} else {
				u.stale = append(u.stale, staleUse{now, l})
			}
		}
	}
}

// A staleUse is a use of a constant that could not follow its new definition.
type staleUse struct {
	now *types.Const
	use *liveConstant
}

// warnOfStaleUses passes over the uses in definitions that have been replaced, perhaps by this very unit.
func (u *Unit) warnOfStaleUses() {
	current := func(d Definition) bool {
		isMethod := d.name != d.Object.Name()
		return isMethod && d.Object.Name() != "_" || u.env.names[d.name] == d.Object
	}
	for _, s := range u.stale {
		if len(s.use.owners) == 0 || slices.ContainsFunc(s.use.owners, current) {
			u.warnAt(s.now.Pos(), "the new "+s.now.Name()+" does not fit its use at "+
				u.env.Fset.Position(s.use.expr.Pos()).String()+", which keeps the old value until it is run again")
		}
	}
}

// evaluate returns the value of expr as a constant of type t, or nil if it has none now.
func (l *liveConstant) evaluate(e *Env, expr ast.Expr, t types.Type) constant.Value {
	pkg := types.NewPackage("main", "main")
	for n := range ast.Preorder(expr) {
		name, ok := n.(*ast.Ident)
		object := l.info.Uses[name]
		if !ok || object == nil || object.Pkg() == nil || object.Pkg().Path() != "main" {
			continue
		}
		if now, ok := e.names[name.Name].(*types.Const); ok && isTopLevelConstant(object) {
			object = now
		} else if definition := l.locals[object]; definition != nil && len(l.constants(definition)) > 0 {
			value := l.evaluate(e, definition, object.Type())
			if value == nil {
				return nil
			}
			object = types.NewConst(token.NoPos, pkg, name.Name, untypedAs(object.Type(), value), value)
		}
		insert(pkg, object)
	}
	if !isUntyped(t) {
		pkg.Scope().Insert(types.NewTypeName(token.NoPos, pkg, "·", t))
		expr = &ast.CallExpr{Fun: ast.NewIdent("·"), Args: []ast.Expr{expr}}
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	if types.CheckExpr(e.Fset, pkg, token.NoPos, expr, info) != nil {
		return nil
	}
	return info.Types[expr].Value
}

func isUntyped(t types.Type) bool { return is(t, types.IsUntyped) }

func is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

// untypedAs returns t, or if t is untyped, the untyped kind that suits value.
func untypedAs(t types.Type, value constant.Value) types.Type {
	kinds := map[constant.Kind]types.BasicKind{
		constant.Bool: types.UntypedBool, constant.String: types.UntypedString, constant.Int: types.UntypedInt,
		constant.Float: types.UntypedFloat, constant.Complex: types.UntypedComplex,
	}
	if isUntyped(t) {
		return types.Typ[kinds[value.Kind()]]
	}
	return t
}
