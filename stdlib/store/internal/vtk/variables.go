package vtk

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// cellSuffix sets the dimensions and coordinates of cells apart from those of points.
const cellSuffix = " (cells)"

var (
	// bookkeeping are the arrays that VTK adds for itself.
	bookkeeping = []string{ghostType, ghostLevels, validMask, "vtkOriginalPointIds", "vtkOriginalCellIds", "Normals"}
	// timeNames are those of the time in the field data: ParaView's, and then VisIt's.
	timeNames = []string{"TimeValue", "TIME", "Time", "time"}

	errNoValues = errors.New("it has no values at its points or in its cells")
	errNoGrid   = errors.New("values in the cells of an unstructured grid cannot be read: in ParaView, apply Cell Centers")
)

func (f *file) dataset() (*dataset.Dataset, error) {
	if len(f.pieces) == 0 {
		return nil, errors.New("it has no points")
	}
	values := f.pieces[0].values
	switch n := len(values[atPoints]) + len(values[inCells]); {
	case n == 0:
		return nil, errNoValues
	case n+len(f.notes) > dataset.MaxVariables:
		return nil, fmt.Errorf("it has more than the limit of %d arrays", dataset.MaxVariables)
	}
	if !f.kind.isGrid() {
		f.lineUpPieces()
	}
	if err := f.checkCover(); err != nil {
		return nil, err
	}
	points, cells := f.variables(atPoints), f.variables(inCells)
	if !f.kind.isGrid() {
		// They are still listed, lest another vector be taken for the one in the cells.
		for i := range cells {
			cells[i].Read = func() ([]float64, error) { return nil, errNoGrid }
		}
	}
	return &dataset.Dataset{Format: f.format, Variables: slices.Concat(points, cells, f.fieldData()), Doubts: f.doubts}, nil
}

// lineUpPieces puts sets of points one after another.
func (f *file) lineUpPieces() {
	next := 0
	for i := range f.pieces {
		p := &f.pieces[i]
		p.extent = extent{low: [3]int{next}, high: [3]int{next + p.extent.count() - 1}}
		p.used = p.extent
		next = p.extent.high[0] + 1
	}
}

// variables returns the arrays at a location, and their coordinates if there are any arrays.
func (f *file) variables(l location) (variables []dataset.Variable) {
	columns := f.pieces[0].values[l]
	if len(columns) == 0 {
		return nil
	}
	suffix := map[location]string{inCells: cellSuffix}[l]
	shape := l.at(f.whole()).shape()
	dimensions := []string{f.axisNames[2] + suffix, f.axisNames[1] + suffix, f.axisNames[0] + suffix}
	if !f.kind.isGrid() {
		shape, dimensions = shape[2:], []string{dataset.Row + suffix}
	}

	for i, c := range columns {
		v := dataset.Variable{Name: c.name, Shape: shape, Dimensions: dimensions}
		v.Aside = slices.Contains(bookkeeping, c.name) || f.rivalsTheGrid(c.name)
		if _, twice := find(f.pieces[0].values[atPoints], c.name); l == inCells && twice {
			v.Name, v.Aside = c.name+cellSuffix, true
		}
		if c.components > 1 {
			v.Shape = slices.Concat(shape, []int{c.components})
			v.Dimensions = slices.Concat(dimensions, []string{dataset.Component})
		}
		if c.decode != nil {
			v.Read = func() ([]float64, error) { return f.values(l, i) }
		}
		variables = append(variables, v)
	}

	for k, name := range f.axisNames {
		v := dataset.Variable{Name: name, Alias: name, Shape: shape, Dimensions: dimensions}
		if len(f.pieces[0].values[atPoints]) > 0 {
			v.Name += suffix
		}
		points := f.whole().shape()
		if f.kind == Image || f.kind == Rectilinear {
			v.Shape, v.Dimensions, points = []int{shape[2-k]}, []string{dimensions[2-k]}, []int{points[2-k]}
		}
		v.Read = func() ([]float64, error) {
			x, err := f.coordinate(k)
			if err != nil || l == atPoints {
				return x, err
			}
			return array.Array{Shape: points, Data: x}.Centres().Data, nil
		}
		variables = append(variables, v)
	}
	return variables
}

// rivalsTheGrid reports whether an array, such as pos_x or time, would be taken for a coordinate, which only the grid gives.
func (f *file) rivalsTheGrid(name string) bool {
	r, _ := roles.ByName([]string{name}, roles.Choice{}, false) // It gives the roles that it has found even so.
	return r.Coordinates != nil || r.Time != nil && !r.MaybeTime || slices.Contains(f.axisNames[:], strings.ToLower(name))
}

// timeNote returns the index of the time in the field data, or −1.
func (f *file) timeNote() int {
	for _, name := range timeNames {
		isTime := func(c column) bool { return c.name == name && c.tuples == 1 && c.components == 1 && c.decode != nil }
		if i := slices.IndexFunc(f.notes, isTime); i >= 0 {
			return i
		}
	}
	return -1
}

func (f *file) fieldData() (variables []dataset.Variable) {
	time := f.timeNote()
	for i, c := range f.notes {
		n, err := array.Count(c.tuples, c.components)
		if err != nil || c.decode == nil {
			continue
		}
		v := dataset.Variable{Name: c.name, Shape: []int{n}, Aside: true}
		if i == time {
			v = dataset.Variable{Name: c.name, Alias: "t"}
		}
		v.Read = func() ([]float64, error) { return c.read(c.tuples) }
		variables = append(variables, v)
	}
	return variables
}
