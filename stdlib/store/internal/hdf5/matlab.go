package hdf5

import (
	"path"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// describeMATLAB gives each array the shape that it has in MATLAB, which saves the indices in reverse.
// A structure is a group, so its field s.u is called s/u.
func (f file) describeMATLAB(d *dataset.Dataset) {
	for _, o := range f.arrays {
		if has(f.byPath[path.Dir(o.Path)], "MATLAB_sparse") {
			continue
		}
		stored := f.variable(o)
		v := stored
		v.Shape = slices.Clone(o.Shape)
		slices.Reverse(v.Shape)
		switch {
		case stored.Read == nil:
		// These hold integers that are not values: a shape, the codes of letters, and an object's place.
		case has(o, "MATLAB_empty"), o.Attributes["MATLAB_class"].Text() == "char", has(o, "MATLAB_object_decode"):
			v.Read = nil
		default:
			v.Read = func() ([]float64, error) {
				a, err := stored.Array()
				if err != nil {
					return nil, err
				}
				return reversed(a).Data, nil
			}
		}
		d.Variables = append(d.Variables, v)
	}
}

func reversed(a array.Array) array.Array {
	order := make([]int, len(a.Shape))
	for k := range order {
		order[k] = len(order) - 1 - k
	}
	return a.Transpose(order...)
}
