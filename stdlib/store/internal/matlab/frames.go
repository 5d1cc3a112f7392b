package matlab

import (
	"fmt"
	"path"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// shareCoordinates keeps one copy of an x, y or z that is saved with every frame, as PIVlab does.
func (l listing) shareCoordinates(variables []dataset.Variable) error {
	var mesh *entry
	for i, e := range l {
		isCoordinate := slices.Contains([]string{"x", "y", "z"}, roles.Plain(path.Base(e.name)))
		if !isCoordinate || len(e.frames) == 1 || variables[i].Read == nil || e.check() != nil {
			continue
		}
		var first []float64
		same := true
		err := e.eachFrame(func(stored []float64) {
			if first == nil {
				first = stored
			}
			same = same && slices.Equal(stored, first)
		})
		if err != nil {
			return err
		}
		if !same {
			continue
		}
		variables[i] = entry{e.name, e.source, e.frames[:1]}.variable()
		if slices.Min(variables[i].Shape) > 1 {
			mesh = &l[i]
		}
	}
	if mesh != nil {
		nameDimensions(variables, mesh.frames[0].shape, len(mesh.frames))
	}
	return nil
}

// nameDimensions marks the arrays that have the shape of a mesh, with or without frames, and the lists of one number a frame.
// Their order of indices is certain.
func nameDimensions(variables []dataset.Variable, mesh []int, frames int) {
	const frame = "frame"
	var space []string
	for k := range mesh {
		space = append(space, fmt.Sprint("index ", k+1))
	}
	for i, v := range variables {
		switch {
		case slices.Equal(v.Shape, mesh):
			variables[i].Dimensions = space
		case slices.Equal(v.Shape, slices.Concat(mesh, []int{frames})):
			variables[i].Dimensions = slices.Concat(space, []string{frame})
		case slices.Equal(slices.DeleteFunc(slices.Clone(v.Shape), func(n int) bool { return n == 1 }), []int{frames}):
			variables[i].Shape, variables[i].Dimensions = []int{frames}, []string{frame}
		}
	}
}
