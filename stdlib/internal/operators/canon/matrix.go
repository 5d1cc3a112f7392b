// Package canon puts numbers to an operator in canonical form: it samples the
// coefficients, keeps them at the current time, and applies the result.
package canon

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A Line is the term Coef ∘ Line along Axis, for one component or [form.All].
type Line struct {
	*form.Line
	Axis, Component int
	Coef            Values
}

// A Coupling adds Coef times component From to component To, at each point.
type Coupling struct {
	To, From int
	Coef     Values
}

type source struct {
	component int
	coef      Values
	values    [][]float64
}

// A Matrix is v ↦ A(t) v + f(t) at one time t. A vector holds its components
// one after the other. One goroutine uses a Matrix at a time.
type Matrix struct {
	Grid       *grid.Grid
	Slab       slab.Slab   // the points that vectors hold
	Space      *form.Space // nil if there are no derivatives
	Components int
	Lines      []Line
	Couplings  []Coupling
	Penalties  []*Penalty
	// Version changes whenever A does.
	Version int

	sources []source
	// The updates of A, and then of f alone.
	updates, forcingUpdates []update
	time, forcingTime       float64
	plan                    *plan
	rates                   *rateCache
}

// New returns the operator, for vectors of so many components, at time t.
func New(o *form.Operator, components int, t float64) (*Matrix, error) {
	if err := cmp.Or(checkComponents(o, components), checkSlabs(o)); err != nil {
		return nil, err
	}
	m := Fixed(o.Grid(), components, nil, nil)
	m.Space, m.time, m.forcingTime = o.Space(), t, t
	e := newEvaluator(m.Grid, t)
	for _, term := range o.Terms() {
		if term.Data == nil {
			m.add(e, term)
		}
	}
	m.updates, e.updates = e.updates, nil
	for _, p := range m.Penalties {
		p.scheduleData(e)
	}
	for _, term := range o.Terms() {
		if term.Data != nil {
			m.sources = append(m.sources, source{term.To, e.coefficient(term.Coef), e.sample(term.Data)})
		}
	}
	m.forcingUpdates = e.updates
	return m, e.err
}

// Fixed returns the matrix with the given terms, whose values the caller keeps.
func Fixed(g *grid.Grid, components int, lines []Line, couplings []Coupling) *Matrix {
	return &Matrix{Grid: g, Slab: slab.Of(g), Components: components, Lines: lines, Couplings: couplings}
}

func checkComponents(o *form.Operator, components int) error {
	if n := o.Components(); n != 0 && n != components {
		return fmt.Errorf("the operator is for %d components, but the field has %d", n, components)
	}
	for _, term := range o.Terms() {
		if term.To >= components {
			return fmt.Errorf("the operator has a term for component %d, but the field's last is %d", term.To, components-1)
		}
		data := term.Data
		if term.Penalty != nil {
			data = term.Penalty.Data
		}
		if data != nil && data.Source.Signature().Components != components {
			return fmt.Errorf("%s has %d components, but the field has %d", data.Name, data.Source.Signature().Components, components)
		}
	}
	return nil
}

func (m *Matrix) add(e *evaluator, term form.Term) {
	coef := e.coefficient(term.Coef)
	switch {
	case coef.Scale == 0:
	case term.Line != nil:
		m.Lines = append(m.Lines, Line{term.Line, term.Axis, term.To, coef})
	case term.Penalty != nil:
		m.Penalties = append(m.Penalties, newPenalty(e, term, coef, m.Components))
	case term.To == form.All:
		for c := range m.Components {
			m.Couplings = append(m.Couplings, Coupling{c, c, coef})
		}
	default:
		m.Couplings = append(m.Couplings, Coupling{term.To, term.From, coef})
	}
}

// Len returns the length of the vectors.
func (m *Matrix) Len() int { return m.Components * m.Slab.Len() }

// Steady reports whether A ignores time.
func (m *Matrix) Steady() bool { return len(m.updates) == 0 }

// Autonomous reports whether both A and f ignore time.
func (m *Matrix) Autonomous() bool { return m.Steady() && len(m.forcingUpdates) == 0 }

// Forced reports whether there is an f.
func (m *Matrix) Forced() bool {
	return len(m.sources) > 0 || slices.ContainsFunc(m.Penalties, func(p *Penalty) bool { return p.Data != nil })
}

// SetTime brings A and f to time t.
func (m *Matrix) SetTime(t float64) error {
	if t != m.time && !m.Steady() {
		m.Version++
	}
	if err := advance(&m.time, t, m.updates); err != nil {
		return err
	}
	return advance(&m.forcingTime, t, m.forcingUpdates)
}

func advance(now *float64, t float64, updates []update) error {
	if *now == t {
		return nil
	}
	*now = math.NaN() // Values that are half updated are at no time.
	for _, u := range updates {
		if err := u(t); err != nil {
			return err
		}
	}
	*now = t
	return nil
}

// AddForcing adds factor·f to dst.
func (m *Matrix) AddForcing(dst []float64, factor float64) {
	n := m.Slab.Len()
	for c := range m.Components {
		out := dst[c*n : (c+1)*n]
		for _, p := range m.Penalties {
			if p.Data != nil && acts(p.Component, c) {
				p.addData(out, c, factor)
			}
		}
		for _, s := range m.sources {
			if acts(s.component, c) {
				for p, v := range s.values[c] {
					out[p] += factor * s.coef.At(p) * v
				}
			}
		}
	}
}

func acts(component, c int) bool { return component == form.All || component == c }

// Evaluate returns A(t) x + f(t) for an operator that is used once.
func Evaluate(o *form.Operator, x []float64, components int, t float64) ([]float64, error) {
	m, err := New(o, components, t)
	if err != nil {
		return nil, err
	}
	y := make([]float64, len(x))
	m.Apply(y, x)
	m.AddForcing(y, 1)
	return y, nil
}

// Storage returns about how many numbers for each point New stores for o.
func Storage(o *form.Operator) int {
	seen := map[*form.Node]bool{}
	count := 0
	var visit func(c *form.Coefficient)
	visit = func(c *form.Coefficient) {
		if c == nil {
			return
		}
		_, parts := c.Parts()
		if len(parts) > 1 {
			count++
		}
		for _, part := range parts {
			if n := part.Node; !seen[n] {
				seen[n] = true
				count++
				visit(n.Factors[0])
				visit(n.Factors[1])
			}
		}
	}
	for _, term := range o.Terms() {
		visit(term.Coef)
		if term.Data != nil {
			count += term.Data.Source.Signature().Components
		}
	}
	return count
}
