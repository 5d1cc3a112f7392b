package machine

// The library calls field functions at every point, and gonum calls integrands and
// objectives nearly as often. So functions of their types are entered without reflection.

import (
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/fast"
)

// typedEntries holds, by its type, the way to make a closure's func value.
var typedEntries = map[reflect.Type]func(*Closure) any{}

func addEntry[F any](entry func(*Closure) F) {
	typedEntries[reflect.TypeFor[F]()] = func(c *Closure) any { return entry(c) }
}

func addTypedEntries() {
	addEntry(func(c *Closure) func(float64) float64 { return c.scalar1 })
	addEntry(func(c *Closure) func(x, y float64) float64 { return c.scalar2 })
	addEntry(func(c *Closure) func(x, y, z float64) float64 { return c.scalar3 })
	addEntry(func(c *Closure) func(x, y, z, t float64) float64 { return c.scalar4 })
	addEntry(func(c *Closure) func([]float64) float64 { return c.scalarOfSlice })
	addEntry(func(c *Closure) func(x, y float64) (u, v float64) { return c.plane })
	addEntry(func(c *Closure) func(x, y, t float64) (u, v float64) { return c.planeInTime })
	addEntry(func(c *Closure) func(x, y, z float64) (u, v, w float64) { return c.space })
	addEntry(func(c *Closure) func(x, y, z, t float64) (u, v, w float64) { return c.spaceInTime })
	addEntry(func(c *Closure) func(x, y, z float64, b []float64) float64 { return c.law })
	addEntry(func(c *Closure) func(x, y, z, t float64, b []float64) float64 { return c.lawInTime })
}

func (c *Closure) scalar1(x float64) float64          { return scalar(c, [...]float64{x}) }
func (c *Closure) scalar2(x, y float64) float64       { return scalar(c, [...]float64{x, y}) }
func (c *Closure) scalar3(x, y, z float64) float64    { return scalar(c, [...]float64{x, y, z}) }
func (c *Closure) scalar4(x, y, z, t float64) float64 { return scalar(c, [...]float64{x, y, z, t}) }
func (c *Closure) scalarOfSlice(x []float64) float64  { return scalar(c, [...][]float64{x}) }

func (c *Closure) plane(x, y float64) (u, v float64)          { return pair(c, [...]float64{x, y}) }
func (c *Closure) planeInTime(x, y, t float64) (u, v float64) { return pair(c, [...]float64{x, y, t}) }
func (c *Closure) space(x, y, z float64) (u, v, w float64)    { return triple(c, [...]float64{x, y, z}) }
func (c *Closure) spaceInTime(x, y, z, t float64) (u, v, w float64) {
	return triple(c, [...]float64{x, y, z, t})
}

func (c *Closure) law(x, y, z float64, b []float64) float64 {
	return scalar(c, struct {
		X, Y, Z float64
		B       []float64
	}{x, y, z, b})
}

func (c *Closure) lawInTime(x, y, z, t float64, b []float64) float64 {
	return scalar(c, struct {
		X, Y, Z, T float64
		B          []float64
	}{x, y, z, t, b})
}

func scalar[In any](c *Closure, in In) float64 { return callTyped[In, [1]float64](c, in)[0] }

func pair[In any](c *Closure, in In) (u, v float64) {
	out := callTyped[In, [2]float64](c, in)
	return out[0], out[1]
}

func triple[In any](c *Closure, in In) (u, v, w float64) {
	out := callTyped[In, [3]float64](c, in)
	return out[0], out[1], out[2]
}

type floatResults interface {
	[1]float64 | [2]float64 | [3]float64
}

// callTyped calls c with the elements or fields of in.
func callTyped[In any, Out floatResults](c *Closure, in In) Out {
	if !c.isDirect() || c.m.handoffs.isOpen() {
		return callByReflection[Out](c, reflect.ValueOf(in))
	}
	r := c.m.run.Load()
	calls := c.m.calls.Add(1)
	defer c.m.calls.Add(-1)
	r.admit(calls)
	out, failure := fast.CallTyped[In, Out](c.routine(), r, c.fastCallee(), in)
	rethrow(failure)
	return out
}

func callByReflection[Out floatResults](c *Closure, in reflect.Value) (out Out) {
	args := make([]reflect.Value, len(c.Params))
	for i := range args {
		if in.Kind() == reflect.Struct {
			args[i] = in.Field(i)
		} else {
			args[i] = in.Index(i)
		}
	}
	for i, result := range c.call(args) {
		out[i] = result.Float()
	}
	return out
}
