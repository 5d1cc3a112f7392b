package checkpoint

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

func TestFileSystemWithoutLocksGetsAWarning(t *testing.T) {
	t.Cleanup(func() { tryLock = (*flock.Flock).TryLock })
	for errno, works := range map[syscall.Errno]bool{syscall.ENOSYS: true, syscall.ENOLCK: true, syscall.EOPNOTSUPP: true, syscall.EIO: false} {
		tryLock = func(lock *flock.Flock) (bool, error) {
			if err := os.WriteFile(lock.Path(), nil, 0o666); err != nil {
				t.Fatal(err)
			}
			return false, errno
		}
		folder, warning := t.TempDir(), ""
		unlock, err := Lock(filepath.Join(folder, "run"), func(text string) { warning += text })
		if (err == nil) != works || strings.Contains(warning, "cannot be locked") != works {
			t.Fatalf("%v: got %v and the warning %q", errno, err, warning)
		}
		if works {
			unlock()
			if left, _ := os.ReadDir(folder); len(left) > 0 {
				t.Errorf("%v: it left %v", errno, left)
			}
		}
	}
}

func TestHardLinkedCheckpointGetsAWarning(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links are not counted there")
	}
	t.Chdir(t.TempDir())
	warning := func() (all string) {
		unlock, err := Lock("run", func(text string) { all += text })
		if err != nil {
			t.Fatal(err)
		}
		unlock()
		return all
	}
	if err := os.WriteFile("run", nil, 0o666); err != nil || warning() != "" {
		t.Fatal(err, warning())
	}
	if err := os.Link("run", "twin"); err != nil || !strings.Contains(warning(), "hard links") {
		t.Error(err, warning())
	}
}
