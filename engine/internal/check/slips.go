package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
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
			if !u.dividesFloatAsInteger(n) && u.truncates(n) && u.usedAsFloat(n, stack) {
				u.warnOfDivision(n)
			}
		case *ast.AssignStmt:
			if n.Tok == token.QUO_ASSIGN {
				u.dividesFloatAsInteger(&ast.BinaryExpr{X: n.Lhs[0], Op: token.QUO, Y: n.Rhs[0]})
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
