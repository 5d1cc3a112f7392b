// Package atomicfile replaces files so that a crash, a full disk or a failed
// encoder leaves either the older file or the whole new one.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write gives write a buffered writer, and on success makes what it wrote the
// content of path. Errors read "cannot write PATH: cause".
//
// What a killed process left of an earlier attempt at path is removed.
// An older file passes on its permissions, owner and group, and is refused if it is read-only.
// One that is [Irreplaceable] is overwritten once the new content is whole, which only a kill can cut short.
// A symbolic link is followed and stays a link. A device or a pipe, such as
// /dev/stdout, cannot be replaced and is written to directly.
func Write(path string, write func(io.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return describe(path, buffered(stream, write))
	}
	older, err := inspect(path)
	switch {
	case err != nil:
	case isStream(path, older):
		err = writeStream(path, write)
	default:
		err = replace(path, older, func(f *os.File) error { return buffered(f, write) })
	}
	return describe(path, err)
}

// Make is [Write] for a library that opens its files itself. Fill gets the name of an empty one.
func Make(path string, fill func(name string) error) error {
	older, err := inspect(path)
	switch {
	case err != nil:
	case isStream(path, older):
		err = errors.New("this format needs an ordinary file")
	default:
		err = replace(path, older, func(f *os.File) error { return fill(f.Name()) })
	}
	return describe(path, err)
}

// WriteBytes is [Write] for content that is at hand.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Check returns the error that [Write] would meet in opening path, and changes
// nothing. Call it before long work whose result goes there.
func Check(path string) error {
	if standardStream(path) != nil {
		return nil
	}
	older, err := inspect(path)
	if err != nil || isStream(path, older) {
		return describe(path, err)
	}
	f, _, err := createBeside(path, 0o600)
	if err == nil {
		err = errors.Join(f.Close(), os.Remove(f.Name()))
	}
	return describe(path, err)
}

// inspect describes the file at path, or returns nil if there is none yet.
func inspect(path string) (fs.FileInfo, error) {
	if path == "" {
		return nil, errors.New("its name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder: give the name of a file")
	case info.Mode().IsRegular() && info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only")
	case info.Mode().IsRegular():
		// A rename asks only the folder's leave, so ask the file's here.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		return info, f.Close()
	}
	return info, nil
}

func writeStream(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := buffered(f, write); err != nil {
		return err
	}
	return f.Close()
}

func replace(path string, older fs.FileInfo, fill func(*os.File) error) error {
	mode := fs.FileMode(0o666)
	if older != nil {
		mode = older.Mode().Perm()
	}
	removeLeftovers(followLinks(path))
	f, target, err := createBeside(path, mode)
	if err != nil {
		return err
	}
	renamed := false
	defer func() { // Also when write panics.
		if !renamed {
			f.Close()
			os.Remove(f.Name())
		}
	}()
	replaceable := true
	if older != nil {
		_ = f.Chmod(mode) // This undoes the umask. Some file systems have no modes.
		replaceable = linkCount(older) <= 1 && passOwner(older, f)
	}
	if err := fill(f); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	if !replaceable {
		return overwrite(target, f.Name())
	}
	err = os.Rename(f.Name(), target)
	if errors.Is(err, syscall.EBUSY) { // The target is a mount point.
		return overwrite(target, f.Name())
	}
	if err != nil {
		return err
	}
	renamed = true
	syncFolder(filepath.Dir(target))
	return nil
}

// createBeside creates a hidden file in the folder of the target that path leads to.
func createBeside(path string, mode fs.FileMode) (f *os.File, target string, err error) {
	target = followLinks(path)
	folder, name := filepath.Split(target)
	f, err = os.OpenFile(folder+temporaryPrefix(name)+rand.Text()[:10]+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		err = missingFolder(filepath.Clean(folder))
	}
	return f, target, err
}

// syncFolder makes a rename durable where that is possible: Windows and some
// network file systems refuse, and the new file is in place all the same.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, 1<<16)
	if err := write(b); err != nil {
		return err
	}
	return b.Flush()
}

type missingFolder string

func (m missingFolder) Error() string {
	return fmt.Sprintf("the folder %s does not exist: create it first", string(m))
}

func (missingFolder) Unwrap() error { return fs.ErrNotExist }

// describe puts the user's path in the place of the temporary one.
func describe(path string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	if path == "" {
		path = "the file"
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
