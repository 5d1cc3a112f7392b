package engine

import (
	"sync/atomic"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// replaceGonum guards the functions of gonum that call a script from goroutines
// of their own, where a panic or an interruption would end the process.
func (l *library) replaceGonum() {
	const path = "gonum.org/v1/gonum/"
	g := guardedGonum{l.m}
	l.replace(path+"optimize.Minimize", g.minimize)
	l.replace(path+"integrate/quad.Fixed", g.fixed)
	l.replace(path+"diff/fd.Derivative", g.derivative)
	l.replace(path+"diff/fd.Gradient", g.gradient)
	l.replace(path+"diff/fd.Hessian", g.hessian)
	l.replace(path+"diff/fd.Jacobian", g.jacobian)
	l.replace(path+"diff/fd.Laplacian", g.laplacian)
	l.replace(path+"diff/fd.CrossLaplacian", g.crossLaplacian)
}

// A relay carries the first panic of a library call's callbacks to the goroutine that made the call.
type relay struct {
	m *machine.Machine
	// direct tells that gonum starts no goroutines, so that callbacks need no guard, which takes microseconds.
	direct   bool
	panicked atomic.Pointer[any]
}

func (r *relay) failed() bool { return r.panicked.Load() != nil }

// call calls f with the script's host, unless an earlier callback has panicked.
func (r *relay) call(f func()) {
	if r.direct {
		f()
	} else if !r.failed() {
		r.catch(f)
	}
}

// catch calls f with the script's host, and reports whether it returned.
func (r *relay) catch(f func()) (returned bool) {
	defer func() {
		if value := recover(); value != nil {
			r.panicked.CompareAndSwap(nil, &value)
		}
	}()
	r.m.Scope.Run(f)
	return true
}

// finish goes on with the panic, if there was one.
func (r *relay) finish() {
	if r.failed() {
		panic(*r.panicked.Load())
	}
}

// relayed returns f with its panics sent to r. After one, its value is 0.
func relayed[X any](r *relay, f func(X) float64) func(X) float64 {
	return func(x X) (y float64) {
		r.call(func() { y = f(x) })
		return y
	}
}

// relayedInto is relayed for a function that fills its first argument.
func relayedInto[Y any](r *relay, f func(Y, []float64)) func(Y, []float64) {
	if f == nil {
		return nil
	}
	return func(y Y, x []float64) { r.call(func() { f(y, x) }) }
}

type guardedGonum struct{ m *machine.Machine }

func (g guardedGonum) fixed(f func(float64) float64, a, b float64, n int, rule quad.FixedLocationer, workers int) float64 {
	if workers <= 0 {
		return quad.Fixed(f, a, b, n, rule, workers)
	}
	if single, ok := rule.(quad.FixedLocationSingler); ok && n > 0 && a < b {
		single.FixedLocationSingle(n, 0, a, b) // If the rule refuses the bounds, it panics here and not in a worker.
	}
	r := &relay{m: g.m}
	defer r.finish()
	return quad.Fixed(relayed(r, f), a, b, n, rule, workers)
}

func (g guardedGonum) derivative(f func(float64) float64, x float64, settings *fd.Settings) float64 {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	return fd.Derivative(relayed(r, f), x, settings)
}

func (g guardedGonum) gradient(dst []float64, f func([]float64) float64, x []float64, settings *fd.Settings) []float64 {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	return fd.Gradient(dst, relayed(r, f), x, settings)
}

func (g guardedGonum) hessian(dst *mat.SymDense, f func([]float64) float64, x []float64, settings *fd.Settings) {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	fd.Hessian(dst, relayed(r, f), x, settings)
}

func (g guardedGonum) jacobian(dst *mat.Dense, f func(y, x []float64), x []float64, settings *fd.JacobianSettings) {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	fd.Jacobian(dst, func(y, x []float64) { r.call(func() { f(y, x) }) }, x, settings)
}

func (g guardedGonum) laplacian(f func([]float64) float64, x []float64, settings *fd.Settings) float64 {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	return fd.Laplacian(relayed(r, f), x, settings)
}

func (g guardedGonum) crossLaplacian(f func(x, y []float64) float64, x, y []float64, settings *fd.Settings) float64 {
	r := &relay{m: g.m, direct: settings == nil || !settings.Concurrent}
	defer r.finish()
	guarded := func(x, y []float64) (value float64) {
		r.call(func() { value = f(x, y) })
		return value
	}
	return fd.CrossLaplacian(guarded, x, y, settings)
}

func (g guardedGonum) minimize(
	p optimize.Problem, x []float64, settings *optimize.Settings, method optimize.Method,
) (*optimize.Result, error) {
	r := &relay{m: g.m}
	defer r.finish()
	guarded := optimize.Problem{Grad: relayedInto(r, p.Grad), Hess: relayedInto(r, p.Hess)}
	if p.Func != nil {
		guarded.Func = relayed(r, p.Func)
	}
	guarded.Status = func() (optimize.Status, error) {
		switch {
		case r.failed():
			return optimize.Failure, nil
		case p.Status != nil:
			return p.Status()
		}
		return optimize.NotTerminated, nil
	}
	// These are gonum's defaults.
	if method == nil && p.Grad != nil {
		method = new(optimize.LBFGS)
	} else if method == nil {
		method = new(optimize.NelderMead)
	}
	return optimize.Minimize(guarded, x, settings, guardedMethod{method, r})
}

// A guardedMethod relays the panics of a method, which may call a script's own line search.
type guardedMethod struct {
	optimize.Method
	relay *relay
}

func (m guardedMethod) Run(operations chan<- optimize.Task, results <-chan optimize.Task, tasks []optimize.Task) {
	if m.relay.catch(func() { m.Method.Run(operations, results, tasks) }) {
		return
	}
	// Minimize returns once the method has said that it is done, read every result and closed operations.
	drained := make(chan struct{})
	go func() {
		for range results {
		}
		close(drained)
	}()
	m.relay.catch(func() {
		operations <- optimize.Task{Op: optimize.MethodDone}
		<-drained
		close(operations)
	})
}

func (m guardedMethod) Status() (optimize.Status, error) {
	if m.relay.failed() {
		return optimize.Failure, nil
	}
	if method, ok := m.Method.(optimize.Statuser); ok {
		return method.Status()
	}
	return optimize.MethodConverge, nil
}
