package engine_test

import (
	"errors"
	"testing"

	"github.com/alfven-go/alfven/stdlib/host"
)

// gonumCalls has gonum call the script's f from goroutines of its own. With f(x) = (x − 1)², each gives 2.
var gonumCalls = []string{
	"quad.Fixed(f, 1, 1+math.Cbrt(6), 4, nil, 2)",
	"fd.Derivative(f, 2, both)",
	"fd.Gradient(nil, first, at, both)[0]",
	"fd.Laplacian(first, at, both)",
	"fd.CrossLaplacian(func(x, y []float64) float64 { return f(x[0] + y[0]) }, at, at, both)",
	"var h mat.SymDense; fd.Hessian(&h, first, at, both); h.At(0, 0)",
	`j := mat.NewDense(1, 2, nil)
	fd.Jacobian(j, func(y, x []float64) { y[0] = f(x[0]) }, at, &fd.JacobianSettings{Concurrent: true}); j.At(0, 0)`,
	"2 * optimize.Minimize(optimize.Problem{Func: first}, at[:1], nil, nil).X[0]",
	"2 * optimize.Minimize(optimize.Problem{Func: parabola, Grad: slope}, at[:1], nil, nil).X[0]",
	"2 * optimize.Minimize(exact, at[:1], nil, &optimize.GradientDescent{StepSizer: Steps{}}).X[0]",
}

func TestCallbacksOnGonumsGoroutines(t *testing.T) {
	u := newUser(t)
	u.run(`func f(x float64) float64 { return 0 }
		func first(x []float64) float64 { return f(x[0]) }
		func parabola(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) }
		func slope(g, x []float64) { g[0] = f(x[0]+0.5) - f(x[0]-0.5) }
		type Steps struct{}
		func (Steps) Init(*optimize.Location, []float64) float64 { return f(1.5) }
		func (Steps) StepSize(*optimize.Location, []float64) float64 { return 0.5 }
		exact := optimize.Problem{Func: parabola, Grad: func(g, x []float64) { g[0] = 2 * (x[0] - 1) }}
		at, both := []float64{2, 0}, &fd.Settings{Concurrent: true}`)
	u.working = u.Interrupt
	for _, call := range gonumCalls {
		u.run("func f(x float64) float64 {\n\treturn at[int(x*x)+2]\n}")
		fault := u.failure(call, "index out of range")
		if last := fault.Backtrace[len(fault.Backtrace)-1]; fault.Pos.Line != 2 || last.Function != "the top level" {
			t.Errorf("%s\ngives %s", call, fault.Report())
		}

		// The task interrupts the session only if the callback has the session's host.
		u.run("func f(x float64) float64 { task := host.Current().Begin(``); task.Progress(0); task.End(); for {} }")
		if _, err := u.eval(call); !errors.Is(err, host.ErrInterrupted) {
			t.Errorf("%s\ninterrupted, gives %v", call, err)
		}

		u.run("func f(x float64) float64 { return (x - 1) * (x - 1) }")
		result, err := u.eval(call)
		if got, _ := result.Go.(float64); err != nil || got < 1.999 || got > 2.001 {
			t.Errorf("%s\ngives %v, %v", call, result.Go, err)
		}
	}
	u.fail("quad.Fixed(f, 0, math.Inf(1), 4, quad.Legendre{}, 2)", "infinite bound")
}
