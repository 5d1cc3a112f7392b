package lower

// A call is reduced to a func value and finished arguments. It is then made, deferred or started.

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// An invoker makes a call: now, at the function's end, or in a goroutine.
type invoker func(fn value, args []value, results []types.Type) []value

// asFunction returns what is called by doing an instruction. Its ref is the func value of an [ir.Call].
func asFunction(in ir.Instruction, ref ir.Operand) value {
	return value{ref: ref, form: operationForm, operation: &in}
}

// invoke makes a call now.
func (f *function) invoke(fn value, args []value, results []types.Type) []value {
	in := ir.Instruction{Op: ir.Call}
	if fn.form == operationForm {
		in = *fn.operation
	}
	if in.Op == ir.Call {
		args = append([]value{{ref: fn.ref, form: placeForm}}, args...)
	}
	return f.perform(in, results, args...)
}

// callee returns the function, method, built-in or variable that e names, or nil.
func (f *function) callee(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return f.info.Uses[e]
	case *ast.SelectorExpr:
		return f.info.Uses[e.Sel]
	}
	return nil
}

func (f *function) call(e *ast.CallExpr, invoke invoker) []value {
	if check.IsMust(e) {
		return f.discardError(e.Args[0])
	}
	f.hoist(e.Fun)
	f.hoist(e.Args...)
	f.locate(e)
	callee := f.callee(e.Fun)
	if builtin, ok := callee.(*types.Builtin); ok {
		return f.builtin(builtin.Name(), e, invoke)
	}
	compiled, _ := callee.(*types.Func)
	if compiled != nil && (compiled.Pkg() == nil || machine.IsScript(compiled) || check.IsGeneric(compiled)) {
		compiled = nil
	}

	signature := f.typeOf(e.Fun).Underlying().(*types.Signature)
	args, results := f.arguments(e, signature, compiled), machine.Parts(signature.Results())
	var fn value
	pos := e.Pos()
	if selector, ok := ast.Unparen(e.Fun).(*ast.SelectorExpr); ok && f.isMethod(selector) {
		fn, args = f.method(selector, args)
		if f.m.Fset.Position(selector.Sel.Pos()).Line != f.m.Fset.Position(pos).Line {
			pos = selector.Sel.Pos()
		}
	} else {
		fn = f.expr(e.Fun)
	}
	if compiled != nil && fn.form != operationForm {
		fn = asFunction(ir.Instruction{Op: ir.Call, Name: displayName(compiled), Quick: isQuick(compiled)}, fn.ref)
	}
	f.at(pos)
	return invoke(fn, args, results)
}

func (f *function) isMethod(e *ast.SelectorExpr) bool {
	selection := f.info.Selections[e]
	return selection != nil && selection.Kind() == types.MethodVal
}

// arguments returns a value for each parameter; the variadic ones are in a slice.
func (f *function) arguments(e *ast.CallExpr, signature *types.Signature, compiled *types.Func) []value {
	params := machine.Parts(signature.Params())
	n := len(e.Args)
	var spread []value
	if n == 1 {
		if results, ok := f.info.TypeOf(e.Args[0]).(*types.Tuple); ok {
			n, spread = results.Len(), f.values(e.Args, results.Len())
		}
	}
	fixed := len(params)
	if signature.Variadic() && !e.Ellipsis.IsValid() {
		fixed--
	}
	args := make([]value, n)
	for i := range args {
		t := params[min(i, len(params)-1)]
		if i >= fixed {
			t = t.Underlying().(*types.Slice).Elem()
		}
		if spread != nil {
			args[i] = f.operand(f.convert(spread[i], t))
		} else {
			args[i] = f.operand(f.exprAs(e.Args[i], t))
		}
	}
	if fixed < len(params) {
		return append(args[:fixed:fixed], f.pack(args[fixed:], params[fixed], f.lends(e, compiled)))
	}
	return args
}

// method returns the function behind a call of a method, and all its arguments.
func (f *function) method(e *ast.SelectorExpr, args []value) (value, []value) {
	receiver, name := f.expr(e.X), e.Sel.Name
	route := machine.FindRoute(receiver.typ, true, name)
	if selection := f.info.Selections[e]; selection.Obj().Name() != name { // The input defines it again further on.
		route = machine.RouteTo(receiver.typ, selection.Obj().(*types.Func), selection.Index())
	}
	for _, i := range route.Fields {
		receiver = f.fieldAt(f.indirect(receiver, e.Sel.Pos()), i)
	}
	switch {
	case !route.Pointer:
		receiver = f.indirect(receiver, e.Sel.Pos())
	case !isPointer(receiver.typ):
		receiver = f.address(receiver)
	}
	args = append([]value{f.operand(receiver)}, args...)
	if types.IsInterface(route.Holder) {
		resolve := f.m.Resolver(route.Method)
		invoke := func(in []reflect.Value) []reflect.Value {
			method, receiver := resolve(in[0])
			return machine.CallMethod(method, receiver, in[1:])
		}
		return asFunction(ir.Instruction{Op: ir.Invoke, Name: name, Resolve: resolve, Do: invoke}, nil), args
	}
	holder := types.Unalias(route.Holder).(*types.Named)
	own := route.Method.Signature()
	flat := machine.Flatten(types.NewSignatureType(types.NewParam(e.Pos(), nil, "", receiver.typ), nil, nil, own.Params(), own.Results(), own.Variadic()))
	switch {
	case machine.IsCompiled(holder):
		fn := f.Library(holder.Obj().Pkg().Path(), holder.Obj().Name()+"."+name)
		if !fn.IsValid() {
			method, _ := f.erase(receiver.typ).MethodByName(name)
			fn = method.Func
		}
		return hostConstant(fn, flat), args
	case holder.TypeArgs() != nil:
		return f.pointee(f.instance(route.Method.Origin(), slices.Collect(holder.TypeArgs().Types())), flat), args
	}
	return f.definition(route.Method), args
}

// methodValue returns x.M, which holds a copy of its receiver and the present definition of the method.
func (f *function) methodValue(e *ast.SelectorExpr) value {
	method, args := f.method(e, nil)
	f.at(e.Sel.Pos())
	return f.bind(method, args[0], f.typeOf(e))
}

// bind returns a method, which may be an interface's, as a function of type t with the given receiver.
func (f *function) bind(method, receiver value, t types.Type) value {
	erased := f.erase(t)
	if method.form != operationForm {
		bind := single(func(in []reflect.Value) reflect.Value { return machine.BindMethod(in[0], in[1], erased) })
		return f.perform1(ir.Instruction{Op: ir.Bind, Do: bind}, t, method, receiver)
	}
	resolve := method.operation.Resolve
	bind := single(func(in []reflect.Value) reflect.Value {
		found, held := resolve(in[0])
		return machine.BindMethod(found, held, erased)
	})
	return f.perform1(ir.Instruction{Op: ir.Bind, Resolve: resolve, Do: bind}, t, receiver)
}

// discardError evaluates e. In the short form, a last result that is an error is checked and left off.
func (f *function) discardError(e ast.Expr) []value {
	f.hoist(e)
	call, _ := ast.Unparen(e).(*ast.CallExpr)
	values, isCall := f.evaluated[call]
	if !isCall {
		return []value{f.freeze(f.expr(e))}
	}
	if f.short && !check.IsMust(call) && check.EndsInError(f.typeOf(call)) {
		f.stopOn(values[len(values)-1])
		return values[:len(values)-1]
	}
	return values
}

// postpone lowers a call that the host is to make later, through start.
func (f *function) postpone(e *ast.CallExpr, name string, start func(frame *machine.Frame, fn reflect.Value, args []reflect.Value)) {
	f.postponed = e
	f.call(e, func(fn value, args []value, results []types.Type) []value {
		switch {
		case fn.form != operationForm:
		case fn.operation.Op == ir.Call:
			fn.form = placeForm
		case fn.operation.Op == ir.Invoke: // A nil interface fails now.
			fn, args = f.bind(fn, args[0], f.typeOf(e.Fun)), args[1:]
		default:
			fn = f.hostValue(fn.operation.Do, results, args)
		}
		do := effect(func(in []reflect.Value) { start(frameOf(in[0]), in[1], in[2:]) })
		return f.perform(ir.Instruction{Op: ir.Host, Name: name, Do: do}, nil, append([]value{f.frame(), fn}, args...)...)
	})
}

func (f *function) deferStmt(s *ast.DeferStmt) {
	if f.iteration != nil {
		refuse("a script cannot defer inside a loop over a function; move the body of the loop into a function of its own")
	}
	if callee, ok := f.callee(s.Call.Fun).(*types.Func); ok && callee.FullName() == "github.com/alfven-go/alfven/stdlib/host.Catch" {
		refuse("host.Catch cannot recover a script's panic; defer a function that calls recover")
	}
	f.postpone(s.Call, "uses defer", (*machine.Frame).Defer)
}

func (f *function) goStmt(s *ast.GoStmt) {
	m := f.m
	f.postpone(s.Call, "starts a goroutine", func(_ *machine.Frame, fn reflect.Value, args []reflect.Value) {
		go m.Guard(func() { machine.Call(fn, args) })
	})
}
