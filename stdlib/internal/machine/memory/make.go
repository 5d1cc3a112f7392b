package memory

import (
	"sync/atomic"
	"unsafe"
)

var made atomic.Uint32

// Make returns n zeros for a kernel to stream through.
//
// Go starts every large slice on a page boundary, so the same point of each
// would fall in one set of the first cache. Make staggers them, and asks for
// huge pages, which spare the address cache.
func Make[T float32 | float64](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	if n*size < 64<<10 {
		return make([]T, n)
	}
	const line, page = 64, 4096
	skip := int(made.Add(1)) * 11 * line % page / size
	values := make([]T, skip+n)[skip:]
	if n*size >= 512<<10 {
		adviseHuge(unsafe.Pointer(&values[0]), n*size)
	}
	return values
}
