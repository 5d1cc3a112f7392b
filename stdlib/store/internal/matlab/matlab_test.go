package matlab

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// A writer makes files as MATLAB does.
type writer struct {
	order    binary.ByteOrder
	compress bool
}

var writers = []writer{{binary.LittleEndian, false}, {binary.LittleEndian, true}, {binary.BigEndian, false}, {binary.BigEndian, true}}

func (w writer) encode(numbers any) string {
	b, _ := binary.Append(nil, w.order, numbers)
	return string(b)
}

func (w writer) element(kind uint32, data string) string {
	n := uint32(len(data))
	tagged := w.encode([]uint32{kind, n}) + data
	if n > 0 && n <= 4 {
		tagged = w.encode(n<<16|kind) + data
	}
	return tagged + strings.Repeat("\x00", -len(tagged)&7)
}

func (w writer) matrix(name string, flags uint32, shape []int32, contents ...string) string {
	head := w.element(6, w.encode([]uint32{flags, 0})) + w.element(5, w.encode(shape)) + w.element(1, name)
	return w.element(matrixType, head+strings.Join(contents, ""))
}

// doubles returns a row, stored as 16-bit integers.
func (w writer) doubles(name string, numbers ...int16) string {
	return w.matrix(name, doubleClass, []int32{1, int32(len(numbers))}, w.element(3, w.encode(numbers)))
}

func (w writer) cells(name string, items ...string) string {
	return w.matrix(name, cellClass, []int32{int32(len(items)), 1}, items...)
}

func (w writer) file(variables ...string) []byte {
	content := fmt.Sprintf("%-124s", "MATLAB 5.0 MAT-file") + w.encode([]uint16{0x0100, 'M'<<8 | 'I'})
	for _, v := range variables {
		if w.compress {
			var packed bytes.Buffer
			z := zlib.NewWriter(&packed)
			_, _ = io.WriteString(z, v)
			_ = z.Close()
			v = w.encode([]uint32{compressedType, uint32(packed.Len())}) + packed.String()
		}
		content += v
	}
	return []byte(content)
}

func (w writer) sample() []byte {
	fields := w.element(5, w.encode(int32(4))) + w.element(1, "a\x00\x00\x00b\x00\x00\x00")
	return w.file(
		w.matrix("matrix", doubleClass, []int32{2, 3}, w.element(9, w.encode([]float64{11, 21, 12, 22, 13, 23.5}))),
		w.doubles("n", -7),
		w.matrix("s", structClass, []int32{1, 1}, fields, w.doubles("", 1, 2, 3), w.element(matrixType, "")),
		w.cells("c", w.doubles("", 1, 2), w.doubles("", 3, 4)),
		w.cells("x", w.doubles("", 1, 2), w.doubles("", 1, 2)),
		w.cells("y", w.doubles("", 1, 2), w.doubles("", 1, 3)),
		w.matrix("text", 4, []int32{1, 2}, w.element(16, "hi")),
	)
}

// readAll returns the variables as text.
func readAll(content []byte) (string, error) {
	file, err := Reader{}.Open(dataset.Input{Data: io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))})
	if err != nil {
		return "", err
	}
	var all []string
	for _, v := range file.Variables {
		if v.Read == nil {
			all = append(all, v.Name)
			continue
		}
		a, err := v.Array()
		if err != nil {
			return "", err
		}
		all = append(all, fmt.Sprint(v.Name, a.Shape, a.Data[:min(8, len(a.Data))]))
	}
	return strings.Join(all, "; "), nil
}

func TestArrays(t *testing.T) {
	const want = "matrix[2 3] [11 12 13 21 22 23.5]; n[1 1] [-7]; s/a[1 3] [1 2 3]; s/b; " +
		"c[1 2 2] [1 3 2 4]; x[1 2] [1 2]; y[1 2 2] [1 1 2 3]; text"
	for _, w := range writers {
		if got, err := readAll(w.sample()); got != want || !(Reader{}).Claims("", w.sample()) {
			t.Errorf("%v: got %s, %v", w, got, err)
		}
	}
	version73 := bytes.Replace(writers[0].file(), []byte("\x00\x01IM"), []byte("\x00\x02IM"), 1)
	if (Reader{}).Claims(".mat", bytes.Replace(version73, []byte("5.0"), []byte("7.3"), 1)) {
		t.Error("version 7.3 is claimed")
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	for _, w := range writers {
		content := w.file(w.cells("c", w.doubles("", 1, 2, 3), w.doubles("", 4, 5, 6)))
		for n := range content {
			if _, err := readAll(content[:n]); err == nil && n != headerSize {
				t.Fatalf("%v: %d of %d bytes were read", w, n, len(content))
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	w := writers[1]
	nested := w.doubles("", 1)
	for range maxDepth + 1 {
		nested = w.cells("deep", nested)
	}
	one := w.element(2, "\x01")
	spoilt := w.file(w.doubles("u", 1, 2, 3))
	spoilt[len(spoilt)-1]++
	for want, content := range map[string][]byte{
		"checksum":         spoilt,
		"nested":           w.file(nested),
		"complex":          w.file(w.matrix("u", doubleClass|complexFlag, []int32{1, 1}, one, one)),
		"sparse":           w.file(w.matrix("u", sparseClass, []int32{1, 1})),
		"frame 2":          w.file(w.cells("u", w.doubles("", 1, 2), w.doubles("", 3))),
		"has 1 bytes":      w.file(w.matrix("u", doubleClass, []int32{30000, 30000}, one)),
		"negative":         w.file(w.matrix("u", doubleClass, []int32{-1, -1}, one)),
		"cut short":        w.file(w.matrix("u", cellClass, []int32{30000, 30000}, w.doubles("", 1))),
		"arrays and cells": w.file(w.matrix("u", cellClass, []int32{maxMatrices, 1}, strings.Repeat(w.element(matrixType, ""), maxMatrices))),
	} {
		if _, err := readAll(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzMATLAB(f *testing.F) {
	for _, w := range writers {
		f.Add(w.sample())
	}
	paths, _ := filepath.Glob("../../testdata/matlab/*.mat")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(content)
	}
	f.Fuzz(func(_ *testing.T, content []byte) { _, _ = readAll(content) })
}
