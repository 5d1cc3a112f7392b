// Package matlab reads what MATLAB saves by default, and with -v6 and -v7: level 5 of MathWorks' "MAT-File Format".
// Version 7.3 is HDF5.
package matlab

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// headerSize is that of the text, version and byte order with which a file begins.
const headerSize = 128

// Reader is the format's [dataset.Reader].
type Reader struct{}

// Claims goes by the header. It takes version 4 too, in order to refuse it by name.
func (Reader) Claims(extension string, head []byte) bool {
	return byteOrder(head) != nil || bytes.HasPrefix(head, []byte("MATLAB 5.0 MAT-file")) || extension == ".mat" && isVersion4(head)
}

// byteOrder returns nil unless the header ends with the version 0x0100 and the letters MI, each as a 16-bit number.
func byteOrder(head []byte) binary.ByteOrder {
	if len(head) < headerSize {
		return nil
	}
	return map[string]binary.ByteOrder{"\x00\x01IM": binary.LittleEndian, "\x01\x00MI": binary.BigEndian}[string(head[124:headerSize])]
}

// isVersion4 looks for five integers, of which the first is a code below 5000 and the fourth, for complex numbers, is 0 or 1.
func isVersion4(head []byte) bool {
	fits := func(order binary.ByteOrder) bool { return order.Uint32(head) < 5000 && order.Uint32(head[12:]) <= 1 }
	return len(head) >= 20 && (fits(binary.LittleEndian) || fits(binary.BigEndian))
}

// Open lists the arrays, with those in structures and cells.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	head := make([]byte, headerSize)
	err := array.Fill(io.NewSectionReader(in.Data, 0, headerSize), head)
	order := byteOrder(head)
	switch {
	case order == nil && isVersion4(head):
		return nil, errors.New("it is a MATLAB file of version 4, which is not read: load it, and save it again with -v7")
	case err != nil:
		return nil, err
	case order == nil:
		return nil, damaged("its header gives no version and byte order")
	}

	var found listing
	matrices := 0
	for at := int64(headerSize); at < in.Data.Size(); {
		s, err := sourceAt(in.Data, order, at)
		if err != nil {
			return nil, err
		}
		stream, err := s.open()
		if err != nil {
			return nil, err
		}
		p := parser{stream: stream, end: s.limit(), matrices: &matrices}
		m := p.matrix()
		if p.err != nil {
			return nil, p.err
		}
		if m.name != "" { // One with no name holds the insides of objects.
			found.add(s, m.name, []*matrix{m})
		}
		at = s.begin + s.size
	}
	variables, err := found.variables()
	return &dataset.Dataset{Format: "MATLAB version 5", Variables: variables}, err
}

// sourceAt returns the variable whose tag is at a place in the file.
func sourceAt(file *io.SectionReader, order binary.ByteOrder, at int64) (source, error) {
	var tag [8]byte
	if err := array.Fill(io.NewSectionReader(file, at, 8), tag[:]); err != nil {
		return source{}, err
	}
	kind, size := order.Uint32(tag[:]), int64(order.Uint32(tag[4:]))
	switch {
	case at+8+size > file.Size():
		return source{}, array.ErrShort
	case kind == compressedType:
		return source{file, order, at + 8, size, true}, nil
	}
	return source{file, order, at, 8 + size, false}, nil
}
