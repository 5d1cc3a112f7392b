package check

import (
	"go/ast"
	"go/types"
	"slices"
)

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
