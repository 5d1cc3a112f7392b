package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
)

// pathOf splits a place such as p.Flows[2] into its variable and the path from there.
// The variable is nil if e is no such place.
func pathOf(e ast.Expr) (variable *ast.Ident, path string) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e, ""
	case *ast.StarExpr:
		return pathOf(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return pathOf(e.X)
		}
	case *ast.SelectorExpr:
		variable, path = pathOf(e.X)
		return variable, path + "." + e.Sel.Name
	case *ast.IndexExpr:
		variable, path = pathOf(e.X)
		return variable, path + "[" + types.ExprString(e.Index) + "]"
	}
	return nil, ""
}

// within reports whether a path leads to another, or to a part of it.
func within(path, outer string) bool {
	rest, ok := strings.CutPrefix(path, outer)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// under returns the holdings of a part as those of the whole.
func under(path string, held []holding) []holding {
	held = slices.Clone(held)
	for i := range held {
		held[i].path = path + held[i].path
	}
	return held
}

// flattened returns holdings whose places within the value are no longer known.
func flattened(held []holding) []holding {
	held = slices.Clone(held)
	for i := range held {
		held[i].path = ""
	}
	return held
}

func distinct(held []holding) []holding {
	seen := map[holding]bool{}
	return slices.DeleteFunc(held, func(h holding) bool {
		repeated := seen[h]
		seen[h] = true
		return repeated
	})
}

// canHold reports whether a value of type t can keep a function to call later.
// Behind their unexported fields the library's types have only numbers, but for operators and solvers.
func canHold(t types.Type) bool {
	seen := map[types.Type]bool{}
	var holds func(types.Type) bool
	holds = func(t types.Type) bool {
		if t == nil || seen[t] || types.Identical(t, errorType) {
			return false
		}
		seen[t] = true
		switch inner := t.Underlying().(type) {
		case *types.Signature, *types.Interface:
			return true
		case *types.Tuple:
			return slices.ContainsFunc(slices.Collect(inner.Variables()), func(v *types.Var) bool { return holds(v.Type()) })
		case *types.Struct:
			if isFrom(t, "operator") || isFrom(t, "solve") {
				return true
			}
			return slices.ContainsFunc(slices.Collect(inner.Fields()), func(f *types.Var) bool {
				return (f.Exported() || f.Pkg().Path() == "main") && holds(f.Type())
			})
		case interface{ Elem() types.Type }:
			return holds(inner.Elem())
		}
		return false
	}
	return holds(t)
}

// isFunctionLike reports whether t is a function, or a source or law of package field.
func isFunctionLike(t types.Type) bool {
	if t == nil {
		return false
	}
	_, isFunction := t.Underlying().(*types.Signature)
	return isFunction || types.IsInterface(t) && isFrom(t, "field")
}

// isFrom reports whether t is a type of the package with the given name.
func isFrom(t types.Type, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && path.Base(named.Obj().Pkg().Path()) == name
}

func isPlace(e ast.Expr) bool {
	variable, _ := pathOf(e)
	return variable != nil
}

func firstResult(t types.Type) types.Type {
	if results, ok := t.(*types.Tuple); ok && results.Len() > 0 {
		return results.At(0).Type()
	}
	return t
}

func isPointer(t types.Type) bool { return deref(t) != t }

func deref(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// parameterType returns the type that a function takes as its argument i, or nil.
func parameterType(function types.Type, i int) types.Type {
	if function == nil {
		return nil
	}
	signature, ok := function.Underlying().(*types.Signature)
	if !ok || signature.Params().Len() == 0 {
		return nil
	}
	last := signature.Params().Len() - 1
	t := signature.Params().At(min(i, last)).Type()
	if list, ok := t.(*types.Slice); ok && signature.Variadic() && i >= last {
		return list.Elem()
	}
	return t
}

// fieldTypes returns the type of each parameter or result in a list.
func fieldTypes(info *types.Info, list *ast.FieldList) (all []types.Type) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		all = append(all, slices.Repeat([]types.Type{info.TypeOf(field.Type)}, max(1, len(field.Names)))...)
	}
	return all
}

// fieldVariables returns the variable of each parameter or result in a list, or nil where it has no name.
func fieldVariables(info *types.Info, list *ast.FieldList) (all []types.Object) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		if field.Names == nil {
			all = append(all, nil)
		}
		for _, name := range field.Names {
			all = append(all, info.Defs[name])
		}
	}
	return all
}
