package check

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// truncates reports whether e divides integer constants with a remainder, or 1 by an integer.
func (u *Unit) truncates(e *ast.BinaryExpr) bool {
	x, y := u.Info.Types[e.X], u.Info.Types[e.Y]
	switch {
	case e.Op != token.QUO || !is(x.Type, types.IsInteger) || !is(y.Type, types.IsInteger) || x.Value == nil:
		return false
	case y.Value == nil:
		return x.Value.String() == "1"
	}
	return constant.Sign(constant.BinaryOp(constant.ToInt(x.Value), token.REM, constant.ToInt(y.Value))) != 0
}

// usedAsFloat reports whether the value of e goes through arithmetic alone into a floating-point number.
func (u *Unit) usedAsFloat(e ast.Expr, stack []ast.Node) bool {
	const inexact = types.IsFloat | types.IsComplex
	for _, parent := range slices.Backward(stack) {
		if is(u.Info.TypeOf(e), inexact) {
			return true
		}
		switch parent := parent.(type) {
		case *ast.ParenExpr, *ast.UnaryExpr, *ast.BinaryExpr:
			e = parent.(ast.Expr)
		case *ast.CallExpr:
			return u.Info.Types[parent.Fun].IsType() && is(u.Info.TypeOf(parent), inexact)
		default:
			return false
		}
	}
	return false
}

func (u *Unit) warnOfDivision(e *ast.BinaryExpr) {
	result := "drops the remainder"
	if value := u.Info.Types[e].Value; value != nil {
		result = "gives " + value.String()
	}
	x, y := types.ExprString(e.X), types.ExprString(e.Y)
	cure := fmt.Sprintf("%s/float64(%s) for the fraction", u.inFloats(e.X), types.ExprString(ast.Unparen(e.Y)))
	if isDecimal(e.X) && isDecimal(e.Y) {
		cure = fmt.Sprintf("%s.0/%s for the fraction, but %[1]s/float64(n) to divide by a variable", x, y)
	}
	u.warnAt(e.Pos(), fmt.Sprintf("%s is integer division and %s; write %s", types.ExprString(e), result, cure))
}

// dividesFloatAsInteger warns of x/y, and reports true, if it is an integer division with a
// constant that is written as a float. Go makes the 1.0 of 1.0/n an integer if n is one.
func (u *Unit) dividesFloatAsInteger(e *ast.BinaryExpr) bool {
	x, y := u.Info.Types[e.X], u.Info.Types[e.Y]
	if e.Op != token.QUO || !isPlainInteger(x.Type) || !isPlainInteger(y.Type) {
		return false
	}
	float := cmp.Or(u.floatIn(e.X), u.floatIn(e.Y))
	if float == nil || x.Value != nil && y.Value != nil && !u.truncates(e) {
		return false
	}
	u.warnAt(e.Pos(), fmt.Sprintf("%s is integer division and drops the remainder, since %s becomes an integer beside one; "+
		"write %s for the fraction", types.ExprString(e), types.ExprString(float), u.inFloats(e)))
	return true
}

// isPlainInteger passes over the library's types, such as time.Duration, which are whole by nature.
func isPlainInteger(t types.Type) bool {
	_, isNamed := types.Unalias(t).(*types.Named)
	return is(t, types.IsInteger) && (!isNamed || scriptType(t) != nil)
}

// floatIn returns a term or factor of e that is written as a floating-point constant, or nil.
func (u *Unit) floatIn(e ast.Expr) ast.Expr {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		if e.Kind == token.FLOAT {
			return e
		}
	case *ast.Ident:
		if named, ok := u.Info.Uses[e].(*types.Const); ok && is(named.Type(), types.IsFloat) {
			return e
		}
	case *ast.UnaryExpr:
		return u.floatIn(e.X)
	case *ast.BinaryExpr:
		// An inner division that is not constant has had a warning of its own.
		if isArithmetic(e.Op) && (e.Op != token.QUO || u.Info.Types[e].Value != nil) {
			return cmp.Or(u.floatIn(e.X), u.floatIn(e.Y))
		}
	}
	return nil
}

func isArithmetic(op token.Token) bool {
	return op == token.ADD || op == token.SUB || op == token.MUL || op == token.QUO
}

// inFloats returns the text of e with its integers converted to float64.
func (u *Unit) inFloats(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		return e.Value
	case *ast.Ident:
		if named, ok := u.Info.Uses[e].(*types.Const); ok && is(named.Type(), types.IsUntyped) {
			return e.Name
		}
	case *ast.ParenExpr:
		if u.floatIn(e) == nil {
			return "float64" + types.ExprString(e)
		}
		return "(" + u.inFloats(e.X) + ")"
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return "-" + u.inFloats(e.X)
		}
	case *ast.BinaryExpr:
		if isArithmetic(e.Op) {
			return u.inFloats(e.X) + e.Op.String() + u.inFloats(e.Y)
		}
	}
	return "float64(" + types.ExprString(e) + ")"
}
