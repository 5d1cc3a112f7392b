// Package vtk reads and writes the XML files of VTK's three structured kinds.
package vtk

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// A Kind is a type of dataset, as the files spell it.
type Kind string

// The kinds: evenly spaced, a product of axes, and curvilinear.
const (
	Image       Kind = "ImageData"
	Rectilinear Kind = "RectilinearGrid"
	Structured  Kind = "StructuredGrid"
)

// A File is a dataset whose arrays are decoded on demand.
type File struct {
	Kind  Kind
	Shape [3]int // points along x, y and z

	root     document
	grid     *element
	first    [3]float64 // the low ends of the extent
	points   int
	appended []byte
	base64   bool // whether appended is encoded
}

type document struct {
	XMLName     xml.Name `xml:"VTKFile"`
	Type        Kind     `xml:"type,attr"`
	ByteOrder   string   `xml:"byte_order,attr"`
	HeaderType  string   `xml:"header_type,attr"`
	Compressor  string   `xml:"compressor,attr"`
	Image       *element `xml:"ImageData"`
	Rectilinear *element `xml:"RectilinearGrid"`
	Structured  *element `xml:"StructuredGrid"`
}

type element struct {
	Origin    string      `xml:",attr"`
	Spacing   string      `xml:",attr"`
	Direction string      `xml:",attr"`
	Notes     []dataArray `xml:"FieldData>DataArray"`
	Pieces    []struct {
		Extent string      `xml:",attr"`
		Values []dataArray `xml:"PointData>DataArray"`
		Axes   []dataArray `xml:"Coordinates>DataArray"`
		Points []dataArray `xml:"Points>DataArray"`
	} `xml:"Piece"`
}

type dataArray struct {
	Name       string `xml:",attr"`
	Type       string `xml:"type,attr"`
	Format     string `xml:"format,attr"`
	Offset     int64  `xml:"offset,attr"`
	Components int    `xml:"NumberOfComponents,attr"`
	Tuples     int    `xml:"NumberOfTuples,attr"`
	Text       []byte `xml:",chardata"`
}

// Parse reads the structure of a file, and keeps content.
func Parse(content []byte) (*File, error) {
	f := &File{}
	// Raw appended data is not XML, so the document is closed before it.
	if head, rest, found := bytes.Cut(content, []byte("<AppendedData")); found {
		attributes, data, _ := bytes.Cut(rest, []byte("_"))
		f.appended, f.base64 = data, bytes.Contains(attributes, []byte("base64"))
		content = append(slices.Clip(head), "</VTKFile>"...)
	}
	if err := xml.Unmarshal(content, &f.root); err != nil {
		return nil, fmt.Errorf("it is cut short or is no VTK XML file (%w)", err)
	}
	f.Kind = f.root.Type
	f.grid = map[Kind]*element{Image: f.root.Image, Rectilinear: f.root.Rectilinear, Structured: f.root.Structured}[f.Kind]
	if f.grid == nil {
		return nil, fmt.Errorf("it holds no %s, %s or %s: resample it to one of them", Image, Rectilinear, Structured)
	}
	if n := len(f.grid.Pieces); n != 1 {
		return nil, fmt.Errorf("it has %d pieces: save it as one", n)
	}
	extent, err := numbers("Extent", f.grid.Pieces[0].Extent, 6)
	if err != nil {
		return nil, err
	}
	for k := range f.Shape {
		n := extent[2*k+1] - extent[2*k] + 1
		if !(n >= 1 && n <= array.MaxValues) {
			return nil, fmt.Errorf("its extent %v is empty or beyond the limit of %d values", extent, array.MaxValues)
		}
		f.first[k], f.Shape[k] = extent[2*k], int(n)
	}
	f.points, err = array.Count(f.Shape[:]...)
	return f, err
}

func numbers(what, text string, n int) ([]float64, error) {
	values := make([]float64, 0, min(n, len(text)))
	for word := range strings.FieldsSeq(text) {
		v, err := strconv.ParseFloat(word, 64)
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

// Arrays returns the name of each array at the points, and its number of components.
func (f *File) Arrays() (names []string, components []int) {
	for _, a := range f.grid.Pieces[0].Values {
		names, components = append(names, a.Name), append(components, max(a.Components, 1))
	}
	return names, components
}

// Values returns array i of [File.Arrays], indexed by component, x, y and z.
func (f *File) Values(i int) (array.Array, error) { return f.atPoints(f.grid.Pieces[0].Values[i]) }

// Points returns the places of a Structured grid, indexed as by [File.Values].
func (f *File) Points() (array.Array, error) {
	points := f.grid.Pieces[0].Points
	if len(points) != 1 || points[0].Components != 3 {
		return array.Array{}, errors.New("its points are missing")
	}
	return f.atPoints(points[0])
}

func (f *File) atPoints(a dataArray) (array.Array, error) {
	data, err := f.decode(a, f.points)
	if err != nil {
		return array.Array{}, err
	}
	return array.Array{Shape: []int{f.Shape[2], f.Shape[1], f.Shape[0], max(a.Components, 1)}, Data: data}.Transpose(3, 2, 1, 0), nil
}

// Axis returns the coordinates along axis k of an Image or a Rectilinear grid.
// Call it after Values, which shows that the extent is more than a claim.
func (f *File) Axis(k int) ([]float64, error) {
	if f.Kind == Rectilinear {
		axes := f.grid.Pieces[0].Axes
		if len(axes) != 3 || axes[k].Components > 1 {
			return nil, errors.New("its coordinates are missing")
		}
		return f.decode(axes[k], f.Shape[k])
	}
	if f.grid.Direction != "" {
		if d, _ := numbers("Direction", f.grid.Direction, 9); !slices.Equal(d, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}) {
			return nil, errors.New("the image is rotated: save it as a structured grid")
		}
	}
	origin, err := numbers("Origin", f.grid.Origin, 3)
	if err != nil {
		return nil, err
	}
	spacing, err := numbers("Spacing", f.grid.Spacing, 3)
	if err != nil {
		return nil, err
	}
	x := make([]float64, f.Shape[k])
	for i := range x {
		x[i] = origin[k] + (f.first[k]+float64(i))*spacing[k]
	}
	return x, nil
}

// Note returns the field data of the given name, or nil if there is none.
func (f *File) Note(name string) ([]float64, error) {
	for _, a := range f.grid.Notes {
		if a.Name == name {
			return f.decode(a, a.Tuples)
		}
	}
	return nil, nil
}
