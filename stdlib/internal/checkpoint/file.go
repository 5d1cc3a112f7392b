package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

const (
	version   = 1
	maxHeader = 1 << 20
	// piece is how many values are converted at a time.
	piece = 8192
)

var magic = [8]byte([]byte("ALFVENCK"))

// A preamble begins the file, in every version.
type preamble struct {
	Magic         [8]byte
	Version, Size uint32 // Size is that of the header.
}

// Write saves a checkpoint, atomically and synced.
func Write(path string, h Header, states [][]float64) error {
	text, err := json.Marshal(h)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, func(file io.Writer) error {
		sum := sha256.New()
		w := io.MultiWriter(file, sum)
		if err := binary.Write(w, binary.LittleEndian, preamble{magic, version, uint32(len(text))}); err != nil {
			return err
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		for _, state := range states {
			for values := range slices.Chunk(state, piece) {
				if err := binary.Write(w, binary.LittleEndian, values); err != nil {
					return err
				}
			}
		}
		_, err := file.Write(sum.Sum(nil))
		return err
	})
}

// A File is an open checkpoint whose checksum is right.
type File struct {
	Header
	file   *os.File
	states *io.SectionReader
}

// Open opens a checkpoint and verifies it.
func Open(path string) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{file: file}
	if err := f.verify(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return f, nil
}

func (f *File) verify() error {
	size, err := f.file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	var start preamble
	if err := binary.Read(io.NewSectionReader(f.file, 0, size), binary.LittleEndian, &start); err != nil || start.Magic != magic {
		return errors.New("it is not a checkpoint, or is damaged at its start")
	}
	if start.Version > version {
		return fmt.Errorf("it has format version %d, which is newer than this release's %d, or is damaged", start.Version, version)
	}
	body, sum, stored := size-sha256.Size, sha256.New(), make([]byte, sha256.Size)
	first := int64(binary.Size(start)) + int64(start.Size)
	if first > body || start.Size > maxHeader {
		return errors.New("it is damaged: it is cut short")
	}
	if _, err := io.Copy(sum, io.NewSectionReader(f.file, 0, body)); err != nil {
		return err
	}
	if _, err := f.file.ReadAt(stored, body); err != nil {
		return err
	}
	if !bytes.Equal(stored, sum.Sum(nil)) {
		return errors.New("it is damaged: its checksum is wrong")
	}
	header := io.NewSectionReader(f.file, int64(binary.Size(start)), int64(start.Size))
	if err := json.NewDecoder(header).Decode(&f.Header); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	f.states = io.NewSectionReader(f.file, first, body-first)
	return nil
}

// ReadStates fills in the stored states, of which there must be as many as Times.
func (f *File) ReadStates(states [][]float64) error {
	if len(states) == 0 || len(states) != len(f.Times) || f.states.Size() != 8*int64(len(states)*len(states[0])) {
		return errors.New("it is damaged: it does not hold the states that its header names")
	}
	r := bufio.NewReader(f.states)
	for _, state := range states {
		for values := range slices.Chunk(state, piece) {
			if err := binary.Read(r, binary.LittleEndian, values); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
