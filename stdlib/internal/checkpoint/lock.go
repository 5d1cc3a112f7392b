package checkpoint

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Lock claims a checkpoint for this run. The system releases the claim when the
// process ends, however it ends, so a lock file that is left behind does no harm.
func Lock(path string) (unlock func(), err error) {
	unlock = func() {}
	err = agree.Once(func() (err error) {
		unlock, err = claim(path)
		return err
	})
	return unlock, err
}

func claim(path string) (unlock func(), err error) {
	if err := atomicfile.Check(path); err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	for {
		lock := flock.New(path + ".lock")
		if held, err := lock.TryLock(); err != nil {
			return nil, fmt.Errorf("it cannot be locked: %w", err)
		} else if !held {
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
