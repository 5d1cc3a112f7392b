package assemble

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
)

// This file places bare arrays, whose order of indices has to be told from their shapes.

// placeByShape puts values on their coordinates, which are axes, arrays of
// all the points as from numpy.meshgrid, or columns of a table.
func (j *job) placeByShape() (Contents, error) {
	j.coordinates = splitPoints(j.coordinates)
	if j.own != nil {
		if j.Indices == "" {
			j.Indices = "c" + axisNames[:len(j.coordinates)]
		}
		return j.placeBlock(j.own)
	}
	if rows, ok := j.asColumns(); ok {
		return j.placeRows(rows)
	}
	return j.placeBlock(nil)
}

// placeOnGrid puts values that come without coordinates on the user's grid.
func (j *job) placeOnGrid() (Contents, error) {
	j.coordinates = nil
	for _, x := range field.PointsOf(j.Grid).Coordinates {
		a := array.Array{Shape: []int{len(x)}, Data: x}
		if j.Grid.IsCurvilinear() {
			a.Shape = j.Grid.Shape()
		}
		j.coordinates = append(j.coordinates, part{name: "Grid", Array: a})
	}
	if j.Indices == "" {
		j.Indices = indicesNamed(j.values[0].dimensions)
	}
	given := notesOf(j.Grid)
	c, err := j.placeBlock(given)
	if err != nil {
		return c, err
	}
	err = given.makePeriodic(&c)
	c.takeShapeOf(j.Grid)
	return c, err
}

// AxesOf returns data on a grid, with no frames yet.
func AxesOf(g *grid.Grid) (interp.Data, error) {
	zeros := part{Array: array.Array{Shape: g.Shape(), Data: make([]float64, g.Len())}}
	j := &job{Settings: Settings{Grid: g, Indices: axisNames[:g.Dims()]}, values: []part{zeros}}
	c, err := j.placeOnGrid()
	c.Frames = nil
	return c.Data, err
}

// indicesNamed returns the order of indices if the dimensions are all called t, x, y or z, and otherwise "".
func indicesNamed(dimensions []string) (order string) {
	letters := map[string]string{"t": "t", "time": "t", "x": "x", "y": "y", "z": "z", "component": "c"}
	for _, name := range dimensions {
		order += letters[strings.ToLower(name)]
	}
	if len(order) != len(dimensions) {
		return ""
	}
	return order
}

// splitPoints turns one array with a row for each point into its columns.
func splitPoints(parts []part) []part {
	if len(parts) != 1 || len(parts[0].Shape) != 2 || parts[0].Shape[1] > 3 || parts[0].Shape[0] == 1 {
		return parts
	}
	name, columns := parts[0].name, parts[0].Transpose(1, 0)
	parts = nil
	for k := range columns.Shape[0] {
		parts = append(parts, part{name: name, Array: columns.Part(k)})
	}
	return parts
}

// asColumns returns the arrays as the columns of a table, if they have one
// entry for each point and are not merely the axes of a square grid.
func (j *job) asColumns() (rows lattice.Rows, ok bool) {
	shape, n := j.coordinates[0].Shape, len(j.coordinates[0].Data)
	fits := func(p part) bool { return slices.Equal(p.Shape, shape) }
	switch {
	case j.time != nil && fits(j.time[0]) && len(shape) == len(j.values[0].Shape):
		rows.Time = j.time[0].Data
	case !isList(shape) || j.time != nil && len(j.time[0].Data) > 1:
		return rows, false
	case j.time != nil:
		rows.Time = slices.Repeat(j.time[0].Data, n)
	}
	for _, p := range j.coordinates {
		if !fits(p) {
			return rows, false
		}
	}
	rows.Coordinates = dataOf(j.coordinates)
	for _, p := range slices.Concat(j.values, j.masks) {
		stacked := len(j.values) == 1 && len(p.Shape) == 2 && n > 3 && len(j.coordinates) > 1
		switch {
		case fits(p):
			rows.Values = append(rows.Values, p.Data)
			continue
		case stacked && p.Shape[0] == n && p.Shape[1] <= 3:
			p.Array = p.Transpose(1, 0)
		case !stacked || p.Shape[1] != n || p.Shape[0] > 3:
			return rows, false
		}
		for c := range p.Shape[0] {
			rows.Values = append(rows.Values, p.Part(c).Data)
		}
	}
	return rows, true
}

// placeBlock places arrays with an index for each axis. What is known of the grid may be nil.
func (j *job) placeBlock(known *notes) (Contents, error) {
	b, sizes := block{exact: known != nil}, map[byte]int{}
	if j.time != nil {
		b.times = j.time[0].Data
		if len(b.times) > 1 && !isList(j.time[0].Shape) {
			return Contents{}, fmt.Errorf("array %q must list the times, but has the shape %v", j.time[0].name, j.time[0].Shape)
		}
	}
	if k := strings.IndexByte(strings.ToLower(j.Indices), 't'); j.Interval > 0 && k >= 0 && k < len(j.values[0].Shape) {
		b.times = j.evenTimes(j.values[0].Shape[k])
	}
	if b.times != nil {
		sizes['t'] = len(b.times)
	}
	axes, points, err := j.axesOrPoints(sizes)
	if err != nil {
		return Contents{}, err
	}
	for i, p := range slices.Concat(j.values, j.masks) {
		order := j.Indices
		if points != nil && j.Grid == nil {
			order = asItsCoordinates(order)
		}
		components, err := orient(p, sizes, order, points != nil)
		if i >= len(j.values) {
			components, err = orientMask(p, sizes, order, points != nil)
		}
		if err != nil {
			return Contents{}, err
		}
		b.values = append(b.values, components...)
	}
	if points != nil {
		return j.placeAtPoints(b, points, known)
	}
	return j.placeOnAxes(b, axes)
}

// evenTimes returns those of frames that the Interval parts.
func (j *job) evenTimes(frames int) []float64 {
	times := make([]float64, frames)
	for i := range times {
		times[i] = float64(i) * j.Interval
	}
	return times
}

// axesOrPoints returns the coordinates as the one or the other, and enters the size of each index of space.
func (j *job) axesOrPoints(sizes map[byte]int) (axes [][]float64, points []array.Array, err error) {
	dims, first := len(j.coordinates), j.coordinates[0].Shape
	for _, p := range j.coordinates {
		if len(p.Shape) == 0 || isList(p.Shape) {
			sizes[axisNames[len(axes)]] = len(p.Data)
			axes = append(axes, p.Data)
		} else if slices.Equal(p.Shape, first) && len(first) <= dims {
			points = append(points, p.Array)
		}
	}
	switch dims {
	case len(axes):
		return axes, nil, nil
	case len(points):
		for k, n := range first {
			sizes[axisNames[k]] = n
		}
		return nil, points, nil
	}
	return nil, nil, errors.New("its coordinates must all be axes, or all be arrays of the grid's shape")
}

// asItsCoordinates rewrites an order for values whose coordinates are arrays of
// the same shape. Those show which index is which axis, whatever the user calls them.
func asItsCoordinates(order string) string {
	next := 0
	return strings.Map(func(letter rune) rune {
		if !strings.ContainsRune(axisNames, letter) || next == len(axisNames) {
			return letter
		}
		next++
		return rune(axisNames[next-1])
	}, strings.ToLower(order))
}
