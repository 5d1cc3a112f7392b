// Package vectorize runs a script's field functions a row of points at a time.
//
// A function is translated by tracing it: its instructions are followed once, with
// x, y, z and t as symbols. Calls are inlined and loops unrolled. Where a
// condition differs between points, both branches are followed and their results
// selected. What remains is a formula without branches, for package rows.
//
// Captured numbers are read anew in each run. Whatever else shaped the trace (a
// slice's length, a func variable, the outcome of t < 1) is checked before each
// run, and the function is traced again if no trace fits.
//
// An instruction that cannot be translated, or would panic, becomes a trap. If a
// point reaches one, the function is called at each point instead.
package vectorize

import (
	"reflect"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/stdlib/field"
)

// Constructors returns, by name, replacements for the functions of package field
// that make a source or a law from a func value. They serve the scripts that run on m.
func Constructors(m *machine.Machine) map[string]reflect.Value {
	t := &translator{machine: m}
	return map[string]reflect.Value{
		"X":          replace(t, field.X),
		"XT":         replace(t, field.XT),
		"XY":         replace(t, field.XY),
		"XYT":        replace(t, field.XYT),
		"XYZ":        replace(t, field.XYZ),
		"XYZT":       replace(t, field.XYZT),
		"ScalarXY":   replace(t, field.ScalarXY),
		"ScalarXYT":  replace(t, field.ScalarXYT),
		"ScalarXYZ":  replace(t, field.ScalarXYZ),
		"ScalarXYZT": replace(t, field.ScalarXYZT),
		"LawXYZ":     replaceLaw(t, field.LawXYZ),
		"LawXYZT":    replaceLaw(t, field.LawXYZT),
	}
}

type translator struct {
	machine *machine.Machine
	// fallbacks maps the position of a refusal to its *fallbackCost.
	fallbacks sync.Map
}

func replace[F any](t *translator, constructor func(F) field.Source) reflect.Value {
	return reflect.ValueOf(func(f F) field.Source {
		pointwise := constructor(f)
		fn := reflect.ValueOf(&f).Elem()
		if machine.ClosureOf(fn) == nil {
			return pointwise // which is compiled after all
		}
		return &source{pointwise, &translation{translator: t, fn: fn, unroll: firstUnroll}}
	})
}

func replaceLaw[F any](t *translator, constructor func(F) field.Law) reflect.Value {
	return reflect.ValueOf(func(f F) field.Law {
		pointwise := constructor(f)
		fn := reflect.ValueOf(&f).Elem()
		if machine.ClosureOf(fn) == nil {
			return pointwise
		}
		return &law{pointwise, &translation{translator: t, fn: fn, unroll: firstUnroll}}
	})
}
