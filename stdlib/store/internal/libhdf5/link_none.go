//go:build !((linux || darwin || windows) && (amd64 || arm64) && !nohdf5)

package libhdf5

import "errors"

var errLeftOut = errors.New("the HDF5 library, which this build cannot load: install one for amd64 or arm64, built without the tag nohdf5")

// Load stops at errLeftOut, so these are never called.
var (
	openLibrary  func(name string) (uintptr, error)
	findSymbol   func(library uintptr, name string) uintptr
	bindFunction func(function any, address uintptr)
	newCallback  func(function any) uintptr
)
