package lower

// yaegi rejects 0.5*math.Pi and takes 1/2 for 0.5. So go/types evaluates every
// constant expression, and yaegi gets the result as a host value of its final type.

import (
	"go/constant"
	"go/types"
	"math"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

var one = constant.MakeInt64(1)

func (l *lowering) intern(v reflect.Value) string {
	key := v.Interface()
	if l.constants[key] == "" {
		l.constants[key] = l.symbol(reflect.ValueOf(key))
	}
	return l.constants[key]
}

func (l *lowering) constant(c constant.Value, t types.Type) value {
	return value{l.intern(l.constantValue(c, t)), t, constantForm}
}

func (l *lowering) integer(n int) value {
	return value{l.intern(reflect.ValueOf(n)), intType, constantForm}
}

func (l *lowering) boolean(b bool) value {
	return value{l.intern(reflect.ValueOf(b)), boolType, constantForm}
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
