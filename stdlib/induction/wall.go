package induction

import (
	"fmt"
	"maps"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A Wall is the condition that resistivity needs on a face. Whatever the wall,
// a flow that enters through it still carries in the boundary data g.
type Wall int

const (
	// Dirichlet is B = g.
	Dirichlet Wall = iota
	// Conducting is a perfect conductor: B·n = 0, and no electric field along the wall. In the
	// paper's form that is ∂B/∂n = 0 for the other components.
	Conducting
	// NormalField, or pseudo-vacuum, has no field along the wall, and div B = 0. On a flat
	// wall that is ∂(B·n)/∂n = 0.
	NormalField
	// Open is ∂B/∂n = 0: the field does not diffuse through the face.
	Open
	// Insulating has a vacuum beyond it: B joins a potential field that falls off with distance. It is for a
	// sphere or a cylinder, from outside or inside, and for a plane with periodic sides.
	Insulating
)

// String returns the name of the constant.
func (w Wall) String() string {
	if w < Dirichlet || w > Insulating {
		return fmt.Sprintf("Wall(%d)", int(w))
	}
	return [...]string{"Dirichlet", "Conducting", "NormalField", "Open", "Insulating"}[w]
}

func (p Problem) checkWalls() error {
	for _, face := range slices.Sorted(maps.Keys(p.Walls)) {
		switch wall := p.Walls[face]; {
		case p.isOnAxis(face):
			return fmt.Errorf("the Walls name %v, which on a %v is a pole or r = 0: "+
				"the field goes on across that, so it takes no wall", face, p.Grid)
		case !slices.Contains(p.Grid.Faces(), face):
			return fmt.Errorf("the Walls name %v, but a %v has no such face", face, p.Grid)
		case wall < Dirichlet || wall > Insulating:
			return fmt.Errorf("there is no %v: use Dirichlet, Conducting, NormalField, Insulating or Open", wall)
		case !p.resistive() && wall != Dirichlet && wall != Open:
			return fmt.Errorf("a wall that is %v needs a Resistivity: without one, only inflow takes a boundary condition", wall)
		}
	}
	return nil
}

// isOnAxis reports whether that end of an axis lies on the axis of symmetry, half a cell beyond the last point.
func (p Problem) isOnAxis(end grid.Face) bool {
	if end < 0 || end.Axis() >= p.Grid.Dims() || slices.Contains(p.Grid.Faces(), end) {
		return false
	}
	a := p.Grid.Axis(end.Axis())
	return !a.IsPeriodic() && a.Len() > 1
}

// faces returns those that have one of the walls. Without resistivity there are no walls.
func (p Problem) faces(walls ...Wall) []grid.Face {
	return slices.DeleteFunc(p.Grid.Faces(), func(f grid.Face) bool {
		return !p.resistive() || !slices.Contains(walls, p.Walls[f])
	})
}

// hasMagneticWallsOnly reports whether every face, if there is one, keeps div B zero.
func (p Problem) hasMagneticWallsOnly() bool {
	return len(p.faces(Conducting, NormalField, Insulating)) == len(p.Grid.Faces())
}
