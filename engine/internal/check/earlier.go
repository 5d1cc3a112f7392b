package check

// go/types takes every type in a package's scope to be declared in the files at hand, and
// crashes where a declaration leads straight to one of an earlier input. These keep it from there.

import (
	"go/ast"
	"go/token"
	"slices"
)

// shieldEarlierTypes turns `type B A` into `type B (A)`, if A is among the earlier names.
func shieldEarlierTypes(group []*item, earlier []string) {
	for _, it := range group {
		if !it.is(token.TYPE) {
			continue
		}
		for _, spec := range it.decl.(*ast.GenDecl).Specs {
			spec := spec.(*ast.TypeSpec)
			if name, ok := spec.Type.(*ast.Ident); ok && slices.Contains(earlier, name.Name) {
				spec.Type = &ast.ParenExpr{Lparen: name.Pos(), X: name, Rparen: name.End() - 1}
			}
		}
	}
}

// isAliasOfEarlier reports whether a name is a pending alias that leads to a type which is already checked.
// Its methods cannot be checked together with it.
func (s *schedule) isAliasOfEarlier(name string) bool {
	for range len(s.byName) { // A longer chain is a cycle.
		name = s.aliased(name)
		if name == "" {
			return false
		}
		if !s.pending[s.byName[name]] {
			return true
		}
	}
	return false
}

// aliased returns the A of a pending `type name = A` or `type name = *A`, or "".
func (s *schedule) aliased(name string) string {
	it := s.byName[name]
	if !s.pending[it] || !it.is(token.TYPE) {
		return ""
	}
	for _, spec := range it.decl.(*ast.GenDecl).Specs {
		spec := spec.(*ast.TypeSpec)
		target, path := pathOf(spec.Type)
		if spec.Name.Name == name && spec.Assign.IsValid() && target != nil && path == "" {
			return target.Name
		}
	}
	return ""
}
