package record_test

import (
	"bytes"
	"math"
	"path/filepath"
	"testing"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/record"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A memory that is accepted can be written as a table, and is saved again without loss.
func FuzzMemory(f *testing.F) {
	r := record.New(0.5).Number("probe", probe).Profile("B_y", by)
	hosttest.Must(run(drifting(16), r, step.Options{Until: 0.5}))
	f.Add(r.Observer().Memory.Encode(1))
	path := filepath.Join(f.TempDir(), "record.csv")
	f.Fuzz(func(t *testing.T, data []byte) {
		hosttest.Use(t)
		r := record.New(0.5)
		memory := r.Observer().Memory
		if memory.Decode(data) != nil {
			return
		}
		_, _ = r.String(), r.Save(path) // A record may be refused, but must not panic.
		if saved := memory.Encode(math.Inf(1)); !bytes.Equal(saved, data) {
			t.Errorf("%d bytes came back as %d others", len(data), len(saved))
		}
	})
}
