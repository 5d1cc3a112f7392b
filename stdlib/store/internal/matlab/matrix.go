package matlab

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// The classes of matrix that matter here. Those from double to uint64 hold numbers.
const (
	cellClass   = 1
	structClass = 2
	sparseClass = 5
	doubleClass = 6
	uint64Class = 15
	opaqueClass = 17 // An object such as a string or a table. It has no shape.

	complexFlag = 1 << 11
)

// The limits on a file's structure.
const (
	maxMatrices = 1_000_000
	maxDepth    = 32
	maxRank     = 32
	maxName     = 256     // bytes
	maxNames    = 1 << 20 // bytes, for all the fields of a structure
)

// A matrix is any array of MATLAB's.
type matrix struct {
	name      string
	class     byte
	isComplex bool
	shape     []int

	// Numbers are in the stream at a place, and may be stored in a narrower type than their class.
	stored array.Type
	at     int64

	// The items are those of a cell array, or each field of each element of a structure.
	fields []string
	items  []*matrix
}

func (m *matrix) isNumeric() bool { return m.class >= doubleClass && m.class <= uint64Class }

func (m *matrix) isEmpty() bool { return slices.Contains(m.shape, 0) }

// A parser reads the elements within a matrix in turn. After its first error it reads nothing.
type parser struct {
	*stream
	next, end int64
	matrices  *int // counts those of the whole file
	depth     int
	err       error
}

// matrix reads the structure of the next one, and none of its numbers.
func (p *parser) matrix() *matrix {
	e := p.element()
	*p.matrices++
	switch {
	case p.err != nil:
	case e.kind != matrixType:
		p.err = damaged("there is an element of type %d in place of an array", e.kind)
	case *p.matrices > maxMatrices:
		p.err = fmt.Errorf("it holds more than the limit of %d arrays and cells", maxMatrices)
	case p.depth > maxDepth:
		p.err = fmt.Errorf("its cells and structures are nested beyond the limit of %d", maxDepth)
	case e.size > 0:
		inner := parser{stream: p.stream, next: e.at, end: e.at + e.size, matrices: p.matrices, depth: p.depth + 1}
		m := inner.contents()
		p.err = inner.err
		return m
	}
	return &matrix{class: doubleClass, shape: []int{0, 0}}
}

func (p *parser) contents() *matrix {
	flags := p.integer()
	m := &matrix{class: byte(flags), isComplex: flags&complexFlag != 0}
	if m.class != opaqueClass {
		m.shape = p.integers()
	}
	name := p.bytes(maxName)
	if p.depth == 1 { // Those within have none.
		m.name = string(name)
	}
	switch {
	case m.isNumeric():
		p.numbers(m)
	case m.class == cellClass:
		p.items(m, 1)
	case m.class == structClass:
		m.fields = p.fieldNames()
		if m.isEmpty() { // Its names would take memory, and count toward no limit.
			m.fields = nil
		}
		p.items(m, len(m.fields))
	}
	return m
}

// numbers finds the real part of a matrix.
func (p *parser) numbers(m *matrix) {
	e := p.element()
	stored, known := numberTypes[e.kind]
	stored.BigEndian = p.order == binary.BigEndian
	m.stored, m.at = stored, e.at
	n := p.count(m)
	switch {
	case p.err != nil:
	case !known:
		p.err = damaged("there is no type of number %d", e.kind)
	case int64(n)*int64(stored.Size) != e.size:
		p.err = damaged("an array of the shape %v has %d bytes, at %d to a number", m.shape, e.size, stored.Size)
	}
}

func (p *parser) items(m *matrix, perElement int) {
	for n := p.count(m) * perElement; len(m.items) < n && p.err == nil; {
		m.items = append(m.items, p.matrix())
	}
}

func (p *parser) count(m *matrix) (n int) {
	if p.err == nil {
		n, p.err = array.Count(m.shape...)
	}
	return n
}

// fieldNames reads their common width, and then the names, padded with zeros.
func (p *parser) fieldNames() (names []string) {
	width, all := p.integer(), p.bytes(maxNames)
	if p.err != nil || len(all) == 0 {
		return nil
	}
	if width < 1 || width > maxName || len(all)%width != 0 {
		p.err = damaged("the names of a structure's fields are not %d bytes each", width)
		return nil
	}
	for padded := range slices.Chunk(all, width) {
		name, _, _ := bytes.Cut(padded, []byte{0})
		names = append(names, string(name))
	}
	return names
}

// integer returns the first of an element.
func (p *parser) integer() int { return p.integers()[0] }

// integers returns at least one.
func (p *parser) integers() (all []int) {
	b := p.bytes(4 * maxRank)
	if p.err == nil && (len(b) == 0 || len(b)%4 != 0) {
		p.err = damaged("an element of 4-byte integers has %d bytes", len(b))
	}
	if p.err != nil {
		return []int{0}
	}
	for word := range slices.Chunk(b, 4) {
		all = append(all, int(int32(p.order.Uint32(word))))
	}
	return all
}

func (p *parser) bytes(limit int64) []byte {
	e := p.element()
	if p.err == nil && e.size > limit {
		p.err = damaged("a name or a shape has %d bytes, beyond the limit of %d", e.size, limit)
	}
	if p.err != nil {
		return nil
	}
	b := make([]byte, e.size)
	p.err = array.Fill(p.stream, b)
	return b
}

func (p *parser) element() (e element) {
	if p.err == nil {
		e, p.err = p.stream.element(p.next, p.end)
		p.next = e.next
	}
	return e
}
