package lower

// Some library functions look inside an `any` with package reflect, and would find
// the box. They are given the bare value, or refused if they need its name or methods.

import (
	"go/ast"
	"go/types"
	"reflect"
	"regexp"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

var (
	needsStructure = regexp.MustCompile(`^(\(\*)?(encoding/|sort\.|text/template|html/template|fmt\.(S|Ss|Fs)can|runtime\.)`)
	needsName      = regexp.MustCompile(`^reflect\.(TypeOf|ValueOf)$`)
	encodingMethod = regexp.MustCompile(`^((Unm|M)arshal(JSON|Text|XML|Binary)|Gob(En|De)code)$`)
)

// argument converts an argument for a parameter of type t. The callee is nil unless it is compiled.
func (f *function) argument(v value, t types.Type, callee *types.Func) value {
	if callee == nil || f.erase(t) != machine.AnyType {
		return f.operand(f.convert(v, t))
	}
	name := callee.FullName()
	named := needsName.MatchString(name)
	if !named && !needsStructure.MatchString(name) {
		return f.convert(v, t)
	}
	objection := func(t *machine.Type) string {
		if named && t.Boxed {
			return name + " cannot describe " + machine.TypeString(t.Go) + ", a type of the script; use %T or a type switch"
		}
		if method := findEncodingMethod(t.Go, map[types.Type]bool{}); method != "" && callee.Pkg().Name() != "sort" {
			return name + " would not call the method " + method + "; call it yourself, and encode the result"
		}
		return ""
	}
	if !types.IsInterface(v.typ) {
		if why := objection(f.m.TypeOf(v.typ)); why != "" {
			refuse("%s", why)
		}
		return f.plainInterface(v, t)
	}
	f.at(f.pos)
	return f.host1(func(in []reflect.Value) reflect.Value {
		held := machine.Dynamic(in[0])
		if b, ok := held.(box.Box); ok {
			if why := objection(b.Type.(*machine.Type)); why != "" {
				panic(&machine.Panic{Value: machine.RuntimeError(why), Fatal: true})
			}
			held = b.Value
		}
		return reflect.ValueOf(&held).Elem()
	}, t, v)
}

// findEncodingMethod returns a method, of a script's type within t, that an encoder would call.
func findEncodingMethod(t types.Type, seen map[types.Type]bool) string {
	if seen[t] || machine.IsCompiled(t) {
		return ""
	}
	seen[t] = true
	if named, ok := types.Unalias(t).(*types.Named); ok {
		for _, method := range slices.Collect(named.Methods()) {
			if encodingMethod.MatchString(method.Name()) {
				return named.Obj().Name() + "." + method.Name()
			}
		}
	}
	for _, part := range machine.Parts(t.Underlying()) {
		if method := findEncodingMethod(part, seen); method != "" {
			return method
		}
	}
	return ""
}

func (f *function) errorsAs(e *ast.CallExpr, invoke invoker) []value {
	args, results := []value{f.operand(f.exprAs(e.Args[0], errorType)), f.expr(e.Args[1])}, []types.Type{boolType}
	m, target := f.m, f.m.TypeOf(machine.Deref(args[1].typ))
	f.at(e.Pos())
	return invoke(f.hostValue(func(in []reflect.Value) []reflect.Value {
		err, _ := in[0].Interface().(error)
		return []reflect.Value{reflect.ValueOf(m.ErrorsAs(err, target, in[1]))}
	}, results, args), args, results)
}
