package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
)

const maxIndexBytes = 1_000_000_000

// residentValues is how much of a series stays in memory. The rest is read
// again when a run gets there.
var residentValues = 32 << 20

func (o Options) readIndexed(index string) (contents, error) {
	f, _, err := open(index, maxIndexBytes)
	if err != nil {
		return contents{}, err
	}
	defer f.Close()
	content, err := io.ReadAll(io.LimitReader(f, maxIndexBytes))
	if err != nil {
		return contents{}, err
	}
	entries, err := parseIndex(index, content)
	if err != nil {
		return contents{}, err
	}
	if len(entries) == 0 {
		return contents{}, errors.New("it lists no snapshots")
	}
	for i, e := range entries {
		entries[i].Name = beside(index, e.Name)
	}
	return o.readSeries(entries, true)
}

func (o Options) readMatching(pattern string) (contents, error) {
	paths, err := filepath.Glob(pattern)
	switch {
	case err != nil:
		return contents{}, err
	case len(paths) == 0:
		return contents{}, errors.New("no file matches")
	case len(paths) > maxSnapshots:
		return contents{}, fmt.Errorf("%d files match, beyond the limit of %d", len(paths), maxSnapshots)
	}
	entries := make([]entry, len(paths))
	for i, path := range paths {
		entries[i].Name = path
	}
	return o.readSeries(entries, false)
}

// readSeries reads every snapshot once, so that a bad one is met before a run
// and not in the middle of it. Unless timed is set, each has to hold its time.
func (o Options) readSeries(entries []entry, timed bool) (contents, error) {
	type snapshot struct {
		entry
		frame interp.Frame
	}
	var (
		first                contents
		snapshots            []snapshot
		resident, components int
	)
	load := func(path string) (contents, error) {
		d, err := o.readFile(path)
		switch {
		case err != nil:
		case len(d.Frames) > 1:
			err = errors.New("it holds several times, and a snapshot has one")
		case !timed && len(d.Time.Nodes) == 0:
			err = errors.New("it holds no time: add a column or an array t, or list the files in a .pvd or .series index")
		case first.Axes != nil && !d.matches(first):
			err = fmt.Errorf("its grid or its components are not those of %s", entries[0].Name)
		}
		if err != nil {
			err = fmt.Errorf("snapshot %s: %w", path, err)
		}
		return d, err
	}
	work := task.Begin(context.Background(), "reading snapshots")
	defer work.End()
	for i, e := range entries {
		if work.InterruptedHere() { // Under MPI each process reads for itself.
			return contents{}, host.ErrInterrupted
		}
		work.Progress(float64(i) / float64(len(entries)))
		d, err := load(e.Name)
		if err != nil {
			return d, err
		}
		if i == 0 {
			first = d
			d.warn(work.Context(), e.Name)
		}
		if !timed {
			e.Time = d.Time.Nodes[0]
		}
		s := snapshot{e, d.Frames[0]}
		components = max(components, len(s.frame))
		if resident += len(s.frame) * len(s.frame[0]); resident > residentValues {
			s.frame = nil
		}
		snapshots = append(snapshots, s)
	}
	slices.SortStableFunc(snapshots, func(a, b snapshot) int { return cmp.Compare(a.Time, b.Time) })

	// A component that was dropped from a snapshot, being zero, may be needed by another.
	pad := func(f interp.Frame) interp.Frame {
		for f != nil && len(f) < components {
			f = append(slices.Clip(f), make([]float64, len(f[0])))
		}
		return f
	}
	series := contents{Data: interp.Data{Axes: slices.Clone(first.Axes), Mesh: first.Mesh, Shift: first.Shift}}
	series.Load = func(i int) (interp.Frame, error) {
		d, err := load(snapshots[i].Name)
		if err != nil {
			return nil, err
		}
		return pad(d.Frames[0])[:components], nil
	}
	times := make([]float64, len(snapshots))
	for i, s := range snapshots {
		if times[i] = s.Time; i > 0 && s.Time == times[i-1] {
			return contents{}, fmt.Errorf("%s and %s both have the time %g", snapshots[i-1].Name, s.Name, s.Time)
		}
		series.Frames = append(series.Frames, pad(s.frame))
	}
	series.Time = lattice.Axis(times)
	var err error
	if series.Frames[0] == nil {
		series.Frames[0], err = series.Load(0)
	}
	return series, err
}

func (d contents) matches(e contents) bool {
	return d.components == e.components && slices.Equal(d.Mesh[0], e.Mesh[0]) && slices.Equal(d.Mesh[1], e.Mesh[1]) &&
		slices.EqualFunc(d.Axes, e.Axes, func(a, b interp.Axis) bool {
			return a.Period == b.Period && a.Wavenumber == b.Wavenumber && slices.Equal(a.Nodes, b.Nodes)
		})
}
