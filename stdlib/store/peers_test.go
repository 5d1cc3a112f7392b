//go:build peers

package store

import (
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// These tests need NumPy and VTK, and .ci/checks/files runs them.
// testdata/peers.py has the same formulas and grids.
var (
	plane = field.XYT(func(x, y, t float64) (float64, float64) { return x + 10*y + t, x * y })
	space = field.XYZT(func(x, y, z, t float64) (float64, float64, float64) { return x + 10*y + 100*z + t, x * y, y * z })
)

func python(t *testing.T, task, folder string) {
	t.Helper()
	if out, err := exec.Command("/usr/bin/python3", "testdata/peers.py", task, folder).CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestPeersReadOurFiles(t *testing.T) {
	folder := t.TempDir()
	x, y := grid.Interval(-1, 1, 21), grid.Interval(0, 3, 41)
	for name, g := range map[string]*grid.Grid{
		"uniform":   grid.New(x, y),
		"stretched": grid.New(grid.Stretched(-1, 1, 21, sinh), y),
		"annulus":   grid.Mapped(grid.Interval(1, 2, 5), grid.Periodic(0, 2*math.Pi, 12), polar),
		"box":       grid.New(grid.Interval(-1, 1, 3), grid.Interval(0, 3, 4), grid.Periodic(0, 1, 5)),
	} {
		source := map[int]field.Source{2: plane, 3: space}[g.Dims()]
		for _, ext := range []string{".pvd", ".npz", ".csv"} {
			series, err := NewSeries(filepath.Join(folder, name+ext))
			must(t, err)
			for _, at := range []float64{0, 0.5} {
				must(t, series.Add(Snapshot{field.Sample(g, source, at), at, Settings{4, "SDIRK4 γ", "", 0.125, 4, 1e-10}}))
			}
		}
	}
	for name, g := range shapedGrids() {
		for _, ext := range []string{".vts", ".npz"} {
			must(t, Write(filepath.Join(folder, name+ext), field.Sample(g, tilted(g), 0)))
		}
	}
	python(t, "check", folder)
}

func TestPeersWriteWhatWeRead(t *testing.T) {
	folder := t.TempDir()
	python(t, "write", folder)
	paths, _ := filepath.Glob(filepath.Join(folder, "*"))
	if len(paths) < 100 {
		t.Fatalf("only %d files were written", len(paths))
	}
	x, y := grid.Interval(-1, 1, 7), grid.Interval(0, 3, 9)
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			g, want, time := grid.New(x, y), plane, 0.0
			if strings.Contains(name, "3d") {
				g, want = grid.New(x, y, grid.Interval(0, 1, 4)), space
			}
			if strings.Contains(name, "timed") {
				time = 0.7
			}
			u, err := Read(path)
			must(t, err)
			wantValues(t, u, want, g, time, 1e-12)
		})
	}
}
