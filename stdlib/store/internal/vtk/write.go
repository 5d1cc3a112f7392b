package vtk

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// A Column is an array to write: Tuples of Components numbers each.
type Column struct {
	Name               string // plain letters: it is not escaped
	Tuples, Components int
	At                 func(tuple, component int) float64
}

// List returns a column of single numbers.
func List(name string, values ...float64) Column {
	return Column{name, len(values), 1, func(i, _ int) float64 { return values[i] }}
}

// A Dataset is a grid with one array at its points, which run x fastest.
type Dataset struct {
	Kind            Kind
	Shape           [3]int
	Origin, Spacing [3]float64 // of an Image
	Geometry        []Column   // the three axes of a Rectilinear grid, or the points of a Structured one
	Values          Column
	Notes           []Column // field data
}

// Write writes d as XML, with the numbers appended as raw float64.
func Write(w io.Writer, d Dataset) error {
	var (
		text     strings.Builder
		appended []Column
		offset   int
	)
	section := func(tag, attributes string, columns ...Column) {
		fmt.Fprintf(&text, "<%s%s>\n", tag, attributes)
		for _, c := range columns {
			fmt.Fprintf(&text, `<DataArray type="Float64" Name="%s" NumberOfTuples="%d" NumberOfComponents="%d" format="appended" offset="%d"/>`+"\n",
				c.Name, c.Tuples, c.Components, offset)
			appended, offset = append(appended, c), offset+8+8*c.Tuples*c.Components
		}
		fmt.Fprintf(&text, "</%s>\n", tag)
	}
	extent := fmt.Sprintf("0 %d 0 %d 0 %d", d.Shape[0]-1, d.Shape[1]-1, d.Shape[2]-1)
	fmt.Fprintf(&text, `<?xml version="1.0"?>
<VTKFile type="%s" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<%[1]s WholeExtent="%s"`, d.Kind, extent)
	if d.Kind == Image {
		fmt.Fprintf(&text, ` Origin="%v %v %v" Spacing="%v %v %v"`, d.Origin[0], d.Origin[1], d.Origin[2], d.Spacing[0], d.Spacing[1], d.Spacing[2])
	}
	text.WriteString(">\n")
	section("FieldData", "", d.Notes...)
	fmt.Fprintf(&text, "<Piece Extent=\"%s\">\n", extent)
	role := "Scalars"
	if d.Values.Components == 3 {
		role = "Vectors"
	}
	section("PointData", fmt.Sprintf(` %s="%s"`, role, d.Values.Name), d.Values)
	switch d.Kind {
	case Rectilinear:
		section("Coordinates", "", d.Geometry...)
	case Structured:
		section("Points", "", d.Geometry...)
	}
	fmt.Fprintf(&text, "</Piece>\n</%s>\n<AppendedData encoding=\"raw\">\n_", d.Kind)
	if _, err := io.WriteString(w, text.String()); err != nil {
		return err
	}
	for _, c := range appended {
		n := c.Tuples * c.Components
		if err := binary.Write(w, binary.LittleEndian, uint64(8*n)); err != nil {
			return err
		}
		if err := array.Write(w, n, func(i int) float64 { return c.At(i/c.Components, i%c.Components) }); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, "\n</AppendedData>\n</VTKFile>\n")
	return err
}
