package npy

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// A Writer writes an .npz file. It keeps its first error for Close.
type Writer struct {
	zip *zip.Writer
	err error
}

// NewWriter starts an archive on w.
func NewWriter(w io.Writer) *Writer { return &Writer{zip: zip.NewWriter(w)} }

// Floats adds an array of float64. With no shape it is a scalar.
func (w *Writer) Floats(name string, data []float64, shape ...int) {
	w.Stream(name, func(i int) float64 { return data[i] }, shape...)
}

// Stream is Floats for values that are asked for in order.
func (w *Writer) Stream(name string, at func(i int) float64, shape ...int) {
	count := 1
	for _, n := range shape {
		count *= n
	}
	w.add(name, "<f8", shape, func(out io.Writer) error { return array.Write(out, count, at) })
}

// Int adds a scalar of int64.
func (w *Writer) Int(name string, v int) {
	w.add(name, "<i8", nil, func(out io.Writer) error { return binary.Write(out, binary.LittleEndian, int64(v)) })
}

// Bools adds a vector of bool.
func (w *Writer) Bools(name string, v []bool) {
	w.add(name, "|b1", []int{len(v)}, func(out io.Writer) error { return binary.Write(out, binary.LittleEndian, v) })
}

// Text adds a scalar string, which NumPy loads without pickle.
func (w *Writer) Text(name, text string) {
	runes := []rune(text)
	if text == "" {
		runes = []rune{0}
	}
	w.add(name, "<U"+strconv.Itoa(len(runes)), nil, func(out io.Writer) error { return binary.Write(out, binary.LittleEndian, runes) })
}

// Close ends the archive.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	return w.zip.Close()
}

func (w *Writer) add(name, descr string, shape []int, body func(io.Writer) error) {
	if w.err != nil {
		return
	}
	// A fixed date makes equal fields give equal files.
	out, err := w.zip.CreateHeader(&zip.FileHeader{Name: name + ".npy", Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)})
	if err == nil {
		_, err = out.Write(encodeHeader(descr, shape))
	}
	if err == nil {
		err = body(out)
	}
	w.err = err
}

// encodeHeader returns a version 1.0 header, padded to a multiple of 64 bytes.
func encodeHeader(descr string, shape []int) []byte {
	var sizes strings.Builder
	for _, n := range shape {
		fmt.Fprintf(&sizes, "%d, ", n)
	}
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, sizes.String())
	dict += strings.Repeat(" ", 63-(len(magic)+4+len(dict))%64) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(dict))), dict...)
}
