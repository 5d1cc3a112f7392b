package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/nearest"
	"github.com/alfven-go/alfven/engine/internal/symbols"
)

var (
	// scaffolding is what the checker's own arrangements add to a message.
	scaffolding = regexp.MustCompile(mustPrefix + `\d|("main"|\bmain)\.\b`)
	sameName    = regexp.MustCompile(`type [^ ]*?(\w+)\) as [^ ]*?(\w+) value`)
)

const powerCure = "write x*x or math.Pow(x, y) for a power"

func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "; did you mean " + name + "?"
}

// explain returns the message of a type error, with a cure if one is known.
func (u *Unit) explain(fault types.Error, file *ast.File, pkg *types.Package) string {
	message := scaffolding.ReplaceAllString(fault.Msg, "")
	var path []ast.Node // to the innermost node at the fault
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		if n.Pos() <= fault.Pos && fault.Pos < n.End() && len(stack) >= len(path) {
			path = append(slices.Clone(stack), n)
		}
		return true
	})
	if names := sameName.FindStringSubmatch(message); names != nil && names[1] == names[2] && u.env.names[names[1]] != nil {
		return message + "; the type " + names[1] + " was defined again, so run again what used the old one"
	}
	for _, n := range slices.Backward(path) {
		if b, ok := n.(*ast.BinaryExpr); ok {
			star, _ := b.Y.(*ast.StarExpr)
			if b.Op == token.XOR || b.Op == token.MUL && star != nil && star.Pos() == b.OpPos+1 {
				return message + "; " + powerCure
			}
		}
	}
	if strings.Contains(message, "mismatched types") && strings.Contains(message, "float64") && strings.Contains(message, " int") {
		return message + "; convert the integer, as in float64(n)"
	}
	if name := assignedName(path); name != nil && u.isUndefined(name) {
		hint := "; to define a new variable, write := in place of ="
		if near := u.suggest(name, path, pkg); u.Info.Uses[name] == nil && len(name.Name) > 2 {
			hint += near
		}
		return "undefined: " + name.Name + hint
	}
	if len(path) < 3 || strings.Contains(message, "but does have") || strings.Contains(message, "but have") ||
		!strings.Contains(message, "undefined") && !strings.Contains(message, "unknown field") && !strings.Contains(message, "not exported") {
		return message
	}
	if name, ok := path[len(path)-1].(*ast.Ident); ok {
		return message + u.suggest(name, path, pkg)
	}
	return message
}

// assignedName returns the name at the end of a path, if that is a target of a plain assignment.
func assignedName(path []ast.Node) *ast.Ident {
	if len(path) < 2 {
		return nil
	}
	name, _ := path[len(path)-1].(*ast.Ident)
	assignment, ok := path[len(path)-2].(*ast.AssignStmt)
	if name == nil || !ok || assignment.Tok != token.ASSIGN || !slices.Contains(assignment.Lhs, ast.Expr(name)) {
		return nil
	}
	return name
}

// isUndefined reports whether a name means nothing, or only a package or a built-in name that a variable may hide.
func (u *Unit) isUndefined(name *ast.Ident) bool {
	object := u.Info.Uses[name]
	return name.Name != "_" && (object == nil || object.Pkg() == nil || isPackage(object))
}

// suggest returns a hint for a name that is not defined.
func (u *Unit) suggest(name *ast.Ident, path []ast.Node, pkg *types.Package) string {
	var candidates []string
	switch parent := path[len(path)-2].(type) {
	case *ast.SelectorExpr:
		if parent.Sel == name {
			x, _ := parent.X.(*ast.Ident)
			if imported, ok := u.Info.Uses[x].(*types.PkgName); ok {
				return didYouMean(nearest.Name(name.Name, Exported(imported.Imported())))
			}
			if u.Short && x != nil && packageHas(x.Name, name.Name) {
				return "; your own " + x.Name + " hides the package of that name"
			}
			return didYouMean(nearest.Name(name.Name, Members(u.Info.TypeOf(parent.X))))
		}
		if importPath := symbols.Names()[name.Name]; importPath != "" {
			return fmt.Sprintf("; add import %q", importPath)
		}
		candidates = slices.Collect(maps.Keys(symbols.Names()))
	case *ast.KeyValueExpr:
		if literal, ok := path[len(path)-3].(*ast.CompositeLit); ok && parent.Key == name {
			return didYouMean(nearest.Name(name.Name, Members(u.Info.TypeOf(literal))))
		}
	}
	if math, err := symbols.Import("math"); err == nil {
		for _, member := range Exported(math) {
			if len(member) > 1 && strings.EqualFold(member, name.Name) {
				return didYouMean("math." + member)
			}
		}
	}
	// The scopes of the short form have no useful extents, so offer every local name that came before.
	for defined, object := range u.Info.Defs {
		if object != nil && object.Parent() != nil && defined.Pos() < name.Pos() && defined.Pos() >= path[1].Pos() {
			candidates = append(candidates, defined.Name)
		}
	}
	candidates = slices.Concat(candidates, pkg.Scope().Names(), types.Universe.Names())
	if u.Short {
		candidates = append(candidates, u.env.Names()...)
	}
	return didYouMean(nearest.Name(name.Name, candidates))
}

// packageHas reports whether the package that a name means, where nothing hides it, exports a member.
func packageHas(name, member string) bool {
	p, err := symbols.Import(symbols.Names()[name])
	return err == nil && slices.Contains(Exported(p), member)
}

// Exported lists the names that a package exports.
func Exported(p *types.Package) []string {
	return slices.DeleteFunc(p.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
}

// Members lists the fields and methods that a script can select from a variable of type t, sorted.
func Members(t types.Type) (names []string) {
	seen := map[types.Type]bool{}
	add := func(object types.Object) {
		if object.Name() != "_" && (object.Exported() || object.Pkg().Path() == "main") {
			names = append(names, object.Name())
		}
	}
	var visit func(t types.Type)
	visit = func(t types.Type) {
		if t == nil || seen[t] {
			return
		}
		seen[t] = true
		if named, ok := types.Unalias(t).(*types.Named); ok {
			for method := range named.Methods() {
				add(method)
			}
		}
		switch t := t.Underlying().(type) {
		case *types.Pointer:
			visit(t.Elem())
		case *types.Interface:
			for method := range t.Methods() {
				add(method)
			}
		case *types.Struct:
			for field := range t.Fields() {
				if add(field); field.Embedded() {
					visit(field.Type())
				}
			}
		}
	}
	visit(t)
	slices.Sort(names)
	return slices.Compact(names)
}
