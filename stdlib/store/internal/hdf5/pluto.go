package hdf5

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// PLUTO (Src/hdf5_io.c) saves Timestep_N/vars/NAME, indexed by x3, x2 and x1, with the components of vectors along
// those coordinates. It does not save the coordinates or name the geometry. It saves where each cell's centre lies in space,
// as float32 in cell_coords/X, Y and Z.

var (
	plutoVariable  = regexp.MustCompile(`^Timestep_\d+/vars/`)
	plutoComponent = regexp.MustCompile(`^(\w)x([123])$`)
	plutoGeometry  = regexp.MustCompile(`GEOMETRY:\s*(\w+)`)
)

func (f file) isPLUTO() bool {
	return f.byPath["cell_coords"].Group &&
		slices.ContainsFunc(f.arrays, func(o libhdf5.Object) bool { return plutoVariable.MatchString(o.Path) })
}

func (f file) describePLUTO(d *dataset.Dataset, in dataset.Input) error {
	d.Format = "PLUTO (HDF5)"
	centres, err := f.cellCentres()
	if err != nil {
		return err
	}
	shape := centres[0].Shape
	g, axes, err := findGeometry(centres)
	if err != nil {
		return err
	}
	switch stated := statedGeometry(in); {
	case stated == g.name:
	case stated == cylindrical.name && g.name == cartesian.name:
		g = cylindrical
	case stated != "":
		return fmt.Errorf("its cells lie as in PLUTO's geometry %s, and grid.out says %.20s", g.name, stated)
	case g.name == cartesian.name && len(shape) < 3:
		d.Doubts = append(d.Doubts, "with no grid.out beside it, the geometry is taken as Cartesian, though it may be cylindrical")
	}
	var dimensions []string
	for k, points := range axes {
		name := g.coordinates[k]
		dimensions = slices.Insert(dimensions, 0, name)
		d.Variables = append(d.Variables, dataset.Variable{
			Name: name, Alias: name, Shape: []int{len(points)}, Dimensions: []string{name}, Read: dataset.Values(points...),
		})
	}
	step := ""
	for _, o := range f.arrays {
		if !plutoVariable.MatchString(o.Path) {
			continue
		}
		group, _, _ := strings.Cut(o.Path, "/")
		if !slices.Equal(o.Shape, shape) || step != "" && step != group {
			return fmt.Errorf("%.100q does not have the shape of the cells, or is of a second time", o.Path)
		}
		step = group
		v := f.variable(o)
		v.Dimensions, v.Alias = dimensions, g.alias(path.Base(o.Path))
		d.Variables = append(d.Variables, v)
	}
	if time := f.byPath[step].Attributes["Time"].Numbers; len(time) == 1 {
		d.Variables = append(d.Variables, dataset.Variable{Name: "Time", Alias: "t", Read: dataset.Values(time...)})
	}
	return nil
}

func (f file) cellCentres() (centres [3]array.Array, err error) {
	for k, name := range []string{"cell_coords/X", "cell_coords/Y", "cell_coords/Z"} {
		o := f.byPath[name]
		if len(o.Shape) == 0 || len(o.Shape) > 3 || slices.Contains(o.Shape, 0) || k > 0 && !slices.Equal(o.Shape, centres[0].Shape) {
			return centres, fmt.Errorf("its array %s is missing or damaged", name)
		}
		if centres[k], err = f.variable(o).Array(); err != nil {
			return centres, err
		}
	}
	return centres, nil
}

// statedGeometry returns the geometry in the header of grid.out, which PLUTO writes beside its data, or "".
func statedGeometry(in dataset.Input) string {
	if in.Beside == nil {
		return ""
	}
	grid, closeIt, err := in.Beside("grid.out")
	if err != nil {
		return ""
	}
	defer closeIt()
	head, _ := io.ReadAll(io.NewSectionReader(grid.Data, 0, dataset.HeadSize)) // What cannot be read states nothing.
	if m := plutoGeometry.FindSubmatch(head); m != nil {
		return string(m[1])
	}
	return ""
}

// A geometry is one of PLUTO's.
type geometry struct {
	name        string
	coordinates [3]string
	// invert returns the coordinates of a point in space.
	invert func(x, y, z float64) [3]float64
}

var (
	cartesian = geometry{"CARTESIAN", [3]string{"x", "y", "z"}, func(x, y, z float64) [3]float64 {
		return [3]float64{x, y, z}
	}}
	cylindrical = geometry{"CYLINDRICAL", [3]string{"r", "z", "phi"}, cartesian.invert}
	polar       = geometry{"POLAR", [3]string{"r", "phi", "z"}, func(x, y, z float64) [3]float64 {
		return [3]float64{math.Hypot(x, y), math.Atan2(y, x), z}
	}}
	spherical = geometry{"SPHERICAL", [3]string{"r", "theta", "phi"}, func(x, y, z float64) [3]float64 {
		s := math.Hypot(x, y)
		return [3]float64{math.Hypot(s, z), math.Atan2(s, z), math.Atan2(y, x)}
	}}
	// In two dimensions a sphere's axis is Y.
	meridional = geometry{spherical.name, spherical.coordinates, func(x, y, _ float64) [3]float64 {
		return [3]float64{math.Hypot(x, y), math.Atan2(x, y), 0}
	}}
)

// alias returns the name of a component such as vx1 or Bx3 by its direction, or "" for a scalar.
func (g geometry) alias(name string) string {
	m := plutoComponent.FindStringSubmatch(name)
	if m == nil {
		return ""
	}
	k := m[2][0] - '1'
	if m[1] == "v" && g.name == cartesian.name {
		return "uvw"[k : k+1]
	}
	return m[1] + "_" + g.coordinates[k]
}

// findGeometry returns the geometry in which each coordinate grows with one index and ignores the others, and its axes.
func findGeometry(centres [3]array.Array) (geometry, [][]float64, error) {
	sphere := spherical
	if len(centres[0].Shape) < 3 {
		sphere = meridional
	}
	for _, g := range []geometry{cartesian, polar, sphere} {
		if axes := g.axes(centres); axes != nil {
			return g, axes, nil
		}
	}
	return geometry{}, nil, errors.New("its cell_coords fit none of PLUTO's geometries")
}

// axes returns the points along x1, x2 and x3, or nil if the centres do not fit g.
func (g geometry) axes(centres [3]array.Array) [][]float64 {
	at := func(p int) [3]float64 { return g.invert(centres[0].Data[p], centres[1].Data[p], centres[2].Data[p]) }
	shape := centres[0].Shape
	axes := make([][]float64, len(shape))
	stride := 1
	for k := range axes {
		isAngle := g.coordinates[k] == "phi" || g.coordinates[k] == "theta"
		axis := make([]float64, shape[len(shape)-1-k])
		for i := range axis {
			axis[i] = at(i * stride)[k]
			if isAngle && i > 0 {
				axis[i] = axis[i-1] + math.Remainder(axis[i]-axis[i-1], 2*math.Pi)
			}
			if i > 0 && axis[i] <= axis[i-1] {
				return nil
			}
		}
		for p := range centres[0].Data {
			want := axis[p/stride%len(axis)]
			const rounding = 1e-6 // of float32
			miss, allowed := at(p)[k]-want, rounding*math.Abs(want)
			if isAngle {
				miss, allowed = math.Remainder(miss, 2*math.Pi), rounding
			}
			if math.IsNaN(miss) || math.Abs(miss) > allowed {
				return nil
			}
		}
		axes[k], stride = axis, stride*len(axis)
	}
	return axes
}
