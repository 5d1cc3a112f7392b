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

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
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

// Write saves a checkpoint, atomically and synced. The states are each rank's
// slab of fields on g; the file holds them whole, however many ranks there are.
func Write(path string, h Header, g *grid.Grid, states [][]float64) error {
	answer := func(r ranks.Request, dst []float64) { copy(dst, states[r[0]][r[1]:]) }
	return ranks.Lead(answer, func(ask func(int, ranks.Request, []float64)) error {
		text, err := json.Marshal(h)
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
		return atomicfile.Write(path, func(file io.Writer) error {
			sum, values := sha256.New(), make([]float64, piece)
			w := bufio.NewWriter(io.MultiWriter(file, sum)) // It keeps its first error for Flush.
			_ = binary.Write(w, binary.LittleEndian, preamble{magic, version, uint32(len(text))})
			_, _ = w.Write(text)
			for i := range len(states) * h.Problem.Components {
				state, c := i/h.Problem.Components, i%h.Problem.Components
				for rank := range ranks.Size() {
					for n, from := slab.OfRank(g, rank).Len(), 0; from < n; from += piece {
						part := values[:min(piece, n-from)]
						ask(rank, ranks.Request{state, c*n + from}, part)
						_ = binary.Write(w, binary.LittleEndian, part)
					}
				}
			}
			if err := w.Flush(); err != nil {
				return err
			}
			_, err := file.Write(sum.Sum(nil))
			return err
		})
	})
}

// A File is an open checkpoint whose checksum is right.
type File struct {
	Header
	file   *os.File
	states *io.SectionReader
}

// Open opens a checkpoint and verifies it. It returns nil if there is none.
// Under MPI every rank must see the file.
func Open(path string) (f *File, err error) {
	info, err := os.Stat(path)
	if !ranks.Any(!errors.Is(err, fs.ErrNotExist)) {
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
		err = f.verify()
	}
	if err = ranks.Agree(err); err != nil {
		_ = f.Close() // It was only read, if it was opened at all.
		return nil, err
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
	body, first := size-sha256.Size, int64(binary.Size(start))+int64(start.Size)
	if first > body || start.Size > maxHeader {
		return errors.New("it is damaged: it is cut short")
	}
	if ranks.Rank() == 0 {
		if err := f.checkSum(body); err != nil {
			return err
		}
	}
	header := io.NewSectionReader(f.file, int64(binary.Size(start)), int64(start.Size))
	if err := json.NewDecoder(header).Decode(&f.Header); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	f.states = io.NewSectionReader(f.file, first, body-first)
	return nil
}

func (f *File) checkSum(body int64) error {
	sum, stored := sha256.New(), make([]byte, sha256.Size)
	if _, err := io.Copy(sum, io.NewSectionReader(f.file, 0, body)); err != nil {
		return err
	}
	if _, err := f.file.ReadAt(stored, body); err != nil {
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
	return ranks.Agree(err)
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
