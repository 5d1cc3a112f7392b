package store

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/npy"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
	"github.com/alfven-go/alfven/stdlib/store/internal/table"
)

func (o Options) readNPY(f *os.File, size int64) (contents, error) {
	e, err := npy.Open(f, size)
	if err != nil {
		return contents{}, err
	}
	return o.readLone(e)
}

func rowNumber(row int) string { return fmt.Sprintf("row %d (from 0)", row) }

// readLone reads an array that stands alone: a table, or values on Options.Grid.
func (o Options) readLone(e *npy.Entry) (d contents, err error) {
	if e.Fields != nil {
		given, err := roles.ByName(e.Fields, o.choice(), true)
		if err != nil {
			return d, err
		}
		columns, err := e.ReadFields(given.All())
		if err != nil {
			return d, err
		}
		return arrange(given, columns, rowNumber)
	}
	a, err := e.Read()
	if err != nil {
		return d, err
	}
	if o.Grid != nil {
		return o.place(nil, nil, []namedArray{{e.Name, a}}, nil)
	}
	if len(a.Data) == 0 {
		return d, errors.New("the array is empty")
	}
	// The columns lie along the last index or, as numpy.array([x, y, u, v]) has them, the first.
	rank, problem := len(a.Shape), error(nil)
	for _, last := range []bool{true, false} {
		if rank < 2 {
			break
		}
		width := a.Shape[0]
		if last {
			width = a.Shape[rank-1]
		}
		if rank == 2 && width*width > len(a.Data) && width > 8 || rank > 2 && width != 2*(rank-1) && o.Coordinates == nil || width > table.MaxColumns {
			continue
		}
		if d, err = o.readColumns(a, width, last); err == nil {
			return d, nil
		}
		if problem == nil {
			problem = err
		}
	}
	hint := fmt.Errorf("an array of shape %v needs columns of coordinates, or else a Grid in store.Options", a.Shape)
	switch {
	case problem == nil:
		return d, hint
	case rank > 2:
		return d, fmt.Errorf("%w (taken as columns, %w)", hint, problem)
	}
	return d, problem
}

func (o Options) readColumns(a array.Array, width int, last bool) (contents, error) {
	all := make([]int, width)
	for i := range all {
		all[i] = i
	}
	given, err := roles.ByPosition(width, all, o.choice())
	if err != nil {
		return contents{}, err
	}
	rows := len(a.Data) / width
	a.Shape = []int{width, rows}
	if last {
		a = array.Array{Shape: []int{rows, width}, Data: a.Data}.Transpose(1, 0)
	}
	var columns [][]float64
	for _, i := range given.All() {
		columns = append(columns, a.Part(i).Data)
	}
	return arrange(given, columns, rowNumber)
}

type namedArray struct {
	name string
	array.Array
}

// An archive is the arrays of an .npz file.
type archive []*npy.Entry

// get returns the numbers of an array, or nil if there is none of that name.
func (z archive) get(name string) ([]float64, error) {
	i := slices.IndexFunc(z, func(e *npy.Entry) bool { return e.Name == name })
	if i < 0 {
		return nil, nil
	}
	a, err := z[i].Read()
	return a.Data, err
}

func (z archive) read(chosen []int) (arrays []namedArray, err error) {
	for _, i := range chosen {
		a, err := z[i].Read()
		if err != nil {
			return nil, err
		}
		if len(a.Data) == 0 {
			return nil, fmt.Errorf("array %q is empty", z[i].Name)
		}
		if err := checkFinite(z[i].Name, a); err != nil {
			return nil, err
		}
		arrays = append(arrays, namedArray{z[i].Name, a})
	}
	return arrays, nil
}

func (o Options) readNPZ(f *os.File, size int64) (d contents, err error) {
	entries, err := npy.OpenArchive(f, size)
	switch {
	case err != nil:
		return d, err
	case len(entries) == 0:
		return d, errors.New("it holds no arrays")
	case len(entries) > table.MaxColumns:
		return d, fmt.Errorf("it holds %d arrays, beyond the limit of %d", len(entries), table.MaxColumns)
	case len(entries) == 1:
		return o.readLone(entries[0])
	}
	z := archive(entries)
	own, err := readNotes(z.get)
	if err != nil {
		return d, err
	}
	if own != nil && own.shaped {
		return readShapedNPZ(z, own)
	}
	given, err := o.rolesIn(z, own != nil)
	if err != nil {
		return d, err
	}
	var parts [3][]namedArray
	for i, chosen := range [][]int{given.Time, given.Coordinates, given.Components} {
		if parts[i], err = z.read(chosen); err != nil {
			return d, err
		}
	}
	if d, err = o.place(parts[0], splitPoints(parts[1]), parts[2], own); err != nil {
		return d, err
	}
	d.placeAxes(given.Slots)
	return d, own.apply(&d)
}

func (o Options) rolesIn(z archive, own bool) (roles.Roles, error) {
	choice, names := o.choice(), make([]string, len(z))
	var whole, points []string
	for i, e := range z {
		switch lower := strings.ToLower(e.Name); {
		case len(e.Shape) == 2 && e.Shape[1] <= 3 && slices.Contains([]string{"points", "positions", "coordinates", "coords", "xy", "xyz"}, lower):
			points = append(points, e.Name)
		case len(e.Shape) > 1 && roles.IsVector(e.Name):
			whole = append(whole, e.Name)
		}
		// Of the scalars, which are settings, only a time matters.
		if len(e.Shape) > 0 || slices.Contains([]string{"t", "time", strings.ToLower(o.Time)}, strings.ToLower(e.Name)) {
			names[i] = e.Name
		}
	}
	if choice.Coordinates == nil && len(points) == 1 {
		choice.Coordinates = points
	}
	if choice.Components == nil && own {
		choice.Components = []string{valuesKey}
	}
	given, err := roles.ByName(names, choice, o.Grid == nil)
	if err != nil && choice.Components == nil && len(whole) == 1 {
		choice.Components = whole
		given, err = roles.ByName(names, choice, o.Grid == nil)
	}
	if err == nil && given.MaybeTime && len(given.Time) == 1 && len(z[given.Time[0]].Shape) != 1 {
		given.Time = nil
	}
	return given, err
}

// splitPoints turns one array with a row for each point into its columns.
func splitPoints(arrays []namedArray) []namedArray {
	if len(arrays) != 1 || len(arrays[0].Shape) != 2 || arrays[0].Shape[1] > 3 || arrays[0].Shape[0] == 1 {
		return arrays
	}
	name, columns := arrays[0].name, arrays[0].Transpose(1, 0)
	arrays = nil
	for k := range columns.Shape[0] {
		arrays = append(arrays, namedArray{name, columns.Part(k)})
	}
	return arrays
}

// place puts values on their coordinates, which are axes, arrays of all the
// points as from numpy.meshgrid, columns of a table, or absent.
func (o Options) place(time, coordinates, values []namedArray, own *notes) (contents, error) {
	b := block{exact: own != nil}
	if coordinates == nil {
		if o.Grid == nil {
			return contents{}, errors.New("it has no coordinates")
		}
		periodic, shifts := periods(o.Grid)
		given := &notes{periodic: asNumbers(periodic), shifts: shifts}
		for _, x := range field.PointsOf(o.Grid).Coordinates {
			a := array.Array{Shape: []int{len(x)}, Data: x}
			if o.Grid.IsCurvilinear() {
				a.Shape = o.Grid.Shape()
			}
			coordinates = append(coordinates, namedArray{"Grid", a})
		}
		d, err := o.placeBlock(block{exact: true}, time, coordinates, values, given)
		if err != nil {
			return d, err
		}
		err = given.apply(&d)
		d.takeShapeOf(o.Grid)
		return d, err
	}
	if columns, given := asColumns(time, coordinates, values); columns != nil && own == nil {
		return arrange(given, columns, rowNumber)
	}
	if own != nil && o.Indices == "" {
		o.Indices = "c" + coordinateKeys[:len(coordinates)]
	}
	return o.placeBlock(b, time, coordinates, values, own)
}

// asColumns returns the arrays as the columns of a table, if they have one
// entry for each point and are not merely the axes of a square grid.
func asColumns(time, coordinates, values []namedArray) (columns [][]float64, given roles.Roles) {
	shape, dims := coordinates[0].Shape, len(coordinates)
	rows := len(coordinates[0].Data)
	if len(time) == 1 && slices.Equal(time[0].Shape, shape) && len(shape) == len(values[0].Shape) {
		columns, given.Time = append(columns, time[0].Data), []int{0}
	} else if len(shape) != 1 || len(time) == 1 && len(time[0].Data) > 1 {
		return nil, given
	} else if len(time) == 1 {
		columns, given.Time = append(columns, slices.Repeat(time[0].Data, rows)), []int{0}
	}
	for _, a := range coordinates {
		if !slices.Equal(a.Shape, shape) {
			return nil, given
		}
		columns = append(columns, a.Data)
	}
	first := len(columns)
	for _, a := range values {
		switch vectors := len(values) == 1 && len(a.Shape) == 2 && len(shape) == 1 && rows > 3 && dims > 1; {
		case slices.Equal(a.Shape, shape):
			columns = append(columns, a.Data)
		case vectors && a.Shape[0] == rows && a.Shape[1] <= 3:
			a.Array = a.Transpose(1, 0)
			fallthrough
		case vectors && a.Shape[1] == rows && a.Shape[0] <= 3:
			for c := range a.Shape[0] {
				columns = append(columns, a.Part(c).Data)
			}
		default:
			return nil, given
		}
	}
	given.Coordinates, given.Components = make([]int, dims), make([]int, len(columns)-first)
	return columns, given
}

func (o Options) placeBlock(b block, time, coordinates, values []namedArray, own *notes) (contents, error) {
	dims := len(coordinates)
	sizes := map[byte]int{}
	if len(time) == 1 {
		if b.times = time[0].Data; len(time[0].Shape) > 1 && slices.Max(time[0].Shape) != len(b.times) {
			return contents{}, fmt.Errorf("array %q must list the times, but has the shape %v", time[0].name, time[0].Shape)
		}
		sizes['t'] = len(b.times)
	}
	var (
		axes   [][]float64
		points []array.Array
	)
	for k, a := range coordinates {
		if len(a.Shape) == 0 || slices.Max(a.Shape) == len(a.Data) {
			axes, sizes[coordinateKeys[k]] = append(axes, a.Data), len(a.Data)
		} else if len(a.Shape) == dims && slices.Equal(a.Shape, coordinates[0].Shape) {
			points, sizes[coordinateKeys[k]] = append(points, a.Array), a.Shape[k]
		}
	}
	if len(axes) != dims && len(points) != dims {
		return contents{}, errors.New("its coordinates must all be axes, or all be arrays of the grid's shape")
	}
	for _, a := range values {
		components, err := orient(a, sizes, o.Indices, points != nil)
		if err != nil {
			return contents{}, err
		}
		b.values = append(b.values, components...)
	}
	if points != nil {
		return b.onPoints(points, own.needsMesh(points))
	}
	return b.onAxes(axes)
}
