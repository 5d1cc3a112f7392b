// Package sat imposes boundary conditions weakly, by simultaneous approximation
// terms: penalties that are added to an operator, and drive the solution toward
// the data while keeping an energy estimate (Carpenter, Gottlieb and Abarbanel,
// J. Comput. Phys. 111 (1994) 220–236). Each is written with the public pieces of
// package sbp, as a penalty of your own can be.
//
// Data g is a source with as many components as the solution; nil means g = 0.
package sat

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// Lift returns P⁻¹ eᵀ P_face, which makes a term of the equation out of values w on a
// face: ⟨v, Lift w⟩ is the integral of v w over the face. On an even grid it divides by h w₀.
func Lift(d *sbp.Operators, f grid.Face) *operator.Operator {
	return operator.Product(d.InverseNorm(), operator.Product(d.Restriction(f).Transpose(), d.FaceNorm(f)))
}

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
	sum := noTerm(d, u)
	mismatch := minus(operator.Identity(d.Grid()), g)
	for _, f := range d.Grid().Faces() {
		entering := outflow(d, f, u).Scale(-1).Positive()
		sum = operator.Sum(sum, operator.Product(Lift(d, f), mismatch).Times(entering).Scale(-theta))
	}
	return sum
}

// Flux returns the term −½ (u·n) v/(h w₀) on every face. Its energy is what
// the flow carries across the boundary, so it splits that off −u·∇v in a budget.
func Flux(d *sbp.Operators, u []*operator.Coefficient) *operator.Operator {
	sum := noTerm(d, u)
	for _, f := range d.Grid().Faces() {
		sum = operator.Sum(sum, Lift(d, f).Times(outflow(d, f, u)).Scale(-0.5))
	}
	return sum
}

// Dirichlet returns the terms that impose v = g on one face, for the second
// derivatives of [sbp.Operators]:
//
//	P⁻¹ (S − τ e)ᵀ P_face (v − g)
//
// Scale them by the same diffusivity. The sum is symmetric under P and never raises the energy.
func Dirichlet(d *sbp.Operators, f grid.Face, g field.Source) *operator.Operator {
	// Stability needs τ ≥ 1/Borrowing; at just that, the scheme loses an order.
	tau := 2 / d.Borrowing(f)
	test := operator.Sum(d.NormalDerivative(f), d.Restriction(f).Scale(-tau))
	mismatch := operator.Product(d.FaceNorm(f), minus(operator.Identity(d.Grid()), g))
	return operator.Product(d.InverseNorm(), operator.Product(test.Transpose(), mismatch))
}

// Neumann is like [Dirichlet] for ∂v/∂n = g, with n the outward normal.
func Neumann(d *sbp.Operators, f grid.Face, g field.Source) *operator.Operator {
	return Robin(d, f, 0, g)
}

// Robin is like [Dirichlet] for ∂v/∂n + a·v = g, with n the outward normal and a ≥ 0:
//
//	−P⁻¹ eᵀ P_face (S v + a e v − g)
func Robin(d *sbp.Operators, f grid.Face, a float64, g field.Source) *operator.Operator {
	if !(a >= 0) || math.IsInf(a, 0) {
		panic(host.Misusef("a Robin coefficient must be finite and not negative, got %g", a))
	}
	condition := operator.Sum(d.NormalDerivative(f), d.Restriction(f).Scale(a))
	return operator.Product(Lift(d, f), minus(condition, g)).Scale(-1)
}

// minus returns the operator v ↦ o v − g.
func minus(o *operator.Operator, g field.Source) *operator.Operator {
	if g == nil {
		return o
	}
	return operator.Sum(o, operator.Data("the boundary data", o.Grid(), g).Scale(-1))
}

// outflow returns u·n.
func outflow(d *sbp.Operators, f grid.Face, u []*operator.Coefficient) *operator.Coefficient {
	sum := operator.Constant(d.Grid(), 0)
	for c, n := range d.Normal(f) {
		sum = sum.Plus(n.Times(u[c]))
	}
	return sum
}

// noTerm checks the velocity, and returns the penalty of a grid without faces.
func noTerm(d *sbp.Operators, u []*operator.Coefficient) *operator.Operator {
	if dims := d.Grid().Dims(); len(u) < dims || slices.Contains(u, nil) {
		panic(host.Misusef("a velocity on a %d-D grid needs %d components", dims, dims))
	}
	return d.D(0).Scale(0)
}
