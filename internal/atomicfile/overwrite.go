package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Irreplaceable returns why no new file can take the place of the one at path, such as
// "has other hard links", or "" if one can. [Write] then overwrites it, which is not atomic.
func Irreplaceable(path string) (reason string) {
	older, err := os.Stat(path)
	switch {
	case err != nil || isStream(path, older):
		return ""
	case linkCount(older) > 1:
		return "has other hard links"
	case isMountPoint(path):
		return "is mounted by itself"
	}
	f, _, err := createBeside(path, 0o600)
	if err != nil {
		return ""
	}
	defer os.Remove(f.Name())
	defer f.Close()
	if !passOwner(older, f) {
		return "has another owner or group"
	}
	return ""
}

// isMountPoint looks path up in Linux's table of mounts, which is spelt as proc_mounts(5) says.
func isMountPoint(path string) bool {
	mounts, _ := os.ReadFile("/proc/self/mounts") // Other systems mount only folders.
	path, _ = filepath.Abs(path)
	path, err := filepath.EvalSymlinks(path)
	escaped := strings.NewReplacer(" ", `\040`, "\t", `\011`, "\n", `\012`, `\`, `\134`).Replace(path)
	return err == nil && strings.Contains(string(mounts), " "+escaped+" ")
}

// overwrite copies the file at source into the one at target, which so keeps its owner and its links.
func overwrite(target, source string) error {
	from, err := os.Open(source)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer to.Close()
	newSize, errNew := from.Seek(0, io.SeekEnd)
	oldSize, errOld := to.Seek(0, io.SeekEnd)
	if err := errors.Join(errNew, errOld); err != nil {
		return err
	}
	copyPart := func(start, end int64) error {
		if _, err := io.Copy(io.NewOffsetWriter(to, start), io.NewSectionReader(from, start, end-start)); err != nil {
			return err
		}
		return to.Sync()
	}
	// What needs new space goes first, so that a full disk leaves the older content.
	common := min(oldSize, newSize)
	if err := copyPart(common, newSize); err != nil {
		_ = to.Truncate(oldSize) // The first error says more.
		return err
	}
	if err := to.Truncate(newSize); err != nil {
		return err
	}
	if err := copyPart(0, common); err != nil {
		return err
	}
	return to.Close()
}
