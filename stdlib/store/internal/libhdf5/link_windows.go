//go:build (amd64 || arm64) && !nohdf5

package libhdf5

import (
	"os/exec"

	"golang.org/x/sys/windows"
)

// openLibrary looks along PATH itself, since Windows would also take a library from the working folder.
func openLibrary(name string) (uintptr, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return 0, err
	}
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return uintptr(library), err
}

// findSymbol returns 0 for a name that the library lacks.
func findSymbol(library uintptr, name string) uintptr {
	address, _ := windows.GetProcAddress(windows.Handle(library), name)
	return address
}
