package checkpoint

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/output"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

const (
	version   = 2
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

// Write saves a checkpoint, atomically and synced. The states are each rank's
// slab of fields on g; the file holds them whole, however many ranks there are.
func Write(path string, h Header, g *grid.Grid, states [][]float64, memories [][]byte) error {
	h.MemorySizes = nil
	for _, memory := range memories {
		h.MemorySizes = append(h.MemorySizes, int64(len(memory)))
	}
	return output.Stream(path, g, states, func(file io.Writer, whole []output.Field) error {
		text, err := json.Marshal(h)
		if err != nil {
			return err
		}
		sum := sha256.New()
		w := bufio.NewWriter(io.MultiWriter(file, sum)) // It keeps its first error for Flush.
		_ = binary.Write(w, binary.LittleEndian, preamble{magic, version, uint32(len(text))})
		_, _ = w.Write(text)
		values := make([]float64, piece)
		for _, state := range whole {
			for c := range h.Problem.Components {
				for first := 0; first < g.Len(); first += piece {
					part := values[:min(piece, g.Len()-first)]
					state.ReadRun(part, c, first)
					_ = binary.Write(w, binary.LittleEndian, part)
				}
			}
		}
		for _, memory := range memories {
			_, _ = w.Write(memory)
		}
		if err := w.Flush(); err != nil {
			return err
		}
		_, err = file.Write(sum.Sum(nil))
		return err
	})
}

// A File is an open checkpoint whose checksum is right.
type File struct {
	Header
	// Memories are what observers had gathered.
	Memories       [][]byte
	file           *os.File
	header, states *io.SectionReader
	body           int64 // the number of bytes before the checksum
}

// Open opens a checkpoint and verifies it. It returns nil if there is none.
// Under MPI every rank must see the file.
func Open(path string) (f *File, err error) {
	info, err := os.Stat(path)
	if !agree.Any(!errors.Is(err, fs.ErrNotExist)) {
		return nil, nil
	}
	f = &File{}
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a file")
	}
	if err == nil {
		f.file, err = os.Open(path)
	}
	if err == nil {
		err = f.findParts()
	}
	err = agree.Error(err)
	if err == nil {
		err = agree.Once(f.checkSum)
	}
	if err == nil {
		err = agree.Error(f.readHeader())
	}
	if err != nil {
		_ = f.Close() // It was only read, if it was opened at all.
		return nil, err
	}
	return f, nil
}

// findParts reads the preamble, which tells where the header and the states lie.
func (f *File) findParts() error {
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
	body, first := size-sha256.Size, int64(binary.Size(start))+int64(start.Size)
	if first > body || start.Size > maxHeader {
		return errors.New("it is damaged: it is cut short")
	}
	f.header = io.NewSectionReader(f.file, int64(binary.Size(start)), int64(start.Size))
	f.states = io.NewSectionReader(f.file, first, body-first)
	f.body = body
	return nil
}

func (f *File) readHeader() error {
	if err := json.NewDecoder(f.header).Decode(&f.Header); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	if !f.possible() {
		return errors.New("it is damaged: no run can have written its header")
	}
	return f.readMemories()
}

// readMemories takes the memories off the end of the states, the last first.
func (f *File) readMemories() error {
	f.Memories = make([][]byte, len(f.MemorySizes))
	for i, size := range slices.Backward(f.MemorySizes) {
		if size < 0 || size > f.states.Size() {
			return errors.New("it is damaged: it does not hold the records that its header names")
		}
		start := f.states.Size() - size
		f.Memories[i] = make([]byte, size)
		if _, err := io.ReadFull(io.NewSectionReader(f.states, start, size), f.Memories[i]); err != nil {
			return err
		}
		f.states = io.NewSectionReader(f.states, 0, start)
	}
	return nil
}

func (f *File) checkSum() error {
	sum, stored := sha256.New(), make([]byte, sha256.Size)
	if _, err := io.Copy(sum, io.NewSectionReader(f.file, 0, f.body)); err != nil {
		return err
	}
	if _, err := f.file.ReadAt(stored, f.body); err != nil {
		return err
	}
	if !bytes.Equal(stored, sum.Sum(nil)) {
		return errors.New("it is damaged: its checksum is wrong")
	}
	return nil
}

// ReadStates fills in this rank's slab of the newest states, which are fields on g.
func (f *File) ReadStates(g *grid.Grid, states [][]float64) (err error) {
	components, s := f.Problem.Components, slab.Of(g)
	if len(states) > len(f.Times) || f.states.Size() != 8*int64(len(f.Times)*components*g.Len()) {
		return errors.New("it is damaged: it does not hold the states that its header names")
	}
	for i := range len(states) * components {
		r := io.NewSectionReader(f.states, 8*int64(i*g.Len()+s.Offset()), 8*int64(s.Len()))
		for values := range slices.Chunk(states[i/components][i%components*s.Len():][:s.Len()], piece) {
			err = cmp.Or(err, binary.Read(r, binary.LittleEndian, values))
		}
	}
	return agree.Error(err)
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
