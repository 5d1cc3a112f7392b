package measure

import (
	"iter"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// component returns the storage of one component, for the points of this process.
func component(f *field.Field, c int) []float64 {
	n := len(f.Local()) / f.Components()
	return f.Local()[c*n : (c+1)*n]
}

// chosen tells for each axis of g whether it is listed.
func chosen(g *grid.Grid, axes []int) (listed [3]bool) {
	for _, k := range axes {
		g.Axis(k) // It refuses an axis that the grid lacks.
		if listed[k] {
			panic(host.Misusef("axis %d is listed twice", k))
		}
		listed[k] = true
	}
	return listed
}

// shapeOf returns the number of points along three axes: 1 for an axis that the grid lacks.
func shapeOf(g *grid.Grid) [3]int {
	shape := [3]int{1, 1, 1}
	copy(shape[:], g.Shape())
	return shape
}

// places yields each point of this process, with its number in the grid that lacks some axes.
func places(g *grid.Grid, without [3]bool) iter.Seq2[int, int] {
	shape, held := shapeOf(g), slab.Of(g)
	var strides [3]int
	for k, stride := 2, 1; k >= 0; k-- {
		if !without[k] {
			strides[k] = stride
			stride *= shape[k]
		}
	}
	return func(yield func(p, q int) bool) {
		p := 0
		for i := held.First; i < held.End; i++ {
			for j := range shape[1] {
				for k := range shape[2] {
					if !yield(p, i*strides[0]+j*strides[1]+k*strides[2]) {
						return
					}
					p++
				}
			}
		}
	}
}

// plane yields the points of this process that have the given index on an axis, each with all its indices.
func plane(g *grid.Grid, axis, index int) iter.Seq2[int, [3]int] {
	shape, held := shapeOf(g), slab.Of(g)
	first, end := [3]int{held.First, 0, 0}, [3]int{held.End, shape[1], shape[2]}
	first[axis], end[axis] = max(first[axis], index), min(end[axis], index+1)
	return func(yield func(int, [3]int) bool) {
		for i := first[0]; i < end[0]; i++ {
			for j := first[1]; j < end[1]; j++ {
				for k := first[2]; k < end[2]; k++ {
					if !yield((i*shape[1]+j)*shape[2]+k-held.Offset(), [3]int{i, j, k}) {
						return
					}
				}
			}
		}
	}
}
