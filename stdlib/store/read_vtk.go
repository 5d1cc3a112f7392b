package store

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
	"github.com/alfven-go/alfven/stdlib/store/internal/vtk"
)

func (o Options) readVTK(f *os.File, size int64) (d contents, err error) {
	// The file, its numbers, and their copy in the grid's order.
	if err := memory.Check("it", 3*float64(size)); err != nil {
		return d, err
	}
	content := make([]byte, size)
	if err := array.Fill(f, content); err != nil {
		return d, err
	}
	file, err := vtk.Parse(content)
	if err != nil {
		return d, err
	}
	own, err := readNotes(file.Note)
	if err != nil {
		return d, err
	}
	b := block{exact: own != nil}
	if b.times, err = file.Note(vtkTimeKey); err != nil || len(b.times) > 1 {
		return d, errors.Join(err, fmt.Errorf("its %s is damaged", vtkTimeKey))
	} else if len(b.times) == 0 {
		b.times = nil
	}
	if own != nil && own.shaped {
		return readShapedVTK(file, own, b.times)
	}
	if b.values, err = o.vtkValues(file); err != nil {
		return d, err
	}
	dims := 3
	for dims > 1 && file.Shape[dims-1] == 1 {
		dims--
	}
	for c := range b.values {
		b.values[c].Shape = append([]int{1}, file.Shape[:dims]...)
	}
	count, err := file.Note(componentsKey)
	if err != nil {
		return d, err
	}
	padded := own != nil && slices.Equal(count, []float64{2}) && len(b.values) == 3
	if padded && o.Components == nil {
		b.values = b.values[:2]
	}
	if d, err = vtkGrid(file, b, dims, own); err != nil {
		return d, err
	}
	if own == nil && len(b.values) == 3 {
		d.padded = true
	}
	return d, own.apply(&d)
}

func vtkGrid(file *vtk.File, b block, dims int, own *notes) (d contents, err error) {
	if file.Kind != vtk.Structured {
		axes := make([][]float64, dims)
		for k := range axes {
			if axes[k], err = file.Axis(k); err != nil {
				return d, err
			}
		}
		return b.onAxes(axes)
	}
	all, err := file.Points()
	if err == nil {
		err = checkFinite("Points", all)
	}
	if err != nil {
		return d, err
	}
	var points []array.Array
	for k := range 3 {
		if x := all.Part(k).Data; k < dims {
			points = append(points, array.Array{Shape: file.Shape[:dims], Data: x})
		} else if slices.Min(x) != slices.Max(x) {
			return d, fmt.Errorf("its grid is %d-D, but %c varies: only a curvilinear grid in the plane of x and y can be read", dims, coordinateKeys[k])
		}
	}
	return b.onPoints(points, own.needsMesh(points))
}

// needsMesh reports whether a grid's periods would be lost on a product of axes.
func (n *notes) needsMesh(points []array.Array) bool {
	if n == nil || len(n.periodic) != 2 || !slices.Contains(n.periodic, 1) {
		return false
	}
	_, order := separate(points)
	return !slices.IsSorted(order) || n.shifts[0] < 0 || n.shifts[3] < 0
}

// vtkValues returns the components of the chosen arrays: by default, of the
// only array, the only vector, or the only vector with a usual name.
func (o Options) vtkValues(file *vtk.File) (values []array.Array, err error) {
	names, components := file.Arrays()
	if len(names) == 0 {
		return nil, errors.New("it has no values at its points: in ParaView, apply Cell Data to Point Data")
	}
	chosen, err := pick(names, o.Components)
	if err != nil {
		return nil, err
	}
	for _, suits := range []func(i int) bool{
		func(int) bool { return true },
		func(i int) bool { return components[i] > 1 },
		func(i int) bool { return components[i] > 1 && roles.IsVector(names[i]) },
	} {
		var found []int
		for i := range names {
			if suits(i) {
				found = append(found, i)
			}
		}
		if len(chosen) == 0 && len(found) == 1 {
			chosen = found
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("cannot tell which of the arrays %s is meant: name it as Components in store.Options", roles.List(names))
	}
	for _, i := range chosen {
		a, err := file.Values(i)
		if err == nil {
			err = checkFinite(names[i], a)
		}
		if err != nil {
			return nil, err
		}
		for c := range a.Shape[0] {
			values = append(values, a.Part(c))
		}
	}
	return values, nil
}
