package libhdf5

import (
	"math"
	"slices"
)

// A run is values that are consecutive when the last index runs fastest. It fills an array's
// last few indices, for one or more values of the index before those.

// Write writes a run, from the place first on.
func (f File) Write(name string, first int, values []float64) error {
	return f.transfer(lib.H5Dwrite, name, first, values)
}

// ReadRun reads a run as it is stored.
func (f File) ReadRun(name string, first int, values []float64) error {
	return f.transfer(lib.H5Dread, name, first, values)
}

// A mover is H5Dread or H5Dwrite.
type mover = func(array, typ, memory, selection, transfer id, values []float64) status

func (f File) transfer(move mover, name string, first int, values []float64) error {
	return locked(func() {
		a := must(lib.H5Oopen(f.handle, name, defaults))
		defer release(a)
		moveAll(move, a, first, values)
	})
}

// moveAll moves a run some rows of chunks at a time, since the library takes several kilobytes for each chunk.
func moveAll(move mover, a id, first int, values []float64) {
	const chunksAtOnce = 1000
	shape, _ := shapeOf(a)
	if float64(first+len(values)) > size(shape) {
		refuse("an array is smaller than expected")
	}
	creation := must(lib.H5Dget_create_plist(a))
	defer release(creation)
	length := float64(len(values))
	if must(lib.H5Pget_layout(creation)) == layoutChunked && len(shape) > 0 {
		chunk := chunkOf(creation)
		rows := math.Ceil(chunksAtOnce / countChunks(shape[1:], chunk[1:]))
		length = min(length, rows*float64(chunk[0])*size(shape[1:]))
	}
	for part := range slices.Chunk(values, max(1, int(length))) {
		moveRun(move, a, shape, first, part)
		first += len(part)
	}
}

func moveRun(move mover, a id, shape []int, first int, values []float64) {
	start, count := make([]int, len(shape)), make([]int, len(shape))
	left := len(values)
	for k, n := range slices.Backward(shape) {
		start[k], first = first%n, first/n
		count[k] = min(left, n)
		left /= count[k]
	}
	selection, memory := must(lib.H5Dget_space(a)), newSpace(count, count)
	defer release(selection)
	defer release(memory)
	if size(count) != float64(len(values)) {
		refuse("an array does not have the expected shape")
	}
	if len(shape) > 0 {
		must(lib.H5Sselect_hyperslab(selection, selectOnly, sizes(start), nil, sizes(count), nil))
	}
	must(move(a, lib.H5T_NATIVE_DOUBLE, memory, selection, defaults, values))
}

// chunkOf returns the shape of a chunk, followed by zeros.
func chunkOf(creation id) []uint64 {
	chunk := make([]uint64, maxRank)
	must(lib.H5Pget_chunk(creation, maxRank, chunk))
	return chunk
}

func countChunks(shape []int, chunk []uint64) float64 {
	count := 1.0
	for k, n := range shape {
		count *= math.Ceil(float64(n) / float64(chunk[k]))
	}
	return count
}

func newSpace(shape, largest []int) id {
	return must(lib.H5Screate_simple(int32(len(shape)), sizes(shape), sizes(largest)))
}

func sizes(shape []int) (converted []uint64) {
	for _, n := range shape {
		converted = append(converted, uint64(n))
	}
	return converted
}
