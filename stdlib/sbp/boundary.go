package sbp

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/vacuum"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// The pieces of a boundary term. Values on a face are held as a field on the
// whole grid that is zero elsewhere, and cost only what the face costs.

// atFace returns the line whose only row is that of the face, with weights counted from there.
func (d *Operators) atFace(f grid.Face, order int, weights []float64) *operator.Operator {
	side := form.LowEnd
	if f.IsHigh() {
		side = form.HighEnd
	}
	return d.along(f.Axis(), form.AtEnd(d.Grid().Axis(f.Axis()).Len(), side, order, weights))
}

// Restriction returns e, which keeps the values on a face and sets all others to zero.
func (d *Operators) Restriction(f grid.Face) *operator.Operator {
	d.space().NeedFace(f)
	return d.atFace(f, 0, []float64{1})
}

// NormalDerivative returns S, the outward derivative on a face that belongs to [Operators.D2]:
//
//	⟨v, D2 v⟩ = −(an energy that is never negative) + Σ_faces (e v)ᵀ FaceNorm (S v).
func (d *Operators) NormalDerivative(f grid.Face) *operator.Operator {
	s := d.space()
	s.NeedFace(f)
	s.NeedRectangular()
	return d.atFace(f, 1, s.Axes[f.Axis()].Normal[f%2])
}

// Borrowing returns a length b for which the energy of D2 is at least b·(S v)² on the
// face. A Dirichlet penalty is stable from 1/b on.
func (d *Operators) Borrowing(f grid.Face) float64 {
	s := d.space()
	s.NeedFace(f)
	return s.Axes[f.Axis()].Borrow[f%2]
}

// InverseNorm returns P⁻¹, which divides by the volume that each point stands for.
func (d *Operators) InverseNorm() *operator.Operator {
	product := operator.Identity(d.Grid())
	for k, axis := range d.space().Axes {
		inverse := func(i int) float64 { return 1 / axis.Weights[i] }
		product = operator.Product(d.along(k, form.Diagonal(len(axis.Weights), axis.D1.Periodic, 1, inverse)), product)
	}
	return product.Times(d.inverseJacobian())
}

// FaceNorm returns the quadrature of a face, which multiplies by the area that each of its points stands for.
func (d *Operators) FaceNorm(f grid.Face) *operator.Operator {
	product := d.Restriction(f)
	for k, axis := range d.space().Axes {
		if k == f.Axis() {
			continue
		}
		weight := func(i int) float64 { return axis.Weights[i] }
		product = operator.Product(d.along(k, form.Diagonal(len(axis.Weights), axis.D1.Periodic, -1, weight)), product)
	}
	if d.Grid().IsCurvilinear() {
		return product.Times(d.derivedTerm(f.Axis(), 1, faceArea))
	}
	return product.Times(d.jacobian().Times(d.inverseScale(f.Axis())))
}

// Normal returns the outward unit normal of a face, with a component for each axis.
func (d *Operators) Normal(f grid.Face) (n []*operator.Coefficient) {
	d.space().NeedFace(f)
	outward := -1.0
	if f.IsHigh() {
		outward = 1
	}
	unit := d.derivedTerm(f.Axis(), outward, func(_, x, y float64) float64 { return outward / math.Hypot(x, y) })
	for c := range d.Grid().Dims() {
		n = append(n, d.gradient(f.Axis(), c).Times(unit))
	}
	return n
}

// VacuumPotential returns the operator that takes B·n on a face, and gives there the potential Φ of the field
// B = −∇Φ in an insulator beyond it. The face is a sphere or a cylinder, from
// outside or inside, or a plane with periodic sides. For any other it panics with the reason.
func (d *Operators) VacuumPotential(f grid.Face) *operator.Operator {
	d.space().NeedFace(f)
	potential, err := vacuum.Potential(d.Grid(), f)
	if err != nil {
		panic(host.Misusef("there can be no insulator beyond the face %v: %w", f, err))
	}
	return d.within(potential)
}
