package matlab

import (
	"bufio"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// The types of element that hold other elements.
const (
	matrixType     = 14
	compressedType = 15
)

// numberTypes holds miINT8 to miUINT64, by their codes.
var numberTypes = map[uint32]array.Type{
	1: {Kind: 'i', Size: 1}, 2: {Kind: 'u', Size: 1},
	3: {Kind: 'i', Size: 2}, 4: {Kind: 'u', Size: 2},
	5: {Kind: 'i', Size: 4}, 6: {Kind: 'u', Size: 4},
	7: {Kind: 'f', Size: 4}, 9: {Kind: 'f', Size: 8},
	12: {Kind: 'i', Size: 8}, 13: {Kind: 'u', Size: 8},
}

// maxDeflation is the most by which zlib can shrink data.
const maxDeflation = 1032

func damaged(format string, args ...any) error { return fmt.Errorf("it is damaged: "+format, args...) }

// A source is the part of the file that holds one of MATLAB's variables.
type source struct {
	file        io.ReaderAt
	order       binary.ByteOrder
	begin, size int64
	compressed  bool
}

// A stream reads a source from its start, inflated if need be.
type stream struct {
	source
	r  *bufio.Reader
	at int64
}

func (s source) open() (*stream, error) {
	var r io.Reader = io.NewSectionReader(s.file, s.begin, s.size)
	if s.compressed {
		var err error
		if r, err = zlib.NewReader(r); err != nil {
			return nil, damaged("%w", err)
		}
	}
	return &stream{source: s, r: bufio.NewReader(r)}, nil
}

// limit returns the most bytes that the stream can give.
func (s source) limit() int64 {
	if s.compressed {
		return maxDeflation * s.size
	}
	return s.size
}

func (s *stream) Read(b []byte) (int, error) {
	n, err := s.r.Read(b)
	s.at += int64(n)
	if err != nil && s.compressed && !errors.Is(err, io.EOF) {
		err = damaged("%w", err)
	}
	return n, err
}

// skipTo moves forward.
func (s *stream) skipTo(at int64) error {
	if !s.compressed && at-s.at > int64(s.r.Buffered()) {
		s.r.Reset(io.NewSectionReader(s.file, s.begin+at, s.size-at))
		s.at = at
		return nil
	}
	_, err := io.CopyN(io.Discard, s, at-s.at)
	if errors.Is(err, io.EOF) {
		return array.ErrShort
	}
	return err
}

// verify reads on to the checksum, if there is one.
func (s *stream) verify() (err error) {
	if s.compressed {
		_, err = io.Copy(io.Discard, s)
	}
	return err
}

// An element is data of some type at a place in a stream.
type element struct {
	kind     uint32
	at, size int64
	next     int64 // the place of the element that follows
}

// element reads the tag at a place. The data must lie before end.
func (s *stream) element(at, end int64) (element, error) {
	const tagSize = 8
	if at+tagSize > end {
		return element{}, array.ErrShort
	}
	if err := s.skipTo(at); err != nil {
		return element{}, err
	}
	word, err := s.word()
	if err != nil {
		return element{}, err
	}
	// Up to four bytes may share the tag with their type and size.
	if size := int64(word >> 16); size > 4 {
		return element{}, damaged("a small element claims %d bytes", size)
	} else if size > 0 {
		return element{kind: word & 0xffff, at: s.at, size: size, next: at + tagSize}, nil
	}
	size, err := s.word()
	e := element{kind: word, at: s.at, size: int64(size), next: s.at + (int64(size)+7)&^7}
	if err == nil && e.at+e.size > end {
		err = array.ErrShort
	}
	return e, err
}

func (s *stream) word() (uint32, error) {
	var b [4]byte
	err := array.Fill(s, b[:])
	return s.order.Uint32(b[:]), err
}
