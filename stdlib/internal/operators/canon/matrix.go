// Package canon puts numbers to an operator: it samples the coefficients and the
// data, keeps them at the current time, and runs the stages that package form
// derives. Steppers and solvers know an operator only as a [Matrix], which they can
//
//   - apply: [Matrix.Apply], [Matrix.Fused], [Matrix.AddForcing];
//   - list the entries of: [Sparse];
//   - take the part along one axis of: [Matrix.Part], [Matrix.Diffusion];
//   - bound: [Matrix.Rates], [Growth].
package canon

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A Matrix is v ↦ A(t) v + f(t) at one time t. A vector holds its components
// one after the other. One goroutine uses a Matrix at a time.
type Matrix struct {
	Grid *grid.Grid
	Slab slab.Slab // the points that vectors hold
	// Components counts those of v, and Results those of A v.
	Components, Results int
	// Version changes whenever A does.
	Version int

	operator *form.Operator
	host     host.Host
	linear   *program
	forcing  *forcing
	outline  *outline // nil for a matrix that is only applied
	inputs   []Input
	state    *state
	// The clocks keep A, and what f needs besides, at the current time.
	clock, forcingClock clock
}

// New returns the right-hand side of an equation for so many components, at
// time t. Coefficients that read the state see zero until [Matrix.SetState]. Doubts about its data go to h, or for nil to the current host.
func New(o *form.Operator, components int, t float64, h host.Host) (*Matrix, error) {
	return build(o, components, t, h, true, false)
}

// ForApplying is New for an operator of any shape that is only applied, or
// whose entries are listed. The matrix has no parts and no rates.
func ForApplying(o *form.Operator, components int, t float64, h host.Host) (*Matrix, error) {
	return build(o, components, t, h, false, false)
}

func build(o *form.Operator, components int, t float64, h host.Host, outlined, dropState bool) (m *Matrix, err error) {
	defer host.Catch(&err)
	expansion := o.Expand(components)
	results := len(expansion.Linear)
	if outlined && results != components {
		return nil, fmt.Errorf("the operator gives %d components for a field that has %d, so it is no rate of change",
			results, components)
	}
	if err := checkShared(o, expansion); err != nil {
		return nil, err
	}
	g := o.Grid()
	m = &Matrix{Grid: g, Slab: slab.Of(g), Components: components, Results: results, operator: o, host: h}
	e := newEvaluator(g, t, h)
	m.state = e.state
	m.state.components, m.state.dropped = components, dropState
	m.linear = compile(e, components, expansion.Linear)
	if outlined {
		paths := expansion.Paths()
		if o.IsApproximated() {
			paths = o.Approximation().Expand(components).Paths()
		}
		m.outline = newOutline(e, paths)
		m.state.inSecondOrder = slices.ContainsFunc(paths, isNonlinearSecondOrder)
	}
	m.clock = e.takeClock()
	m.forcing = newForcing(e, expansion.Forcing)
	m.forcingClock = e.takeClock()
	m.inputs = e.inputs()
	if e.err != nil {
		return nil, e.err
	}
	return m, nil
}

// Len returns the length of v.
func (m *Matrix) Len() int { return m.Components * m.Slab.Len() }

// Steady reports whether A stays as it is: it ignores time, and has been given no state.
func (m *Matrix) Steady() bool { return !m.clock.follows(form.OnTime) && !m.state.given }

// Autonomous reports whether both A and f ignore time.
func (m *Matrix) Autonomous() bool {
	return !m.clock.follows(form.OnTime) && !m.forcingClock.follows(form.OnTime)
}

// Forced reports whether there is an f.
func (m *Matrix) Forced() bool {
	return slices.ContainsFunc(m.forcing.outputs, func(f *function) bool { return !f.isZero() })
}

// SetTime brings A and f to time t.
func (m *Matrix) SetTime(t float64) error {
	if t != m.clock.time && m.clock.follows(form.OnTime) {
		m.Version++
	}
	if err := m.clock.set(t); err != nil {
		return err
	}
	return m.forcingClock.set(t)
}

// Apply sets out = A x. They must not overlap.
func (m *Matrix) Apply(out, x []float64) { m.linear.run(out, x, blend{alpha: 1}) }

// Fused sets out = alpha·A x + delta·x + beta·base in one pass, for a square A.
// Out must not overlap x or base.
func (m *Matrix) Fused(out []float64, alpha float64, x []float64, delta, beta float64, base []float64) {
	m.linear.run(out, x, blend{alpha: alpha, beta: beta, delta: delta, base: base, self: x})
}

// AddForcing adds factor·f to dst.
func (m *Matrix) AddForcing(dst []float64, factor float64) { m.forcing.add(dst, factor) }

// Storage returns about how many numbers for each point New stores for o.
func Storage(o *form.Operator, components int) int {
	arrays := o.Expand(components).Arrays()
	if o.IsApproximated() {
		arrays += o.Approximation().Expand(components).Arrays()
	}
	return arrays
}
