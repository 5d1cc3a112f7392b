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
// Under P, the adjoint of Grad is −[Div] with the other faces listed. Next to
// the axis of symmetry or a pole, adjoints hold only for smooth fields, to the order of the scheme.
func Grad(d *Operators, zeroOn ...grid.Face) *operator.Operator {
	return operator.Block([][]*operator.Operator{
		{d.partial(0, zeroOn)},
		{d.partial(1, zeroOn)},
		{d.partial(2, zeroOn)},
	})
}

// Div returns the divergence, from three components to a scalar. On the listed faces
// the normal component is taken as zero: see [Grad].
func Div(d *Operators, zeroOn ...grid.Face) *operator.Operator {
	if d.Grid().IsCurvilinear() {
		return d.mappedDiv(zeroOn)
	}
	return d.orthogonalDiv(zeroOn)
}

// Curl returns the curl, on three components. On the listed faces the tangential
// components are taken as zero: see [Grad]. With the same faces, the [Div] of a
// Curl is zero to rounding. Under P, its adjoint is Curl with the other faces listed.
func Curl(d *Operators, zeroOn ...grid.Face) *operator.Operator {
	if d.Grid().IsCurvilinear() {
		return d.mappedCurl(zeroOn)
	}
	return d.orthogonalCurl(zeroOn)
}

// derivativeLine returns D along axis k, with its operand taken as zero on those of the faces that end the axis.
func (d *Operators) derivativeLine(k int, zeroOn []grid.Face) *form.Line {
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
	return line
}

// partial returns the derivative along unit vector c, which is zero along an axis that the grid lacks.
func (d *Operators) partial(c int, zeroOn []grid.Face) *operator.Operator {
	if d.Grid().IsCurvilinear() {
		return d.mappedPartial(c, zeroOn)
	}
	if c >= d.Grid().Dims() {
		return d.zero()
	}
	return d.orthogonalPartial(c, zeroOn)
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
	case d.Grid().Geometry() != grid.Box && a.Components() == 3:
		rows = [][]*operator.Operator{{Curl(d)}}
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
