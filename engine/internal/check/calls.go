package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// call returns what the results of a call hold.
func (t *tracker) call(e *ast.CallExpr) (held []holding) {
	if IsMust(e) || t.info.Types[e.Fun].IsType() {
		return t.valueAs(e.Args[0], t.info.TypeOf(e))
	}
	callees := t.value(e.Fun)
	var args [][]holding
	for i, arg := range e.Args {
		args = append(args, t.valueAs(arg, parameterType(t.info.TypeOf(e.Fun), i)))
	}
	functions, isScript := t.functionsOf(e.Fun, callees)
	if isFunctionLike(firstResult(t.info.TypeOf(e))) {
		held = t.inputsOfCall(e, functions)
	}
	if !isScript {
		return distinct(flattened(slices.Concat(held, slices.Concat(args...), callees)))
	}
	for _, f := range functions {
		held = append(held, t.follow(f.code, e, args)...)
	}
	// What a function has made is as old as the function.
	for _, made := range held {
		for _, f := range functions {
			if f.copy != nil {
				held = append(held, holding{path: made.path, copy: f.copy})
			}
		}
	}
	return distinct(held)
}

// inputsOfCall returns the variables and constants from which a call, such as jet(speed), makes a function.
func (t *tracker) inputsOfCall(call *ast.CallExpr, functions []holding) (held []holding) {
	for _, arg := range call.Args {
		held = append(held, t.inputsOf(t.info, arg)...)
	}
	for _, f := range functions {
		if f.code != nil && f.code.body != nil {
			held = append(held, t.inputsOf(f.code.info, f.code.body)...)
		}
	}
	return held
}

// inputsOf returns the top-level variables and constants whose values are taken when some code runs.
func (t *tracker) inputsOf(info *types.Info, root ast.Node) (held []holding) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			return n.Op != token.AND || !isPlace(n.X)
		case *ast.Ident:
			object := info.Uses[n]
			if r := t.env.records[object]; r != nil && (isVariable(object) || isTopLevelConstant(object)) {
				held = append(held, holding{copy: t.definition(r)})
			}
			for _, name := range t.env.standIns[object] {
				held = append(held, holding{copy: t.env.current[key{name: name}]})
			}
		}
		return true
	})
	return held
}

// functionsOf returns what a call may run, and whether that is the script's own code.
func (t *tracker) functionsOf(callee ast.Expr, held []holding) (functions []holding, isScript bool) {
	if selector, ok := ast.Unparen(callee).(*ast.SelectorExpr); ok {
		if method, ok := t.info.Uses[selector.Sel].(*types.Func); ok {
			held = t.named(method.Origin())
		}
	}
	return held, slices.ContainsFunc(held, func(h holding) bool { return h.code != nil && h.code.body != nil })
}

// follow reads the function that a call runs, and returns what its results hold.
func (t *tracker) follow(c *code, call *ast.CallExpr, args [][]holding) []holding {
	if c == nil || c.body == nil || t.visits[c] == maxVisits {
		return nil
	}
	t.visits[c]++
	params, operands := fieldVariables(c.info, c.signature.Params), call.Args
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && c.receiver != nil {
		params = append(fieldVariables(c.info, c.receiver), params...)
		operands = append([]ast.Expr{selector.X}, operands...)
		args = append([][]holding{t.value(selector.X)}, args...)
	}
	for _, param := range params {
		delete(t.locals, param)
	}
	for i, arg := range args {
		if len(params) > 0 && params[min(i, len(params)-1)] != nil {
			param := params[min(i, len(params)-1)]
			t.locals[param] = slices.Concat(t.locals[param], arg)
		}
	}
	inner := *t
	inner.info, inner.results, inner.returned = c.info, c.signature.Results, nil
	inner.run(c.body)
	for i, param := range params[:min(len(params), len(operands))] {
		if param != nil && isPointer(param.Type()) { // The function may have filled what it points to.
			t.store(operands[i], t.locals[param])
		}
	}
	for _, result := range fieldVariables(c.info, c.signature.Results) {
		inner.returned = append(inner.returned, t.locals[result]...)
	}
	return inner.returned
}
