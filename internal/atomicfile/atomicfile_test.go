package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantAlone(t *testing.T, path, content string) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != content || len(entries) != 1 {
		t.Errorf("got %q among %v, want %q alone", got, entries, content)
	}
}

func TestFailureKeepsTheOlderFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	must(t, atomicfile.WriteBytes(path, []byte("old")))
	must(t, atomicfile.Check(path))
	err := atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, syscall.ENOSPC)
	})
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	func() {
		defer func() { _ = recover() }()
		_ = atomicfile.Write(path, func(io.Writer) error { panic("encoder") })
	}()
	wantAlone(t, path, "old")
}

func TestLeftoversOfAKilledWriterAreRemoved(t *testing.T) {
	var name string
	other := t.TempDir()
	must(t, atomicfile.Write(filepath.Join(other, "a"), func(io.Writer) error {
		entries, err := os.ReadDir(other)
		name = entries[0].Name()
		return err
	}))
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte("half"), 0o666))
	must(t, os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Now().Add(-time.Hour)))
	path := filepath.Join(dir, "a")
	// A write that is still going on is no leftover.
	must(t, atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, "outer")
		return errors.Join(err, atomicfile.WriteBytes(path, []byte("inner")))
	}))
	wantAlone(t, path, "outer")
}

func TestRefusals(t *testing.T) {
	dir := t.TempDir()
	locked := filepath.Join(dir, "locked")
	must(t, os.WriteFile(locked, nil, 0o444))
	for path, want := range map[string]string{
		filepath.Join(dir, "no", "a"): "does not exist", dir: "is a folder", locked: "read-only", "": "empty",
	} {
		for _, err := range []error{atomicfile.Check(path), atomicfile.WriteBytes(path, nil)} {
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".tmp") {
				t.Errorf("%q: got %v, want %q", path, err, want)
			}
		}
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and links")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), target)
	must(t, err)
	must(t, os.Symlink(relative, link))
	must(t, atomicfile.WriteBytes(link, []byte("first")))
	must(t, os.Chmod(target, 0o662))
	must(t, atomicfile.WriteBytes(link, []byte("second")))
	wantAlone(t, target, "second")
	if info, _ := os.Lstat(link); info.Mode()&fs.ModeSymlink == 0 {
		t.Error("the link was replaced")
	}
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o662 {
		t.Errorf("mode is %v", info.Mode())
	}
}

func TestFullDevice(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full")
	}
	if err := atomicfile.WriteBytes("/dev/full", []byte("x")); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
}
