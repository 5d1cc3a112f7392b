package assemble

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// maxColumns is the most that an array is taken to have as a table.
const maxColumns = 1000

// loneArray returns the file's only variable, if nothing is known of its indices.
func (j *job) loneArray() (dataset.Variable, bool) {
	variables := slices.DeleteFunc(slices.Clone(j.file.Variables), func(v dataset.Variable) bool { return v.Aside })
	if len(variables) != 1 || variables[0].Dimensions != nil {
		return dataset.Variable{}, false
	}
	return variables[0], true
}

// readLone reads an array that stands alone: a table, or values on the Grid.
func (j *job) readLone(v dataset.Variable) (c Contents, err error) {
	whole, err := readPart(v)
	if err != nil {
		return c, err
	}
	if j.Grid != nil && !j.Resample {
		j.values = []part{whole}
		return j.place()
	}
	// The columns lie along the last index or, as numpy.array([x, y, u, v]) has them, the first.
	rank := len(whole.Shape)
	var problem error
	for _, last := range []bool{true, false} {
		if rank < 2 {
			break
		}
		width := whole.Shape[0]
		if last {
			width = whole.Shape[rank-1]
		}
		tooWide := rank == 2 && width*width > len(whole.Data) && width > 8 || width > maxColumns
		if tooWide || rank > 2 && width != 2*(rank-1) && j.Coordinates == nil {
			continue
		}
		if c, err = j.readColumns(whole.Array, width, last); err == nil {
			return c, nil
		}
		if problem == nil {
			problem = err
		}
	}
	hint := fmt.Errorf("an array of shape %v needs columns of coordinates, or else a Grid in store.Options", whole.Shape)
	switch {
	case problem == nil:
		return c, hint
	case rank > 2:
		return c, fmt.Errorf("%w (taken as columns, %w)", hint, problem)
	}
	return c, problem
}

func (j *job) readColumns(a array.Array, width int, last bool) (Contents, error) {
	all := make([]int, width)
	for i := range all {
		all[i] = i
	}
	r, err := roles.ByPosition(width, all, j.Choice)
	if err != nil {
		return Contents{}, err
	}
	rows := len(a.Data) / width
	a.Shape = []int{width, rows}
	if last {
		a = array.Array{Shape: []int{rows, width}, Data: a.Data}.Transpose(1, 0)
	}
	columns := func(chosen []int) (parts []part) {
		for _, i := range chosen {
			parts = append(parts, part{name: fmt.Sprint(i + 1), Array: a.Part(i)})
		}
		return parts
	}
	j.roles.Senses, j.isTable = r.Senses, true
	j.time, j.coordinates, j.values, j.masks = columns(r.Time), columns(r.Coordinates), columns(r.Components), columns(r.Masks)
	return j.place()
}
