package grid

import "fmt"

// A Face is one end of one bounded axis.
type Face int

// The faces. X, Y and Z stand for the first, second and third axis, whatever their coordinates.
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

// Faces returns the faces that the grid has. A periodic axis has none, and r = 0 and the poles are none.
func (g *Grid) Faces() []Face {
	var faces []Face
	for k, a := range g.axes {
		switch {
		case a.kind == radius:
			faces = append(faces, Face(2*k+1))
		case a.kind == ordinary && !a.periodic:
			faces = append(faces, Face(2*k), Face(2*k+1))
		}
	}
	return faces
}
