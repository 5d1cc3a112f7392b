package grid

import "fmt"

// A Face is one end of one bounded axis.
type Face int

// The faces. On a curvilinear grid X and Y stand for the map's two arguments.
const (
	LowX Face = iota
	HighX
	LowY
	HighY
	LowZ
	HighZ
)

// Axis returns the number of the axis that the face ends.
func (f Face) Axis() int { return int(f) / 2 }

// IsHigh reports whether the face is the high end of its axis.
func (f Face) IsHigh() bool { return f%2 == 1 }

// String returns the name of the constant.
func (f Face) String() string {
	if f < LowX || f > HighZ {
		return fmt.Sprintf("Face(%d)", int(f))
	}
	return [...]string{"LowX", "HighX", "LowY", "HighY", "LowZ", "HighZ"}[f]
}

// Faces returns the faces that the grid has. A periodic axis has none.
func (g *Grid) Faces() []Face {
	var faces []Face
	for k, a := range g.axes {
		if !a.periodic {
			faces = append(faces, Face(2*k), Face(2*k+1))
		}
	}
	return faces
}
