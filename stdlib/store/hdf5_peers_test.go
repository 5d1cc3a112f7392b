//go:build peers

package store

import (
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// These tests need libhdf5, h5py, netCDF4 and xarray.
func init() { hdf5Required = true }

func hdf5Peers(t *testing.T, task, folder string) {
	t.Helper()
	if out, err := exec.Command("/usr/bin/python3", "testdata/hdf5/peers.py", task, folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestPeersReadOurHDF5(t *testing.T) {
	folder := t.TempDir()
	for name, g := range map[string]*grid.Grid{
		"stretched": grid.New(grid.Stretched(-1, 1, 21, sinh), grid.Interval(0, 3, 21)),
		"annulus":   grid.Mapped(grid.Interval(1, 2, 5), grid.Periodic(0, 2*math.Pi, 12), polar),
		"box":       grid.New(grid.Interval(-1, 1, 3), grid.Interval(0, 3, 4), grid.Periodic(0, 1, 5)),
	} {
		source := map[int]field.Source{2: plane, 3: space}[g.Dims()]
		series, err := NewSeries(filepath.Join(folder, name+".h5"))
		must(t, err)
		var last Snapshot
		for _, at := range []float64{0, 0.5, 1, 2, 3, 4, 5, 1.25, 1.5} {
			last = Snapshot{field.Sample(g, source, at), at, Settings{4, "SDIRK4", "", 0.125, 4, 1e-10}}
			must(t, series.Add(last))
		}
		must(t, WriteSnapshot(filepath.Join(folder, name+"_last.h5"), last))
	}
	for name, g := range shapedGrids() {
		must(t, Write(filepath.Join(folder, name+".h5"), field.Sample(g, tilted(g), 0)))
	}
	hdf5Peers(t, "check", folder)
}

func TestPeersWriteHDF5(t *testing.T) {
	folder := t.TempDir()
	hdf5Peers(t, "write", folder)
	flow := field.XYT(func(x, y, t float64) (float64, float64) { return 1 + x + 10*y + t, 2 + 3*x - y })
	square := grid.New(grid.Interval(0, 3, 7), grid.Interval(0, 1.5, 5))
	read := func(name string, o Options, want field.Source, g *grid.Grid, time, tolerance float64) {
		t.Run(name, func(t *testing.T) {
			listen(t)
			got, err := ReadWith(filepath.Join(folder, name), o)
			must(t, err)
			wantValues(t, got, want, g, time, tolerance)
		})
	}
	for _, name := range []string{
		"half.h5", "big_endian.h5", "long_double.h5", "gzip.h5", "latest.h5", "user_block.dat", "long_user_block.h5",
		"groups.h5", "labels.h5", "meshes.h5", "virtual.h5", "virtual_growing.h5", "linked.h5", "struct.mat",
	} {
		read(name, Options{}, flow, square, 0, 1e-13)
	}
	read("axes.mat", Options{Indices: "yx"}, flow, square, 0, 1e-13)
	for _, name := range []string{"timed_*.h5", "xarray.nc", "packed.nc", "dedalus2.h5"} {
		read(name, Options{}, flow, square, 1.5, 1e-13)
	}
	for _, name := range []string{"masked.h5", "marked.h5", "gap.nc"} {
		_, err := Read(filepath.Join(folder, name))
		wantError(t, err, "Fill")
		read(name, Options{Fill: true}, flow, square, 0, 1e-6)
	}

	// PLUTO's coordinates are float32, and the flow's slope is 10.
	const data, tolerance = "/data.0003.dbl.h5", 1e-5
	x1, x2, x3 := grid.Interval(1.5, 3.5, 3), grid.Interval(0.6, 1.9, 4), grid.Interval(1, 5, 3)
	inOrder := field.XYZ(func(a, b, _ float64) (float64, float64, float64) { return 1 + a + 10*b, 2 + 3*a - b, 5 })
	read("cartesian"+data, Options{Components: []string{"u", "v"}}, flow, grid.New(x1, x2), 0, tolerance)
	for _, name := range []string{"polar", "disc"} {
		read(name+data, Options{}, inOrder, grid.Cylindrical(x1, x2, x3), 0, tolerance)
	}
	for _, name := range []string{"sphere", "meridian"} {
		read(name+data, Options{}, inOrder, grid.Spherical(x1, x2, x3), 0, tolerance)
	}
	rPhiZ := field.XYZ(func(r, _, z float64) (float64, float64, float64) { return 1 + r + 10*z, 5, 2 + 3*r - z })
	read("cylindrical"+data, Options{}, rPhiZ, grid.Cylindrical(x1, x3, x2), 0, tolerance)

	for name, cause := range map[string]string{
		"unwritten.h5": "only 15 of its 16 chunks", "never.h5": "never written", "bomb.h5": "beyond the limit of 2000 to 1",
		"virtual_lost.h5": `lost.h5" is missing`, "virtual_holed.h5": "only 8 of its 16 values", "link_lost.h5": `at "/u"`,
		"virtual_lagging.h5": "only 14 of its 16 values",
		"dedalus2_p0.h5":     "merged", "dedalus2_spectral.h5": "coefficients", "axes.mat": "Indices",
	} {
		_, err := Read(filepath.Join(folder, name))
		wantError(t, err, cause)
	}
	// Whether the library can undo LZF depends on its plugins.
	if _, err := Read(filepath.Join(folder, "lzf.h5")); err != nil {
		wantError(t, err, "lzf", "HDF5_PLUGIN_PATH")
	}
}
