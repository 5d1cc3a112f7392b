package assemble

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
	"github.com/alfven-go/alfven/stdlib/store/internal/scatter"
)

// resample puts scattered points on the user's Grid, or on an even one that spans them. Each time is taken by itself.
func (j *job) resample(rows lattice.Rows) (Contents, error) {
	frames := []interp.Frame{rows.Values}
	if err := j.markGaps(frames, func(_, row int) string { return j.where(row) }); err != nil {
		return Contents{}, err
	}
	bad := spreadGaps(frames[0])
	points, directions := dropConstants(asArrays(rows.Coordinates), j.directions(len(rows.Coordinates)))
	var coordinates [][]float64
	for _, x := range points {
		coordinates = append(coordinates, x.Data)
	}
	times, groups := groupByTime(rows.Time, len(rows.Values[0]))
	if len(times) > 1 && len(rows.Time) < 4*len(times) {
		return Contents{}, fmt.Errorf("its %d rows have %d different times, so there are too few points at each to resample: "+
			"rename the column, or round the times to those of frames", len(rows.Time), len(times))
	}
	axes, at, err := j.targets(pick(coordinates, groups[0]), coordinates)
	if err != nil {
		return Contents{}, err
	}
	b := block{times: times, exact: true, values: make([]array.Array, len(frames[0]))}
	for _, group := range groups {
		values, err := scatter.Resample(pick(coordinates, group), pick(frames[0], group), at)
		if err != nil {
			return Contents{}, err
		}
		for c := range values {
			b.values[c].Data = append(b.values[c].Data, values[c]...)
		}
	}
	c, err := j.placeResampled(b, axes, at)
	c.directions, c.fileDims = directions, len(rows.Coordinates)
	if bad > 0 {
		c.Doubts = append(c.Doubts, fmt.Sprintf("%d of its %d rows are left out, being bad or incomplete", bad, len(frames[0][0])))
	}
	return c, err
}

// targets returns the axes to resample on, which are nil for a curvilinear grid, and all their points.
func (j *job) targets(firstFrame, all [][]float64) (axes, at [][]float64, err error) {
	switch {
	case len(all) == 0:
		return nil, nil, errors.New("all its points are in one place")
	case j.Grid == nil:
		axes = scatter.Axes(firstFrame)
	case j.Grid.Dims() != len(all):
		return nil, nil, fmt.Errorf("its points are %d-D, and the Grid is %d-D", len(all), j.Grid.Dims())
	case j.Grid.IsCurvilinear():
		return nil, field.PointsOf(j.Grid).Coordinates, nil
	default:
		axes = field.PointsOf(j.Grid).Coordinates
	}
	for _, x := range meshOf(axes) {
		at = append(at, x.Data)
	}
	return axes, at, nil
}

func (j *job) placeResampled(b block, axes, at [][]float64) (c Contents, err error) {
	shape := shapeOf(axes)
	if axes == nil {
		shape = j.Grid.Shape()
	}
	for k, a := range b.values {
		b.values[k].Shape = append([]int{len(a.Data) / len(at[0])}, shape...)
	}
	if axes == nil {
		c, err = b.onPoints([]array.Array{{Shape: shape, Data: at[0]}, {Shape: shape, Data: at[1]}}, true)
	} else {
		c, err = b.onAxes(axes)
	}
	if err != nil || j.Grid == nil {
		return c, err
	}
	return c, notesOf(j.Grid).makePeriodic(&c)
}

// groupByTime returns the different times, and the rows at each. Without times all rows are one group.
func groupByTime(column []float64, rows int) (times []float64, groups [][]int) {
	if column != nil {
		times = slices.Compact(slices.Sorted(slices.Values(column)))
	}
	groups = make([][]int, max(1, len(times)))
	for row := range rows {
		group := 0
		if column != nil {
			group, _ = slices.BinarySearch(times, column[row])
		}
		groups[group] = append(groups[group], row)
	}
	return times, groups
}

// pick returns some rows of all columns.
func pick(columns [][]float64, rows []int) [][]float64 {
	picked := make([][]float64, len(columns))
	for k, column := range columns {
		for _, row := range rows {
			picked[k] = append(picked[k], column[row])
		}
	}
	return picked
}

func asArrays(columns [][]float64) (arrays []array.Array) {
	for _, column := range columns {
		arrays = append(arrays, array.Array{Shape: []int{len(column)}, Data: column})
	}
	return arrays
}

func shapeOf(axes [][]float64) (shape []int) {
	for _, x := range axes {
		shape = append(shape, len(x))
	}
	return shape
}

// meshOf returns each coordinate at all the points of a product of axes.
func meshOf(axes [][]float64) (points []array.Array) {
	for k, x := range asArrays(axes) {
		strides := make([]int, len(axes))
		strides[k] = 1
		points = append(points, x.Gather(shapeOf(axes), strides))
	}
	return points
}
