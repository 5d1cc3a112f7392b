package netcdf

import (
	"fmt"
	"io"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// A layout tells where a variable's bytes are: in so many slabs of one size, a stride apart. A variable along the unlimited
// dimension has a slab in each record, and any other has one.
type layout struct {
	begin, size, stride, slabs int64
}

func (v variable) isInRecords() bool { return len(v.dimensions) > 0 && v.dimensions[0].length == 0 }

// slabSize returns the bytes in a slab, or a number that no file reaches.
func (v variable) slabSize() int64 {
	const beyondAnyFile = 1 << 48
	size := float64(v.stored.Size)
	for _, d := range v.dimensions {
		size *= float64(max(d.length, 1))
	}
	return int64(min(size, beyondAnyFile))
}

// recordSize returns the bytes in a record, and where the first one begins.
func (h header) recordSize(fileSize int64) (size, begin int64) {
	var slabs []int64
	begin = fileSize
	for _, v := range h.variables {
		if v.isInRecords() {
			slabs = append(slabs, v.slabSize())
			size += padded(v.slabSize())
			begin = min(begin, v.begin)
		}
	}
	if len(slabs) == 1 { // A lone variable is not padded.
		size = slabs[0]
	}
	return size, begin
}

// layouts returns that of each variable, if all lie within the file.
func (h header) layouts(fileSize int64) ([]layout, error) {
	stride, begin := h.recordSize(fileSize)
	records := h.records
	if records == streaming && stride > 0 {
		records = (fileSize - begin) / stride
	}
	layouts := make([]layout, len(h.variables))
	for i, v := range h.variables {
		l := layout{begin: v.begin, size: v.slabSize(), slabs: 1}
		if v.isInRecords() {
			l.stride, l.slabs = stride, records
		}
		if l.begin < h.size {
			return nil, fmt.Errorf("its header is damaged: %q begins within it", v.name)
		}
		end := float64(l.begin) + float64(l.slabs-1)*float64(l.stride) + float64(l.size)
		if l.slabs > 0 && end > float64(fileSize) {
			return nil, fmt.Errorf("array %q: %w", v.name, array.ErrShort)
		}
		layouts[i] = l
	}
	return layouts, nil
}

// A slabReader reads a variable's slabs one after another.
type slabReader struct {
	file io.ReaderAt
	layout
	done int64 // bytes
}

func (r *slabReader) Read(b []byte) (int, error) {
	slab, within := r.done/r.size, r.done%r.size
	n, err := r.file.ReadAt(b[:min(int64(len(b)), r.size-within)], r.begin+slab*r.stride+within)
	r.done += int64(n)
	return n, err
}
