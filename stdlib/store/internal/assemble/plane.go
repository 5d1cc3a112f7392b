package assemble

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// directions returns which of x, y and z each coordinate is. Those with other names are taken in order.
func (j *job) directions(coordinates int) []int {
	if len(j.roles.Axes) == coordinates {
		return slices.Clone(j.roles.Axes)
	}
	return []int{0, 1, 2}[:coordinates]
}

// flatten drops the coordinates that are constant, as one is in a plane, and puts the
// components in the order of those that are left. One that is zero everywhere goes too.
func (j *job) flatten(c *Contents) error {
	if c.keepsAxes || j.roles.Slots != nil {
		return nil
	}
	if c.directions == nil {
		c.directions, c.fileDims = j.directions(len(c.Axes)), len(c.Axes)
	}
	isConstant := func(a interp.Axis) bool { return len(a.Nodes) == 1 }
	drop := func(k int) { c.Axes, c.directions = slices.Delete(c.Axes, k, k+1), slices.Delete(c.directions, k, k+1) }
	for len(c.Axes) > 1 && isConstant(c.Axes[len(c.Axes)-1]) {
		drop(len(c.Axes) - 1)
	}
	if k := slices.IndexFunc(c.Axes, isConstant); k >= 0 && len(c.Axes) == 3 && !isConstant(c.Axes[1-k]) {
		drop(k)
	} else if k >= 0 {
		return fmt.Errorf("its grid has one point along %c: for a line, name the Coordinates that vary in store.Options", axisNames[c.directions[k]])
	}
	if err := j.turnComponents(c); err != nil {
		return err
	}
	if len(c.Axes) < c.fileDims && c.Components <= c.fileDims {
		c.dropZeros()
	}
	return nil
}

// turnComponents makes the components follow the axes, where those are not x, y and z in that order. The
// component across a plane comes last, along the first axis × the second, so that curls keep their sign.
func (j *job) turnComponents(c *Contents) error {
	axes := c.directions
	if len(axes) < 2 || slices.Equal(axes, []int{0, 1, 2}[:len(axes)]) {
		return nil
	}
	first, second := axisNames[axes[0]], axisNames[axes[1]]
	isCyclic := (axes[1]-axes[0]+3)%3 == 1
	switch {
	case len(axes) == 3 && !isCyclic:
		c.Doubts = append(c.Doubts, "its coordinates are taken in a left-handed order, which mirrors the data and reverses any helicity")
	case len(axes) == 2 && j.Coordinates == nil:
		c.Doubts = append(c.Doubts, fmt.Sprintf("it lies in the plane of %c and %c, which become the x and y of the source", first, second))
	}
	along := j.roles.Along
	if len(along) != c.Components && c.Components == 3 {
		along = []int{0, 1, 2}
	}
	allNamed := j.Coordinates != nil && len(j.Components) > 1
	if len(along) != c.Components || c.Components < 2 || allNamed {
		return nil
	}
	wanted := []int{axes[0], axes[1], 3 - axes[0] - axes[1]}[:c.Components]
	if !slices.Equal(slices.Sorted(slices.Values(wanted)), slices.Sorted(slices.Values(along))) {
		if j.Coordinates == nil && j.Components == nil {
			return fmt.Errorf("it lies in the plane of %c and %c, but its two components are not named for those: "+
				"name the Components in store.Options, in that order", first, second)
		}
		return nil
	}
	for i, frame := range c.Frames {
		c.Frames[i] = nil
		for _, direction := range wanted {
			c.Frames[i] = append(c.Frames[i], frame[slices.Index(along, direction)])
		}
		if len(axes) == 2 && len(wanted) == 3 && !isCyclic {
			negate(c.Frames[i][2])
		}
	}
	return nil
}

func negate(values []float64) {
	for p, v := range values {
		values[p] = 0 - v // A plain minus would make −0 of 0.
	}
}

func (c *Contents) dropZeros() {
	for last := len(c.Frames[0]) - 1; last >= len(c.Axes); last-- {
		for _, f := range c.Frames {
			if slices.ContainsFunc(f[last], func(v float64) bool { return v != 0 }) {
				return
			}
		}
		for i, f := range c.Frames {
			c.Frames[i] = f[:last]
		}
	}
}
