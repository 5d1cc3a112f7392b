//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// linkCount returns how many names a file has.
func linkCount(file fs.FileInfo) int { return int(file.Sys().(*syscall.Stat_t).Nlink) }

// passOwner gives f the owner and group of an older file, and reports whether it could.
func passOwner(older fs.FileInfo, f *os.File) bool {
	newer, err := f.Stat()
	if err != nil {
		return false
	}
	want, got := older.Sys().(*syscall.Stat_t), newer.Sys().(*syscall.Stat_t)
	if got.Uid == want.Uid && got.Gid == want.Gid {
		return true
	}
	return f.Chown(int(want.Uid), int(want.Gid)) == nil
}
