package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/ast/astutil"
)

// mustPrefix starts names that no script can write.
const mustPrefix = "must·"

// mustFuncs holds at index n-1 the function that takes n values and an error, and returns the values.
var mustFuncs = sync.OnceValue(func() (funcs []*types.Func) {
	pkg := types.NewPackage("short", "short")
	for n := 1; n <= 6; n++ {
		var typeParams []*types.TypeParam
		var values []*types.Var
		for i := range n {
			name := types.NewTypeName(token.NoPos, pkg, fmt.Sprint("T", i), nil)
			typeParams = append(typeParams, types.NewTypeParam(name, types.Universe.Lookup("any").Type()))
			values = append(values, types.NewParam(token.NoPos, pkg, "", typeParams[i]))
		}
		params := append(slices.Clone(values), types.NewParam(token.NoPos, pkg, "", errorType))
		signature := types.NewSignatureType(nil, nil, typeParams, types.NewTuple(params...), types.NewTuple(values...), false)
		funcs = append(funcs, types.NewFunc(token.NoPos, pkg, fmt.Sprint(mustPrefix, n), signature))
		pkg.Scope().Insert(funcs[n-1])
	}
	return funcs
})

var errorType = types.Universe.Lookup("error").Type()

// IsMust reports whether the checker put call around its one argument, a call whose error was left off.
func IsMust(call *ast.CallExpr) bool {
	name, ok := call.Fun.(*ast.Ident)
	return ok && strings.HasPrefix(name.Name, mustPrefix)
}

// EndsInError reports whether the last of a call's results, which have type t, is an error.
func EndsInError(t types.Type) bool {
	if tuple, ok := t.(*types.Tuple); ok && tuple.Len() > 0 {
		t = tuple.At(tuple.Len() - 1).Type()
	}
	return t != nil && types.Identical(t, errorType)
}

// dropErrorResults marks the calls that have one result too many for their place,
// the last an error, and reports whether there were any.
func (u *Unit) dropErrorResults(file *ast.File) bool {
	marked := map[ast.Node]int{}
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok {
			results, _ := u.Info.TypeOf(call).(*types.Tuple)
			if n := results.Len() - 1; n > 0 && n <= len(mustFuncs()) && EndsInError(results) && u.valuesWanted(call, stack) == n {
				marked[call] = n
			}
		}
		return true
	})
	astutil.Apply(file, nil, func(c *astutil.Cursor) bool {
		if n := marked[c.Node()]; n > 0 {
			call := c.Node().(*ast.CallExpr)
			name := &ast.Ident{NamePos: call.Pos(), Name: mustFuncs()[n-1].Name()}
			c.Replace(&ast.CallExpr{Fun: name, Lparen: call.Pos(), Args: []ast.Expr{call}, Rparen: call.Rparen})
		}
		return true
	})
	return len(marked) > 0
}

// valuesWanted returns the number of values that the place of a call takes, or -1 if any number will do.
func (u *Unit) valuesWanted(call ast.Expr, stack []ast.Node) int {
	alone := func(list []ast.Expr) bool { return len(list) == 1 && list[0] == call }
	switch parent := stack[len(stack)-1].(type) {
	case *ast.ParenExpr:
		return u.valuesWanted(parent, stack[:len(stack)-1])
	case *ast.ExprStmt, *ast.DeferStmt, *ast.GoStmt:
		return -1
	case *ast.AssignStmt:
		if alone(parent.Rhs) {
			return len(parent.Lhs)
		}
	case *ast.ValueSpec:
		if alone(parent.Values) {
			return len(parent.Names)
		}
	case *ast.ReturnStmt:
		for _, n := range slices.Backward(stack) {
			if f, ok := n.(*ast.FuncLit); ok && alone(parent.Results) {
				return f.Type.Results.NumFields()
			} else if f, ok := n.(*ast.FuncDecl); ok && alone(parent.Results) {
				return f.Type.Results.NumFields()
			}
		}
	case *ast.CallExpr:
		callee := u.Info.Types[parent.Fun]
		switch {
		case IsMust(parent), alone(parent.Args) && callee.Type == nil:
			return -1
		case !alone(parent.Args) || !callee.IsValue():
		default:
			if signature, ok := callee.Type.Underlying().(*types.Signature); ok {
				params := signature.Params()
				if signature.Variadic() && params.Len() == 1 && types.AssignableTo(errorType, params.At(0).Type().(*types.Slice).Elem()) {
					return -1
				}
				return params.Len()
			}
		}
	}
	return 1
}
