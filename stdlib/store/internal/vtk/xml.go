package vtk

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// A document is an XML file.
type document struct {
	XMLName    xml.Name  `xml:"VTKFile"`
	Type       string    `xml:"type,attr"`
	ByteOrder  string    `xml:"byte_order,attr"`
	HeaderType string    `xml:"header_type,attr"`
	Compressor string    `xml:"compressor,attr"`
	Elements   []element `xml:",any"`

	appended []byte
	base64   bool // whether appended is encoded
}

type element struct {
	XMLName   xml.Name
	Origin    string      `xml:",attr"`
	Spacing   string      `xml:",attr"`
	Direction string      `xml:",attr"`
	Notes     []dataArray `xml:"FieldData>DataArray"`
	Pieces    []xmlPiece  `xml:"Piece"`
}

type xmlPiece struct {
	Extent         string      `xml:",attr"`
	Source         string      `xml:",attr"`
	NumberOfPoints int         `xml:",attr"`
	AtPoints       []dataArray `xml:"PointData>DataArray"`
	InCells        []dataArray `xml:"CellData>DataArray"`
	Axes           []dataArray `xml:"Coordinates>DataArray"`
	Points         []dataArray `xml:"Points>DataArray"`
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

func parseDocument(content []byte) (*document, error) {
	d := &document{}
	// Raw appended data is not XML, so the document is closed before it.
	if head, rest, found := bytes.Cut(content, []byte("<AppendedData")); found {
		attributes, data, _ := bytes.Cut(rest, []byte("_"))
		d.appended, d.base64 = data, bytes.Contains(attributes, []byte("base64"))
		content = append(slices.Clip(head), "</VTKFile>"...)
	}
	const bytesPerTag = 400
	if err := memory.Check("its XML", bytesPerTag*float64(bytes.Count(content, []byte("<")))); err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(charset string, r io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(charset), "utf") {
			return r, nil // It is UTF-8 by now.
		}
		return charmap.Windows1252.NewDecoder().Reader(r), nil
	}
	if err := decoder.Decode(d); err != nil {
		return nil, fmt.Errorf("it is cut short or is no VTK XML file (%w)", err)
	}
	return d, nil
}

// parseXML reads the structure of a file, and keeps content.
func parseXML(content []byte) (*file, error) {
	d, err := parseDocument(content)
	if err != nil {
		return nil, err
	}
	f := newFile("VTK XML")
	f.kind = Kind(d.Type)
	isParallel := f.kind != polygons && strings.HasPrefix(d.Type, "P")
	if isParallel {
		f.kind = f.kind[1:]
	}
	i := slices.IndexFunc(d.Elements, func(e element) bool { return e.XMLName.Local == d.Type })
	if i < 0 || !slices.Contains([]Kind{Image, Rectilinear, Structured, unstructured, polygons}, f.kind) {
		return nil, fmt.Errorf("it holds no one grid or set of points (its type is %.40q): in ParaView, merge its blocks or resample it", d.Type)
	}
	e := d.Elements[i]
	f.notes = d.columns(e.Notes)
	if f.kind == Image {
		if err := f.placeImage(e); err != nil {
			return nil, err
		}
	}
	for _, p := range e.Pieces {
		if isParallel {
			f.sources = append(f.sources, source{p.Source, p.Extent})
		} else if err := f.addPiece(d, p); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// placeImage reads the origin and the spacing, which have VTK's defaults.
func (f *file) placeImage(e element) (err error) {
	direction, _ := numbers("Direction", e.Direction, 9)
	if e.Direction != "" && !slices.Equal(direction, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}) {
		return errors.New("the image is rotated: save it as a structured grid")
	}
	if f.origin, err = numbers("Origin", cmp.Or(e.Origin, "0 0 0"), 3); err != nil {
		return err
	}
	if e.Spacing == "" {
		f.doubts = append(f.doubts, "it gives no Spacing, so its points are taken to be 1 apart")
		return nil
	}
	f.spacing, err = numbers("Spacing", e.Spacing, 3)
	return err
}

func (f *file) addPiece(d *document, x xmlPiece) (err error) {
	p := piece{values: [2][]column{d.columns(x.AtPoints), d.columns(x.InCells)}}
	if f.kind.isGrid() {
		p.extent, err = parseExtent(x.Extent)
	} else {
		p.extent, err = newExtent(1, float64(x.NumberOfPoints), 0, 0, 0, 0)
	}
	if err != nil || p.extent.count() == 0 {
		return err
	}
	p.used = p.extent
	copy(p.axes[:], d.columns(x.Axes))
	if len(x.Points) == 1 {
		p.points = d.columns(x.Points)[0]
	}
	f.pieces = append(f.pieces, p)
	return nil
}

func (d *document) columns(arrays []dataArray) []column {
	columns := make([]column, len(arrays))
	for i, a := range arrays {
		columns[i] = column{name: a.Name, components: max(a.Components, 1), tuples: a.Tuples}
		if a.Type != "String" {
			columns[i].decode = func(n int) ([]float64, error) { return d.decode(a, n) }
		}
	}
	return columns
}
