package canon

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A state is the solution, as the coefficients that read it see it.
type state struct {
	components int
	values     []float64 // nil if no coefficient reads them
	// given tells that the values have been set. Until then they are zero.
	given bool
	// dropped makes every coefficient that reads the state zero.
	dropped bool
	// inSecondOrder tells that such a coefficient multiplies a second derivative.
	inSecondOrder bool
	// atZero is the error of a law that has no value for the zero state.
	atZero error
}

// ErrLaw is wrapped by the error of a law that has no finite value at some state.
var ErrLaw = errors.New("it must be finite")

// Nonlinear reports whether A or f reads the state.
func (m *Matrix) Nonlinear() bool { return m.state.values != nil }

// SetState brings A and f to time t and the state v. It does only the first if they are linear.
func (m *Matrix) SetState(t float64, v []float64) error {
	if !m.Nonlinear() {
		return m.SetTime(t)
	}
	if err := m.checkNoWaves(); err != nil {
		return err
	}
	copy(m.state.values, v)
	m.state.given = true
	m.Version++
	for _, c := range []*clock{&m.clock, &m.forcingClock} {
		changed := form.OnState
		if c.time != t {
			changed |= form.OnTime
		}
		if err := c.update(t, changed); err != nil {
			return err
		}
	}
	return nil
}

func (m *Matrix) checkNoWaves() error {
	for k := range m.Grid.Dims() {
		if m.Grid.Axis(k).Wavenumber() != 0 {
			return fmt.Errorf("terms that depend on the field make other waves than the one that axis %s holds: "+
				"use Mode(0) or a periodic axis", m.Grid.AxisName(k))
		}
	}
	return nil
}

// follow gives m the time and the state of another matrix.
func (m *Matrix) follow(other *Matrix) error {
	if !other.state.given {
		return m.SetTime(other.clock.time)
	}
	return m.SetState(other.clock.time, other.state.values)
}

// CheckWeakLimit returns an error unless A, before it is given a state, is the linearisation about zero.
func (m *Matrix) CheckWeakLimit() error {
	if m.forcingClock.follows(form.OnState) {
		return errors.New("a source or boundary term has a coefficient that depends on the field: " +
			"write the equation for weak fields as a linear one")
	}
	if m.state.atZero != nil {
		return fmt.Errorf("there is no limit of weak fields: %w", m.state.atZero)
	}
	return nil
}

// ForSolving returns the matrix with which to iterate on an implicit stage. That is m, if it is linear or its
// second derivatives read the state. Otherwise it is m without the terms that do, so that its factors last.
func (m *Matrix) ForSolving() (*Matrix, error) {
	if !m.Nonlinear() || m.state.inSecondOrder {
		return m, nil
	}
	return build(m.operator.Linear(), m.Components, m.clock.time, m.host, true, true)
}

func isNonlinearSecondOrder(p form.Path) bool {
	return p.Order >= 2 && p.Coef != nil && p.Coef.Dependence()&form.OnState != 0
}

func (e *evaluator) stateComponent(n *form.Node) Values {
	s, points := e.state, e.slab.Len()
	if n.Component >= s.components {
		panic(host.Misusef("a coefficient reads component %d of the state, but the field's last is %d",
			n.Component, s.components-1))
	}
	if s.values == nil {
		s.values = memory.Make[float64](s.components * points)
	}
	return Values{1, s.values[n.Component*points:][:points]}
}

// function returns the values of a law.
func (e *evaluator) function(n *form.Node) Values {
	var arguments [][]float64
	for _, c := range n.Arguments {
		arguments = append(arguments, e.unscaled(c))
	}
	if !n.Law.Steady() {
		e.laws = append(e.laws, n)
	}
	v, at, s := memory.Make[float64](e.slab.Len()), field.LocalPoints(e.grid), e.state
	e.schedule(n.Dependence, func(t float64) error {
		err := agree.Separately(func() error { return evalLaw(n, v, at, t, arguments) })
		if err != nil && n.Dependence&form.OnState != 0 && !s.given {
			s.atZero = err
			clear(v)
			return nil
		}
		return err
	})
	return Values{1, v}
}

// unscaled returns the values of c themselves.
func (e *evaluator) unscaled(c *form.Coefficient) []float64 {
	v := e.stored(c)
	if v.Scale == 1 {
		return v.Data
	}
	values := memory.Make[float64](len(v.Data))
	var work vector.Work
	e.schedule(c.Dependence(), func(float64) error {
		work.Combine(values, vector.Times(v.Scale, v.Data))
		return nil
	})
	return values
}

func evalLaw(n *form.Node, dst []float64, at field.Points, t float64, arguments [][]float64) error {
	if err := n.Law.Eval(dst, at, t, arguments); err != nil {
		return fmt.Errorf("%s: %w", n.Name, err)
	}
	p := slices.IndexFunc(dst, float.NotFinite)
	if p < 0 {
		return nil
	}
	var values []float64
	for _, argument := range arguments {
		values = append(values, argument[p])
	}
	x, y, z := at.Position(p)
	place := []float64{x, y, z}[:len(at.Coordinates)]
	return fmt.Errorf("%s is %g at %.6g, t = %.6g, for the values %.6g: %w", n.Name, dst[p], place, t, values, ErrLaw)
}

// A lawInTime is a law with fixed arguments, in which a survey can look for events.
type lawInTime struct {
	*form.Node
	dims int
}

func (l lawInTime) Signature() field.Signature { return field.Signature{Dims: l.dims, Components: 1} }

func (l lawInTime) Eval(dst [][]float64, at field.Points, t float64) error {
	arguments := make([][]float64, len(l.Arguments))
	for k := range arguments {
		arguments[k] = slices.Repeat([]float64{1 / (math.Phi + float64(k))}, at.Len()) // no special values
	}
	values := dst[0][:at.Len()]
	err := l.Law.Eval(values, at, t, arguments)
	for p, v := range values {
		if float.NotFinite(v) {
			values[p] = 0
		}
	}
	return err
}
