package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// docs/formats.md describes our HDF5 files, and every later release must read them.
const timeKey, componentKey = "t", "component"

func isHDF5(path string) bool { return extension(path) == ".h5" || extension(path) == ".hdf5" }

func needHDF5(path string) error {
	if err := libhdf5.Load(); err != nil {
		return fmt.Errorf("cannot write %s: HDF5 needs %w", path, err)
	}
	return nil
}

// An hdf5Layout is all of a file but the values of its field and its times.
type hdf5Layout struct {
	field       libhdf5.Array
	coordinates []libhdf5.Array
	points      map[string][]float64 // the values of the coordinates
	notes       map[string]libhdf5.Attribute
}

func numbers(x ...float64) libhdf5.Attribute { return libhdf5.Attribute{Numbers: x} }
func words(w ...string) libhdf5.Attribute {
	return libhdf5.Attribute{Strings: []string{strings.Join(w, " ")}}
}

// layOut describes the file of a field. A single time is then a coordinate that has no dimension.
func layOut(b *field.Field, singleTime bool) hdf5Layout {
	g := b.Grid()
	l := hdf5Layout{points: map[string][]float64{}}
	add := func(name string, points []float64, shape []int, dimensions ...string) {
		l.coordinates = append(l.coordinates, libhdf5.Array{Name: name, Shape: shape, Dimensions: dimensions})
		l.points[name] = points
	}
	addIndex := func(name string, n int) {
		indices := make([]float64, n)
		for i := range indices {
			indices[i] = float64(i)
		}
		add(name, indices, []int{n}, name)
	}
	addIndex(componentKey, b.Components())
	names := assemble.CoordinateNames[g.Geometry()][:g.Dims()]
	dimensions := names
	var others []string // the coordinates that are not dimensions, which the CF conventions list
	if g.IsCurvilinear() {
		dimensions, others = []string{"i", "j"}, slices.Clone(names)
	}
	for k, points := range field.PointsOf(g).Coordinates {
		if g.IsCurvilinear() {
			addIndex(dimensions[k], g.Shape()[k])
			add(names[k], points, g.Shape(), dimensions...)
		} else {
			add(names[k], points, []int{len(points)}, names[k])
		}
	}
	l.field = libhdf5.Array{
		Name:       assemble.ValuesKey,
		Shape:      slices.Concat([]int{b.Components()}, g.Shape()),
		Dimensions: slices.Concat([]string{componentKey}, dimensions),
	}
	if singleTime {
		others = append(others, timeKey)
	}
	if others != nil {
		l.field.Attributes = map[string]libhdf5.Attribute{"coordinates": words(others...)}
	}

	periodic, shifts := assemble.Periods(g)
	l.notes = map[string]libhdf5.Attribute{
		assemble.FormatKey:   numbers(float64(versionFor(g))),
		assemble.PeriodicKey: numbers(asNumbers(periodic)...),
		assemble.PeriodKey:   numbers(shifts...),
	}
	if versionFor(g) == assemble.ShapedVersion {
		modes, wavenumbers, bounds := describeAxes(g)
		l.notes[assemble.GeometryKey] = numbers(float64(g.Geometry()))
		l.notes[assemble.ModeKey] = numbers(asNumbers(modes)...)
		l.notes[assemble.WavenumberKey] = numbers(wavenumbers...)
		l.notes[assemble.BoundsKey] = numbers(bounds...)
	}
	return l
}

// create atomically makes a file with these arrays besides the coordinates. Fill writes their values.
func (l hdf5Layout) create(path string, arrays []libhdf5.Array, fill func(libhdf5.File) error) error {
	return atomicfile.Make(path, func(name string) error {
		f, err := libhdf5.Create(name, slices.Concat(arrays, l.coordinates), l.notes)
		if err != nil {
			return err
		}
		for _, a := range l.coordinates {
			if err == nil {
				err = f.Write(a.Name, 0, l.points[a.Name])
			}
		}
		if err == nil {
			err = fill(f)
		}
		return cmp.Or(err, f.Close())
	})
}

// writeValues writes the field as snapshot n of a file, a part at a time.
func (l hdf5Layout) writeValues(f libhdf5.File, n int, value lookup) error {
	points, size := l.size()/l.field.Shape[0], l.size()
	run := make([]float64, libhdf5.RunLength(l.field.Shape))
	for first := 0; first < size; first += len(run) {
		for i := range run {
			run[i] = value((first+i)/points, (first+i)%points)
		}
		if err := f.Write(assemble.ValuesKey, n*size+first, run); err != nil {
			return err
		}
	}
	return nil
}

// size returns the number of values in one snapshot.
func (l hdf5Layout) size() int {
	n := 1
	for _, m := range l.field.Shape {
		n *= m
	}
	return n
}

func writeHDF5(path string, s Snapshot, timed bool) error {
	return withField(s.B, false, func(value lookup) error {
		if err := needHDF5(path); err != nil {
			return err
		}
		l := layOut(s.B, timed)
		arrays := []libhdf5.Array{l.field}
		if timed {
			l.coordinates = append(l.coordinates, libhdf5.Array{Name: timeKey})
			l.points[timeKey] = []float64{s.Time}
		}
		if run := s.Settings; run != (Settings{}) {
			l.notes["order"] = numbers(float64(run.Order))
			l.notes["method"] = words(run.Method)
			l.notes["solver"] = words(run.Solver)
			l.notes["dt"] = numbers(run.Dt)
			l.notes["steps"] = numbers(float64(run.Steps))
			l.notes["tolerance"] = numbers(run.Tolerance)
		}
		return l.create(path, arrays, func(f libhdf5.File) error { return l.writeValues(f, 0, value) })
	})
}
