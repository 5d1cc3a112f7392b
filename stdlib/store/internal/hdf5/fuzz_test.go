package hdf5

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset/datasettest"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// FuzzRead opens a file, and reads every variable. The bytes go to the system's library, and a fault there ends it too.
func FuzzRead(f *testing.F) {
	if err := libhdf5.Load(); err != nil {
		f.Skipf("this needs %v", err)
	}
	seeds, _ := filepath.Glob("../../testdata/hdf5/*.h5")
	for _, path := range seeds {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		path := filepath.Join(t.TempDir(), "a.h5")
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		d, err := Reader{}.Open(dataset.Input{Path: path, Data: io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))})
		if err != nil {
			return
		}
		defer d.Close()
		datasettest.ReadAll(t, d)
	})
}
