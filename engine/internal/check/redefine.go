package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A typeDecl records how a type was declared.
type typeDecl struct {
	text string
	uses map[string]types.Object
}

func (u *Unit) typeText(it *item) string {
	length := int(it.decl.End() - it.decl.Pos())
	return strings.Join(strings.Fields(it.source[:min(length, len(it.source))]), " ")
}

func (u *Unit) rememberTypes(group []*item) {
	for _, it := range group {
		if !it.is(token.TYPE) || isGenericType(it) {
			continue
		}
		decl := typeDecl{u.typeText(it), map[string]types.Object{}}
		for _, name := range it.free {
			decl.uses[name] = u.env.names[name]
		}
		for _, name := range it.keys() {
			u.env.typeDecls[u.env.names[name]] = decl
		}
	}
}

func isGenericType(it *item) bool {
	return it.is(token.TYPE) && slices.ContainsFunc(it.decl.(*ast.GenDecl).Specs, func(s ast.Spec) bool {
		return s.(*ast.TypeSpec).TypeParams != nil
	})
}

// withoutUnchangedTypes drops the declarations that only repeat a type, so that
// when a cell is run again the values and functions of other cells still fit it.
func (u *Unit) withoutUnchangedTypes(items []*item) []*item {
	changed := map[string]bool{}
	differs := func(it *item) bool {
		return !it.is(token.TYPE) || slices.ContainsFunc(it.keys(), func(name string) bool {
			old := u.env.typeDecls[u.env.names[name]]
			return old.text != u.typeText(it) || slices.ContainsFunc(it.free, func(used string) bool {
				return changed[used] || !sameMeaning(old.uses[used], u.env.names[used])
			})
		})
	}
	for before := -1; before != len(changed); {
		before = len(changed)
		for _, it := range items {
			if it.decl != nil && differs(it) {
				for _, key := range it.keys() {
					changed[key] = true
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(items), func(it *item) bool { return !differs(it) })
}

func sameMeaning(a, b types.Object) bool {
	if p, ok := a.(*types.PkgName); ok {
		q, ok := b.(*types.PkgName)
		return ok && p.Imported() == q.Imported()
	}
	return a == b
}

// addMethod gives a method to a type of an earlier input, which go/types allows
// only in the type's own package. It returns a plain function with the method's
// body, to be checked in its place.
func (u *Unit) addMethod(step *Step, it *item) ast.Decl {
	decl := it.method()
	plain := *decl.Type
	plain.Params = new(ast.FieldList)
	for _, field := range slices.Concat(decl.Recv.List, decl.Type.Params.List) {
		if field.Names == nil {
			field = &ast.Field{Names: []*ast.Ident{{NamePos: field.Pos(), Name: "_"}}, Type: field.Type}
		}
		plain.Params.List = append(plain.Params.List, field)
	}
	name := &ast.Ident{NamePos: decl.Name.Pos(), Name: "_"}
	standIn := &ast.FuncDecl{Name: name, Type: &plain, Body: decl.Body}

	var named *types.Named
	if object, ok := u.env.names[it.receiver].(*types.TypeName); ok {
		named, _ = types.Unalias(object.Type()).(*types.Named)
	}
	switch {
	case named == nil || named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != "main" || types.IsInterface(named):
		u.errorAt(decl.Recv.Pos(), "cannot define a method on "+it.receiver+", which is not a concrete type of the script")
		return standIn
	case named.TypeParams() != nil || named.TypeArgs() != nil:
		u.errorAt(decl.Recv.Pos(), "a method of a generic type must be in the same input as the type")
		return standIn
	}
	if u.typeCheck(fileOf(&ast.FuncDecl{Name: name, Type: &plain, Body: endless()}), it.free); len(u.errors) > 0 {
		return standIn
	}
	flat := u.Info.Defs[name].Type().(*types.Signature)
	params := slices.Collect(flat.Params().Variables())
	pkg := named.Obj().Pkg()
	found, index, _ := types.LookupFieldOrMethod(named, true, pkg, decl.Name.Name)
	if _, isField := found.(*types.Var); isField && len(index) == 1 {
		u.errorAt(decl.Name.Pos(), it.receiver+" already has a field named "+decl.Name.Name)
		return standIn
	}
	signature := types.NewSignatureType(params[0], nil, nil, types.NewTuple(params[1:]...), flat.Results(), flat.Variadic())
	method := types.NewFunc(decl.Name.Pos(), pkg, decl.Name.Name, signature)
	u.Info.Defs[decl.Name] = method

	d := Definition{Object: method, name: it.keys()[0]}
	restore := func() {}
	if old, ok := found.(*types.Func); ok && len(index) == 1 {
		d.Previous = old
		d.Same = types.Identical(old.Type(), signature) && types.Identical(old.Signature().Recv().Type(), params[0].Type())
		restore = hide(old)
	}
	named.AddMethod(method)
	u.AddsMethods = true
	d.undo = func() { hide(method); restore() }
	step.Defines = append(step.Defines, d)
	return standIn
}

// endless returns a body that suits every signature.
func endless() *ast.BlockStmt {
	return &ast.BlockStmt{List: []ast.Stmt{&ast.ForStmt{Body: new(ast.BlockStmt)}}}
}

// hide renames a method to "_", since a type's list of methods can only grow.
func hide(method *types.Func) (restore func()) {
	original := *method
	*method = *types.NewFunc(method.Pos(), method.Pkg(), "_", method.Signature())
	return func() { *method = original }
}

// addKeys names the fields in literals such as V{1, 2}, and reports whether there were
// any. Without keys, go/types lets only a struct's own package set its unexported fields.
func (u *Unit) addKeys(file *ast.File) (added bool) {
	for n := range ast.Preorder(file) {
		literal, ok := n.(*ast.CompositeLit)
		if !ok || u.Info.TypeOf(literal) == nil {
			continue
		}
		t := u.Info.TypeOf(literal).Underlying()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		s, ok := t.(*types.Struct)
		isKeyed := func(e ast.Expr) bool { _, ok := e.(*ast.KeyValueExpr); return ok }
		isPrivate := func(f *types.Var) bool { return !f.Exported() && f.Pkg().Path() == "main" }
		if !ok || s.NumFields() != len(literal.Elts) || slices.ContainsFunc(literal.Elts, isKeyed) ||
			!slices.ContainsFunc(slices.Collect(s.Fields()), isPrivate) {
			continue
		}
		var keyed []ast.Expr
		for i, e := range literal.Elts {
			if name := s.Field(i).Name(); name != "_" {
				keyed = append(keyed, &ast.KeyValueExpr{Key: &ast.Ident{NamePos: e.Pos(), Name: name}, Colon: e.Pos(), Value: e})
			}
		}
		literal.Elts, added = keyed, true
	}
	return added
}
