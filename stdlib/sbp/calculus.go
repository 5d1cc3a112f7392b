package sbp

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// Grad returns the gradient, from a scalar to three components. On the listed faces
// the scalar is taken as zero, weakly: a derivative D v there becomes D v − n v/(h w₀),
// which cancels its boundary term in the sum by parts.
//
// Under P, the adjoint of Grad is −[Div] with the other faces listed.
func Grad(d *Operators, zeroOn ...grid.Face) *operator.Operator {
	return operator.Block([][]*operator.Operator{
		{d.partial(0, zeroOn)},
		{d.partial(1, zeroOn)},
		{d.partial(2, zeroOn)},
	})
}

// Div returns the divergence, from three components to a scalar. On the listed faces
// the normal component is taken as zero: see [Grad]. On a curvilinear grid it is
//
//	(1/J) Σ_k D_k (J ∇ξ_k · v),
//
// the form in which the divergence of a curl vanishes.
func Div(d *Operators, zeroOn ...grid.Face) (sum *operator.Operator) {
	identity := operator.Identity(d.Grid())
	for k := range d.Grid().Dims() {
		var normal []*operator.Operator
		for c := range 3 {
			normal = append(normal, identity.Times(d.jacobian().Times(d.gradient(k, c))))
		}
		flux := operator.Block([][]*operator.Operator{normal})
		sum = operator.Sum(sum, operator.Product(d.derivative(k, zeroOn), flux))
	}
	return sum.Times(d.inverseJacobian())
}

// Curl returns the curl, on three components. On the listed faces the tangential
// components are taken as zero: see [Grad]. With the same faces, the [Div] of a
// Curl is zero to rounding. Under P, its adjoint is Curl with the other faces listed.
func Curl(d *Operators, zeroOn ...grid.Face) *operator.Operator {
	dx, dy, dz := d.partial(0, zeroOn), d.partial(1, zeroOn), d.partial(2, zeroOn)
	inPlane := operator.Block([][]*operator.Operator{
		{nil, dz.Scale(-1), dy},
		{dz, nil, dx.Scale(-1)},
	})
	// The z component is −div(ẑ × v), so that it too has the form that conserves flux.
	zero, one := operator.Constant(d.Grid(), 0), operator.Constant(d.Grid(), 1)
	turned := operator.Cross([]*operator.Coefficient{zero, zero, one})
	alongZ := operator.Product(Div(d, zeroOn...), turned).Scale(-1)
	return operator.Block([][]*operator.Operator{{inPlane}, {alongZ}})
}

// derivative returns D along axis k, with its operand taken as zero on those of the faces that end the axis.
func (d *Operators) derivative(k int, zeroOn []grid.Face) *operator.Operator {
	s := d.space()
	axis := s.Axes[k]
	n, line := len(axis.Weights), axis.D1
	for _, face := range zeroOn {
		s.NeedFace(face)
	}
	if slices.Contains(zeroOn, grid.Face(2*k)) {
		line = line.Plus(form.AtEnd(n, form.LowEnd, 1, []float64{1 / axis.Weights[0]}))
	}
	if slices.Contains(zeroOn, grid.Face(2*k+1)) {
		line = line.Plus(form.AtEnd(n, form.HighEnd, 1, []float64{-1 / axis.Weights[n-1]}))
	}
	return d.along(k, line)
}

// partial returns ∂/∂x_c, which is zero along an axis that the grid lacks.
func (d *Operators) partial(c int, zeroOn []grid.Face) (sum *operator.Operator) {
	for k := range d.Grid().Dims() {
		sum = operator.Sum(sum, d.derivative(k, zeroOn).Times(d.gradient(k, c)))
	}
	return sum
}

// inPlane returns the operator that takes the components along the axes, and makes them up to three with zeros.
func (d *Operators) inPlane() *operator.Operator {
	return operator.Select(d.Grid(), 3, []int{0, 1, 2}[:d.Grid().Dims()]...).Transpose()
}

// Curl returns the curl of a. On a 2-D grid a scalar stands for a field along
// z, and gives (∂a/∂y, −∂a/∂x); two components give the scalar ∂a₂/∂x − ∂a₁/∂y.
// The [Operators.Divergence] of a curl is zero to rounding.
func (d *Operators) Curl(a *field.Field) *field.Field {
	d.check(a)
	dx, dy, dz := d.partial(0, nil), d.partial(1, nil), d.partial(2, nil)
	var rows [][]*operator.Operator
	switch planar := d.Grid().Dims() == 2; {
	case a.Components() == 3:
		rows = [][]*operator.Operator{
			{nil, dz.Scale(-1), dy},
			{dz, nil, dx.Scale(-1)},
			{dy.Scale(-1), dx, nil},
		}
	case a.Components() == 1 && planar:
		rows = [][]*operator.Operator{{dy}, {dx.Scale(-1)}}
	case a.Components() == 2 && planar:
		rows = [][]*operator.Operator{{dy.Scale(-1), dx}}
	default:
		panic(host.Misusef("a curl needs 3 components, or 1 or 2 on a 2-D grid; got %d on a %d-D grid",
			a.Components(), d.Grid().Dims()))
	}
	curl, err := operator.Block(rows).Apply(a, 0)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return curl
}

// Divergence returns the divergence of b, whose first components lie along the axes.
func (d *Operators) Divergence(b *field.Field) *field.Field {
	d.checkVector(b)
	div := field.New(d.Grid(), 1)
	d.divergenceMatrix(nil).Apply(div.Local(), b.Local())
	return div
}
