package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// This file places variables whose dimensions have names, so that their order is certain.

// extended returns the dimensions along which a part has more than one value.
func (p part) extended() (dimensions []string) {
	for k, name := range p.dimensions {
		if p.Shape[k] > 1 && k != componentIndex(p.dimensions, p.Shape) {
			dimensions = append(dimensions, name)
		}
	}
	return dimensions
}

// placeByDimensions puts the values on the coordinates that share their dimensions.
func (j *job) placeByDimensions() (Contents, error) {
	for _, p := range slices.Concat(j.time, j.coordinates, j.values, j.masks) {
		if len(p.dimensions) != len(p.Shape) && len(p.Data) > 1 {
			return Contents{}, fmt.Errorf("the indices of %q have names, and those of %q have none", j.values[0].name, p.name)
		}
	}
	space, isProduct := j.spaceDimensions()
	b, timeDimension, err := j.timesAlong(space)
	if err != nil {
		return Contents{}, err
	}
	if err := j.addValues(&b, slices.Concat([]string{timeDimension}, space)); err != nil {
		return Contents{}, err
	}
	if isProduct {
		return j.placeOnAxes(b, dataOf(j.coordinates))
	}
	var points []array.Array
	for _, p := range j.coordinates {
		x, err := p.spread(space, b.values[0].Shape[1:])
		if err != nil {
			return Contents{}, err
		}
		points = append(points, x)
	}
	if j.time != nil && timeDimension == "" && len(j.time[0].Data) > 1 { // Each point has its own time.
		t, err := j.time[0].spread(space, b.values[0].Shape[1:])
		rows := b.rows(points)
		rows.Time = t.Data
		if err != nil {
			return Contents{}, err
		}
		return j.placeRows(rows)
	}
	if slices.Contains(space, dataset.Row) {
		return j.placeRows(b.rows(points))
	}
	return j.placeAtPoints(b, points, j.own)
}

// spaceDimensions returns those of the coordinates. In a product of axes each has one of its own, or "" if it is constant.
func (j *job) spaceDimensions() (space []string, isProduct bool) {
	var all []string
	isProduct = true
	for _, p := range j.coordinates {
		own := p.extended()
		for _, name := range own {
			if slices.Contains(all, name) {
				isProduct = false
			} else {
				all = append(all, name)
			}
		}
		isProduct = isProduct && len(own) <= 1 && !slices.Contains(own, dataset.Row)
		space = append(space, cmp.Or(own...))
	}
	if isProduct {
		return space, true
	}
	if j.own != nil && j.own.firstFastest {
		slices.Reverse(all)
	}
	return all, false
}

// timesAlong returns a block with its times, and their dimension. That is "" for a single time, and for one at each point.
func (j *job) timesAlong(space []string) (b block, dimension string, err error) {
	b.exact = j.own != nil
	inSpace := func(name string) bool { return slices.Contains(space, name) }
	if j.time != nil {
		own := j.time[0].extended()
		switch {
		case slices.ContainsFunc(own, inSpace):
			return b, "", nil
		case len(own) > 1:
			return b, "", fmt.Errorf("array %q must list the times, but has the shape %v", j.time[0].name, j.time[0].Shape)
		}
		b.times, dimension = j.time[0].Data, cmp.Or(own...)
	}
	first := j.values[0]
	if left := slices.DeleteFunc(first.extended(), inSpace); j.Interval > 0 && len(left) == 1 {
		dimension = left[0]
		b.times = j.evenTimes(first.Shape[slices.Index(first.dimensions, dimension)])
	} else if !slices.Contains(first.dimensions, dimension) && dimension != "" {
		return block{exact: b.exact}, "", nil // The times are those of other variables.
	}
	return b, dimension, nil
}

// addValues adds the components and the masks to a block, with their indices in the given order.
func (j *job) addValues(b *block, order []string) error {
	first := j.values[0]
	shape := make([]int, len(order))
	for k, name := range order {
		shape[k] = 1
		if at := slices.Index(first.dimensions, name); at >= 0 && name != "" {
			shape[k] = first.Shape[at]
		} else if name != "" {
			return fmt.Errorf("%q does not extend along %q, as its coordinates do", first.name, name)
		}
	}
	for i, p := range slices.Concat(j.values, j.masks) {
		if i < len(j.values) && len(p.extended()) < len(first.extended()) {
			return fmt.Errorf("%q has the dimensions %q, and %q has %q", first.name, first.dimensions, p.name, p.dimensions)
		}
		for _, component := range p.components() {
			a, err := component.spread(order, shape)
			if err != nil {
				return err
			}
			b.values = append(b.values, a)
		}
	}
	return nil
}

// components splits a stacked vector.
func (p part) components() (all []part) {
	k := componentIndex(p.dimensions, p.Shape)
	if k < 0 {
		return []part{p}
	}
	order := []int{k}
	for other := range p.Shape {
		if other != k {
			order = append(order, other)
		}
	}
	stack, rest := p.Transpose(order...), slices.Delete(slices.Clone(p.dimensions), k, k+1)
	for c := range stack.Shape[0] {
		all = append(all, part{p.name, rest, stack.Part(c)})
	}
	return all
}

// spread returns the values with the given dimensions and shape, repeated along those that the part lacks.
func (p part) spread(dimensions []string, shape []int) (array.Array, error) {
	strides := make([]int, len(dimensions))
	for k, name := range p.dimensions {
		at := slices.Index(dimensions, name)
		switch {
		case p.Shape[k] == 1:
		case at < 0 || name == "":
			return array.Array{}, fmt.Errorf("%q extends along %q, which has no coordinate among those taken: name the Coordinates "+
				"or the Time in store.Options or, if those are frames, give their Interval. A staggered grid cannot be read", p.name, name)
		case p.Shape[k] != shape[at] || strides[at] != 0:
			return array.Array{}, fmt.Errorf("%q has the shape %v, which does not fit the dimensions %q of its grid", p.name, p.Shape, dimensions)
		default:
			strides[at] = p.Strides()[k]
		}
	}
	return p.Gather(shape, strides), nil
}
