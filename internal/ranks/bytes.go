package ranks

import "unsafe"

// nobody stands for a rank that does not exist.
const nobody = -1

// bytesOf returns the memory of values, which hold no pointers.
func bytesOf[T any](values []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(one)))
}
