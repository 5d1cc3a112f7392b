package vtk

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"io"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

var types = map[string]array.Type{
	"Float32": {Kind: 'f', Size: 4}, "Float64": {Kind: 'f', Size: 8},
	"Int8": {Kind: 'i', Size: 1}, "Int16": {Kind: 'i', Size: 2}, "Int32": {Kind: 'i', Size: 4}, "Int64": {Kind: 'i', Size: 8},
	"UInt8": {Kind: 'u', Size: 1}, "UInt16": {Kind: 'u', Size: 2}, "UInt32": {Kind: 'u', Size: 4}, "UInt64": {Kind: 'u', Size: 8},
}

// maxDeflation is the most that zlib can shrink anything.
const maxDeflation = 1032

func (f *File) decode(a dataArray, tuples int) (data []float64, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("array %q: %w", a.Name, err)
		}
	}()
	n, err := array.Count(tuples, max(a.Components, 1))
	if err != nil {
		return nil, err
	}
	if a.Format == "ascii" {
		return numbers("it", string(a.Text), n)
	}
	t, known := types[a.Type]
	if !known {
		return nil, fmt.Errorf("the type %.30q cannot be read", a.Type)
	}
	t.BigEndian = f.root.ByteOrder == "BigEndian"
	s := stream{rest: f.appended, base64: f.base64, word: array.Type{Kind: 'u', Size: 4, BigEndian: t.BigEndian}}
	if f.root.HeaderType == "UInt64" {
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
	switch f.root.Compressor {
	case "":
		raw, err = s.plain(n * t.Size)
	case "vtkZLibDataCompressor":
		raw, err = s.inflate(n * t.Size)
	default:
		err = fmt.Errorf("%.40q cannot be undone: save it with ZLib or with no compression", f.root.Compressor)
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

// inflate reads the number of blocks, two sizes that are not needed, the
// compressed size of each block, and the blocks.
func (s *stream) inflate(size int) ([]byte, error) {
	if size > maxDeflation*len(s.rest) {
		return nil, array.ErrShort
	}
	lead, err := s.words(3)
	if err != nil {
		return nil, err
	}
	blocks, err := s.words(lead[0])
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	for _, length := range blocks {
		block, err := s.take(length)
		if err != nil {
			return nil, err
		}
		r, err := zlib.NewReader(bytes.NewReader(block))
		if err == nil {
			_, err = out.ReadFrom(io.LimitReader(r, int64(size+1-out.Len())))
		}
		if err != nil {
			return nil, fmt.Errorf("it is damaged (%w)", err)
		}
	}
	if out.Len() != size {
		return nil, wrongSize(float64(out.Len()), size)
	}
	return out.Bytes(), nil
}

func wrongSize(got float64, want int) error {
	return fmt.Errorf("it has %.0f bytes, and the extent of the grid needs %d", got, want)
}
