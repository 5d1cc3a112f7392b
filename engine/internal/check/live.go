package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
)

// A piece is a function or a statement, kept as text so that it can be checked again when a constant changes.
type piece struct {
	source   string
	at       token.Position
	short    bool
	bindings bindings
	function *record // if it declares one
	sites    []site
}

// A site is a constant expression or a type, inside a function, that depends on top-level constants.
type site struct {
	span      span
	pos       token.Pos
	constants []string
	typ       string
	value     constant.Value // nil for a type
	// variable is what the function reads in its place, so that it follows the constants.
	// It is nil where only a constant will do.
	variable *types.Var
	// misfit tells that the site is not what it would be if the function were defined now.
	misfit bool
}

// A span is where an expression begins and ends, counted from the start of its piece.
type span struct{ start, end token.Pos }

func (u *Unit) newPiece(it *item) *piece {
	p := &piece{source: it.source, at: u.env.Fset.Position(it.node().Pos()), short: u.Short, bindings: u.bindingsIn(it.node())}
	if it.receiver != "" {
		for param := range u.Info.Defs[it.method().Name].(*types.Func).Signature().RecvTypeParams().TypeParams() {
			p.bindings[param.Obj().Name()] = param.Obj()
		}
	}
	return p
}

func (p *piece) isGeneric() bool { return p.function != nil && isGenericFunction(p.function.object) }

func isGenericFunction(object types.Object) bool {
	f, ok := object.(*types.Func)
	return ok && IsGeneric(f)
}

// misfit returns the place of a site that could not follow a constant, if there is one.
func (p *piece) misfit(now types.Object) token.Pos {
	for _, s := range p.sites {
		if s.misfit && slices.Contains(s.constants, now.Name()) && !sameMeaning(p.bindings[now.Name()], now) {
			return s.pos
		}
	}
	return token.NoPos
}

// makeConstantsLive finds the sites of a piece, and in the short form puts variables in their places.
func (u *Unit) makeConstantsLive(step *Step, p *piece, root ast.Node) {
	var names []string
	u.eachSite(root, func(s site, c *astutil.Cursor, replaceable bool) {
		if replaceable && u.Short {
			e := c.Node().(ast.Expr)
			name := &ast.Ident{NamePos: e.Pos(), Name: types.ExprString(e)}
			s.variable = types.NewVar(name.Pos(), mustFuncs()[0].Pkg(), name.Name, types.Default(u.Info.TypeOf(e)))
			u.Info.Uses[name] = s.variable
			u.Info.Types[name] = types.TypeAndValue{Type: s.variable.Type()}
			step.Updates = append(step.Updates, Update{s.variable, s.value})
			set(&step.undo, u.env.standIns, types.Object(s.variable), s.constants)
			c.Replace(name)
		}
		p.sites = append(p.sites, s)
		names = append(names, s.constants...)
	})
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		set(&step.undo, u.env.followers, name, append(u.env.followers[name], p))
	}
	if len(names) > 0 {
		step.pieces = append(step.pieces, p)
	}
}

// eachSite visits the sites under root, and tells of each whether a variable could stand there.
func (u *Unit) eachSite(root ast.Node, visit func(s site, c *astutil.Cursor, replaceable bool)) {
	locals := map[types.Object][]string{} // what the functions' own constants depend on
	indices := map[ast.Node]bool{}        // in literals
	start, functions := root.Pos(), 0
	count := func(n ast.Node, change int) {
		switch n.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			functions += change
		}
	}
	astutil.Apply(root, func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.GenDecl:
			u.traceConstants(n, locals)
			return n.Tok != token.CONST
		case *ast.CompositeLit:
			u.markIndices(n, indices)
		case ast.Expr:
			tv := u.Info.Types[n]
			value := tv.Value
			if named, ok := u.objectOf(n).(*types.Const); ok && value == nil {
				value = named.Val() // As a value of a type parameter, it is no longer a constant.
			}
			if value == nil && !tv.IsType() {
				break
			}
			if constants := u.constantsIn(n, locals); functions > 0 && len(constants) > 0 && tv.Type != nil {
				t := types.Default(tv.Type)
				s := site{span: span{n.Pos() - start, n.End() - start}, pos: n.Pos(), constants: constants, value: value}
				s.typ = t.String() + " " + t.Underlying().String()
				_, basic := t.Underlying().(*types.Basic)
				visit(s, c, basic && tv.Value != nil && !indices[n])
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

func (u *Unit) markIndices(literal *ast.CompositeLit, indices map[ast.Node]bool) {
	if t := u.Info.TypeOf(literal); t != nil {
		if _, isMap := t.Underlying().(*types.Map); isMap {
			return
		}
	}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			indices[pair.Key] = true
		}
	}
}

// objectOf returns what n means if it is a name in use, and otherwise nil.
func (u *Unit) objectOf(n ast.Node) types.Object {
	name, _ := n.(*ast.Ident)
	return u.Info.Uses[name]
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

// traceConstants notes the top-level constants on which those of a local declaration depend.
func (u *Unit) traceConstants(decl *ast.GenDecl, locals map[types.Object][]string) {
	values := map[types.Object]ast.Expr{}
	u.recordConstants(decl, values)
	for _, name := range specNames(decl) {
		if object := u.Info.Defs[name]; object != nil && values[object] != nil {
			locals[object] = u.constantsIn(values[object], locals)
		}
	}
}

// constantsIn lists the top-level constants on which e depends.
func (u *Unit) constantsIn(e ast.Expr, locals map[types.Object][]string) (names []string) {
	for n := range ast.Preorder(e) {
		object := u.objectOf(n)
		if isTopLevelConstant(object) {
			names = append(names, object.Name())
		}
		names = append(names, locals[object]...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func isTopLevelConstant(object types.Object) bool {
	_, ok := object.(*types.Const)
	return ok && object.Pkg() != nil && object.Pkg().Path() == "main" && object.Parent() == object.Pkg().Scope()
}

func is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}
