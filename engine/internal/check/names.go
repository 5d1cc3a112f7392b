package check

import (
	"go/ast"
	"go/token"
	"slices"
)

// A nameFinder lists the names that code takes from outside itself, before types are known.
// The parser could tell them too, but gives up in a long chain of else-ifs.
type nameFinder struct {
	bound     map[string]int // how many open scopes declare each name
	declared  []string       // by the open scopes, in order
	free      []string
	selectors []string
}

// findNames returns the free names under root and those used after a dot, both sorted.
// It may list too many free names, since a field's name in a literal looks like any other.
func findNames(root ast.Node) (free, selectors []string) {
	f := &nameFinder{bound: map[string]int{}}
	f.walk(root)
	slices.Sort(f.free)
	slices.Sort(f.selectors)
	return slices.Compact(f.free), slices.Compact(f.selectors)
}

func (f *nameFinder) bind(e ast.Expr) {
	if name, ok := e.(*ast.Ident); ok {
		f.bound[name.Name]++
		f.declared = append(f.declared, name.Name)
	}
}

func (f *nameFinder) bindFields(lists ...*ast.FieldList) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			for _, name := range field.Names {
				f.bind(name)
			}
		}
	}
}

// openScope begins a scope, which lasts until end is called.
func (f *nameFinder) openScope() (end func()) {
	outer := len(f.declared)
	return func() {
		for _, name := range f.declared[outer:] {
			f.bound[name]--
		}
		f.declared = f.declared[:outer]
	}
}

func (f *nameFinder) walk(n ast.Node) {
	switch n := n.(type) {
	case nil, *ast.BranchStmt:
	case *ast.Ident:
		if f.bound[n.Name] == 0 {
			f.free = append(f.free, n.Name)
		}
	case *ast.SelectorExpr:
		f.walk(n.X)
		f.selectors = append(f.selectors, n.Sel.Name)
	case *ast.Field:
		f.walk(n.Type)
	case *ast.LabeledStmt:
		f.walk(n.Stmt)
	case *ast.AssignStmt:
		f.assignment(n.Tok, n.Lhs, n.Rhs...)
	case *ast.ValueSpec:
		f.walk(n.Type)
		for _, value := range n.Values {
			f.walk(value)
		}
		for _, name := range n.Names {
			f.bind(name)
		}
	case *ast.TypeSpec:
		f.bind(n.Name)
		defer f.openScope()()
		f.bindFields(n.TypeParams)
		eachChild(n, f.walk)
	case *ast.FuncDecl:
		if n.Recv == nil {
			f.bind(n.Name)
		}
		f.function(n.Recv, n.Type, n.Body)
	case *ast.FuncLit:
		f.function(nil, n.Type, n.Body)
	case *ast.RangeStmt:
		defer f.openScope()()
		f.assignment(n.Tok, []ast.Expr{n.Key, n.Value}, n.X)
		f.walk(n.Body)
	case *ast.BlockStmt, *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.CaseClause, *ast.CommClause:
		defer f.openScope()()
		eachChild(n, f.walk)
	default:
		eachChild(n, f.walk)
	}
}

func (f *nameFinder) assignment(operator token.Token, targets []ast.Expr, values ...ast.Expr) {
	for _, value := range values {
		f.walk(value)
	}
	for _, target := range targets {
		if operator == token.DEFINE {
			f.bind(target)
		} else {
			f.walk(target)
		}
	}
}

func (f *nameFinder) function(receiver *ast.FieldList, signature *ast.FuncType, body *ast.BlockStmt) {
	defer f.openScope()()
	if receiver != nil {
		for n := range ast.Preorder(receiver) {
			switch n := n.(type) { // The T of V[T] is declared here.
			case *ast.IndexExpr:
				f.bind(n.Index)
			case *ast.IndexListExpr:
				for _, index := range n.Indices {
					f.bind(index)
				}
			}
		}
		f.walk(receiver)
	}
	f.bindFields(signature.TypeParams)
	f.walk(signature)
	f.bindFields(receiver, signature.Params, signature.Results)
	if body != nil {
		f.walk(body)
	}
}

// eachChild visits the nodes directly under parent, in order.
func eachChild(parent ast.Node, visit func(ast.Node)) {
	ast.Inspect(parent, func(n ast.Node) bool {
		if n != parent && n != nil {
			visit(n)
		}
		return n == parent
	})
}
