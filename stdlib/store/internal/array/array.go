// Package array holds arrays of any rank, and converts them from and to bytes.
package array

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// MaxValues is the most numbers that one array may hold.
const MaxValues = 2_000_000_000

// ErrShort means that a file ends before the data that it announces.
var ErrShort = errors.New("the file is cut short: it holds less than its header claims")

// An Array holds numbers with the last index running fastest.
type Array struct {
	Shape []int
	Data  []float64
}

// Count returns the number of values in a shape, if that is within [MaxValues].
func Count(shape ...int) (int, error) {
	n := 1.0
	for _, m := range shape {
		if m < 0 {
			return 0, fmt.Errorf("the shape %v has a negative size", shape)
		}
		n *= float64(max(m, 1))
	}
	if n > MaxValues {
		return 0, fmt.Errorf("the shape %v has %.3g values, beyond the limit of %d in one array", shape, n, MaxValues)
	}
	if slices.Contains(shape, 0) {
		return 0, nil
	}
	return int(n), nil
}

// Make returns n zeros, or an error if memory cannot hold them.
func Make(n int) ([]float64, error) {
	if err := memory.Check("the data", 8*float64(n)); err != nil {
		return nil, err
	}
	return make([]float64, n), nil
}

// Strides returns how far apart in Data neighbours lie along each axis.
func (a Array) Strides() []int {
	strides := make([]int, len(a.Shape))
	run := 1
	for k, n := range slices.Backward(a.Shape) {
		strides[k], run = run, run*n
	}
	return strides
}

// Index returns the index on each axis of Data[p].
func (a Array) Index(p int) []int {
	index := make([]int, len(a.Shape))
	for k, n := range slices.Backward(a.Shape) {
		index[k], p = p%n, p/n
	}
	return index
}

// Transpose returns the array whose axis k is axis order[k] of a. It shares
// a's storage if nothing moves.
func (a Array) Transpose(order ...int) Array {
	if slices.IsSorted(order) {
		return a
	}
	shape, strides, own := make([]int, len(order)), make([]int, len(order)), a.Strides()
	for k, from := range order {
		shape[k], strides[k] = a.Shape[from], own[from]
	}
	return a.Gather(shape, strides)
}

// Gather returns the array of the given shape whose neighbours along each axis lie so far apart in a.
// A stride of 0 repeats the values. It shares a's storage if nothing moves.
func (a Array) Gather(shape, strides []int) Array {
	t := Array{Shape: slices.Clone(shape), Data: a.Data}
	size, moves := 1, false
	for k, stride := range t.Strides() {
		size *= shape[k]
		moves = moves || shape[k] > 1 && strides[k] != stride
	}
	if !moves {
		return t
	}
	t.Data = make([]float64, size)
	index, at := make([]int, len(shape)), 0
	for p := range t.Data {
		t.Data[p] = a.Data[at]
		for k := len(shape) - 1; k >= 0; k-- {
			index[k]++
			at += strides[k]
			if index[k] < shape[k] {
				break
			}
			at -= index[k] * strides[k]
			index[k] = 0
		}
	}
	return t
}

// Reverse turns axis k round, in place.
func (a Array) Reverse(k int) {
	run, n := a.Strides()[k], a.Shape[k]
	for block := range slices.Chunk(a.Data, run*n) {
		for i, j := 0, (n-1)*run; i < j; i, j = i+run, j-run {
			for q := range run {
				block[i+q], block[j+q] = block[j+q], block[i+q]
			}
		}
	}
}

// Part returns a[i], sharing a's storage.
func (a Array) Part(i int) Array {
	n := len(a.Data) / a.Shape[0]
	return Array{a.Shape[1:], a.Data[i*n : (i+1)*n : (i+1)*n]}
}

// A Type is the binary form of a number.
type Type struct {
	Kind      byte // 'f' for floating point, 'i' for signed, 'u' for unsigned
	Size      int  // in bytes
	BigEndian bool
}

// Valid reports whether Decode can read the type.
func (t Type) Valid() bool {
	if t.Kind == 'f' {
		return t.Size == 4 || t.Size == 8
	}
	return (t.Kind == 'i' || t.Kind == 'u') && slices.Contains([]int{1, 2, 4, 8}, t.Size)
}

// Decode returns the number at the start of b.
func (t Type) Decode(b []byte) float64 {
	var word [8]byte
	copy(word[:], b[:t.Size])
	unused := 64 - 8*t.Size
	bits := binary.LittleEndian.Uint64(word[:])
	if t.BigEndian {
		bits = binary.BigEndian.Uint64(word[:]) >> unused
	}
	switch {
	case t.Kind == 'u':
		return float64(bits)
	case t.Kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case t.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Read returns the next n numbers of r.
func Read(r io.Reader, t Type, n int) ([]float64, error) {
	data, err := Make(n)
	if err != nil {
		return nil, err
	}
	const batch = 4096
	buffer := make([]byte, min(n, batch)*t.Size)
	for part := range slices.Chunk(data, batch) {
		if err := Fill(r, buffer[:len(part)*t.Size]); err != nil {
			return nil, err
		}
		for i := range part {
			part[i] = t.Decode(buffer[i*t.Size:])
		}
	}
	return data, nil
}

// Fill is [io.ReadFull] with [ErrShort] for an early end.
func Fill(r io.Reader, b []byte) error {
	_, err := io.ReadFull(r, b)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrShort
	}
	return err
}

// Write writes at(0) to at(n−1) as little-endian float64.
func Write(w io.Writer, n int, at func(i int) float64) error {
	buffer := make([]byte, 0, 8*min(n, 4096))
	for i := range n {
		buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(at(i)))
		if len(buffer) == cap(buffer) || i == n-1 {
			if _, err := w.Write(buffer); err != nil {
				return err
			}
			buffer = buffer[:0]
		}
	}
	return nil
}
