package store

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// A Series saves snapshots as numbered files, and an index of their times.
// The index lists only whole files, whenever the process is killed.
type Series struct {
	index     string // its path
	stem      string // of the snapshots' names
	extension string // of the snapshots; empty for VTK, where the grid decides
	file      indexFile
	entries   []entry
	names     map[string]bool // of the entries
	latest    float64         // of their times

	hdf5 *hdf5Series // if not nil, it stands for all the above
}

// NewSeries prepares a series, and changes no file. For "out/b.pvd", which
// ParaView opens, snapshots go to out/b_000000.vti (or .vtr, or .vts) and on.
// For "out/b.npz" or "out/b.csv" they go to out/b_000000.npz and on, and the
// index to out/b.npz.series. For "out/b.h5" all go into that
// one file. [Read] takes the same path.
func NewSeries(path string) (*Series, error) {
	if isHDF5(path) {
		one, err := newHDF5Series(path)
		if err != nil {
			return nil, err
		}
		return &Series{hdf5: one}, nil
	}
	ext := filepath.Ext(path)
	s := &Series{index: path, stem: strings.TrimSuffix(filepath.Base(path), ext)}
	format := pvdFormat
	switch extension(path) {
	case ".pvd":
	case ".npz", ".csv":
		s.index, s.extension, format = path+indexSuffix, ext, jsonFormat
	default:
		return nil, fmt.Errorf("cannot write %s: end the name of a series in .pvd for ParaView, .h5, .npz or .csv", path)
	}
	if err := agree.Once(func() error { return atomicfile.Check(s.index) }); err != nil {
		return nil, err
	}
	s.file = indexFile{path: s.index, format: format}
	s.set(nil)
	content, err := os.ReadFile(s.index)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	var entries []entry
	if err == nil {
		entries, err = parseIndex(s.index, content)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot go on with the series %s: %w: remove it, or choose another name", s.index, err)
	}
	s.set(entries)
	s.file.findRoom(content)
	return s, nil
}

// Add saves a snapshot. It first drops those at or after its time, so that a
// run that resumes from an earlier time leaves no gap and no double.
func (s *Series) Add(snapshot Snapshot) error {
	snapshot.check()
	// Times that differ by rounding alone, as 3·0.1 and 0.3 do, are one time.
	from := snapshot.Time - 1e-15*math.Abs(snapshot.Time)
	if s.hdf5 != nil {
		return s.hdf5.add(snapshot, from)
	}
	if err := s.dropFrom(from); err != nil {
		return err
	}
	n := len(s.entries)
	if n >= maxSnapshots {
		return fmt.Errorf("cannot write %s: a series is limited to %d snapshots: save less often", s.index, maxSnapshots)
	}
	ext := s.extension
	if ext == "" {
		ext = vtkExtension(snapshot.B.Grid())
	}
	e := entry{Time: snapshot.Time}
	for number := n; e.Name == "" || s.names[e.Name]; number++ {
		e.Name = fmt.Sprintf("%s_%06d%s", s.stem, number, ext)
	}
	if err := WriteSnapshot(beside(s.index, e.Name), snapshot); err != nil {
		return err
	}
	if err := agree.Once(func() error { return s.file.add(s.entries, e) }); err != nil {
		return err
	}
	s.list(e)
	return nil
}

// Clear drops all snapshots.
func (s *Series) Clear() error {
	if s.hdf5 != nil {
		return s.hdf5.clear()
	}
	return s.dropFrom(math.Inf(-1))
}

// dropFrom takes entries out of the index before it removes their files. A
// file that the series did not name itself stays.
func (s *Series) dropFrom(t float64) error {
	if len(s.entries) == 0 || s.latest < t {
		return nil
	}
	late := func(e entry) bool { return e.Time >= t }
	all := s.entries
	kept := slices.DeleteFunc(slices.Clone(all), late)
	if err := agree.Once(func() error { return s.file.write(kept) }); err != nil {
		return err
	}
	s.set(kept)
	return agree.Once(func() error {
		for _, e := range all {
			if rest, ours := strings.CutPrefix(e.Name, s.stem); ours && late(e) && numbered.MatchString(rest) && !s.names[e.Name] {
				_ = os.Remove(beside(s.index, e.Name)) // A file that stays is not listed, and does no harm.
			}
		}
		return nil
	})
}

var numbered = regexp.MustCompile(`^_\d{6,}\.\w+$`)

func (s *Series) set(entries []entry) {
	s.entries, s.names, s.latest = nil, map[string]bool{}, math.Inf(-1)
	for _, e := range entries {
		s.list(e)
	}
}

func (s *Series) list(e entry) {
	s.entries = append(s.entries, e)
	s.names[e.Name] = true
	s.latest = max(s.latest, e.Time)
}

// beside returns the path of a file that an index names.
func beside(index, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	folder, _ := filepath.Split(index)
	return folder + filepath.FromSlash(name)
}
