package checkpoint

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Lock claims a checkpoint for this run. The system releases the claim when the
// process ends, however it ends, so a lock file that is left behind does no harm.
// Warn is told of each way in which the file system leaves the checkpoint unprotected.
func Lock(path string, warn func(string)) (unlock func(), err error) {
	unlock = func() {}
	err = agree.Once(func() (err error) {
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		if reason := atomicfile.Irreplaceable(path); reason != "" {
			warn(fmt.Sprintf("the checkpoint %s %s, so each save overwrites it, and a kill during one can damage it: "+
				"a copy of your own is safe", path, reason))
		}
		unlock, err = claim(path, warn)
		return err
	})
	return unlock, err
}

// tryLock is a variable so that a test can stand in for a file system without locks.
var tryLock = (*flock.Flock).TryLock

// lacksLocks reports whether an error is that of a file system without locks, such as Lustre mounted with noflock.
func lacksLocks(err error) bool {
	const notSupported = syscall.Errno(524) // Linux's internal ENOTSUPP, which some drivers let out
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) || errors.Is(err, notSupported)
}

func claim(path string, warn func(string)) (unlock func(), err error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	for {
		// Whoever may go on with the run must be able to open a lock file that was left behind.
		lock := flock.New(target+".lock", flock.SetPermissions(0o666))
		held, err := tryLock(lock)
		switch {
		case lacksLocks(err):
			warn(fmt.Sprintf("the checkpoint %s cannot be locked on this file system (%v): see that no other run uses it", path, err))
			return func() { _ = os.Remove(lock.Path()) }, nil
		case err != nil:
			return nil, fmt.Errorf("it cannot be locked: %w", err)
		case !held:
			return nil, errors.New("it is in use by another run")
		}
		// The last owner may have removed the file between our opening and locking it.
		ours, err := lock.Stat()
		if err != nil {
			return nil, errors.Join(err, lock.Close())
		}
		if named, err := os.Stat(lock.Path()); err == nil && os.SameFile(ours, named) {
			return func() { _, _ = os.Remove(lock.Path()), lock.Close() }, nil
		}
		if err := lock.Close(); err != nil {
			return nil, err
		}
	}
}
