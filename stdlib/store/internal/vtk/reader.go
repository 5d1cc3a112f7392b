package vtk

import (
	"bytes"
	"errors"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Reader reads VTK's files.
type Reader struct{}

// Claims takes a file by its extension, or by its root element.
func (Reader) Claims(extension string, head []byte) bool {
	return slices.Contains([]string{".vti", ".vtr", ".vts"}, extension) || bytes.Contains(head, []byte("<VTKFile"))
}

// Open lists the arrays at the points, the coordinates and the field data.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	content, err := in.All(3)
	if err != nil {
		return nil, err
	}
	f, err := Parse(content)
	if err != nil {
		return nil, err
	}
	piece := f.grid.Pieces[0]
	if len(piece.Values) == 0 {
		return nil, errors.New("it has no values at its points")
	}
	d := &dataset.Dataset{Format: "VTK XML"}
	shape, dimensions := []int{f.Shape[2], f.Shape[1], f.Shape[0]}, []string{"z", "y", "x"}
	for _, a := range piece.Values {
		v := dataset.Variable{Name: a.Name, Shape: shape, Dimensions: dimensions}
		if a.Components > 1 {
			v.Shape, v.Dimensions = append(shape, a.Components), append(dimensions, dataset.Component)
		}
		v.Read = func() ([]float64, error) { return f.decode(a, f.points) }
		d.Variables = append(d.Variables, v)
	}
	if f.Kind == Image && slices.Max(shape) > len(content) {
		if _, err := d.Variables[0].Read(); err != nil {
			return nil, err
		}
	}
	for k, name := range []string{"x", "y", "z"} {
		v := dataset.Variable{Name: name, Alias: name, Shape: []int{f.Shape[k]}, Dimensions: []string{name}}
		v.Read = func() ([]float64, error) { return f.Axis(k) }
		if f.Kind == Structured {
			v.Shape, v.Dimensions = shape, dimensions
			v.Read = func() ([]float64, error) {
				points, err := f.Points()
				if err != nil {
					return nil, err
				}
				return points.Part(k).Transpose(2, 1, 0).Data, nil
			}
		}
		d.Variables = append(d.Variables, v)
	}
	for _, a := range f.grid.Notes {
		if _, numeric := types[a.Type]; !numeric {
			continue
		}
		v := dataset.Variable{Name: a.Name, Shape: []int{a.Tuples * max(a.Components, 1)}, Aside: true}
		if a.Name == "TimeValue" && a.Tuples > 0 {
			v = dataset.Variable{Name: a.Name, Alias: "t"}
		}
		v.Read = func() ([]float64, error) { return f.decode(a, a.Tuples) }
		d.Variables = append(d.Variables, v)
	}
	return d, nil
}
