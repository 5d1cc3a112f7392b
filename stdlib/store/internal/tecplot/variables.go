package tecplot

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

const cellSuffix = " (cells)"

// A layout is the shape of a variable in one frame, and the names of its dimensions.
type layout struct {
	shape      []int
	dimensions []string
}

func (l layout) with(dimension string, n int) layout {
	return layout{append(slices.Clip(l.shape), n), append(slices.Clip(l.dimensions), dimension)}
}

// layouts returns those of the nodes and of the cells of a frame.
func (s *series) layouts() (nodes, cells layout) {
	frame := s.frames[0]
	z := frame[0]
	isLine := slices.Max(z.shape()) == z.nodes()
	if len(frame) > 1 || z.finiteElement || !z.hasCells() && (isLine || s.isLattice(frame)) {
		rows := 0
		for _, tile := range frame {
			rows += tile.nodes()
		}
		nodes = nodes.with(dataset.Row, rows)
		return nodes, nodes
	}
	for k, n := range z.shape() {
		if name := "kji"[k : k+1]; n > 1 {
			nodes, cells = nodes.with(name, n), cells.with(name+cellSuffix, n-1)
		}
	}
	return nodes, cells
}

// variables returns the values by frame and then by row, or by K, J and I.
// Those at the centres of cells have coordinates of their own.
func (s *series) variables() (variables []dataset.Variable) {
	var frames layout
	if len(s.frames) > 1 {
		frames = frames.with("zone", len(s.frames))
	}
	nodes, cells := s.layouts()
	first, all := s.frames[0][0], slices.Concat(s.frames...)
	for i, name := range s.names {
		l, leading, zones := nodes, frames, all
		if first.isCentred(i) {
			l = cells
		}
		isCoordinate := slices.Contains(s.roles.Coordinates, i)
		if isCoordinate {
			leading, zones = layout{}, s.frames[0]
		}
		v := dataset.Variable{
			Name: s.prefix + name, Group: s.prefix != "",
			Shape: slices.Concat(leading.shape, l.shape), Dimensions: slices.Concat(leading.dimensions, l.dimensions),
			Read: func() ([]float64, error) { return gather(zones, i) },
		}
		if first.finiteElement && first.isCentred(i) {
			v.Read = func() ([]float64, error) {
				return nil, fmt.Errorf("%.40q is at the centres of finite elements, and only values at their nodes can be read", name)
			}
		}
		if isCoordinate && first.hasCells() && !first.finiteElement && !first.isCentred(i) {
			v.Alias = name
			variables = append(variables, v)
			v = centres(v, cells)
		}
		variables = append(variables, v)
	}
	if s.times != nil {
		variables = append(variables, dataset.Variable{
			Name: "SOLUTIONTIME", Alias: "t", Shape: frames.shape, Dimensions: frames.dimensions, Read: dataset.Values(s.times...),
		})
	}
	return variables
}

// centres returns a coordinate of the cells, given that of the nodes.
func centres(nodes dataset.Variable, cells layout) dataset.Variable {
	v := nodes
	v.Name, v.Shape, v.Dimensions = nodes.Name+cellSuffix, cells.shape, cells.dimensions
	v.Read = func() ([]float64, error) {
		x, err := nodes.Read()
		if err != nil {
			return nil, err
		}
		return array.Array{Shape: nodes.Shape, Data: x}.Centres().Data, nil
	}
	return v
}

// gather returns the values of a variable in one zone after another.
func gather(zones []*zone, variable int) ([]float64, error) {
	n := 0
	for _, z := range zones {
		n += z.count(variable)
	}
	values, err := array.Make(n)
	if err != nil {
		return nil, err
	}
	next := 0
	for _, z := range zones {
		for p := range z.count(variable) {
			values[next] = z.columns[variable].at(p)
			next++
		}
	}
	return values, nil
}
