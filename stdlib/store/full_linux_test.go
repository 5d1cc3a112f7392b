package store

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// A limit on the size of files fails a write half-way, as a full disk does.
func TestFailedWriteLeavesTheOlderFile(t *testing.T) {
	large := field.Sample(grid.New(grid.Interval(0, 1, 300), grid.Interval(0, 1, 300)), smooth, 0)
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	names := []string{"b.npz", "b.vti", "b.csv"}
	if libhdf5.Load() == nil {
		names = append(names, "b.h5")
	}
	for _, name := range names {
		path := filepath.Join(t.TempDir(), name)
		must(t, Write(path, field.Sample(box, tabulated, 0)))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
		err := Write(path, large)
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
		wantError(t, err, "cannot write "+path, "file too large")
		older, err := Read(path)
		must(t, err)
		wantValues(t, older, tabulated, box, 0, 0)
		if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
			t.Errorf("it left %v", files)
		}
	}
}
