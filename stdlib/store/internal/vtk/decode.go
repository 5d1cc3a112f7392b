package vtk

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"io"

	"github.com/pierrec/lz4/v4"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

var types = map[string]array.Type{
	"Float32": {Kind: 'f', Size: 4}, "Float64": {Kind: 'f', Size: 8},
	"Int8": {Kind: 'i', Size: 1}, "Int16": {Kind: 'i', Size: 2}, "Int32": {Kind: 'i', Size: 4}, "Int64": {Kind: 'i', Size: 8},
	"UInt8": {Kind: 'u', Size: 1}, "UInt16": {Kind: 'u', Size: 2}, "UInt32": {Kind: 'u', Size: 4}, "UInt64": {Kind: 'u', Size: 8},
}

// A decompressor fills out from one block, and returns how many bytes that gave.
type decompressor struct {
	expand   func(block, out []byte) (int, error)
	maxRatio float64 // the most that it can shrink anything
}

var decompressors = map[string]decompressor{
	"vtkZLibDataCompressor": {inflate, 1032},
	"vtkLZ4DataCompressor":  {lz4.UncompressBlock, 255},
}

func inflate(block, out []byte) (int, error) {
	r, err := zlib.NewReader(bytes.NewReader(block))
	if err != nil {
		return 0, err
	}
	// It reads to the end of the stream, where the checksum is.
	data, err := io.ReadAll(io.LimitReader(r, int64(len(out)+1)))
	copy(out, data)
	return len(data), err
}

// decode returns the n numbers of an array.
func (d *document) decode(a dataArray, n int) ([]float64, error) {
	if a.Format == "ascii" {
		return numbers("it", string(a.Text), n)
	}
	t, known := types[a.Type]
	if !known {
		return nil, fmt.Errorf("the type %.30q cannot be read", a.Type)
	}
	t.BigEndian = d.ByteOrder == "BigEndian"
	s := stream{rest: d.appended, base64: d.base64, word: array.Type{Kind: 'u', Size: 4, BigEndian: t.BigEndian}}
	if d.HeaderType == "UInt64" {
		s.word.Size = 8
	}
	switch {
	case a.Format != "appended":
		s.rest, s.base64 = bytes.Join(bytes.Fields(a.Text), nil), true
	case a.Offset < 0 || a.Offset > int64(len(s.rest)):
		return nil, array.ErrShort
	default:
		s.rest = s.rest[a.Offset:]
	}
	var raw []byte
	var err error
	if d.Compressor == "" {
		raw, err = s.plain(n * t.Size)
	} else if method, known := decompressors[d.Compressor]; known {
		raw, err = s.decompress(method, n*t.Size)
	} else {
		err = fmt.Errorf("%.40q cannot be undone: save it with ZLib, LZ4 or no compression", d.Compressor)
	}
	if err != nil {
		return nil, err
	}
	return array.Read(bytes.NewReader(raw), t, n)
}

// A stream gives the bytes of one array: words that tell sizes, and then data.
type stream struct {
	rest    []byte
	base64  bool
	word    array.Type
	decoded []byte // base64 that is decoded and not yet taken
}

// take returns the next n bytes. Words and data may be encoded together or apart.
func (s *stream) take(n float64) ([]byte, error) {
	if n > float64(len(s.rest)+len(s.decoded)) {
		return nil, array.ErrShort
	}
	from := &s.rest
	if s.base64 {
		from = &s.decoded
		length := base64.StdEncoding.EncodedLen(max(0, int(n)-len(s.decoded)))
		if length > len(s.rest) {
			return nil, array.ErrShort
		}
		var err error
		if s.decoded, err = base64.StdEncoding.AppendDecode(s.decoded, s.rest[:length]); err != nil {
			return nil, fmt.Errorf("it is damaged (%w)", err)
		}
		s.rest = s.rest[length:]
	}
	if int(n) > len(*from) {
		return nil, array.ErrShort
	}
	taken := (*from)[:int(n)]
	*from = (*from)[int(n):]
	return taken, nil
}

func (s *stream) words(n float64) ([]float64, error) {
	raw, err := s.take(n * float64(s.word.Size))
	if err != nil {
		return nil, err
	}
	return array.Read(bytes.NewReader(raw), s.word, int(n))
}

func (s *stream) plain(size int) ([]byte, error) {
	claimed, err := s.words(1)
	if err != nil {
		return nil, err
	}
	if claimed[0] != float64(size) {
		return nil, wrongSize(claimed[0], size)
	}
	return s.take(claimed[0])
}

// decompress reads the number of blocks, two sizes that are not needed, the
// compressed size of each block, and the blocks.
func (s *stream) decompress(method decompressor, size int) ([]byte, error) {
	lead, err := s.words(3)
	if err != nil {
		return nil, err
	}
	lengths, err := s.words(lead[0])
	if err != nil {
		return nil, err
	}
	blocks, most := make([][]byte, len(lengths)), 0.0
	for i, length := range lengths {
		if blocks[i], err = s.take(length); err != nil {
			return nil, err
		}
		most += method.maxRatio * length
	}
	if float64(size) > most {
		return nil, array.ErrShort
	}
	if err := memory.Check("it", float64(size)); err != nil {
		return nil, err
	}
	out, filled := make([]byte, size), 0
	for _, block := range blocks {
		n, err := method.expand(block, out[filled:])
		if err != nil {
			return nil, fmt.Errorf("it is damaged (%w)", err)
		}
		if filled += n; filled > size {
			return nil, fmt.Errorf("it has more than the %d bytes that the extent of the grid needs", size)
		}
	}
	if filled != size {
		return nil, wrongSize(float64(filled), size)
	}
	return out, nil
}

func wrongSize(got float64, want int) error {
	return fmt.Errorf("it has %.0f bytes, and the extent of the grid needs %d", got, want)
}
