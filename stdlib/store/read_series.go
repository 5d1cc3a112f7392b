package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
)

// residentValues is how much of a series stays in memory. The rest is read
// again when a run gets there.
var residentValues = 32 << 20

// A listing is the files of a series.
type listing struct {
	entries []entry
	// timed tells that the entries have their times. Otherwise each file holds its own.
	timed  bool
	doubts []string
}

func (o Options) listIndexed(index string) (*listing, error) {
	in, closeInput, err := o.input(index)
	if err != nil {
		return nil, err
	}
	defer closeInput()
	content, err := in.All(8)
	if err != nil {
		return nil, err
	}
	entries, err := parseIndex(index, content)
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, errors.New("it lists no snapshots")
	}
	for i, e := range entries {
		entries[i].Name = beside(index, e.Name)
	}
	if o.Interval > 0 {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.Time, b.Time) })
		for i := range entries {
			entries[i].Time = float64(i) * o.Interval
		}
	}
	return &listing{entries: entries, timed: true}, nil
}

func (o Options) listMatching(pattern string) (*listing, error) {
	paths, err := filepath.Glob(pattern)
	switch {
	case err != nil:
		return nil, err
	case len(paths) == 0:
		return nil, errors.New("no file matches")
	case len(paths) > maxSnapshots:
		return nil, fmt.Errorf("%d files match, beyond the limit of %d", len(paths), maxSnapshots)
	}
	l := &listing{entries: make([]entry, len(paths)), timed: o.Interval > 0}
	for i, path := range paths {
		l.entries[i].Name = path
	}
	if !l.timed {
		return l, nil
	}
	doubt, err := timeFrames(l.entries, o.Interval)
	if doubt != "" {
		l.doubts = []string{doubt}
	}
	return l, err
}

// A snapshot is one time of a series: frame number index of a file. Its values are nil if they are not resident.
type snapshot struct {
	entry
	index  int
	values interp.Frame
}

// A seriesReader reads files that must all be like the first.
type seriesReader struct {
	*listing
	options Options
	first   assemble.Contents
	// latest is the file that was last read again, which may hold the next frames too.
	latest     assemble.Contents
	latestName string
}

func (r *seriesReader) read(path string) (assemble.Contents, error) {
	c, err := r.options.readFile(path)
	switch {
	case err != nil:
	case r.timed && len(c.Frames) > 1:
		err = errors.New("it holds several times, and a snapshot has one")
	case !r.timed && len(c.Time.Nodes) == 0:
		err = errors.New("it holds no time: for numbered frames, give the Interval between them in store.Options")
	case r.first.Axes != nil && !alike(c, r.first):
		err = fmt.Errorf("its grid or its components are not those of %s", r.entries[0].Name)
	}
	if err != nil {
		err = fmt.Errorf("snapshot %s: %w", path, err)
	}
	return c, err
}

// reload returns values that are not resident.
func (r *seriesReader) reload(s snapshot) (frame interp.Frame, err error) {
	if s.Name != r.latestName {
		r.latestName = ""
		if r.latest, err = r.read(s.Name); err != nil {
			return nil, err
		}
		r.latestName = s.Name
	}
	if s.index >= len(r.latest.Frames) {
		return nil, fmt.Errorf("snapshot %s has lost some of its times", s.Name)
	}
	return r.latest.Frames[s.index], nil
}

// scan reads every file once, so that a bad one is met before a run and not in the middle of it.
// It returns the snapshots in order, and the most components that one has.
func (r *seriesReader) scan(series *assemble.Contents) (snapshots []snapshot, components int, err error) {
	work := task.Begin(context.Background(), "reading snapshots")
	defer work.End()
	resident := 0
	for i, e := range r.entries {
		if work.InterruptedHere() { // Under MPI each process reads for itself.
			return nil, 0, host.ErrInterrupted
		}
		work.Progress(float64(i) / float64(len(r.entries)))
		c, err := r.read(e.Name)
		if err != nil {
			return nil, 0, err
		}
		if i == 0 {
			r.first = c
		}
		series.Filled += c.Filled
		series.Doubts = addDoubts(series.Doubts, c.Doubts)
		for index, frame := range c.Frames {
			if !r.timed {
				e.Time = c.Time.Nodes[index]
			}
			components = max(components, len(frame))
			if resident += len(frame) * len(frame[0]); resident > residentValues {
				frame = nil
			}
			snapshots = append(snapshots, snapshot{e, index, frame})
		}
	}
	slices.SortStableFunc(snapshots, func(a, b snapshot) int { return cmp.Compare(a.Time, b.Time) })
	return snapshots, components, nil
}

// addDoubts adds those that are new, up to a number that a user would read.
func addDoubts(doubts, more []string) []string {
	const most = 5
	for _, doubt := range more {
		if len(doubts) < most && !slices.Contains(doubts, doubt) {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

func (o Options) readSeries(l *listing) (series assemble.Contents, err error) {
	o.Interval = 0 // It has given the files their times.
	r := &seriesReader{listing: l, options: o}
	series.Doubts = l.doubts
	snapshots, components, err := r.scan(&series)
	if err != nil {
		return series, err
	}
	series.Data = interp.Data{Axes: slices.Clone(r.first.Axes), Mesh: r.first.Mesh, Shift: r.first.Shift}

	// A component that was dropped from a snapshot, being zero, may be needed by another.
	pad := func(f interp.Frame) interp.Frame {
		for f != nil && len(f) < components {
			f = append(slices.Clip(f), make([]float64, len(f[0])))
		}
		return f
	}
	series.Load = func(i int) (interp.Frame, error) {
		frame, err := r.reload(snapshots[i])
		if err != nil {
			return nil, err
		}
		return pad(frame)[:components], nil
	}
	times := make([]float64, len(snapshots))
	for i, s := range snapshots {
		if times[i] = s.Time; i > 0 && s.Time == times[i-1] {
			return series, fmt.Errorf("%s and %s both have the time %g: for numbered frames, give the Interval in store.Options",
				snapshots[i-1].Name, s.Name, s.Time)
		}
		series.Frames = append(series.Frames, pad(s.values))
	}
	series.Time = lattice.Axis(times)
	if series.Frames[0] == nil {
		series.Frames[0], err = series.Load(0)
	}
	return series, err
}

func alike(a, b assemble.Contents) bool {
	return a.Components == b.Components && slices.Equal(a.Mesh[0], b.Mesh[0]) && slices.Equal(a.Mesh[1], b.Mesh[1]) &&
		slices.EqualFunc(a.Axes, b.Axes, func(a, b interp.Axis) bool {
			return a.Period == b.Period && a.Wavenumber == b.Wavenumber && slices.Equal(a.Nodes, b.Nodes)
		})
}
