package check

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// findSlips warns of valid Go that a user of Python or MATLAB probably meant otherwise.
func (u *Unit) findSlips(file *ast.File) {
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.GenDecl:
			u.recordConstants(n, u.constants)
		case *ast.BinaryExpr:
			if n.Op == token.XOR && u.looksLikePower(n) {
				u.warnAt(n.OpPos, types.ExprString(n)+" is exclusive or, not a power; "+powerCure)
			}
			if u.truncates(n) && u.usedAsFloat(n, stack) {
				u.warnOfDivision(n)
			}
		}
		return true
	})
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		name, _ := n.(*ast.Ident)
		if object := u.Info.Uses[name]; object != nil && u.constants[object] != nil && u.usedAsFloat(name, stack) {
			for n := range ast.Preorder(u.constants[object]) {
				if division, ok := n.(*ast.BinaryExpr); ok && u.truncates(division) {
					u.warnOfDivision(division)
				}
			}
		}
		return true
	})
}

func (u *Unit) warnOfDivision(e *ast.BinaryExpr) {
	result, x := "drops the remainder", types.ExprString(e.X)
	if value := u.Info.Types[e].Value; value != nil {
		result = "gives " + value.String()
	}
	cure := fmt.Sprintf("float64(%s)/float64(%s)", x, types.ExprString(e.Y))
	if isDecimal(e.X) && isDecimal(e.Y) {
		cure = x + ".0/" + types.ExprString(e.Y)
	}
	u.warnAt(e.Pos(), fmt.Sprintf("%s is integer division and %s; write %s for the fraction", types.ExprString(e), result, cure))
}

func isDecimal(e ast.Expr) bool {
	if sign, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && sign.Op == token.SUB {
		e = sign.X
	}
	literal, ok := ast.Unparen(e).(*ast.BasicLit)
	return ok && literal.Kind == token.INT && !strings.HasPrefix(literal.Value, "0")
}

// looksLikePower passes over masks, which are written in hexadecimal or as x^1.
func (u *Unit) looksLikePower(e *ast.BinaryExpr) bool {
	among := func(e ast.Expr, low, high int64) bool {
		value := u.Info.Types[e].Value
		if !isDecimal(e) || value == nil {
			return false
		}
		n, _ := constant.Int64Val(constant.ToInt(value))
		return low <= max(n, -n) && max(n, -n) <= high
	}
	return among(e.Y, 2, 9) || among(e.X, 2, 2) || among(e.X, 10, 10)
}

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
