package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// hdf5Required is set by the tag peers.
var hdf5Required bool

func skipWithoutHDF5(t *testing.T) {
	t.Helper()
	if err := libhdf5.Load(); err != nil && !hdf5Required {
		t.Skipf("this needs %v", err)
	}
}

func TestHDF5ReadsBackInEveryGeometry(t *testing.T) {
	skipWithoutHDF5(t)
	fields := map[string]*field.Field{
		"square": field.Sample(grid.New(grid.Periodic(0, 2*math.Pi, 3), grid.Stretched(0, 1, 3, sinh)), smooth, 0),
		"ring":   field.Sample(grid.Mapped(grid.Interval(1, 2, 5), grid.Periodic(0, 2*math.Pi, 12), polar), smooth, 0),
		"line":   field.Sample(box, smooth, 0).Slice(1, 2),
	}
	grids := shapedGrids()
	grids["waves"] = grid.New(grid.Mode(2), grid.Stretched(0, 1, 5, sinh), grid.Mode(0))
	for name, g := range grids {
		fields[name] = field.Sample(g, tilted(g), 0)
	}
	for name, b := range fields {
		// Between the points, an .npz file shows what is right: it knows the periods, the waves and the poles.
		g, fine := b.Grid(), b.Grid().Refined(2)
		want := through(t, name+".npz", b, Options{})
		single := through(t, name+".h5", b, Options{})
		wantValues(t, single, b, g, 0, 0)
		wantValues(t, single, want, fine, 0, 0)

		path := filepath.Join(t.TempDir(), name+".h5")
		series, err := NewSeries(path)
		must(t, err)
		for n, snapshot := range []*field.Field{field.Difference(b, b), b, field.Difference(b, b)} {
			must(t, series.Add(Snapshot{B: snapshot, Time: float64(n)}))
		}
		source, err := Read(path)
		must(t, err)
		wantValues(t, source, want, fine, 1, 0)
	}
}

// A field of more than 2²⁰ values is written, and copied, in parts.
func TestHDF5OfALargeField(t *testing.T) {
	skipWithoutHDF5(t)
	g := grid.New(grid.Interval(-1, 1, 750), grid.Interval(0, 1, 701))
	path := filepath.Join(t.TempDir(), "b.h5")
	series, err := NewSeries(path)
	must(t, err)
	for _, at := range []float64{1, 2} {
		must(t, series.Add(Snapshot{B: field.Sample(g, drift, at), Time: at}))
	}
	source, err := Read(path)
	must(t, err)
	for _, at := range []float64{1, 2} {
		wantValues(t, source, drift, box, at, 1e-13)
	}
}

// The library is given a thousand chunks at a time.
func TestHDF5OfManySnapshots(t *testing.T) {
	skipWithoutHDF5(t)
	times := make([]float64, 2500)
	for i := range times {
		times[i] = float64(i)
	}
	path := filepath.Join(t.TempDir(), "t.h5")
	f, err := libhdf5.Create(path, []libhdf5.Array{{Name: "t", Shape: []int{len(times)}, Room: 3000}}, nil)
	must(t, err)
	defer f.Close()
	must(t, f.Write("t", 0, times))
	got, err := f.Read("t")
	if err != nil || !slices.Equal(got, times) {
		t.Errorf("the times differ (%v)", err)
	}
}

// timesIn returns the times of a series of drift, after checking each snapshot.
func timesIn(t *testing.T, path string) []float64 {
	t.Helper()
	f, err := libhdf5.Open(path)
	must(t, err)
	defer f.Close()
	times, err := f.Read(timeKey)
	must(t, err)
	source, err := Read(path)
	must(t, err)
	for _, at := range times {
		wantValues(t, source, drift, box, at, 0)
	}
	return times
}

func TestHDF5SeriesGoesOn(t *testing.T) {
	skipWithoutHDF5(t)
	path := filepath.Join(t.TempDir(), "b.h5")
	for _, leg := range []struct{ added, want []float64 }{
		{[]float64{0, 0.1, 0.2, 0.3, 0.4, 0.5}, []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5}},
		{[]float64{math.Nextafter(0.3, 1)}, []float64{0, 0.1, 0.2, math.Nextafter(0.3, 1)}},
		{[]float64{0.15, 1, 2, 3, 4, 5, 6, 7}, []float64{0, 0.1, 0.15, 1, 2, 3, 4, 5, 6, 7}},
		{[]float64{0}, []float64{0}},
	} {
		addAll(t, path, leg.added...)
		if got := timesIn(t, path); !slices.Equal(got, leg.want) {
			t.Errorf("after %v it holds %v, want %v", leg.added, got, leg.want)
		}
	}
	series := addAll(t, path)
	moved := field.Sample(grid.New(grid.Interval(-1, 2, 5), box.Axis(1)), drift, 1)
	wantError(t, series.Add(Snapshot{B: moved, Time: 1}), "another grid")
	must(t, series.Add(Snapshot{B: moved, Time: 0}))
	must(t, series.Clear())
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) > 0 {
		t.Errorf("it left %v", files)
	}
	must(t, Write(path, moved))
	_, err := NewSeries(path)
	wantError(t, err, "not a series")
}

// The file is copied only when its length doubles. In between, an older snapshot's bytes are never touched, and of the
// rest only the first page, which a kill cannot tear.
func TestHDF5SeriesGrowsInPlace(t *testing.T) {
	skipWithoutHDF5(t)
	path := filepath.Join(t.TempDir(), "b.h5")
	series := addAll(t, path, 0, 1, 2, 3, 4, 5, 6, 7, 8)
	first, err := os.Stat(path)
	must(t, err)
	for at := 9.0; at < 16; at++ {
		before, err := os.ReadFile(path)
		must(t, err)
		must(t, series.Add(Snapshot{B: field.Sample(box, drift, at), Time: at}))
		after, err := os.ReadFile(path)
		must(t, err)
		if now, _ := os.Stat(path); !os.SameFile(first, now) || len(after) != len(before) {
			t.Fatalf("the file was replaced or lengthened at t = %g", at)
		}
		for i := 4096; i < len(before); i++ {
			if before[i] != after[i] && before[i] != 0 {
				t.Fatalf("byte %d changed at t = %g", i, at)
			}
		}
	}
}

// A kill between its two steps leaves B longer than t.
func TestHDF5SeriesLeavesOutASnapshotWithNoTime(t *testing.T) {
	skipWithoutHDF5(t)
	path := filepath.Join(t.TempDir(), "b.h5")
	series := addAll(t, path, 0, 1, 2, 3)
	must(t, series.hdf5.edit(func(f libhdf5.File) error { return f.Resize(timeKey, 3) }))
	if got := timesIn(t, path); len(got) != 3 {
		t.Errorf("it holds %v", got)
	}
	addAll(t, path, 5)
	if got := timesIn(t, path); !slices.Equal(got, []float64{0, 1, 2, 5}) {
		t.Errorf("it holds %v", got)
	}
}

// The child goes on with a series again and again, and is killed at a random moment.
func TestKilledHDF5SeriesKeepsItsSnapshots(t *testing.T) {
	skipWithoutHDF5(t)
	const variable = "STORE_TEST_SERIES"
	if path := os.Getenv(variable); path != "" {
		for range 1000 {
			addAll(t, path, 0, 1)
			fmt.Println("started")
			addAll(t, path, 2, 3, 4, 5, 6, 3, 4, 5, 6, 7, 8, 9)
		}
		return
	}
	path, random := filepath.Join(t.TempDir(), "b.h5"), rand.New(rand.NewPCG(1, 2))
	for range 10 {
		killChild(t, variable+"="+path, random)
		for i, at := range timesIn(t, path) {
			if at != float64(i) {
				t.Fatalf("snapshot %d has the time %g", i, at)
			}
		}
	}
}

// The files are from Dedalus itself, run by testdata/hdf5/dedalus_flows.py.
func TestDedalus(t *testing.T) {
	skipWithoutHDF5(t)
	listen(t)
	velocity := func(along ...string) (o Options) {
		for _, direction := range along {
			o.Components = append(o.Components, "velocity_"+direction)
		}
		return o
	}
	inPlane := field.XYT(func(x, z, t float64) (float64, float64) { return (1 + x + 10*z) * (1 + t), (2 + 3*x - z) * (1 + t) })
	inside := grid.New(grid.Interval(1, 3, 3), grid.Interval(0.5, 1.5, 4))
	for _, o := range []Options{{}, velocity("x", "z")} {
		u, err := ReadWith("testdata/hdf5/dedalus_xz_s2.h5", o)
		must(t, err)
		wantValues(t, u, inPlane, inside, 1.25, 1e-12)
	}
	u, err := Read("testdata/hdf5/dedalus_xz_s*.h5")
	must(t, err)
	wantValues(t, u, inPlane, inside, 0.75, 1e-12)
	_, err = ReadWith("testdata/hdf5/dedalus_xz_s1.h5", Options{Components: []string{"spectrum_x", "spectrum_z"}})
	wantError(t, err, "spectral coefficients")

	// Its eight colatitudes are 0.37 apart, and a cubic's error is about h⁴/384 times the flow, or a few times that at the ends.
	u, err = Read("testdata/hdf5/dedalus_shell_s1.h5")
	must(t, err)
	inShell := field.XYZT(func(r, theta, _, t float64) (float64, float64, float64) {
		return math.Cos(theta) * (1 + t), -math.Sin(theta) * (1 + t), r * math.Sin(theta) * (1 + t)
	})
	wantValues(t, u, inShell, grid.Spherical(grid.Interval(1.2, 1.8, 3), grid.Interval(0.5, 2.5, 5), grid.Interval(1, 2, 2)), 0.5, 2e-3)
}

func TestDamagedHDF5(t *testing.T) {
	_, err := Read(save(t, "text.h5", "x y u v\n"))
	wantError(t, err, "not an HDF5 file")
	skipWithoutHDF5(t)
	whole := written(t, "b.h5", box)
	for _, length := range []int{100, 2000, len(whole) - 1} {
		_, err := Read(save(t, "cut.h5", whole[:length]))
		wantError(t, err, "cut short")
	}
}

// The child is told to load a library that is not there.
func TestWithoutHDF5(t *testing.T) {
	const missing = "no such library"
	if os.Getenv(libhdf5.Variable) != missing {
		child := testenv.Self(t.Context(), t, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), libhdf5.Variable+"="+missing)
		if out, err := child.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
		return
	}
	const signature = "\x89HDF\r\n\x1a\n"
	for format, path := range map[string]string{
		"HDF5":       save(t, "u.h5", signature),
		"NetCDF-4":   save(t, "u.nc", signature),
		"MATLAB 7.3": save(t, "u.mat", fmt.Sprintf("%-512s%s", "MATLAB 7.3 MAT-file", signature)),
	} {
		_, err := Read(path)
		wantError(t, err, format+" needs the HDF5 library", "install")
	}
	path := filepath.Join(t.TempDir(), "b.h5")
	wantError(t, Write(path, field.Sample(box, drift, 0)), "HDF5 needs the HDF5 library", "install")
	_, err := NewSeries(path)
	wantError(t, err, "HDF5 needs the HDF5 library", "install")
}
