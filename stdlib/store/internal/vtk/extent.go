package vtk

import (
	"fmt"
	"iter"
	"math"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// An extent is a box of indices along x, y and z. Both ends belong to it.
type extent struct{ low, high [3]int }

// newExtent takes the two ends of each axis in turn, as the files give them.
func newExtent(ends ...float64) (e extent, err error) {
	for _, end := range ends {
		if end != math.Trunc(end) || math.Abs(end) > array.MaxValues {
			return e, fmt.Errorf("its extent %v is not whole numbers within the limit of %d", ends, array.MaxValues)
		}
	}
	for k := range 3 {
		e.low[k], e.high[k] = int(ends[2*k]), int(ends[2*k+1])
	}
	_, err = array.Count(e.shape()...)
	return e, err
}

func parseExtent(text string) (extent, error) {
	ends, err := numbers("Extent", text, 6)
	if err != nil {
		return extent{}, err
	}
	return newExtent(ends...)
}

func (e extent) size(k int) int { return max(0, e.high[k]-e.low[k]+1) }

// shape is that of an array over e, in which x runs fastest.
func (e extent) shape() []int { return []int{e.size(2), e.size(1), e.size(0)} }

func (e extent) count() int { return e.size(0) * e.size(1) * e.size(2) }

// offset returns the place of an index in an array over e.
func (e extent) offset(index [3]int) int {
	return ((index[2]-e.low[2])*e.size(1)+index[1]-e.low[1])*e.size(0) + index[0] - e.low[0]
}

func (e extent) indices() iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		for p := range e.count() {
			row := p / e.size(0)
			if !yield([3]int{e.low[0] + p%e.size(0), e.low[1] + row%e.size(1), e.low[2] + row/e.size(1)}) {
				return
			}
		}
	}
}

// union returns the least extent that holds both.
func (e extent) union(other extent) extent {
	for k := range 3 {
		e.low[k] = min(e.low[k], other.low[k])
		e.high[k] = max(e.high[k], other.high[k])
	}
	return e
}

// cells returns the extent of the cells between the points of e.
func (e extent) cells() extent {
	for k := range 3 {
		if e.size(k) > 1 {
			e.high[k]--
		}
	}
	return e
}

// depth returns how far an index lies from those faces of e that are within the whole grid.
func (e extent) depth(index [3]int, whole extent) int {
	depth := array.MaxValues
	for k := range 3 {
		if e.low[k] > whole.low[k] {
			depth = min(depth, index[k]-e.low[k])
		}
		if e.high[k] < whole.high[k] {
			depth = min(depth, e.high[k]-index[k])
		}
	}
	return depth
}
