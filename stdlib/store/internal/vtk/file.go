package vtk

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// A Kind is a type of dataset, as the XML files spell it.
type Kind string

// The kinds of grid: evenly spaced, a product of axes, and curvilinear.
const (
	Image       Kind = "ImageData"
	Rectilinear Kind = "RectilinearGrid"
	Structured  Kind = "StructuredGrid"
)

// Of these only the points are read, as rows.
const (
	unstructured Kind = "UnstructuredGrid"
	polygons     Kind = "PolyData"
)

func (k Kind) isGrid() bool { return k != unstructured && k != polygons }

// A file is what either format holds.
type file struct {
	format, title   string
	kind            Kind
	axisNames       [3]string
	origin, spacing []float64 // of an Image
	pieces          []piece
	sources         []source // of a parallel file, which has no pieces of its own
	notes           []column // the field data
	doubts          []string
}

func newFile(format string) *file {
	return &file{format: format, axisNames: cartesian, origin: []float64{0, 0, 0}, spacing: []float64{1, 1, 1}}
}

// A location is where values lie.
type location int

const (
	atPoints location = iota
	inCells
)

// A piece is a box of the grid. A set of points counts as a grid of one axis.
type piece struct {
	extent extent      // of its arrays
	used   extent      // the part of that which belongs to the whole grid
	values [2][]column // by location
	axes   [3]column   // of a Rectilinear grid
	points column      // of any kind that has neither axes nor a spacing
}

// A column is an array that is not yet decoded.
type column struct {
	name       string
	components int
	tuples     int // which XML gives only for field data
	// decode returns the values, of which there must be n. It is nil if they are not numbers.
	decode func(n int) ([]float64, error)
}

func (c column) read(tuples int) ([]float64, error) {
	if c.decode == nil {
		return nil, fmt.Errorf("its array %.40q is missing, or does not hold numbers", c.name)
	}
	n, err := array.Count(tuples, c.components)
	if err != nil {
		return nil, err
	}
	values, err := c.decode(n)
	if err != nil {
		return nil, fmt.Errorf("array %.40q: %w", c.name, err)
	}
	return values, nil
}

// component returns the column of component k alone.
func (c column) component(k int) column {
	return column{name: c.name, components: 1, decode: func(n int) ([]float64, error) {
		all, err := c.read(n)
		if err != nil {
			return nil, err
		}
		part := make([]float64, n)
		for p := range part {
			part[p] = all[p*c.components+k]
		}
		return part, nil
	}}
}

// list returns a column whose values are at hand.
func list(name string, values ...float64) column {
	decode := func(int) ([]float64, error) { return slices.Clone(values), nil }
	return column{name: name, components: 1, tuples: len(values), decode: decode}
}

// find returns the first column of that name.
func find(columns []column, name string) (column, bool) {
	i := slices.IndexFunc(columns, func(c column) bool { return c.name == name })
	if i < 0 {
		return column{name: name}, false
	}
	return columns[i], true
}

// numbers parses a text of exactly n numbers.
func numbers(what, text string, n int) ([]float64, error) {
	values := make([]float64, 0, min(n, len(text)/2+1))
	for word := range strings.FieldsSeq(text) {
		v, err := strconv.ParseFloat(word, 64)
		if err != nil {
			v, err = strconv.ParseFloat(otherSpellings.Replace(word), 64)
		}
		if err != nil {
			return nil, fmt.Errorf("%s holds %.30q, which is no number", what, word)
		}
		values = append(values, v)
	}
	if len(values) != n {
		return nil, fmt.Errorf("%s has %d numbers, and needs %d", what, len(values), n)
	}
	return values, nil
}

// otherSpellings are those of Fortran and of C.
var otherSpellings = strings.NewReplacer("D", "e", "d", "e", "-nan", "nan")
