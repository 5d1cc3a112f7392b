package memory

import (
	"syscall"
	"unsafe"
)

// adviseHuge asks for huge pages around a range. It is only a hint, and may fail.
func adviseHuge(start unsafe.Pointer, size int) {
	const huge = 2 << 20
	from, to := uintptr(start)&^(huge-1), (uintptr(start)+uintptr(size)+huge-1)&^(huge-1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}
