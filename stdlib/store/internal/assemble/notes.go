package assemble

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// The versions of our own files, and the names of what they hold.
// docs/formats.md describes them, and every later release must read them.
const (
	PlainVersion  = 1
	FormatKey     = "alfven_format"
	ValuesKey     = "B"
	PeriodicKey   = "periodic"
	PeriodKey     = "period"
	ComponentsKey = "components"

	// ShapedVersion is for cylinders, spheres and grids with a mode. It adds the arrays below.
	ShapedVersion = 2
	GeometryKey   = "geometry"
	ModeKey       = "mode"
	WavenumberKey = "wavenumber"
	BoundsKey     = "bounds"
	// VTKValuesKey holds the field on its own grid, since the point data are Cartesian and on more points.
	VTKValuesKey = "values"
)

// CoordinateNames holds those of each geometry.
var CoordinateNames = [...][3]string{
	grid.Box:      {"x", "y", "z"},
	grid.Cylinder: {"r", "phi", "z"},
	grid.Sphere:   {"r", "theta", "phi"},
}

// notes are what our own files tell about their grid.
type notes struct {
	periodic, shifts []float64
	shaped           bool // whether it is of version 2
	// components counts the true ones in a VTK file, which pads two with a zero. Its first axis runs fastest.
	components   int
	firstFastest bool
}

// named returns the variable of that name, a note before any other.
func named(file *dataset.Dataset, name string) (found dataset.Variable, ok bool) {
	for _, v := range file.Variables {
		if v.Name == name && (!ok || v.Aside && !found.Aside) {
			found, ok = v, true
		}
	}
	return found, ok
}

// note returns the numbers of an array, or nil if there is none of that name.
func note(file *dataset.Dataset, name string) ([]float64, error) {
	v, ok := named(file, name)
	if !ok {
		return nil, nil
	}
	a, err := v.Array()
	return a.Data, err
}

// readNotes returns nil for a file that another program wrote.
func readNotes(file *dataset.Dataset) (*notes, error) {
	if file.Roles != nil {
		return nil, nil
	}
	version, err := note(file, FormatKey)
	if err != nil || version == nil {
		return nil, err
	}
	if len(version) != 1 || version[0] != PlainVersion && version[0] != ShapedVersion {
		return nil, fmt.Errorf("it has format version %.6g, and this release reads up to version %d: use a newer release",
			version[:min(1, len(version))], ShapedVersion)
	}
	n := notes{shaped: version[0] == ShapedVersion}
	if n.periodic, err = note(file, PeriodicKey); err != nil {
		return nil, err
	}
	if n.shifts, err = note(file, PeriodKey); err != nil {
		return nil, err
	}
	if dims := len(n.periodic); dims < 1 || dims > 3 || len(n.shifts) != dims*dims || slices.ContainsFunc(n.shifts, isGap) {
		return nil, fmt.Errorf("its arrays %q and %q are missing or damaged", PeriodicKey, PeriodKey)
	}
	components, err := note(file, ComponentsKey)
	if len(components) == 1 {
		n.components, n.firstFastest = int(components[0]), true
	}
	return &n, err
}

// Periods returns which axes of a grid are periodic, and for each the vector by which a period moves a point.
func Periods(g *grid.Grid) (periodic []bool, shifts []float64) {
	for k := range g.Dims() {
		var shift [3]float64
		if g.Axis(k).IsPeriodic() {
			shift[0], shift[1], shift[2] = g.Period(k)
		}
		periodic, shifts = append(periodic, g.Axis(k).IsPeriodic()), append(shifts, shift[:g.Dims()]...)
	}
	return periodic, shifts
}

// notesOf returns what a file would tell of a grid.
func notesOf(g *grid.Grid) *notes {
	periodic, shifts := Periods(g)
	n := &notes{periodic: make([]float64, len(periodic)), shifts: shifts}
	for k := range periodic {
		if periodic[k] {
			n.periodic[k] = 1
		}
	}
	return n
}

// restore gives the data the axes that they were written with and, unless the user has chosen others, the components.
func (n *notes) restore(c *Contents, wholeField bool) error {
	for len(c.Axes) > len(n.periodic) && len(c.Axes[len(c.Axes)-1].Nodes) == 1 {
		c.Axes = c.Axes[:len(c.Axes)-1]
	}
	if wholeField && n.components == 2 && c.Components == 3 {
		c.Components = 2
		for i, frame := range c.Frames {
			c.Frames[i] = frame[:2]
		}
	}
	return n.makePeriodic(c)
}

// makePeriodic makes the axes periodic that were so when the file was written.
func (n *notes) makePeriodic(c *Contents) error {
	dims := len(n.periodic)
	if dims != len(c.Axes) {
		return fmt.Errorf("its array %q is for %d axes, and its grid has %d", PeriodicKey, dims, len(c.Axes))
	}
	for k, periodic := range n.periodic {
		switch {
		case periodic == 0:
		case c.Mesh[0] != nil:
			c.Axes[k].Period, c.Shift[k] = float64(len(c.Axes[k].Nodes)), [2]float64(n.shifts[2*k:])
		default:
			c.Axes[k].Period = n.shifts[k*dims+k]
		}
	}
	return nil
}
