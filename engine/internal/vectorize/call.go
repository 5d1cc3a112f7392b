package vectorize

import (
	"go/ast"
	"go/types"
	"maps"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A function is a func value that is not nil.
type function struct {
	// A function of package math has only this.
	native nativeFunction

	closure  *machine.Closure     // the script's func value in which the code lies
	syntax   ast.Node             // that function, or a literal within it
	captured map[*types.Var]*cell // the traced variables that such a literal can see
	receiver value                // if it is a method value
}

// A frame is a call being traced.
type frame struct {
	closure     *machine.Closure
	depth       int
	variables   map[*types.Var]*cell
	temporaries map[ast.Expr]*cell
	own         []*cell // those that the call made
	results     []place
	returned    []*state
	target      *target
}

func (tr *tracer) variable(v *types.Var) place {
	if c, ok := tr.frame.variables[v]; ok {
		return place{cell: c}
	}
	if storage, ok := tr.frame.closure.Variable(v); ok {
		return place{host: storage}
	}
	panic(tr.refuse("this line uses the library's variable %s", v.Name()))
}

func (tr *tracer) declare(v *types.Var, initial value) place {
	return local(tr, tr.frame.variables, v, initial)
}

// temporary returns a place for the value of e, which lasts until e is evaluated again.
func (tr *tracer) temporary(e ast.Expr, v value) place { return local(tr, tr.frame.temporaries, e, v) }

// local returns a cell of the present call. A loop uses the same one again, unless it has escaped.
func local[K comparable](tr *tracer, cells map[K]*cell, key K, initial value) place {
	c := cells[key]
	if c == nil || c.escaped {
		c = new(cell)
		cells[key], tr.frame.own = c, append(tr.frame.own, c)
	}
	tr.now.cells[c] = initial
	return place{cell: c}
}

func (tr *tracer) closure(literal *ast.FuncLit) value {
	tr.spend(len(tr.frame.variables))
	for _, c := range tr.frame.variables {
		c.escaped = true
	}
	return &function{closure: tr.frame.closure, syntax: literal, captured: maps.Clone(tr.frame.variables)}
}

// inspect returns the function behind a func value of the running script.
func (tr *tracer) inspect(fn reflect.Value) value {
	if native := mathLibrary().byCode[fn.Pointer()]; native != nil {
		return &function{native: native}
	}
	closure, ok := tr.machine.Inspect(fn)
	if !ok {
		return opaque("this line calls a generic function, or one of a library other than math")
	}
	f := &function{closure: closure, syntax: closure.Syntax}
	if closure.Receiver.IsValid() {
		f.receiver = tr.load(machine.Copy(closure.Receiver))
	}
	return f
}

// declared returns the present definition of a function or a method.
func (tr *tracer) declared(f *types.Func) value {
	if f.Pkg() != nil && f.Pkg().Path() == "math" {
		if native := mathLibrary().byName[f.Name()]; native != nil {
			return &function{native: native}
		}
	}
	storage, ok := tr.frame.closure.Globals[f]
	if !ok {
		storage, ok = tr.machine.Stored(f)
	}
	if !ok || !machine.IsScript(f) {
		name := f.Name()
		if f.Pkg() != nil && !machine.IsScript(f) && f.Signature().Recv() == nil {
			name = f.Pkg().Name() + "." + name
		}
		return opaque("this line calls " + name + ", which cannot be translated")
	}
	return tr.load(storage.Elem())
}

func (tr *tracer) methodValue(e *ast.SelectorExpr, selection *types.Selection) value {
	if tr.info().Types[e.X].Addressable() && takesPointer(selection.Obj()) {
		return tr.bind(tr.locate(e.X), selection.Recv(), selection.Obj(), selection.Index())
	}
	return tr.bind(tr.temporary(e.X, tr.eval(e.X)), selection.Recv(), selection.Obj(), selection.Index())
}

func takesPointer(method types.Object) bool {
	_, ok := types.Unalias(method.(*types.Func).Signature().Recv().Type()).(*types.Pointer)
	return ok
}

// bind returns a method of the value of type t at p. The index is as in a [types.Selection].
func (tr *tracer) bind(p place, t types.Type, method types.Object, index []int) value {
	p, t = tr.descend(p, t, index[:len(index)-1])
	if types.IsInterface(t) {
		inside, ok := tr.read(p).(*boxed)
		if !ok || inside.dynamic == nil {
			panic(tr.refuse("this line calls %s through an interface that holds no captured value of the script's own types", method.Name()))
		}
		method, index = machine.Lookup(inside.dynamic, false, method.Name())
		return tr.bind(tr.allocate(inside.value), inside.dynamic, method, index)
	}
	f := *as[*function](tr, tr.declared(method.(*types.Func)))
	switch _, isPointer := t.Underlying().(*types.Pointer); {
	case isPointer == takesPointer(method):
		f.receiver = tr.read(p)
	case isPointer:
		f.receiver = tr.read(as[*pointer](tr, tr.read(p)).place)
	default:
		f.receiver = &pointer{tr.share(p)}
	}
	return &f
}

func (tr *tracer) evalCall(e *ast.CallExpr) []value {
	switch callee := tr.info().Types[e.Fun]; {
	case callee.IsType():
		return []value{tr.convert(tr.eval(e.Args[0]), tr.typeOf(e.Args[0]), callee.Type)}
	case check.IsMust(e):
		tr.evalAll(e.Args)
		panic(tr.refuse(droppedError))
	case callee.IsBuiltin():
		return []value{tr.builtin(e)}
	}
	tr.pos = e.Pos()
	f := as[*function](tr, tr.eval(e.Fun))
	args := tr.evalAll(e.Args)
	if signature := tr.typeOf(e.Fun).Underlying().(*types.Signature); signature.Variadic() && !e.Ellipsis.IsValid() {
		fixed := signature.Params().Len() - 1
		var rest value = null{}
		if len(args) > fixed {
			rest = &slice{tr.allocate(&record{args[fixed:]}), 0, len(args) - fixed}
		}
		args = append(args[:fixed:fixed], rest)
	}
	tr.pos = e.Pos()
	return tr.call(f, args)
}

func (tr *tracer) builtin(e *ast.CallExpr) value {
	name := types.ExprString(ast.Unparen(e.Fun))
	switch name {
	case "len":
		s := tr.elements(e.Args[0], false)
		return tr.Constant(float64(s.hi - s.lo))
	case "min", "max":
		args := tr.evalAll(e.Args)
		result := tr.number(args[0])
		for _, arg := range args[1:] {
			result = tr.Apply(map[string]*rows.Op{"min": builtinMin, "max": builtinMax}[name], result, tr.number(arg))
		}
		return result
	case "make":
		if t, ok := tr.typeOf(e).Underlying().(*types.Slice); ok && len(e.Args) == 2 {
			if n := tr.integer(tr.eval(e.Args[1])); n >= 0 {
				return &slice{tr.allocate(tr.repeat(tr.zero(t.Elem()), n)), 0, n}
			}
		}
	}
	panic(tr.refuse("this call of %s cannot be translated", name))
}

// call inlines a function and returns its results.
func (tr *tracer) call(callee value, args []value) []value {
	f := as[*function](tr, callee)
	if f.native != nil {
		return f.native(tr, args)
	}
	if f.receiver != nil {
		args = append([]value{f.receiver}, args...)
	}
	caller := tr.frame
	fr := &frame{closure: f.closure, variables: map[*types.Var]*cell{}, temporaries: map[ast.Expr]*cell{}}
	if caller != nil {
		fr.depth = caller.depth + 1
	}
	if fr.depth > tr.unroll {
		panic(tr.refuse(tooDeep))
	}
	maps.Copy(fr.variables, f.captured)
	tr.frame = fr
	receiver, signature, body := f.parts()
	for i, v := range tr.variables(receiver, signature.Params) {
		tr.declare(v, args[i])
	}
	for _, v := range tr.variables(signature.Results) {
		fr.results = append(fr.results, tr.declare(v, tr.zero(v.Type())))
	}
	tr.statements(body.List)
	tr.gather(fr.returned...)
	tr.checkReached()
	var results []value
	for _, p := range fr.results {
		results = append(results, tr.read(p))
	}
	for _, c := range fr.own {
		if !c.escaped {
			delete(tr.now.cells, c)
		}
	}
	tr.frame = caller
	return results
}

func (f *function) parts() (receiver *ast.FieldList, signature *ast.FuncType, body *ast.BlockStmt) {
	if declaration, ok := f.syntax.(*ast.FuncDecl); ok {
		return declaration.Recv, declaration.Type, declaration.Body
	}
	literal := f.syntax.(*ast.FuncLit)
	return nil, literal.Type, literal.Body
}

// variables returns those that lists of parameters declare, with a new one for each that has no name.
func (tr *tracer) variables(lists ...*ast.FieldList) (variables []*types.Var) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			if field.Names == nil {
				variables = append(variables, types.NewParam(field.Pos(), nil, "", tr.typeOf(field.Type)))
			}
			for _, name := range field.Names {
				variables = append(variables, tr.info().Defs[name].(*types.Var))
			}
		}
	}
	return variables
}
