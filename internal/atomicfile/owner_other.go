//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// Here a file's description tells neither its links nor its owner.

func linkCount(fs.FileInfo) int { return 1 }

func passOwner(fs.FileInfo, *os.File) bool { return true }
