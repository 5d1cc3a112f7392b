package vtk

import (
	"errors"
	"fmt"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

var legacyKinds = map[string]Kind{
	"STRUCTURED_POINTS": Image, "RECTILINEAR_GRID": Rectilinear, "STRUCTURED_GRID": Structured,
	"UNSTRUCTURED_GRID": unstructured, "POLYDATA": polygons,
}

// A legacyParser fills a file of one piece.
type legacyParser struct {
	scanner
	file  *file
	piece piece

	// The section of values that is being read, and the tuples in each of its arrays.
	section *[]column
	tuples  int
}

// parseLegacy reads the structure of a legacy file, and keeps content.
func parseLegacy(content []byte) (*file, error) {
	p := legacyParser{scanner: scanner{rest: content}, file: newFile("legacy VTK")}
	p.piece.extent.high[0] = -1
	p.word()
	p.line() // The version, which the keywords make needless.
	p.file.title = p.line()
	if p.binary = p.accept("BINARY"); !p.binary && !p.accept("ASCII") {
		p.fail(fmt.Errorf("its third line must be ASCII or BINARY, and has %.30q", p.word()))
	}
	if p.accept("DATASET") {
		p.file.kind = legacyKinds[strings.ToUpper(p.word())]
	}
	if p.file.kind == "" {
		p.fail(errors.New("it has no DATASET that is a grid or a set of points"))
	}

	for word, _ := p.peek(); len(word) > 0; word, _ = p.peek() {
		keyword := strings.ToUpper(p.word())
		if !p.readGeometry(keyword) && !p.readValues(keyword) {
			p.fail(fmt.Errorf("it has %.30q where a keyword belongs: an array is not of the size that it claims", word))
		}
	}
	if p.piece.used = p.piece.extent; p.piece.extent.count() > 0 {
		p.file.pieces = []piece{p.piece}
	}
	p.checkSizes()
	return p.file, p.err
}

// readGeometry reads what follows a keyword, if that is one of the geometry.
func (p *legacyParser) readGeometry(keyword string) bool {
	switch keyword {
	case "DIMENSIONS":
		p.setExtent(0, float64(p.count()-1), 0, float64(p.count()-1), 0, float64(p.count()-1))
	case "EXTENT":
		p.setExtent(p.numbers(keyword, 6)...)
	case "ORIGIN":
		p.file.origin = p.numbers(keyword, 3)
	case "SPACING", "ASPECT_RATIO":
		p.file.spacing = p.numbers(keyword, 3)
	case "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES":
		n := p.count()
		p.piece.axes[keyword[0]-'X'] = p.column(keyword, p.word(), n, 1)
	case "POINTS":
		n := p.count()
		p.piece.points = p.column(keyword, p.word(), n, 3)
		if !p.file.kind.isGrid() {
			p.setExtent(1, float64(n), 0, 0, 0, 0)
		}
	case "BLANKING":
		n := p.count()
		p.add(&p.piece.values[atPoints], p.column(validMask, p.word(), n, 1))
	case "CELLS", "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS":
		p.skipCells()
	case "CELL_TYPES":
		p.column(keyword, "int", p.count(), 1)
	default:
		return false
	}
	return true
}

func (p *legacyParser) setExtent(ends ...float64) {
	e, err := newExtent(ends...)
	p.piece.extent = e
	p.fail(err)
}

// skipCells passes the corners of cells, which are two arrays from version 5.1 on.
func (p *legacyParser) skipCells() {
	cells, size := p.count(), p.count()
	if !p.accept("OFFSETS") {
		p.column("CELLS", "int", size, 1)
		return
	}
	p.column("OFFSETS", p.word(), cells, 1)
	p.column(p.word(), p.word(), size, 1)
}

// readValues reads what follows a keyword, if that is one of the values.
func (p *legacyParser) readValues(keyword string) bool {
	switch keyword {
	case "POINT_DATA":
		p.section, p.tuples = &p.piece.values[atPoints], p.count()
	case "CELL_DATA":
		p.section, p.tuples = &p.piece.values[inCells], p.count()
	case "SCALARS":
		p.readScalars()
	case "VECTORS":
		p.add(p.section, p.column(p.name(), p.word(), p.tuples, 3))
	case "FIELD":
		p.readField()

	// The rest are no flows, and are passed over.
	case "NORMALS":
		p.column(p.name(), p.word(), p.tuples, 3)
	case "TENSORS":
		p.column(p.name(), p.word(), p.tuples, 9)
	case "TENSORS6":
		p.column(p.name(), p.word(), p.tuples, 6)
	case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS":
		p.column(p.name(), p.word(), p.tuples, 1)
	case "TEXTURE_COORDINATES":
		name, components := p.name(), p.count()
		p.column(name, p.word(), p.tuples, components)
	case "COLOR_SCALARS":
		p.column(p.name(), "unsigned_char", p.tuples, p.count())
	case "LOOKUP_TABLE":
		p.column(p.name(), "unsigned_char", p.count(), 4)
	default:
		return false
	}
	return true
}

// readScalars reads "name type [components]", the name of a lookup table if there is one, and the array.
func (p *legacyParser) readScalars() {
	name, typeName, components := p.name(), p.word(), 1
	ahead := p.scanner
	if word := strings.Fields(ahead.line()); len(word) > 0 && !strings.EqualFold(word[0], "LOOKUP_TABLE") {
		components = p.count()
	}
	if p.accept("LOOKUP_TABLE") {
		p.word()
	}
	p.add(p.section, p.column(name, typeName, p.tuples, components))
}

// readField reads a list of arrays. Those before any section of values belong to the whole file.
func (p *legacyParser) readField() {
	p.name()
	for n := p.count(); n > 0 && p.err == nil; n-- {
		if p.accept("NULL_ARRAY") {
			continue
		}
		name, components, tuples := p.name(), p.count(), p.count()
		c := p.column(name, p.word(), tuples, components)
		if p.section != nil && tuples == p.tuples {
			p.add(p.section, c)
		} else {
			p.add(&p.file.notes, c)
		}
	}
}

func (p *legacyParser) add(section *[]column, c column) {
	switch {
	case section == nil:
		p.fail(fmt.Errorf("the array %.40q comes before POINT_DATA or CELL_DATA", c.name))
	case len(*section) == dataset.MaxVariables:
		p.fail(fmt.Errorf("it has more than the limit of %d arrays", dataset.MaxVariables))
	default:
		*section = append(*section, c)
	}
}

// checkSizes holds each array against the dimensions of the grid.
func (p *legacyParser) checkSizes() {
	e := p.piece.extent
	check := func(want int, columns ...column) {
		for _, c := range columns {
			if c.components > 0 && c.tuples != want {
				p.fail(fmt.Errorf("the array %.40q has %d values, and the DIMENSIONS need %d", c.name, c.tuples, want))
			}
		}
	}
	for k, axis := range p.piece.axes {
		check(e.size(k), axis)
	}
	check(e.count(), p.piece.points)
	check(e.count(), p.piece.values[atPoints]...)
	if p.file.kind.isGrid() {
		check(e.cells().count(), p.piece.values[inCells]...)
	}
}
