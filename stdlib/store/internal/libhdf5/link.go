//go:build (linux || darwin || windows) && (amd64 || arm64) && !nohdf5

package libhdf5

import "github.com/ebitengine/purego"

var (
	errLeftOut   error
	bindFunction = purego.RegisterFunc
	newCallback  = purego.NewCallback
)
