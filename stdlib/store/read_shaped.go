package store

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/vtk"
)

// readShaped reads a file of version 2, given its arrays and its values, indexed by component and then by each axis.
func readShaped(own *notes, get func(key string) ([]float64, error), times []float64,
	values func(shape []int) (array.Array, error),
) (d contents, err error) {
	dims := len(own.periodic)
	need := func(key string, count int) []float64 {
		numbers, problem := get(key)
		if problem == nil && (len(numbers) == 0 || count > 0 && len(numbers) != count) {
			problem = fmt.Errorf("its array %q is missing or damaged", key)
		}
		if problem == nil {
			problem = checkFinite(key, array.Array{Shape: []int{len(numbers)}, Data: numbers})
		}
		err = errors.Join(err, problem)
		return numbers
	}
	kind, modes, wavenumbers, bounds := need(geometryKey, 1), need(modeKey, dims), need(wavenumberKey, dims), need(boundsKey, 2*dims)
	if err != nil {
		return d, err
	}
	if !slices.Contains([]float64{0, 1, 2}, kind[0]) {
		return d, fmt.Errorf("its %q is %g, which is none of 0, 1 and 2", geometryKey, kind[0])
	}
	var shape []int
	for k, name := range coordinateNames[int(kind[0])][:dims] {
		a := interp.Axis{Nodes: need(name, 0)}
		if err != nil {
			return d, err
		}
		if !slices.IsSorted(a.Nodes) || wavenumbers[k] != 0 && len(a.Nodes) != 2 {
			return d, fmt.Errorf("its array %q is damaged", name)
		}
		if own.periodic[k] != 0 {
			a.Period = own.shifts[k*dims+k]
		}
		shapeAxis(&a, modes[k] != 0, wavenumbers[k], bounds[2*k], bounds[2*k+1])
		d.Axes, shape = append(d.Axes, a), append(shape, len(a.Nodes))
	}
	all, err := values(shape)
	if err != nil {
		return d, err
	}
	if len(all.Shape) != dims+1 || all.Shape[0] == 0 || !slices.Equal(all.Shape[1:], shape) {
		return d, fmt.Errorf("its values have the shape %v, which does not fit its axes, %v", all.Shape, shape)
	}
	b := block{times: times, exact: true}
	for c := range all.Shape[0] {
		b.values = append(b.values, array.Array{Shape: append([]int{1}, shape...), Data: all.Part(c).Data})
	}
	d.keepsAxes = true
	return d, errors.Join(checkFinite(valuesKey, all), b.fill(&d))
}

// readShapedNPZ reads an .npz file of version 2.
func readShapedNPZ(z archive, own *notes) (contents, error) {
	times, err := z.get("t")
	if err != nil || len(times) > 1 {
		return contents{}, errors.Join(err, errors.New("its time is damaged"))
	}
	return readShaped(own, z.get, times, func([]int) (array.Array, error) {
		for _, e := range z {
			if e.Name == valuesKey {
				return e.Read()
			}
		}
		return array.Array{}, fmt.Errorf("its array %q is missing", valuesKey)
	})
}

// readShapedVTK reads a VTK file of version 2, in whose values the component runs fastest, and then the first axis.
func readShapedVTK(file *vtk.File, own *notes, times []float64) (contents, error) {
	return readShaped(own, file.Note, times, func(shape []int) (array.Array, error) {
		values, err := file.Note(vtkValuesKey)
		components := len(values)
		for _, n := range shape {
			components /= n
		}
		reversed := append([]int{components}, shape...)
		order, size := make([]int, len(reversed)), 1
		for k, n := range reversed {
			order[k], size = len(order)-1-k, size*n
		}
		if err != nil || components == 0 || size != len(values) {
			return array.Array{}, errors.Join(err, fmt.Errorf("its array %q is missing or damaged", vtkValuesKey))
		}
		slices.Reverse(reversed)
		return array.Array{Shape: reversed, Data: values}.Transpose(order...), nil
	})
}

// placeAxes gives a table in r, θ, φ or z all three axes, with symmetry along those on which it has no extent.
// Slots tells where each of its own belongs, and is nil for any other table.
func (d *contents) placeAxes(slots []int) {
	if slots == nil || d.Mesh[0] != nil {
		return
	}
	axes := slices.Repeat([]interp.Axis{{Nodes: []float64{0}}}, 3)
	for k, slot := range slots {
		axes[slot] = d.Axes[k]
	}
	for k := range axes {
		axes[k].Symmetric = len(axes[k].Nodes) == 1
	}
	d.Axes, d.keepsAxes = axes, true
}

// takeShapeOf makes the axes those of a grid, on whose points the data lie.
func (d *contents) takeShapeOf(g *grid.Grid) {
	if versionFor(g) != shapedVersion {
		return
	}
	modes, wavenumbers, bounds := describeAxes(g)
	for k := range d.Axes {
		shapeAxis(&d.Axes[k], modes[k], wavenumbers[k], bounds[2*k], bounds[2*k+1])
	}
	d.keepsAxes = true
}

// shapeAxis makes an axis reach from lo to hi: along a mode, or over the half cell next to the axis of symmetry.
func shapeAxis(a *interp.Axis, isMode bool, wavenumber, lo, hi float64) {
	a.Symmetric, a.Wavenumber = len(a.Nodes) == 1, math.Abs(wavenumber)
	if isMode {
		a.Period = 0
	} else if a.Period == 0 {
		a.Overhang = [2]float64{max(0, a.Nodes[0]-lo), max(0, hi-a.Nodes[len(a.Nodes)-1])}
	}
}
