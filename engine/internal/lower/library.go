package lower

// What is known about particular compiled functions.

import (
	"go/ast"
	"go/types"
	"slices"
)

const stdlib = "github.com/alfven-go/alfven/stdlib/"

// displayName returns the name of a compiled function or method as a script would write it.
func displayName(compiled *types.Func) string {
	if compiled.Signature().Recv() != nil {
		return compiled.Name()
	}
	return compiled.Pkg().Name() + "." + compiled.Name()
}

// quickPackages have functions that never take long.
var quickPackages = []string{"math", "math/bits", "math/cmplx", "gonum.org/v1/gonum/spatial/r3"}

// accessors never take long, and do not keep the slice of their variadic arguments.
var accessors = []string{
	"(*" + stdlib + "field.Field).At",
	"(*" + stdlib + "field.Field).Set",
	"(*" + stdlib + "grid.Grid).Index",
}

func isQuick(compiled *types.Func) bool {
	return slices.Contains(quickPackages, compiled.Pkg().Path()) || slices.Contains(accessors, compiled.FullName())
}

// lends reports whether the variadic arguments of a call are needed only while the next instruction runs.
func (f *function) lends(e *ast.CallExpr, compiled *types.Func) bool {
	return compiled != nil && e != f.postponed && slices.Contains(accessors, compiled.FullName())
}
