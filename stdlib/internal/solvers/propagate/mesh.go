package propagate

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

const (
	// stableStep is the longest explicit step, times ‖A‖. The region of stability holds the left half of a disc of 2.6.
	stableStep = 2.4
	// stableSteadyStep is that for a steady A, times its spectral radius. The disc is then of 3.4.
	stableSteadyStep = 3.3
	// accurateStep is the longest implicit step, times the rates at which A carries and stretches.
	accurateStep = 2
	// implicitCost is about how many explicit steps cost as much as an implicit one.
	implicitCost = 40
)

// A Piece is a span of time, in equal steps.
type Piece struct {
	Start, Length float64
	Steps         int
	Implicit      bool
}

// NewPiece divides a span into at least so many steps, for a matrix with the given rates.
// They are explicit unless stiffness makes implicit ones cheaper.
func NewPiece(start, length float64, least int, rates canon.Rates) Piece {
	return newPiece(start, length, least, rates, rates.Bound/stableStep)
}

// NewSteadyPiece is NewPiece from time 0, for a steady matrix whose eigenvalues lie within a radius.
func NewSteadyPiece(length float64, least int, rates canon.Rates, radius float64) Piece {
	return newPiece(0, length, least, rates, radius/stableSteadyStep)
}

// newPiece takes the number of explicit steps that a unit of time needs.
func newPiece(start, length float64, least int, rates canon.Rates, explicitRate float64) Piece {
	implicit := max(float64(least), math.Ceil(length*(rates.TotalTransport()+rates.Pointwise)/accurateStep))
	explicit := max(float64(least), math.Ceil(length*explicitRate))
	if explicit > implicitCost*implicit {
		return Piece{Start: start, Length: length, Steps: int(implicit), Implicit: true}
	}
	return Piece{Start: start, Length: length, Steps: int(explicit)}
}

// Cost returns the work of the piece, in explicit steps.
func (p Piece) Cost() float64 {
	if p.Implicit {
		return implicitCost * float64(p.Steps)
	}
	return float64(p.Steps)
}

// A Mesh is a series of pieces, each of which starts where the last ends.
type Mesh []Piece

// Halved returns the mesh with steps of half the length.
func (m Mesh) Halved() Mesh {
	m = slices.Clone(m)
	for i := range m {
		m[i].Steps *= 2
	}
	return m
}

// Divided returns the mesh with no piece longer than longest, and no step longer than before.
func (m Mesh) Divided(longest float64) (divided Mesh) {
	for _, p := range m {
		parts := int(math.Ceil(p.Length / longest))
		part := p
		part.Length, part.Steps = p.Length/float64(parts), (p.Steps+parts-1)/parts
		for i := range parts {
			part.Start = p.Start + float64(i)*part.Length
			divided = append(divided, part)
		}
	}
	return divided
}
