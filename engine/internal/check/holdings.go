package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A holding is a function that a value keeps, as field.XY(f) keeps f.
type holding struct {
	path  string  // to it within the value, such as ".Velocity" or "[2]"
	copy  *record // the definition from which it was copied or made, if any
	code  *code   // nil if only copy matters
	since *Step   // that last assigned it
}

const (
	// maxVisits is how often the calls of one statement are followed into one function.
	maxVisits = 4
	// maxKept is how many of a variable's holdings outlast an assignment to it.
	// It lets a long script be checked in linear time.
	maxKept = 256
)

// A tracker reads a statement, and the functions that it calls, to learn what they put in variables.
// It takes a library's function to keep its arguments if its result could hold them.
type tracker struct {
	env    *Env
	step   *Step
	locals map[types.Object][]holding
	visits map[*code]int

	info     *types.Info
	results  *ast.FieldList // of the function being read
	returned []holding
	unsure   bool // the code is in a branch, which may not be taken
}

// track notes the functions that a statement or declaration leaves in top-level variables.
func (u *Unit) track(step *Step, info *types.Info, root ast.Node) {
	t := &tracker{env: u.env, step: step, info: info, locals: map[types.Object][]holding{}, visits: map[*code]int{}}
	t.run(root)
}

func (t *tracker) run(n ast.Node) {
	switch n := n.(type) {
	case ast.Expr:
		t.value(n)
	case *ast.AssignStmt:
		t.assign(n.Lhs, n.Rhs)
	case *ast.ValueSpec:
		var targets []ast.Expr
		for _, name := range n.Names {
			targets = append(targets, name)
		}
		t.assign(targets, n.Values)
	case *ast.RangeStmt:
		t.store(n.Value, flattened(t.value(n.X)))
		t.run(n.Body)
	case *ast.ReturnStmt:
		wanted := fieldTypes(t.info, t.results)
		for i, result := range n.Results {
			var place types.Type
			if i < len(wanted) {
				place = wanted[i]
			}
			held := t.valueAs(result, place)
			t.returned = append(t.returned, held...)
		}
	case *ast.IfStmt, *ast.CaseClause, *ast.CommClause:
		unsure := t.unsure
		t.unsure = true
		eachChild(n, t.run)
		t.unsure = unsure
	default:
		eachChild(n, t.run)
	}
}

func (t *tracker) assign(targets, values []ast.Expr) {
	var held [][]holding
	for i, value := range values {
		assigned := slices.Clone(t.valueAs(value, t.info.TypeOf(targets[i])))
		for j := range assigned {
			assigned[j].since = t.step
		}
		held = append(held, assigned)
	}
	for i, target := range targets {
		if len(held) > 0 {
			t.store(target, held[min(i, len(held)-1)])
		}
	}
}

// store puts holdings in a variable, or in a part of one.
func (t *tracker) store(target ast.Expr, held []holding) {
	root, path := pathOf(target)
	if root == nil {
		return
	}
	variable := t.info.ObjectOf(root)
	before := t.heldBy(variable)
	if len(before)+len(held) == 0 || !canHold(t.info.TypeOf(target)) {
		return
	}
	kept := slices.DeleteFunc(slices.Clone(before), func(h holding) bool { return !t.unsure && within(h.path, path) })
	all := distinct(append(kept, under(path, held)...))
	all = all[max(0, len(all)-max(maxKept, len(held)-len(before))):]
	if r := t.env.records[variable]; r != nil {
		set(&t.step.undo, t.env.holdings, r.storage.latest, all)
	} else {
		t.locals[variable] = all
	}
}

func (t *tracker) heldBy(variable types.Object) []holding {
	if r := t.env.records[variable]; r != nil {
		return t.env.holdings[r.storage.latest]
	}
	return t.locals[variable]
}

// valueAs is value for a place of a given type. An interface keeps the methods of what is put in it.
func (t *tracker) valueAs(e ast.Expr, place types.Type) []holding {
	held, from := t.value(e), t.info.TypeOf(e)
	if place == nil || from == nil || !types.IsInterface(place) || scriptType(from) == nil {
		return held
	}
	boxed := &code{uses: append(t.env.typesIn(from), methodsBehind(from, place)...)}
	return append(slices.Clip(held), holding{code: boxed})
}

// value returns what the value of e holds.
func (t *tracker) value(e ast.Expr) (held []holding) {
	switch e := e.(type) {
	case *ast.Ident:
		held = t.named(t.info.Uses[e])
	case *ast.FuncLit:
		held = t.literal(e)
	case *ast.SelectorExpr:
		held = t.selected(e)
	case *ast.IndexExpr:
		held = flattened(t.value(e.X))
	case *ast.CompositeLit:
		held = t.composite(e)
	case *ast.CallExpr:
		held = t.call(e)
	default:
		eachChild(e, func(child ast.Node) {
			if part, ok := child.(ast.Expr); ok {
				held = append(held, t.value(part)...)
			}
		})
	}
	if len(held) == 0 || !canHold(t.info.TypeOf(e)) {
		return nil
	}
	return held
}

func (t *tracker) named(object types.Object) []holding {
	r := t.env.records[object]
	if r == nil || !isStored(object) {
		return t.locals[object]
	}
	r = t.definition(r)
	switch {
	case !isVariable(r.object):
		return []holding{{copy: r, code: r.code}}
	case isFunctionLike(r.object.Type()):
		return append(slices.Clip(t.env.holdings[r]), holding{copy: r})
	}
	return t.env.holdings[r]
}

// definition returns the one that a use of r sees. In x := wrap(x), that is not yet the new x.
func (t *tracker) definition(r *record) *record {
	latest := r.storage.latest
	for _, d := range t.step.Defines {
		if d.record == latest && d.Same && t.step.Stmt != nil {
			return t.env.records[d.Previous]
		}
	}
	return latest
}

// literal returns a closure, and what the local variables that it captures hold.
func (t *tracker) literal(f *ast.FuncLit) []holding {
	held := []holding{{code: t.env.literals[f]}}
	for n := range ast.Preorder(f.Body) {
		if name, ok := n.(*ast.Ident); ok {
			held = append(held, flattened(t.locals[t.info.Uses[name]])...)
		}
	}
	return distinct(held)
}

func (t *tracker) selected(e *ast.SelectorExpr) (held []holding) {
	selection, whole := t.info.Selections[e], t.value(e.X)
	if selection == nil {
		return nil
	}
	if method, ok := selection.Obj().(*types.Func); ok {
		held = append(flattened(whole), t.named(method.Origin())...)
		takesAddress := isPointer(receiverOf(method)) && !isPointer(selection.Recv())
		if !takesAddress {
			held = append(held, t.inputsOf(t.info, e.X)...)
		}
		return held
	}
	path := "." + e.Sel.Name
	for _, h := range whole {
		if h.path == "" || within(h.path, path) {
			h.path = strings.TrimPrefix(h.path, path)
			held = append(held, h)
		}
	}
	return held
}

func (t *tracker) composite(e *ast.CompositeLit) (held []holding) {
	for i, element := range e.Elts {
		var key ast.Expr = &ast.BasicLit{Kind: token.INT, Value: strconv.Itoa(i)}
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, element = pair.Key, pair.Value
		}
		switch whole := deref(t.info.TypeOf(e)).Underlying().(type) {
		case *types.Struct:
			field := whole.Field(i)
			if name, ok := key.(*ast.Ident); ok {
				field, _ = t.info.Uses[name].(*types.Var)
			}
			if field != nil {
				held = append(held, under("."+field.Name(), t.valueAs(element, field.Type()))...)
			}
		case interface{ Elem() types.Type }:
			if inner := t.valueAs(element, whole.Elem()); inner != nil {
				held = append(held, under("["+types.ExprString(key)+"]", inner)...)
			}
		}
	}
	return held
}
