package lower

// Some library functions look inside an `any` with package reflect. They are passed
// boxes like any other function, since package reflecting stands between them and the script.

import (
	"go/ast"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/reflecting"
)

// argument converts an argument for a parameter of type t.
func (f *function) argument(v value, t types.Type, _ *types.Func) value {
	return f.operand(f.convert(v, t))
}

// errorsAs lowers a call of errors.As whose target is a pointer.
func (f *function) errorsAs(e *ast.CallExpr, invoke invoker) []value {
	args := []value{f.operand(f.exprAs(e.Args[0], errorType)), f.operand(f.exprAs(e.Args[1], anyType))}
	results := []types.Type{boolType}
	f.at(e.Pos())
	return invoke(f.hostValue(func(in []reflect.Value) []reflect.Value {
		err, _ := in[0].Interface().(error)
		return []reflect.Value{reflect.ValueOf(reflecting.ErrorsAs(err, in[1].Interface()))}
	}, results, args), args, results)
}
