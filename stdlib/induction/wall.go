package induction

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// A Wall is the condition that resistivity needs on a face. Whatever the wall,
// a flow that enters through it still carries in the boundary data g.
type Wall int

const (
	// Dirichlet is B = g.
	Dirichlet Wall = iota
	// Conducting is a perfect conductor: B·n = 0, and ∂B/∂n = 0 for the other components.
	Conducting
	// NormalField, or pseudo-vacuum, is ∂(B·n)/∂n = 0, and B = 0 for the other components.
	NormalField
	// Open is ∂B/∂n = 0: the field does not diffuse through the face.
	Open
)

// String returns the name of the constant.
func (w Wall) String() string {
	if w < Dirichlet || w > Open {
		return fmt.Sprintf("Wall(%d)", int(w))
	}
	return [...]string{"Dirichlet", "Conducting", "NormalField", "Open"}[w]
}

func (p Problem) checkWalls() error {
	for _, face := range slices.Sorted(maps.Keys(p.Walls)) {
		switch wall := p.Walls[face]; {
		case !slices.Contains(p.Grid.Faces(), face):
			return fmt.Errorf("the Walls name %v, but a %v has no such face", face, p.Grid)
		case wall < Dirichlet || wall > Open:
			return fmt.Errorf("there is no %v: use Dirichlet, Conducting, NormalField or Open", wall)
		case p.Resistivity == 0 && (wall == Conducting || wall == NormalField):
			return errors.New("a Conducting or NormalField wall needs a Resistivity: without one, only inflow takes a boundary condition")
		}
	}
	return nil
}

// walls returns the boundary terms of the Laplacian.
func (p Problem) walls(d *sbp.Operators, components int) (sum *operator.Operator) {
	for _, face := range p.Grid.Faces() {
		switch wall := p.Walls[face]; wall {
		case Dirichlet:
			sum = operator.Sum(sum, sat.Dirichlet(d, face, p.Boundary))
		case Open:
			sum = operator.Sum(sum, sat.Neumann(d, face, nil))
		default:
			for c := range components {
				condition := sat.Neumann
				if normal := c == face.Axis(); normal == (wall == Conducting) {
					condition = sat.Dirichlet
				}
				sum = operator.Sum(sum, condition(d, face, nil).Only(c))
			}
		}
	}
	return sum
}
