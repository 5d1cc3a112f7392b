package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// An hdf5Series is a series in one file. Only the process that writes it knows what it holds.
//
// HDF5 does not promise that a file survives a kill while its structure changes, so this one's never does. It is made
// with room for more snapshots. One is added by writing its values, and then the new length of t, which is the length
// of the series. A full file is replaced, atomically, by one with twice the room: so n snapshots cost fewer than 3n writes.
type hdf5Series struct {
	path   string
	times  []float64
	room   int
	layout hdf5Layout
}

func newHDF5Series(path string) (*hdf5Series, error) {
	s := &hdf5Series{path: path}
	return s, agree.Once(func() error {
		if err := cmp.Or(needHDF5(path), atomicfile.Check(path)); err != nil {
			return err
		}
		if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
			return nil
		}
		if err := s.load(); err != nil {
			return fmt.Errorf("cannot go on with the series %s: %w: remove it, or choose another name", path, err)
		}
		return nil
	})
}

// load takes over the series that the file holds.
func (s *hdf5Series) load() error {
	f, err := libhdf5.Review(s.path)
	if err != nil {
		return err
	}
	defer f.Close()
	const most = 100 // Ours have a handful.
	objects, err := f.List(most)
	if err != nil {
		return err
	}
	s.layout = hdf5Layout{notes: objects[0].Attributes, points: map[string][]float64{}}
	i := slices.IndexFunc(objects, func(o libhdf5.Object) bool { return o.Path == assemble.ValuesKey })
	if s.layout.notes[assemble.FormatKey].Numbers == nil || i < 0 || objects[i].Scales == nil || !slices.Contains(objects[i].Scales[0], timeKey) {
		return errors.New("the file is not a series of ours")
	}
	s.layout.field.Shape = objects[i].Shape[1:]
	for _, o := range objects {
		if !o.Group && o.Path != assemble.ValuesKey && o.Type.Kind != 0 {
			if s.layout.points[o.Path], err = f.Read(o.Path); err != nil {
				return err
			}
		}
	}
	s.times = s.layout.points[timeKey]
	if len(s.times) > objects[i].Shape[0] || !slices.IsSorted(s.times) {
		return errors.New("its times are damaged")
	}
	s.room, err = f.Room(assemble.ValuesKey)
	return err
}

// within reports whether a file that is laid out as m has all of l.
func (l hdf5Layout) within(m hdf5Layout) bool {
	for name, note := range l.notes {
		if !slices.Equal(note.Numbers, m.notes[name].Numbers) {
			return false
		}
	}
	for name, points := range l.points {
		if !slices.Equal(points, m.points[name]) {
			return false
		}
	}
	return slices.Equal(l.field.Shape, m.field.Shape)
}

// add drops the snapshots from the time from on, and saves one more.
func (s *hdf5Series) add(snapshot Snapshot, from float64) error {
	return withField(snapshot.B, false, func(value lookup) error {
		kept, _ := slices.BinarySearch(s.times, from)
		l := layOut(snapshot.B, false)
		switch {
		case kept >= maxSnapshots:
			return fmt.Errorf("cannot write %s: a series is limited to %d snapshots: save less often", s.path, maxSnapshots)
		case kept > 0 && !l.within(s.layout):
			return fmt.Errorf("cannot write %s: its snapshots before t = %g have another grid or other components: "+
				"remove it, or choose another name", s.path, snapshot.Time)
		}
		s.layout = l
		if kept == 0 || kept >= s.room {
			return s.replace(kept, snapshot.Time, value)
		}
		if err := s.extend(kept, snapshot.Time, value); err != nil {
			return fmt.Errorf("cannot write %s: %w", s.path, err)
		}
		return nil
	})
}

// replace makes a new file, of the first snapshots of the old one and one more.
func (s *hdf5Series) replace(kept int, t float64, value lookup) error {
	times, room := append(s.times[:kept:kept], t), max(1, 2*kept)
	b := s.layout.field
	b.Room = room
	b.Shape = slices.Concat([]int{len(times)}, b.Shape)
	b.Dimensions = slices.Concat([]string{timeKey}, b.Dimensions)
	// These two come first, so that their headers lie in the file's first page, and a kill cannot tear them.
	arrays := []libhdf5.Array{{Name: timeKey, Shape: b.Shape[:1], Room: room, Dimensions: b.Dimensions[:1]}, b}
	err := s.layout.create(s.path, arrays, func(f libhdf5.File) error {
		if err := s.copyTo(f, kept); err != nil {
			return err
		}
		return cmp.Or(s.layout.writeValues(f, kept, value), f.Write(timeKey, 0, times))
	})
	if err == nil {
		s.times, s.room = times, room
	}
	return err
}

// copyTo copies the values of the first snapshots.
func (s *hdf5Series) copyTo(f libhdf5.File, snapshots int) error {
	if snapshots == 0 {
		return nil
	}
	old, err := libhdf5.Review(s.path)
	if err != nil {
		return err
	}
	defer old.Close()
	run := make([]float64, libhdf5.RunLength(s.layout.field.Shape))
	for first := 0; first < snapshots*s.layout.size(); first += len(run) {
		if err := cmp.Or(old.ReadRun(assemble.ValuesKey, first, run), f.Write(assemble.ValuesKey, first, run)); err != nil {
			return err
		}
	}
	return nil
}

// extend puts a snapshot after the first few, within the file's room.
func (s *hdf5Series) extend(kept int, t float64, value lookup) error {
	if kept < len(s.times) {
		if err := s.edit(func(f libhdf5.File) error { return f.Resize(timeKey, kept) }); err != nil {
			return err
		}
		s.times = s.times[:kept]
	}
	err := s.edit(func(f libhdf5.File) error {
		err := cmp.Or(f.Resize(assemble.ValuesKey, kept+1), s.layout.writeValues(f, kept, value))
		if err != nil {
			_ = f.Resize(assemble.ValuesKey, kept) // The first error tells the cause.
		}
		return err
	})
	if err != nil {
		return err
	}
	err = s.edit(func(f libhdf5.File) error {
		err := cmp.Or(f.Resize(timeKey, kept+1), f.Write(timeKey, kept, []float64{t}), syncFile(s.path))
		if err != nil {
			_ = f.Resize(timeKey, kept) // As above.
		}
		return err
	})
	if err == nil {
		s.times = append(s.times, t)
	}
	return err
}

// edit changes the file, and waits until the change is on the disk.
func (s *hdf5Series) edit(change func(libhdf5.File) error) error {
	f, err := libhdf5.Edit(s.path)
	if err != nil {
		return err
	}
	return cmp.Or(change(f), f.Close(), syncFile(s.path))
}

func syncFile(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(f.Sync(), f.Close())
}

// clear removes the file.
func (s *hdf5Series) clear() error {
	return agree.Once(func() error {
		if s.times == nil {
			return nil
		}
		if err := os.Remove(s.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		s.times = nil
		return nil
	})
}
