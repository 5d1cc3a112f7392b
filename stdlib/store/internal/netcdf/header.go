package netcdf

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/cf"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// The tags of the header's lists.
const (
	dimensionTag = 10
	variableTag  = 11
	attributeTag = 12
)

const (
	// streaming, as the number of records, leaves that to the size of the file.
	streaming = -1
	// maxRank and maxName are NC_MAX_VAR_DIMS and NC_MAX_NAME of the library.
	maxRank = 1024
	maxName = 256
	// maxAttribute is in bytes. A longer attribute is a history or the like, and is skipped.
	maxAttribute = 1 << 16
)

// text is the type NC_CHAR.
var text = array.Type{Kind: 'c', Size: 1}

// types holds NC_BYTE to NC_UINT64, by their codes.
var types = map[int64]array.Type{
	1:  {Kind: 'i', Size: 1},
	2:  text,
	3:  {Kind: 'i', Size: 2, BigEndian: true},
	4:  {Kind: 'i', Size: 4, BigEndian: true},
	5:  {Kind: 'f', Size: 4, BigEndian: true},
	6:  {Kind: 'f', Size: 8, BigEndian: true},
	7:  {Kind: 'u', Size: 1},
	8:  {Kind: 'u', Size: 2, BigEndian: true},
	9:  {Kind: 'u', Size: 4, BigEndian: true},
	10: {Kind: 'i', Size: 8, BigEndian: true},
	11: {Kind: 'u', Size: 8, BigEndian: true},
}

type header struct {
	version   byte
	records   int64
	variables []variable
	size      int64 // in bytes
}

// A dimension of length 0 is the unlimited one, along which the records run.
type dimension struct {
	name   string
	length int64
}

type variable struct {
	name       string
	dimensions []dimension
	attributes map[string]cf.Attribute
	stored     array.Type
	begin      int64 // the place in the file of its first value
}

// A parser reads the header. After its first error it reads nothing, and returns zeros.
type parser struct {
	r    *bufio.Reader
	left int64 // bytes in the file
	err  error
	// The bytes in a count and in a place in the file, by which the three versions differ.
	countSize, offsetSize int64
}

func readHeader(file *io.SectionReader) (h header, err error) {
	p := parser{r: bufio.NewReader(io.NewSectionReader(file, 0, file.Size())), left: file.Size(), countSize: 4, offsetSize: 8}
	switch h.version = p.bytes(4)[3]; h.version {
	case 1:
		p.offsetSize = 4
	case 5:
		p.countSize = 8
	}
	h.records = p.integer(p.countSize)
	if p.countSize == 4 && h.records == math.MaxUint32 {
		h.records = streaming
	}
	if h.records < streaming {
		p.fail("the number of records is negative")
	}
	var dimensions []dimension
	for range p.list(dimensionTag, "dimensions") {
		dimensions = append(dimensions, dimension{p.name(), p.count()})
	}
	p.attributes() // Those of the whole file tell nothing about its numbers.
	for range p.list(variableTag, "variables") {
		h.variables = append(h.variables, p.variable(dimensions))
	}
	h.size = file.Size() - p.left
	return h, p.err
}

func (p *parser) variable(dimensions []dimension) variable {
	v := variable{name: p.name()}
	for k := range p.countUpTo(maxRank, "dimensions of one variable") {
		switch id := p.count(); {
		case id >= int64(len(dimensions)):
			p.fail("%q has a dimension that is not declared", v.name)
		case k > 0 && dimensions[id].length == 0:
			p.fail("the unlimited dimension of %q is not its first", v.name)
		default:
			v.dimensions = append(v.dimensions, dimensions[id])
		}
	}
	v.attributes = p.attributes()
	v.stored = p.storedType()
	p.integer(p.countSize) // The size, which follows from the shape, and is wrong beyond 4 GiB.
	v.begin = p.integer(p.offsetSize)
	return v
}

func (p *parser) attributes() map[string]cf.Attribute {
	attributes := map[string]cf.Attribute{}
	for range p.list(attributeTag, "attributes") {
		name, stored := p.name(), p.storedType()
		size := min(p.count(), p.left+1) * int64(stored.Size)
		if size > maxAttribute {
			p.skip(padded(size))
			continue
		}
		content := p.bytes(size)
		a := cf.Attribute{Type: stored}
		if stored == text {
			a.Text = string(content)
		}
		for ; stored != text && len(content) > 0; content = content[stored.Size:] {
			a.Numbers = append(a.Numbers, stored.Decode(content))
		}
		attributes[name] = a
	}
	return attributes
}

// list returns the length of the list that follows. An empty one may lack its tag.
func (p *parser) list(tag int64, of string) int64 {
	found, n := p.integer(4), p.countUpTo(dataset.MaxVariables, of)
	if found != tag && (found != 0 || n != 0) {
		p.fail("its list of %s is missing", of)
		return 0
	}
	return n
}

func (p *parser) storedType() array.Type {
	code := p.integer(4)
	stored, known := types[code]
	if !known {
		p.fail("there is no type %d", code)
	}
	return stored
}

func (p *parser) name() string { return string(p.bytes(p.countUpTo(maxName, "bytes in a name"))) }

func (p *parser) countUpTo(limit int64, of string) int64 {
	n := p.count()
	if n > limit {
		p.err = fmt.Errorf("its header claims %d %s, beyond the limit of %d", n, of, limit)
		return 0
	}
	return n
}

func (p *parser) count() int64 {
	n := p.integer(p.countSize)
	if n < 0 {
		p.fail("a count is negative")
		return 0
	}
	return n
}

func (p *parser) integer(size int64) int64 {
	if size == 4 {
		return int64(binary.BigEndian.Uint32(p.bytes(4)))
	}
	return int64(binary.BigEndian.Uint64(p.bytes(8)))
}

// bytes reads a few, and skips their padding.
func (p *parser) bytes(n int64) []byte {
	content := make([]byte, n)
	if p.err == nil {
		p.err = array.Fill(p.r, content)
		p.left = max(0, p.left-n)
	}
	p.skip(padded(n) - n)
	if p.err != nil {
		clear(content)
	}
	return content
}

func (p *parser) skip(n int64) {
	switch {
	case p.err != nil:
	case n > p.left:
		p.err = array.ErrShort
	default:
		_, p.err = p.r.Discard(int(n))
		p.left -= n
	}
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("its header is damaged: "+format, args...)
	}
}

// padded rounds a size up to a multiple of 4.
func padded(size int64) int64 { return (size + 3) &^ 3 }
