package induction

import (
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
)

// The terms of the paper's form,
//
//	∂B/∂t = −(u·∇)B + (∇u − (div u) I) B + η ∇²B.

// transport returns −(u·∇)B.
func (e *equation) transport() (sum *operator.Operator) {
	for k := range e.Grid.Dims() {
		sum = operator.Sum(sum, e.d.D(k).Times(e.u[k]).Scale(-1))
	}
	return sum
}

// stretching returns (∇u − (div u) I) B, with (∇u)_ik = ∂u_i/∂x_k.
func (e *equation) stretching() *operator.Operator {
	if e.Velocity == nil {
		return e.onB(e.d.D(0).Scale(0))
	}
	gradient := [][]*operator.Coefficient{{nil, nil, nil}, {nil, nil, nil}, {nil, nil, nil}}
	divergence := operator.Constant(e.Grid, 0)
	for k := range e.Grid.Dims() {
		for i, slope := range e.d.D(k).OfVector(e.u) {
			gradient[i][k] = slope
		}
		divergence = divergence.Plus(gradient[k][k])
	}
	return operator.Sum(e.onB(operator.Matrix(gradient)), operator.Identity(e.Grid).Times(divergence).Scale(-1))
}

// laplacian returns η∇²B, with a penalty for each component on each wall.
func (e *equation) laplacian() *operator.Operator {
	sum := e.d.Laplacian()
	for _, face := range e.Grid.Faces() {
		fixed, free := sat.Dirichlet(e.d, face, nil), sat.Neumann(e.d, face, nil)
		switch e.Walls[face] {
		case Dirichlet:
			sum = operator.Sum(sum, sat.Dirichlet(e.d, face, e.Boundary))
		case Open:
			sum = operator.Sum(sum, free)
		case Conducting:
			sum = operator.Sum(sum, e.byComponent(face.Axis(), fixed, free))
		case NormalField:
			sum = operator.Sum(sum, e.byComponent(face.Axis(), free, fixed))
		}
	}
	return sum.Times(e.eta)
}

// byComponent applies one operator to the component along an axis, and another to the rest.
func (e *equation) byComponent(axis int, normal, tangential *operator.Operator) *operator.Operator {
	sum := normal.Only(axis)
	for c := range e.components {
		if c != axis {
			sum = operator.Sum(sum, tangential.Only(c))
		}
	}
	return sum
}
