package step_test

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/record"
	"github.com/alfven-go/alfven/stdlib/step"
)

type unheard struct{ host.Terminal }

func (unheard) Warn(string) {}

// A run goes on from any checkpoint, or refuses it. The checksum is made right, since it would stop every mutation.
func FuzzCheckpoint(f *testing.F) {
	const sizeAt, headerAt = 12, 16 // in the file
	path := filepath.Join(f.TempDir(), "run")
	kinds := []step.Options{{Dt: 0.01, Method: step.BackwardEuler}, {Method: step.RK4}, {Accuracy: 1e-3}}
	solve := func(ctx context.Context, kind uint8, until float64) error {
		recorder := record.New(0.01).Number("largest", field.Max)
		o := kinds[int(kind)%len(kinds)]
		o.Until, o.Checkpoint, o.Context, o.Observers = until, path, host.NewContext(ctx, unheard{}), []step.Observer{recorder.Observer()}
		_, err := rotating(8).Solve(o)
		return err
	}
	for kind := range uint8(len(kinds)) {
		if err := solve(f.Context(), kind, 0.02); err != nil {
			f.Fatal(err)
		}
		file, err := os.ReadFile(path)
		if err != nil || os.Remove(path) != nil {
			f.Fatal(err)
		}
		end := headerAt + binary.LittleEndian.Uint32(file[sizeAt:])
		f.Add(kind, file[headerAt:end], file[end:len(file)-sha256.Size])
	}
	f.Fuzz(func(t *testing.T, kind uint8, header, rest []byte) {
		file := binary.LittleEndian.AppendUint32([]byte("ALFVENCK\x02\x00\x00\x00"), uint32(len(header)))
		file = slices.Concat(file, header, rest)
		sum := sha256.Sum256(file)
		if err := os.WriteFile(path, append(file, sum[:]...), 0o666); err != nil {
			t.Fatal(err)
		}
		// A header may ask for very short steps, and that is no fault.
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		if err := solve(ctx, kind, 0.04); err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Error(err)
		}
	})
}
