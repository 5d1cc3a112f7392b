package assemble

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
)

// A block is values on a grid whose order is known.
type block struct {
	times  []float64     // nil if unknown
	values []array.Array // of each component, indexed by time (always), x, y and z
	exact  bool          // whether coordinates are known not to be rounded
}

// axis turns a coordinate that falls round, and index k of the values with it.
func (b block) axis(name string, x []float64, k int) (interp.Axis, error) {
	if slices.ContainsFunc(x, isGap) {
		return interp.Axis{}, fmt.Errorf("%s must be finite", name)
	}
	falls := x[0] > x[len(x)-1]
	for i := 1; i < len(x); i++ {
		if x[i] == x[i-1] || x[i] < x[i-1] != falls {
			return interp.Axis{}, fmt.Errorf("%s must rise or fall steadily, but goes from %g to %g at the index %d", name, x[i-1], x[i], i)
		}
	}
	if falls {
		slices.Reverse(x)
		for _, a := range b.values {
			a.Reverse(k)
		}
	}
	if b.exact {
		return interp.Axis{Nodes: x}, nil
	}
	return lattice.Axis(x), nil
}

// onAxes places the block on a product of axes.
func (b block) onAxes(axes [][]float64) (Contents, error) {
	var c Contents
	for k, x := range axes {
		a, err := b.axis(axisNames[k:k+1], x, k+1)
		if err != nil {
			return c, err
		}
		c.Axes = append(c.Axes, a)
	}
	return c, b.fill(&c)
}

func (b block) fill(c *Contents) (err error) {
	if b.times != nil {
		if c.Time, err = b.axis("t", b.times, 0); err != nil {
			return err
		}
	}
	c.Frames = make([]interp.Frame, b.values[0].Shape[0])
	for i := range c.Frames {
		for _, a := range b.values {
			c.Frames[i] = append(c.Frames[i], a.Part(i).Data)
		}
	}
	return nil
}

// onPoints places the block on points that are given one by one. They form a
// product of axes in some order, or else a curvilinear grid in the plane.
func (b block) onPoints(points []array.Array, curvilinear bool) (Contents, error) {
	if axes, order := separate(points); axes != nil && !curvilinear {
		for k, a := range b.values {
			b.values[k] = a.Transpose(order...)
		}
		return b.onAxes(axes)
	}
	shape := points[0].Shape
	if len(points) != 2 || len(shape) != 2 || min(shape[0], shape[1]) < 2 {
		return Contents{}, errors.New("its points form neither a product of axes nor a curvilinear grid in a plane: to put them on one, set Resample in store.Options")
	}
	c := Contents{Data: interp.Data{Axes: lattice.Counting(shape...), Mesh: [2][]float64{points[0].Data, points[1].Data}}}
	return c, b.fill(&c)
}

// separate returns the axes if each coordinate follows an index of its own, and
// the order into which to transpose a block's values.
func separate(points []array.Array) (axes [][]float64, order []int) {
	if len(points) != len(points[0].Shape) {
		return nil, nil
	}
	order = []int{0}
	for _, a := range points {
		tolerance := 1e-14 * max(math.Abs(slices.Min(a.Data)), math.Abs(slices.Max(a.Data)))
		found := false
		for k, stride := range a.Strides() {
			x := make([]float64, a.Shape[k])
			for i := range x {
				x[i] = a.Data[i*stride]
			}
			found = !slices.Contains(order, k+1) && (len(x) == 1 || x[0] != x[1])
			for p := 0; found && p < len(a.Data); p++ {
				found = math.Abs(a.Data[p]-x[p/stride%len(x)]) <= tolerance
			}
			if found {
				axes, order = append(axes, x), append(order, k+1)
				break
			}
		}
		if !found {
			return nil, nil
		}
	}
	return axes, order
}

// placeOnAxes places a block on a product of axes, or resamples it if that is asked for.
func (j *job) placeOnAxes(b block, axes [][]float64) (Contents, error) {
	if j.Resample {
		return j.placeRows(b.rows(meshOf(axes)))
	}
	return b.onAxes(axes)
}

// placeAtPoints places a block whose coordinates are given at each point. What is known of the grid may be nil.
func (j *job) placeAtPoints(b block, points []array.Array, known *notes) (Contents, error) {
	varying, directions := points, j.directions(len(points))
	rank := len(points[0].Shape)
	if len(points) > rank {
		varying, directions = dropConstants(points, directions)
	}
	if j.Resample || rank == 1 && len(varying) != 1 || len(varying) == 0 {
		return j.placeRows(b.rows(points))
	}
	c, err := b.onPoints(varying, known.needsMesh(varying))
	c.directions, c.fileDims = directions, len(points)
	return c, err
}

// dropConstants returns the coordinates that vary, with their directions.
func dropConstants(points []array.Array, directions []int) (varying []array.Array, along []int) {
	for k, x := range points {
		if slices.Min(x.Data) != slices.Max(x.Data) {
			varying, along = append(varying, x), append(along, directions[k])
		}
	}
	return varying, along
}

// needsMesh reports whether a grid's periods would be lost on a product of axes.
func (n *notes) needsMesh(points []array.Array) bool {
	if n == nil || len(n.periodic) != 2 || !slices.Contains(n.periodic, 1) {
		return false
	}
	_, order := separate(points)
	return !slices.IsSorted(order) || n.shifts[0] < 0 || n.shifts[3] < 0
}
