package canon

import (
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// sameWeight is how far two weights may differ, relative to their size, and count as equal.
const sameWeight = 1e-6

// CheckConditions returns an error for each face on which the sum of the matrices has a narrow
// second derivative η∘D2 without a boundary condition to match. It passes what it cannot read:
// penalties of a shape other than that of a [penalty], and operators with an approximation.
func CheckConditions(matrices ...*Matrix) (faults []error) {
	var space *form.Space
	var whole outline
	for _, m := range matrices {
		if m.IsApproximated() {
			return nil
		}
		if m.operator.Space() != nil {
			space = m.operator.Space()
		}
		whole.lines = append(whole.lines, m.outline.lines...)
		whole.boundary = append(whole.boundary, m.outline.boundary...)
	}
	if space == nil {
		return nil
	}
	e := evaluator{grid: space.Grid, slab: matrices[0].Slab}
	for _, face := range space.Grid.Faces() {
		c := closure{face: face, axis: space.Axes[face.Axis()]}
		c.points, c.step = e.facePoints(face)
		if err := agree.Error(c.check(&whole)); err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

// A closure is what an operator does across one face, from one component to one other or the same.
type closure struct {
	face   grid.Face
	axis   form.Axis
	points []int // where each grid line meets the face
	step   int   // from a point to the next one inward

	diffusivities []Values // the terms of η
	terms         []*BoundaryTerm
}

// check examines each second derivative across the face, on each grid line.
func (c *closure) check(o *outline) error {
	for _, p := range o.lines {
		if !c.isSecondDerivative(p) || !c.gather(o, p.To, p.From) {
			continue
		}
		for line := range c.points {
			if err := c.checkLine(line, p.From); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *closure) isSecondDerivative(p Path) bool {
	return p.Axis == c.face.Axis() && p.Left == nil && p.Right.Equal(c.axis.D2)
}

// gather collects the terms between two components. It reports whether they are all that bears on the condition.
func (c *closure) gather(o *outline, to, from int) (complete bool) {
	c.diffusivities, c.terms = nil, nil
	side := [...]form.Side{form.LowEnd, form.HighEnd}[c.end()]
	atFace := func(l *form.Line) bool { return l != nil && l.Side == side }
	for _, p := range o.lines {
		switch {
		case p.Axis != c.face.Axis() || p.To != to:
		case c.isSecondDerivative(p):
			if p.From == from {
				c.diffusivities = append(c.diffusivities, p.Coef)
			}
		case atFace(p.Left) || atFace(p.Right):
			return false
		case p.From == from && p.Order == 2 && isWide(p, c.axis):
			return false
		}
	}
	for _, b := range o.boundary {
		switch {
		case b.Face != c.face || b.to != to:
		case b.from != from:
			return false
		default:
			c.terms = append(c.terms, b.BoundaryTerm)
		}
	}
	return true
}

// isWide reports whether a path is D1∘D1, which has a flux through the face of its own.
func isWide(p Path, axis form.Axis) bool {
	return p.Left.Times(p.Right).Equal(axis.D1.Times(axis.D1))
}

// end returns 0 for a low face, and 1 for a high one.
func (c *closure) end() int {
	if c.face.IsHigh() {
		return 1
	}
	return 0
}

// diffusivity returns η on a grid line, i points from the face.
func (c *closure) diffusivity(line, i int) (eta float64) {
	for _, v := range c.diffusivities {
		eta += v.At(c.points[line] + i*c.step)
	}
	return eta
}

func (c *closure) checkLine(line, component int) error {
	eta := c.diffusivity(line, 0)
	if eta == 0 {
		return nil
	}
	// A penalty may be scaled by η on the face, or by η in each of its rows.
	scalings := []func(i int) float64{
		func(int) float64 { return eta },
		func(i int) float64 { return c.diffusivity(line, i) },
	}
	var fault error
	for _, scaling := range scalings {
		p, fits := fitPenalty(c.block(line, scaling), c.axis.Normal[c.end()])
		switch {
		case !fits:
		case p.isCondition(c.axis.Borrow[c.end()]):
			return nil
		case fault == nil:
			fault = p.fault(c.face, component)
		}
	}
	return fault
}

// block returns P times the boundary terms on a grid line, with each row divided by its scaling.
// It is square, and counts rows and columns from the face.
func (c *closure) block(line int, scaling func(i int) float64) [][]float64 {
	size := len(c.axis.Normal[c.end()])
	for _, b := range c.terms {
		size = max(size, b.depth, b.width)
	}
	block := columns(size, size)
	for _, b := range c.terms {
		for i, row := range b.Rows {
			weight := c.axis.Weights[b.FromFace(i, len(c.axis.Weights))]
			for j, w := range row {
				block[i][j] += weight * b.Gain[line*b.depth+i] * w / scaling(i)
			}
		}
	}
	return block
}

// A penalty is η P⁻¹(flux·eᵀS + adjoint·Sᵀe − strength·eᵀe), where e takes the value on the face and S the
// outward derivative. With η∘D2 it leaves η((1 + flux + adjoint) v ∂v/∂n − strength·v²) in the energy.
type penalty struct{ flux, adjoint, strength float64 }

// fitPenalty returns the penalty with the given block, if there is one.
func fitPenalty(block [][]float64, normal []float64) (p penalty, fits bool) {
	s := slices.Concat(normal, make([]float64, len(block)-len(normal)))
	p.flux = block[0][1] / s[1]
	p.adjoint = block[1][0] / s[1]
	p.strength = (p.flux+p.adjoint)*s[0] - block[0][0]
	tolerance := sameWeight * (math.Abs(p.flux) + math.Abs(p.adjoint)) * math.Abs(s[1])
	for i, row := range block {
		for j, entry := range row {
			switch {
			case i == 0 && j == 0:
				continue
			case i == 0:
				entry -= p.flux * s[j]
			case j == 0:
				entry -= p.adjoint * s[i]
			}
			explained := math.Abs(entry) <= tolerance // False for NaN.
			if !explained {
				return p, false
			}
		}
	}
	return p, true
}

func near(a, b float64) bool { return math.Abs(a-b) <= sameWeight }

// isCondition reports whether p is a boundary condition for D2, whose energy holds borrow·(∂v/∂n)².
func (p penalty) isCondition(borrow float64) bool {
	if !near(p.adjoint, 0) { // Dirichlet's, in the symmetric or the antisymmetric form
		return near(p.flux, 0) && near(math.Abs(p.adjoint), 1)
	}
	// What the penalty leaves of the flux must be outweighed. Neumann's and Robin's leave none.
	left := 1 + p.flux
	return near(left, 0) || p.strength >= (1-sameWeight)*left*left/(4*borrow)
}

func (p penalty) fault(face grid.Face, component int) error {
	scale := max(math.Abs(p.flux), math.Abs(p.adjoint))
	if scale == 0 {
		return fmt.Errorf("the second derivative of component %d has no boundary condition on the face %v, "+
			"so the result is arbitrary: add sat.Dirichlet, Neumann or Robin there, scaled like the derivative",
			component, face)
	}
	if p.flux > 0 {
		scale = -scale
	}
	return fmt.Errorf("the penalties on component %d at the face %v are scaled by %.3g times the coefficient of its "+
		"second derivative, so the result may be wrong: give the face one condition, scaled like the derivative",
		component, face, scale)
}
