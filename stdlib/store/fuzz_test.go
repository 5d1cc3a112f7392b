package store

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// A seed is a good file. An .npz goes as its members, each a name, "\n" and an
// .npy, joined by memberJoint: zip's checksum would stop nearly every mutation.
type seed struct{ extension, content string }

const memberJoint = "\n--\n"

func unzipped(t testing.TB, content string) string {
	z, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	must(t, err)
	var members []string
	for _, f := range z.File {
		r, err := f.Open()
		must(t, err)
		data, err := io.ReadAll(r)
		must(t, err)
		members = append(members, strings.TrimSuffix(f.Name, ".npy")+"\n"+string(data))
	}
	return strings.Join(members, memberJoint)
}

func seeds(t testing.TB) (all []seed) {
	ring := grid.Mapped(grid.Interval(1, 2, 3), grid.Periodic(0, 2*math.Pi, 6), polar)
	files := numpySamples(t)
	for name, g := range map[string]*grid.Grid{"a.npz": box, "a.vti": box, "a.vtr": box, "a.vts": box, "b.npz": ring, "b.vts": ring, "b.csv": ring} {
		files[name] = written(t, name, g)
	}
	rod := grid.Cylindrical(grid.Radius(1, 3), grid.Mode(1), grid.Mode(0))
	for _, name := range []string{"c.npz", "c.vts", "c.csv"} {
		path := filepath.Join(t.TempDir(), name)
		must(t, Write(path, field.Sample(rod, tilted(rod), 0)))
		content, err := os.ReadFile(path)
		must(t, err)
		files[name] = string(content)
	}
	for name, text := range spellings {
		files[name+".txt"] = text
	}
	for _, more := range []map[string]string{pivExports, simulations, {"times in names": timesInNames[0]}} {
		for name, text := range more {
			files[name+".txt"] = text
		}
	}
	paths, _ := filepath.Glob("testdata/*.vt?")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		must(t, err)
		files[path] = string(content)
	}
	files["a.pvd"] = pvdFormat.head + string(pvdFormat.encode(entry{1, "a.vti"})) + pvdFormat.tail
	files["a.series"] = jsonFormat.head + string(jsonFormat.encode(entry{1, "a.vti"})) + jsonFormat.tail
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if all = append(all, seed{filepath.Ext(name), files[name]}); filepath.Ext(name) == ".npz" {
			all = append(all, seed{".members", unzipped(t, files[name])})
		}
	}
	return all
}

// someOptions are tried on damaged files.
var someOptions = []Options{
	{},
	{Fill: true},
	{Resample: true, Fill: true},
	{Resample: true, Fill: true, Grid: grid.New(grid.Interval(0, 1, 4), grid.Periodic(0, 0.5, 3))},
	{Mask: "none", Decimal: ','},
	{Mask: "!5", Fill: true},
	{Coordinates: []string{"2", "1"}, Fill: true},
	{Components: []string{"3", "4"}, Time: "1"},
	{Indices: "tyx", Interval: 0.5, Fill: true},
	{Grid: box, Fill: true},
}

// readAnything may fail but must not panic, and what it accepts must give back its own values.
func readAnything(t *testing.T, o Options, folder, extension string, content []byte) {
	if extension == ".members" {
		arrays := map[string]string{}
		for member := range strings.SplitSeq(string(content), memberJoint) {
			name, data, _ := strings.Cut(member, "\n")
			arrays[name[:min(len(name), 100)]] = data
		}
		extension, content = ".npz", []byte(npzFile(t, arrays))
	}
	path := filepath.Join(folder, "u"+extension)
	must(t, os.WriteFile(path, content, 0o666))
	defer os.Remove(path)
	if extension == ".pvd" || extension == indexSuffix {
		_, _ = parseIndex(path, content) // Reading on would open whatever files it names.
		return
	}
	u, err := ReadWith(path, o)
	if err != nil {
		return
	}
	d, err := o.readAny(path)
	must(t, err)
	first, between, time := make([]float64, len(d.Axes)), make([]float64, len(d.Axes)), 0.0
	for k, a := range d.Axes {
		if first[k], between[k] = a.Nodes[0], (a.Nodes[0]+a.Nodes[min(1, len(a.Nodes)-1)])/2; d.Mesh[0] != nil {
			first[k], between[k] = d.Mesh[k][0], (d.Mesh[k][0]+d.Mesh[k][1])/2
		}
	}
	if d.Time.Nodes != nil {
		time = d.Time.Nodes[0]
	}
	_, _ = valueAt(u, time, between...) // It may be outside a mesh.
	if d.Mesh[0] == nil {               // A damaged mesh may have two points in one place.
		wantAt(t, u, d.Frames[0][0][0], 0, time, first...)
	}
}

// Run one with: go test ./stdlib/store -run '^$' -fuzz FuzzText
func FuzzText(f *testing.F)  { fuzz(f, ".txt", ".csv") }
func FuzzNumPy(f *testing.F) { fuzz(f, ".members", ".npy", ".npz") }
func FuzzVTK(f *testing.F)   { fuzz(f, ".vti", ".vtr", ".vts", ".pvd", indexSuffix) }

func fuzz(f *testing.F, extensions ...string) {
	for n, s := range seeds(f) {
		if i := slices.Index(extensions, s.extension); i >= 0 {
			f.Add(uint8(i), uint8(n), []byte(s.content))
		}
	}
	listen(f)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, kind, options uint8, content []byte) {
		readAnything(t, someOptions[int(options)%len(someOptions)], folder, extensions[int(kind)%len(extensions)], content)
	})
}

func TestMutatedFiles(t *testing.T) {
	testenv.Long(t)
	listen(t)
	folder, random := t.TempDir(), rand.New(rand.NewPCG(5, 6))
	scraps := []string{"", "0", "1", "2", "9999999999", "-", ",", "\"", "\n", " ", "1e308", "nan", "\x00", "\xff", "(", "t", "z"}
	for _, s := range seeds(t) {
		rounds := 100
		if s.extension == ".txt" {
			rounds = 10
		}
		for range rounds {
			content := []byte(s.content)
			for range 1 + random.IntN(3) {
				at, scrap := random.IntN(len(content)), []byte(scraps[random.IntN(len(scraps))])
				if digit := bytes.IndexAny(content[at:], "0123456789"); digit >= 0 && random.IntN(2) == 0 {
					at += digit
				}
				content = slices.Replace(content, at, at+1, scrap...)
			}
			readAnything(t, someOptions[random.IntN(2)*random.IntN(len(someOptions))], folder, s.extension, content)
		}
	}
}
