package induction

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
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
//	Insulating   B_t = −∇Φ                             div B = 0
//	Dirichlet    B_t = g_t                 B_n = g_n
//
// Φ is the potential of the field outside, which follows from B_n.

// onB returns an operator on three components as one on those that B has.
func (e *equation) onB(o *operator.Operator) *operator.Operator {
	return operator.Product(e.present(), operator.Product(o, e.present().Transpose()))
}

// present returns the operator that takes three components, and gives those that B has.
func (e *equation) present() *operator.Operator {
	return operator.Select(e.Grid, 3, []int{0, 1, 2}[:e.components]...)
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
	alpha := operator.Identity(e.Grid).Times(a[0])
	switch len(a) {
	case 3:
		alpha = operator.Matrix([][]*operator.Coefficient{{a[0], nil, nil}, {nil, a[1], nil}, {nil, nil, a[2]}})
	case 9:
		alpha = operator.Matrix([][]*operator.Coefficient{a[0:3], a[3:6], a[6:9]})
	}
	return e.curlOf(alpha.Times(e.quenching()))
}

// curlOfCurrent returns −curl(ηJ) + grad(η div B) + R B, with the Hall and ambipolar terms.
func (e *equation) curlOfCurrent() *operator.Operator {
	current := e.current()
	emf := current.Times(e.eta).Scale(-1)
	if e.drifting() {
		emf = operator.Sum(emf, operator.Product(e.drifts(), current))
	}
	diffusivity := e.diffusivity()
	return e.onB(operator.Sum(
		e.curlOf(emf),
		operator.Product(sbp.Grad(e.d, e.faces(NormalField, Insulating)...), e.divergence().Times(diffusivity)),
		e.d.Remainder(diffusivity),
		e.openWalls(),
	))
}

// current returns J = curl B. Where a derivative takes a wall's value in place of B, it gains what it lost by taking zero.
func (e *equation) current() *operator.Operator {
	d := e.d
	current := sbp.Curl(d, e.faces(NormalField, Insulating, Dirichlet)...)
	for _, face := range e.faces(Insulating, Dirichlet) {
		if value := e.wallValue(face); value != nil {
			current = operator.Sum(current, operator.Product(minus(sbp.Curl(d), sbp.Curl(d, face)), value))
		}
	}
	return current
}

// divergence returns div B, with the walls' values as in current.
func (e *equation) divergence() *operator.Operator {
	d := e.d
	divergence := sbp.Div(d, e.faces(Conducting, Dirichlet)...)
	for _, face := range e.faces(Dirichlet) {
		if value := e.wallValue(face); value != nil {
			divergence = operator.Sum(divergence, operator.Product(minus(sbp.Div(d), sbp.Div(d, face)), value))
		}
	}
	return divergence
}

// wallValue returns the field that an insulating or a Dirichlet wall imposes, or nil if that is zero.
func (e *equation) wallValue(face grid.Face) *operator.Operator {
	if e.Walls[face] == Insulating {
		normal := operator.Select(e.Grid, 3, face.Axis()).Times(e.d.Normal(face)[face.Axis()])
		potential := operator.Product(e.d.VacuumPotential(face), normal)
		return operator.Product(e.d.Restriction(face), operator.Product(sbp.Grad(e.d), potential)).Scale(-1)
	}
	if e.Boundary == nil {
		return nil
	}
	return operator.Product(e.d.Restriction(face), e.boundary)
}

// openWalls returns the penalties that take the flux η ∂B/∂n out of each open face.
func (e *equation) openWalls() (sum *operator.Operator) {
	for _, face := range e.faces(Open) {
		n := e.d.Normal(face)
		var flux *operator.Operator
		for k := range n {
			flux = operator.Sum(flux, e.d.D(k).Times(n[k]))
		}
		if e.Grid.IsCurvilinear() || e.Grid.Geometry() != grid.Box {
			flux = operator.Sum(flux, e.metricError(n))
		}
		sum = operator.Sum(sum, operator.Product(sat.Lift(e.d, face), flux).Times(e.eta).Scale(-1))
	}
	return sum
}

// metricError returns what the flux n div B − n × curl B gains from the metric terms inside
// Div and Curl. It is as small as the error at the face, but left in would cost an order.
func (e *equation) metricError(n []*operator.Coefficient) *operator.Operator {
	divergence, curl := sbp.Div(e.d), sbp.Curl(e.d)
	normal := [][]*operator.Operator{{nil}, {nil}, {nil}}
	for k := range n {
		unit := slices.Repeat([]*operator.Coefficient{operator.Constant(e.Grid, 0)}, 3)
		unit[k] = operator.Constant(e.Grid, 1)
		divergence = minus(divergence, operator.Product(operator.Select(e.Grid, 3, k), e.d.D(k)))
		curl = minus(curl, operator.Product(operator.Cross(unit), e.d.D(k)))
		normal[k][0] = operator.Identity(e.Grid).Times(n[k])
	}
	return minus(operator.Product(operator.Block(normal), divergence), operator.Product(operator.Cross(n), curl))
}

func minus(a, b *operator.Operator) *operator.Operator { return operator.Sum(a, b.Scale(-1)) }
