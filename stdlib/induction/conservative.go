package induction

import (
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// The terms of the conservative form,
//
//	∂B/∂t = curl E + grad(η div B) + R B,      E = u × B + αB − ηJ,      J = curl B.
//
// The discrete div of a curl is zero, so div B only diffuses and never feeds on
// the flow. R damps the shortest waves: see [sbp.Operators.Remainder].
//
// A wall needs no penalty constant. It says which operands take their boundary values:
//
//	             in curl B    in curl E    in div B    in grad(η div B)
//	Conducting                E_t = 0      B_n = 0
//	NormalField  B_t = 0                               div B = 0
//	Dirichlet    B_t = g_t                 B_n = g_n

// onB returns an operator on three components as one on those that B has.
func (e *equation) onB(o *operator.Operator) *operator.Operator {
	present := operator.Select(e.Grid, 3, []int{0, 1, 2}[:e.components]...)
	return operator.Product(present, operator.Product(o, present.Transpose()))
}

// curlOf returns curl E, for a part E of the electromotive force.
func (e *equation) curlOf(emf *operator.Operator) *operator.Operator {
	return operator.Product(sbp.Curl(e.d, e.faces(Conducting)...), emf)
}

// curlOfMotion returns curl(u × B).
func (e *equation) curlOfMotion() *operator.Operator { return e.onB(e.curlOf(operator.Cross(e.u))) }

// curlOfAlpha returns curl(αB).
func (e *equation) curlOfAlpha() *operator.Operator {
	a := operator.Coefficients("Alpha", e.Grid, e.Alpha)
	switch len(a) {
	case 1:
		return e.curlOf(operator.Identity(e.Grid).Times(a[0]))
	case 3:
		return e.curlOf(operator.Matrix([][]*operator.Coefficient{{a[0], nil, nil}, {nil, a[1], nil}, {nil, nil, a[2]}}))
	}
	return e.curlOf(operator.Matrix([][]*operator.Coefficient{a[0:3], a[3:6], a[6:9]}))
}

// curlOfCurrent returns −curl(ηJ) + grad(η div B) + R B.
func (e *equation) curlOfCurrent() *operator.Operator {
	d := e.d
	current := sbp.Curl(d, e.faces(NormalField, Dirichlet)...)
	divergence := sbp.Div(d, e.faces(Conducting, Dirichlet)...)
	if e.Boundary != nil {
		// Where a derivative takes g in place of B, it gains what it lost by taking zero.
		for _, face := range e.faces(Dirichlet) {
			g := operator.Product(d.Restriction(face), e.boundaryVector())
			current = operator.Sum(current, operator.Product(minus(sbp.Curl(d), sbp.Curl(d, face)), g))
			divergence = operator.Sum(divergence, operator.Product(minus(sbp.Div(d), sbp.Div(d, face)), g))
		}
	}
	return e.onB(operator.Sum(
		e.curlOf(current.Times(e.eta)).Scale(-1),
		operator.Product(sbp.Grad(d, e.faces(NormalField)...), divergence.Times(e.eta)),
		d.Remainder(e.eta),
		e.openWalls(),
	))
}

// openWalls returns the penalties that take the flux η ∂B/∂n out of each open face.
func (e *equation) openWalls() (sum *operator.Operator) {
	for _, face := range e.faces(Open) {
		n := e.d.Normal(face)
		var flux *operator.Operator
		for k := range n {
			flux = operator.Sum(flux, e.d.D(k).Times(n[k]))
		}
		if e.Grid.IsCurvilinear() {
			flux = operator.Sum(flux, e.metricError(n))
		}
		sum = operator.Sum(sum, operator.Product(sat.Lift(e.d, face), flux).Times(e.eta).Scale(-1))
	}
	return sum
}

// metricError returns what the flux n div B − n × curl B gains from the metric terms inside
// Div and Curl. It is as small as the error at the face, but left in would cost an order.
func (e *equation) metricError(n []*operator.Coefficient) *operator.Operator {
	dx, dy, identity := e.d.D(0), e.d.D(1), operator.Identity(e.Grid)
	divergence := minus(sbp.Div(e.d), operator.Block([][]*operator.Operator{{dx, dy, nil}}))
	curl := minus(sbp.Curl(e.d), operator.Block([][]*operator.Operator{
		{nil, nil, dy},
		{nil, nil, dx.Scale(-1)},
		{dy.Scale(-1), dx, nil},
	}))
	normal := operator.Block([][]*operator.Operator{{identity.Times(n[0])}, {identity.Times(n[1])}, {nil}})
	return minus(operator.Product(normal, divergence), operator.Product(operator.Cross(n), curl))
}

// boundaryVector returns g with three components.
func (e *equation) boundaryVector() *operator.Operator {
	present := operator.Select(e.Grid, 3, []int{0, 1, 2}[:e.components]...)
	return operator.Product(present.Transpose(), operator.Data(boundaryName, e.Grid, e.Boundary))
}

func minus(a, b *operator.Operator) *operator.Operator { return operator.Sum(a, b.Scale(-1)) }
