package lower

// Package go/types has evaluated every constant expression. Here it gets its final type.

import (
	"go/constant"
	"go/types"
	"math"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

var one = constant.MakeInt64(1)

// hostConstant returns a value of the host, of type t, as a constant.
func hostConstant(v reflect.Value, t types.Type) value {
	return value{ref: ir.NewConstant(v), typ: t, form: constantForm}
}

func (l *lowering) constant(c constant.Value, t types.Type) value {
	return hostConstant(l.constantValue(c, t), t)
}

func (l *lowering) integer(n int) value { return hostConstant(reflect.ValueOf(n), intType) }

func (l *lowering) boolean(b bool) value { return hostConstant(reflect.ValueOf(b), boolType) }

func (l *lowering) zero(t types.Type) value {
	if isBasic(t) {
		return hostConstant(reflect.Zero(l.erase(t)), t)
	}
	return value{ref: &ir.Zero{Of: l.erase(t)}, typ: t, form: constantForm}
}

func (l *lowering) constantValue(c constant.Value, t types.Type) reflect.Value {
	v := reflect.New(l.erase(t)).Elem()
	fits := true
	round := func(c constant.Value) float64 {
		x, _ := constant.Float64Val(c)
		if k := v.Kind(); k == reflect.Float32 || k == reflect.Complex64 {
			single, _ := constant.Float32Val(c)
			x = float64(single)
		}
		fits = fits && !math.IsInf(x, 0)
		return x + 0 // No constant is −0.
	}
	switch {
	case v.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(c))
	case v.Kind() == reflect.String:
		v.SetString(constant.StringVal(c))
	case v.CanInt():
		n, exact := constant.Int64Val(constant.ToInt(c))
		v.SetInt(n)
		fits = exact
	case v.CanUint():
		n, exact := constant.Uint64Val(constant.ToInt(c))
		v.SetUint(n)
		fits = exact
	case v.CanFloat():
		v.SetFloat(round(constant.Real(c)))
	default:
		v.SetComplex(complex(round(constant.Real(c)), round(constant.Imag(c))))
	}
	if !fits {
		refuse("the constant %s overflows %s", c, machine.TypeString(t))
	}
	return v
}
