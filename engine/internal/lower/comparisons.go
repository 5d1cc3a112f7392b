package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) comparison(e *ast.BinaryExpr) value {
	x, y := e.X, e.Y
	if f.info.Types[x].IsNil() {
		x, y = y, x
	}
	if f.info.Types[y].IsNil() {
		return f.compareNil(f.expr(x), e.Op)
	}
	return f.compare(f.operand(f.expr(x)), e.Op, f.expr(y), e.OpPos)
}

func (f *function) compareNil(x value, op token.Token) value {
	return f.operation(ir.Instruction{Op: ir.Compare, Token: op}, boolType, x, f.zero(x.typ))
}

func (f *function) compare(x value, op token.Token, y value, pos token.Pos) value {
	dynamic := types.IsInterface(x.typ) || types.IsInterface(y.typ)
	switch {
	case dynamic:
	case isBasic(x.typ) || types.AssignableTo(y.typ, x.typ):
		y = f.convert(y, x.typ)
	default:
		x = f.convert(x, y.typ)
	}
	x, y = f.operand(x), f.operand(y)
	switch {
	case dynamic:
	case isBasic(x.typ) && !is(x.typ, types.IsComplex), isPointer(x.typ):
		return f.operation(ir.Instruction{Op: ir.Compare, Token: op}, boolType, x, y)
	case f.erase(x.typ).Size() <= maxComparedByParts && holdsOnlyNumbers(x.typ):
		return f.compareParts(x, op, y)
	}
	left, right := f.m.TypeOf(x.typ), f.m.TypeOf(y.typ)
	equal := single(func(in []reflect.Value) reflect.Value {
		if dynamic { // Proxies make one value look different in two interfaces, so compare what they hold.
			return reflect.ValueOf((left.Wrap(in[0]) == right.Wrap(in[1])) == (op == token.EQL))
		}
		return reflect.ValueOf((in[0].Interface() == in[1].Interface()) == (op == token.EQL))
	})
	f.at(pos)
	in := ir.Instruction{Op: ir.Host, Name: "compares interfaces or large values", Do: equal, Borrows: true}
	return f.perform1(in, boolType, x, y)
}

// maxComparedByParts is the size in bytes of the largest struct or array that is compared without reflection.
const maxComparedByParts = 128

// holdsOnlyNumbers reports whether t is a number or a bool, or is made of some, with no field hidden or blank.
func holdsOnlyNumbers(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return u.Len() > 0 && holdsOnlyNumbers(u.Elem())
	case *types.Struct:
		for field := range u.Fields() {
			hidden := !field.Exported() && !machine.IsScript(field)
			if hidden || field.Name() == "_" || !holdsOnlyNumbers(field.Type()) {
				return false
			}
		}
		return u.NumFields() > 0
	}
	return is(t, types.IsNumeric|types.IsBoolean)
}

// compareParts compares two values that hold only numbers.
func (f *function) compareParts(x value, op token.Token, y value) value {
	x, y = f.freeze(x), f.freeze(y)
	result, done := f.copyOf(f.boolean(op == token.NEQ)), f.newLabel()
	left, right := f.numbersIn(x), f.numbersIn(y)
	for i := range left {
		f.branchOn(f.compare(left[i], token.EQL, right[i], token.NoPos), false, done)
	}
	f.set(result, f.boolean(op == token.EQL))
	f.place(done)
	return result
}

// numbersIn lists the real numbers and bools of which v is made.
func (f *function) numbersIn(v value) (numbers []value) {
	switch t := v.typ.Underlying().(type) {
	case *types.Array:
		for i := range int(t.Len()) {
			numbers = append(numbers, f.numbersIn(f.element(v, f.integer(i), token.NoPos))...)
		}
		return numbers
	case *types.Struct:
		for i := range t.NumFields() {
			numbers = append(numbers, f.numbersIn(f.fieldAt(v, i))...)
		}
		return numbers
	}
	if is(v.typ, types.IsComplex) {
		re, im := f.parts(v)
		return []value{re, im}
	}
	return []value{v}
}
