package store

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/npy"
	"github.com/alfven-go/alfven/stdlib/store/internal/vtk"
)

const (
	vtkTimeKey     = "TimeValue"
	coordinateKeys = "xyz"
)

// A Snapshot is a field at one time of a run.
type Snapshot struct {
	B        *field.Field
	Time     float64
	Settings Settings // kept by .npz and by an .h5 of one snapshot, and left out if zero
}

// Settings tell how a field was computed.
type Settings struct {
	Order     int     // of the operators in space
	Method    string  // of stepping in time
	Solver    string  // of linear systems
	Dt        float64 // the size of a step
	Steps     int     // taken so far
	Tolerance float64 // the relative residual of a solve
}

// Write saves a field as .npz for NumPy, as .h5 for h5py and xarray, as .csv, or for
// ParaView as .vti (a uniform grid), .vtr (a stretched one too) or .vts (any grid, in its true shape).
func Write(path string, b *field.Field) error { return write(path, Snapshot{B: b}, false) }

// WriteSnapshot is [Write] for a field with its time and settings.
func WriteSnapshot(path string, s Snapshot) error { return write(path, s, true) }

func write(path string, s Snapshot, timed bool) error {
	s.check()
	if isHDF5(path) {
		return writeHDF5(path, s, timed)
	}
	encode := writeCSV
	switch ext := extension(path); ext {
	case ".csv":
	case ".npz":
		encode = writeNPZ
	case ".vti", ".vtr", ".vts":
		// The three sort from the narrowest kind to the widest.
		if least := vtkExtension(s.B.Grid()); ext < least {
			return fmt.Errorf("cannot write %s: a %s file cannot hold a %v: use %s", path, ext, s.B.Grid(), least)
		}
		encode = func(w io.Writer, s Snapshot, value lookup, timed bool) error {
			return vtk.Write(w, vtkDataset(vtkKinds[ext], s, value, timed))
		}
	default:
		return fmt.Errorf("cannot write %s: end the name in .npz, .h5, .csv or, for ParaView, %s", path, vtkExtension(s.B.Grid()))
	}
	_, transposed := vtkKinds[extension(path)]
	return writeField(path, s.B, transposed, func(w io.Writer, value lookup) error { return encode(w, s, value, timed) })
}

func (s Snapshot) check() {
	if s.B == nil {
		panic(host.Misusef("the field to write is missing"))
	}
	if math.IsNaN(s.Time) || math.IsInf(s.Time, 0) {
		panic(host.Misusef("the time of a snapshot must be finite, got %g", s.Time))
	}
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func asNumbers(flags []bool) []float64 {
	numbers := make([]float64, len(flags))
	for k, set := range flags {
		if set {
			numbers[k] = 1
		}
	}
	return numbers
}

func writeNPZ(w io.Writer, s Snapshot, value lookup, timed bool) error {
	g, out := s.B.Grid(), npy.NewWriter(w)
	out.Int(assemble.FormatKey, versionFor(g))
	for k, x := range field.PointsOf(g).Coordinates {
		shape := []int{len(x)}
		if g.IsCurvilinear() {
			shape = g.Shape()
		}
		out.Floats(assemble.CoordinateNames[g.Geometry()][k], x, shape...)
	}
	out.Stream(assemble.ValuesKey, func(i int) float64 { return value(i/g.Len(), i%g.Len()) }, append([]int{s.B.Components()}, g.Shape()...)...)
	periodic, shifts := assemble.Periods(g)
	out.Bools(assemble.PeriodicKey, periodic)
	out.Floats(assemble.PeriodKey, shifts, g.Dims(), g.Dims())
	if versionFor(g) == assemble.ShapedVersion {
		modes, wavenumbers, bounds := describeAxes(g)
		out.Int(assemble.GeometryKey, int(g.Geometry()))
		out.Bools(assemble.ModeKey, modes)
		out.Floats(assemble.WavenumberKey, wavenumbers, g.Dims())
		out.Floats(assemble.BoundsKey, bounds, g.Dims(), 2)
	}
	if timed {
		out.Floats("t", []float64{s.Time})
	}
	if run := s.Settings; run != (Settings{}) {
		out.Int("order", run.Order)
		out.Text("method", run.Method)
		out.Text("solver", run.Solver)
		out.Floats("dt", []float64{run.Dt})
		out.Int("steps", run.Steps)
		out.Floats("tolerance", []float64{run.Tolerance})
	}
	return out.Close()
}

var vtkKinds = map[string]vtk.Kind{".vti": vtk.Image, ".vtr": vtk.Rectilinear, ".vts": vtk.Structured}

// vtkExtension returns that of the simplest kind that can hold g.
func vtkExtension(g *grid.Grid) string {
	if g.IsCurvilinear() || versionFor(g) == assemble.ShapedVersion {
		return ".vts"
	}
	for k := range g.Dims() {
		if !g.Axis(k).IsUniform() {
			return ".vtr"
		}
	}
	return ".vti"
}

func vtkDataset(kind vtk.Kind, s Snapshot, value lookup, timed bool) vtk.Dataset {
	g, components := s.B.Grid(), s.B.Components()
	d := vtk.Dataset{Kind: kind, Shape: [3]int{1, 1, 1}, Spacing: [3]float64{1, 1, 1}}
	axes := [3][]float64{{0}, {0}, {0}}
	for k := range g.Dims() {
		a := g.Axis(k)
		axes[k], d.Shape[k], d.Origin[k], d.Spacing[k] = a.Points(), a.Len(), a.At(0), a.Spacing()
	}
	// VTK runs through x fastest, and a grid through its last axis.
	nx, ny, nz := d.Shape[0], d.Shape[1], d.Shape[2]
	point := func(i int) int { return (i%nx*ny+i/nx%ny)*nz + i/(nx*ny) }

	d.Values = vtk.Column{Name: assemble.ValuesKey, Tuples: g.Len(), Components: components, At: func(i, c int) float64 {
		if c == components {
			return 0
		}
		return value(c, point(i))
	}}
	if components == 2 {
		d.Values.Components = 3 // ParaView takes nothing shorter for a vector.
	}
	switch kind {
	case vtk.Rectilinear:
		d.Geometry = []vtk.Column{vtk.List("x", axes[0]...), vtk.List("y", axes[1]...), vtk.List("z", axes[2]...)}
	case vtk.Structured:
		d.Geometry = []vtk.Column{{Name: "Points", Tuples: g.Len(), Components: 3, At: func(i, c int) float64 {
			x, y, z := g.Position(point(i))
			return [3]float64{x, y, z}[c]
		}}}
	}
	periodic, shifts := assemble.Periods(g)
	d.Notes = []vtk.Column{
		vtk.List(assemble.FormatKey, float64(versionFor(g))), vtk.List(assemble.ComponentsKey, float64(components)),
		vtk.List(assemble.PeriodicKey, asNumbers(periodic)...), vtk.List(assemble.PeriodKey, shifts...),
	}
	if timed {
		d.Notes = append(d.Notes, vtk.List(vtkTimeKey, s.Time))
	}
	if versionFor(g) == assemble.ShapedVersion {
		shapeDataset(&d, g, components, value)
	}
	return d
}
