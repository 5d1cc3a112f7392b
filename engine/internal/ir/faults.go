package ir

import (
	"fmt"
	"go/token"
)

// A RuntimeError is a fault that Go's run time would have reported.
type RuntimeError string

func (e RuntimeError) Error() string { return string(e) }

// RuntimeError implements [runtime.Error].
func (RuntimeError) RuntimeError() {}

// ErrNil is the fault of using a nil pointer, function or interface.
const ErrNil = RuntimeError("runtime error: invalid memory address or nil pointer dereference")

// Throw panics with a RuntimeError.
func Throw(format string, args ...any) {
	panic(RuntimeError("runtime error: " + fmt.Sprintf(format, args...)))
}

// ThrowIndex panics as Go does when an index is out of range.
func ThrowIndex(i, length int) {
	if i < 0 {
		Throw("index out of range [%d]", i)
	}
	Throw("index out of range [%d] with length %d", i, length)
}

// A Site is a place in a function, for a backtrace.
type Site struct {
	Function string
	Pos      token.Pos
}
