//go:build peers

package store

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

func TestPeersWriteVTKOfEveryKind(t *testing.T) {
	folder := t.TempDir()
	if out, err := exec.Command("/usr/bin/python3", "testdata/peers_vtk.py", folder).CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("%v\n%s", err, out)
	}
	single, _ := filepath.Glob(filepath.Join(folder, "*.vt?"))
	parallel, _ := filepath.Glob(filepath.Join(folder, "*", "*.pvt?"))
	if len(single) != 104 || len(parallel) != 18 {
		t.Fatalf("%d and %d files were written", len(single), len(parallel))
	}
	want := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return x + 10*y + 100*z, 3*x - y, z - y })
	g := grid.New(grid.Interval(-1.5, 5.5, 15), grid.Interval(-1.5, 3.5, 11), grid.Interval(-1.5, 1.5, 7))
	for _, path := range append(single, parallel...) {
		name := strings.TrimPrefix(path, folder+"/")
		t.Run(name, func(t *testing.T) {
			hasGap := strings.HasPrefix(name, "gap_")
			if hasGap {
				_, err := Read(path)
				wantError(t, err, "Fill")
				listen(t)
			}
			u, err := ReadWith(path, Options{Fill: hasGap})
			must(t, err)
			wantValues(t, u, want, g, 0, 1e-8)
		})
	}
}
