// Package sat imposes boundary conditions weakly, by simultaneous approximation
// terms: penalties that are added to an operator, and drive the solution toward
// the data while keeping an energy estimate.
//
// Data g is a source with as many components as the solution; nil means g = 0.
package sat

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// Inflow returns the penalty that goes with −u·∇v. At each point of each face
// where the flow u enters, it drives v toward g:
//
//	−θ |u·n| (v − g) / (h w₀)
//
// It is energy stable for θ ≥ ½; θ = 1 is upwinding.
func Inflow(d *sbp.Operators, u []*operator.Coefficient, theta float64, g field.Source) *operator.Operator {
	if !(theta >= 0.5) || math.IsInf(theta, 0) {
		panic(host.Misusef("the penalty θ must be at least 0.5 for stability, and finite; got %g", theta))
	}
	return inward(d, u, -theta, true, g)
}

// Flux returns the term −½ (u·n) v/(h w₀) on every face. Its energy is what
// the flow carries across the boundary, so it splits that off −u·∇v in a budget.
func Flux(d *sbp.Operators, u []*operator.Coefficient) *operator.Operator {
	return inward(d, u, 0.5, false, nil)
}

// inward returns factor·(−u·n)(v − g)/(h w₀) on every face.
func inward(d *sbp.Operators, u []*operator.Coefficient, factor float64, clip bool, g field.Source) *operator.Operator {
	s := (*form.Handle)(d).Space()
	if len(u) < len(s.Axes) || slices.Contains(u, nil) {
		panic(host.Misusef("a velocity on a %d-D grid needs %d components", len(s.Axes), len(s.Axes)))
	}
	across := make([]*form.Coefficient, len(s.Axes))
	for k := range across {
		across[k] = form.Constant(s.Grid, 0)
		for c := range across {
			across[k] = across[k].AddScaled(1, s.Gradient(k, c).Times((*form.Coefficient)(u[c])))
		}
	}
	var terms []form.Term
	for _, f := range s.Grid.Faces() {
		b := newBoundary(d, f, g)
		term := b.term([]float64{factor}, []float64{1})
		term.Penalty.Strength, term.Penalty.Clip = across[f.Axis()], clip
		if f.IsHigh() {
			term.Penalty.Strength = across[f.Axis()].Scale(-1)
		}
		terms = append(terms, term)
	}
	return (*operator.Operator)(form.New(s.Grid, s, 0, terms...))
}

// Dirichlet returns the terms that impose v = g on one face, for the second
// derivatives of [sbp.Operators]. Scale them by the same diffusivity. The sum
// is symmetric under P and never raises the energy.
func Dirichlet(d *sbp.Operators, f grid.Face, g field.Source) *operator.Operator {
	b := newBoundary(d, f, g)
	b.space.NeedRectangular()
	// Stability needs a penalty of 1/Borrow; at just that, the scheme loses an order.
	lift := slices.Clone(b.axis.Normal[b.side])
	lift[0] -= 2 / b.axis.Borrow[b.side]
	return b.operator(lift, []float64{1})
}

// Neumann is like [Dirichlet] for ∂v/∂n = g, with n the outward normal.
func Neumann(d *sbp.Operators, f grid.Face, g field.Source) *operator.Operator {
	return Robin(d, f, 0, g)
}

// Robin is like [Dirichlet] for ∂v/∂n + a·v = g, with n the outward normal and a ≥ 0.
func Robin(d *sbp.Operators, f grid.Face, a float64, g field.Source) *operator.Operator {
	if !(a >= 0) || math.IsInf(a, 0) {
		panic(host.Misusef("a Robin coefficient must be finite and not negative, got %g", a))
	}
	b := newBoundary(d, f, g)
	b.space.NeedRectangular()
	trace := slices.Clone(b.axis.Normal[b.side])
	trace[0] += a
	return b.operator([]float64{-1}, trace)
}

// A boundary is one face, with its operators and data.
type boundary struct {
	space *form.Space
	face  grid.Face
	axis  form.Axis
	side  int
	data  *form.Data
}

func newBoundary(d *sbp.Operators, f grid.Face, g field.Source) boundary {
	s := (*form.Handle)(d).Space()
	s.NeedFace(f)
	b := boundary{space: s, face: f, axis: s.Axes[f.Axis()], side: int(f) % 2}
	if g != nil {
		b.data = form.NewData("the boundary data", g, s.Grid)
	}
	return b
}

// term returns P⁻¹ lift (trace·v − g).
func (b boundary) term(lift, trace []float64) form.Term {
	for i := range lift {
		if b.face.IsHigh() {
			lift[i] /= b.axis.Weights[len(b.axis.Weights)-1-i]
		} else {
			lift[i] /= b.axis.Weights[i]
		}
	}
	one := form.Constant(b.space.Grid, 1)
	return form.Term{Coef: one, To: form.All, Penalty: &form.Penalty{Face: b.face, Lift: lift, Trace: trace, Strength: one, Data: b.data}}
}

func (b boundary) operator(lift, trace []float64) *operator.Operator {
	return (*operator.Operator)(form.New(b.space.Grid, b.space, 0, b.term(lift, trace)))
}
