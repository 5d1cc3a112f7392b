package store

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
)

// npyFile spells out an .npy file. The check against NumPy itself is in peers_test.go.
func npyFile(descr, fortran, shape string, order binary.ByteOrder, data any) string {
	dict := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	out := bytes.NewBuffer(append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(dict))), dict...))
	if err := binary.Write(out, order, data); err != nil {
		panic(err)
	}
	return out.String()
}

func doubles(shape string, data ...float64) string {
	return npyFile("'<f8'", "False", shape, binary.LittleEndian, data)
}

func npzFile(t testing.TB, arrays map[string]string) string {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(arrays)) {
		w, err := z.Create(name + ".npy")
		must(t, err)
		_, err = w.Write([]byte(arrays[name]))
		must(t, err)
	}
	must(t, z.Close())
	return out.String()
}

func numpySamples(t testing.TB) map[string]string {
	b := field.Sample(box, tabulated, 0)
	var x, y, records []float64
	for p := range box.Len() {
		px, py, _ := box.Position(p)
		x, y, records = append(x, px), append(y, py), append(records, b.Values(1)[p], b.Values(0)[p], px, py)
	}
	var singles []float32
	for _, v := range slices.Concat(x, y, b.Local()) {
		singles = append(singles, float32(v))
	}
	transposed := func(data []float64) string { return npyFile("'<f8'", "True", "4, 5", binary.LittleEndian, data) }
	xs, ys := doubles("5,", box.Axis(0).Points()...), doubles("4,", box.Axis(1).Points()...)
	return map[string]string{
		"table.npy":   npyFile("'>f4'", "True", "20, 4", binary.BigEndian, singles),
		"records.npy": npyFile("[('v', '<f8'), ('u', '<f8'), ('x', '<f8'), ('y', '<f8')]", "False", "20,", binary.LittleEndian, records),
		"axes.npz":    npzFile(t, map[string]string{"x": xs, "y": ys, "u": transposed(b.Values(0)), "v": transposed(b.Values(1))}),
		"stacked.npz": npzFile(t, map[string]string{"x": xs, "y": ys, "velocity": doubles("2, 5, 4", b.Local()...), "p": doubles("5, 4", x...)}),
		"mesh.npz":    npzFile(t, map[string]string{"X": transposed(x), "Y": transposed(y), "U": transposed(b.Values(0)), "V": transposed(b.Values(1))}),
		"columns.npz": npzFile(t, map[string]string{"x": doubles("20,", x...), "y": doubles("20,", y...), "u": doubles("2, 20", b.Local()...)}),
	}
}

func TestNumPyLayouts(t *testing.T) {
	for name, content := range numpySamples(t) {
		t.Run(name, func(t *testing.T) {
			u, err := Read(save(t, name, content))
			must(t, err)
			wantValues(t, u, tabulated, box, 0, 0)
		})
	}
	bare := save(t, "u.npy", doubles("2, 5, 4", field.Sample(box, tabulated, 0).Local()...))
	_, err := Read(bare)
	wantError(t, err, "[2 5 4]", "Grid")
	u, err := ReadWith(bare, Options{Grid: box})
	must(t, err)
	wantValues(t, u, tabulated, box, 0, 0)
}

func TestSquareArraysAreNotGuessed(t *testing.T) {
	axis := doubles("2,", 0, 1)
	path := save(t, "u.npz", npzFile(t, map[string]string{"x": axis, "y": axis, "u": doubles("2, 2", 1, 2, 3, 4)}))
	_, err := Read(path)
	wantError(t, err, `"xy", "yx"`, "Indices")
	for indices, want := range map[string]float64{"xy": 3, "yx": 2} {
		u, err := ReadWith(path, Options{Indices: indices})
		must(t, err)
		wantAt(t, u, want, 0, 0, 1, 0)
	}
}

func written(t testing.TB, name string, g *grid.Grid) string {
	path := filepath.Join(t.TempDir(), name)
	must(t, WriteSnapshot(path, Snapshot{B: field.Sample(g, tabulated, 0), Time: 1}))
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func TestBrokenBinaryFiles(t *testing.T) {
	axis, image, archive := doubles("2,", 0, 1), written(t, "b.vti", box), written(t, "b.npz", box)
	withValues := func(u string) string { return npzFile(t, map[string]string{"x": axis, "u": u}) }
	for _, c := range [][]string{
		{"u.npy", doubles("100000000000, 4"), "limit"},
		{"u.npy", doubles("4294967296, 4294967296"), "limit"},
		{"u.npy", doubles("400000000, 4", 1), "cut short"},
		{"u.npy", doubles("-1, 4"), "impossible shape"},
		{"u.npy", doubles("0, 4"), "empty"},
		{"u.npy", "\x93NUMPY\x02\x00\xff\xff\xff\xff", "limit"},
		{"u.npy", npyFile("'|O'", "False", "1,", binary.LittleEndian, []byte{}), "'|O'", "real numbers"},
		{"u.npy", axis + axis, "more data"},
		{"u.npy", clean, "does not start"},
		{"u.npy", doubles("2, 2", 0, 1, 1, math.NaN()), "row 1", "NaN"},
		{"u.npz", withValues(doubles("1000000000,", 1)), `"u"`, "cut short"},
		{"u.npz", withValues(doubles("2,", 1, math.Inf(1))), `"u"`, "+Inf", "[1]"},
		{"u.npz", withValues(doubles("3,", 1, 2, 3)), "[3]", "2 of x"},
		{"u.npz", npzFile(t, map[string]string{"x": axis, assemble.FormatKey: doubles("", 3)}), "version [3]", "newer"},
		{"u.npz", archive[:len(archive)-30], "cut short"},
		{"u.npz", replace(archive, "\xf2\xbf", "\xf3\xbf"), "damaged"},
		{"u.vti", replace(image, "0 4 0 3 0 0", "0 99999 0 99999 0 99999"), "limit"},
		{"u.vti", replace(image, "0 4 0 3 0 0", "0 499 0 999 0 999"), "extent"},
		{"u.vti", image[:len(image)-100], "cut short"},
		{"u.vti", replace(image, "ImageData", "HyperTreeGrid"), "resample"},
		{"u.pvd", `<VTKFile type="Collection"><Collection><DataSet timestep="0" file="u.pvd"/></Collection></VTKFile>`, "snapshot"},
	} {
		_, err := Read(save(t, c[0], c[1]))
		t.Run(c[2], func(t *testing.T) { wantError(t, err, c[2:]...) })
	}
}

// testdata/version1.npz must never be written again: it stands for users' files.
func TestVersion1StillOpens(t *testing.T) {
	b, err := Read("testdata/version1.npz")
	must(t, err)
	g := grid.New(grid.Periodic(0, 2, 4), grid.Points([]float64{0, 0.25, 1}))
	wantValues(t, b, field.XY(func(x, y float64) (float64, float64) { return x + 10*y, x * y }), g, 0, 0)
	wantAt(t, b, 0.5+2.5, 0, 0, 2.5, 0.25)
}
