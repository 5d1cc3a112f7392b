package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/internal/journal"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
	"github.com/alfven-go/alfven/stdlib/store/internal/table"
)

// An Extension says what a source gives beyond its data.
type Extension int

// The extensions.
const (
	Refuse  = Extension(interp.Refuse)  // an error
	Nearest = Extension(interp.Nearest) // the value at the edge of the data
	Zero    = Extension(interp.Zero)    // 0
)

// Options tell [ReadWith] what a file leaves open. The zero value is that of [Read].
type Options struct {
	// Coordinates, Components and Time name columns of a table, or arrays of an
	// .npz or VTK file. A column may also go by its number from 1, as in "3".
	Coordinates, Components []string
	Time                    string
	// Decimal is '.' or ',', for a table in which 1,125 could mean either thing.
	Decimal rune
	// Indices spells the order of a NumPy array's indices where its shape does
	// not show it, with c for the component and t for time: "xy", "yx", "tzyxc".
	Indices string
	// Grid places NumPy arrays that come without coordinates.
	Grid *grid.Grid

	// Linear interpolates linearly in space and time, and not by cubics.
	Linear bool
	// Outside and OutsideTime extend the data in space and in time.
	Outside, OutsideTime Extension
	// Period makes x, y and z wrap round, where it is not 0, and TimePeriod t.
	// The data may include the end of the period or leave it out.
	Period     [3]float64
	TimePeriod float64
}

// Read returns the data in a file as a source of velocity, initial or boundary
// data. The source gives the file's own values at its points, interpolates by
// cubics between them, and fails outside them. It depends on time if the file
// has several times.
//
// The file is .npy or .npz; .vti, .vtr or .vts; the path of a [Series]; or, with
// any other extension, a text table. A pattern such as "u_*.npz" stands for a
// series of files that each hold their time.
func Read(path string) (field.Source, error) { return ReadWith(path, Options{}) }

// ReadWith is [Read] with options.
func ReadWith(path string, o Options) (field.Source, error) {
	o.check()
	source, err := o.source(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return source, nil
}

func (o Options) check() {
	for _, period := range append(o.Period[:], o.TimePeriod) {
		if !(period >= 0) || math.IsInf(period, 1) {
			panic(host.Misusef("a period must be positive and finite, or 0 for none, got %g", period))
		}
	}
	switch {
	case len(o.Coordinates) > 3:
		panic(host.Misusef("there are at most 3 coordinates, got %d: the time goes in Options.Time", len(o.Coordinates)))
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		panic(host.Misusef("the decimal mark is '.' or ',', got %q", o.Decimal))
	case min(o.Outside, o.OutsideTime) < Refuse || max(o.Outside, o.OutsideTime) > Zero:
		panic(host.Misusef("an extension is store.Refuse, store.Nearest or store.Zero"))
	}
}

func (o Options) source(path string) (field.Source, error) {
	d, err := o.readAny(path)
	if err != nil {
		return nil, err
	}
	for k, period := range o.Period {
		switch {
		case period == 0:
		case d.Mesh[0] != nil:
			return nil, errors.New("its grid is curvilinear, and cannot be given a Period")
		case k >= len(d.Axes):
			return nil, fmt.Errorf("it is %d-D, and cannot be given a Period along %c", len(d.Axes), coordinateKeys[k])
		default:
			d.Axes[k].Period = period
		}
	}
	d.Time.Period = o.TimePeriod
	return interp.New(path, d.Data, interp.Settings{Linear: o.Linear, Outside: interp.Extension(o.Outside), OutsideTime: interp.Extension(o.OutsideTime)})
}

// contents are what a reader has found.
type contents struct {
	interp.Data
	components int  // in the file, of which flatten may have dropped some
	padded     bool // whether the format forces three components on a vector
	keepsAxes  bool // whether an axis with one point stands for symmetry, and is not to be dropped
	doubts     []string
}

func (o Options) readAny(path string) (contents, error) {
	// A case of a sweep runs in a folder of its own, away from the user's data.
	if there := journal.Origin(path); there != "" && !readable(path) && readable(there) {
		path = there
	}
	absent := !exists(path)
	switch ext := extension(path); {
	case ext == ".pvd" || ext == indexSuffix:
		return o.readIndexed(path)
	case absent && exists(path+indexSuffix):
		return o.readIndexed(path + indexSuffix)
	case absent && strings.ContainsAny(path, "*?"):
		return o.readMatching(path)
	}
	d, err := o.readFile(path)
	d.warn(context.Background(), path)
	return d, err
}

func (d contents) warn(ctx context.Context, path string) {
	for _, doubt := range d.doubts {
		host.From(ctx).Warn(path + ": " + doubt)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func readable(path string) bool {
	matches, _ := filepath.Glob(path) // A bad pattern matches nothing.
	return matches != nil || exists(path) || exists(path+indexSuffix)
}

// open opens a file, and returns its size if that is within a limit.
func open(path string, limit int64) (*os.File, int64, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, withoutPath(err)
	case info.IsDir():
		return nil, 0, errors.New("it is a folder: name a file, or a series of them with a pattern such as u_*.npz")
	case info.Mode().IsRegular() && info.Size() == 0:
		return nil, 0, errors.New("it is empty")
	case info.Size() > limit:
		return nil, 0, fmt.Errorf("it has %d bytes, beyond the limit of %d", info.Size(), limit)
	}
	if err := journal.Input(path); err != nil {
		return nil, 0, err
	}
	f, err := os.Open(path)
	return f, info.Size(), withoutPath(err)
}

func withoutPath(err error) error {
	if e, ok := err.(*fs.PathError); ok {
		return e.Err
	}
	return err
}

func (o Options) readFile(path string) (d contents, err error) {
	read, limit := o.readTable, int64(table.MaxBytes)
	switch extension(path) {
	case ".npy":
		read, limit = o.readNPY, math.MaxInt64
	case ".npz":
		read, limit = o.readNPZ, math.MaxInt64
	case ".vti", ".vtr", ".vts", ".vtu", ".vtp":
		read, limit = o.readVTK, math.MaxInt64
	}
	f, size, err := open(path, limit)
	if err != nil {
		return d, err
	}
	defer f.Close()
	if d, err = read(f, size); err != nil {
		return contents{}, err
	}
	return d, d.flatten()
}

// flatten drops the last coordinates if they are constant, as ParaView's z is
// in a plane, and with them the components that are zero everywhere.
func (d *contents) flatten() error {
	d.components = len(d.Frames[0])
	if d.keepsAxes {
		return nil
	}
	dims := len(d.Axes)
	for len(d.Axes) > 1 && len(d.Axes[len(d.Axes)-1].Nodes) == 1 && d.Mesh[0] == nil {
		d.Axes = d.Axes[:len(d.Axes)-1]
	}
	for k, a := range d.Axes {
		if len(a.Nodes) == 1 {
			return fmt.Errorf("its grid has one point along %c: for a plane or a line, name the Coordinates that vary in store.Options", coordinateKeys[k])
		}
	}
	if d.padded || len(d.Axes) < dims && d.components <= dims {
		d.dropZeros()
	}
	return nil
}

func (d *contents) dropZeros() {
	for c := len(d.Frames[0]) - 1; c >= len(d.Axes); c-- {
		for _, f := range d.Frames {
			if slices.ContainsFunc(f[c], func(v float64) bool { return v != 0 }) {
				return
			}
		}
		for i, f := range d.Frames {
			d.Frames[i] = f[:c]
		}
	}
}

func (o Options) choice() roles.Choice {
	orNil := func(names []string) []string { return append([]string(nil), names...) }
	return roles.Choice{Coordinates: orNil(o.Coordinates), Components: orNil(o.Components), Time: o.Time}
}

func (o Options) readTable(f *os.File, _ int64) (contents, error) {
	t, err := table.Read(f, o.choice(), byte(o.Decimal))
	if err != nil {
		return contents{}, err
	}
	d, err := arrange(t.Roles, t.Columns, func(row int) string { return fmt.Sprintf("line %d", t.Lines[row]) })
	d.doubts = append(d.doubts, t.Doubts...)
	return d, err
}

// arrange puts columns, in the order of given.All, on their grid.
func arrange(given roles.Roles, columns [][]float64, where func(row int) string) (d contents, err error) {
	take := func(role []int) (taken [][]float64) {
		if len(role) > 0 {
			taken, columns = columns[:len(role)], columns[len(role):]
		}
		return taken
	}
	rows := lattice.Rows{Where: where}
	if time := take(given.Time); time != nil {
		rows.Time = time[0]
	}
	rows.Indices = take(given.Indices)
	rows.Coordinates = take(given.Coordinates)
	rows.Values = take(given.Components)
	if d.Data, err = lattice.Arrange(rows); err != nil {
		return d, err
	}
	if rows.Time != nil && d.Time.Nodes == nil && !given.MaybeTime {
		d.doubts = append(d.doubts, "each point comes once, so the times are ignored and the data are steady")
	}
	if doubt := cmp.Or(given.Doubt, lostLine(d.Data)); doubt != "" {
		d.doubts = append(d.doubts, doubt)
	}
	d.placeAxes(given.Slots)
	return d, nil
}

// lostLine doubts an axis that is even but for one gap of twice the size.
func lostLine(d interp.Data) string {
	for k, a := range append([]interp.Axis{d.Time}, d.Axes...) {
		x, n := a.Nodes, len(a.Nodes)
		if n < 4 {
			continue
		}
		h, wide, others := (x[n-1]-x[0])/float64(n), 0, 0
		for i := 1; i < n; i++ {
			if gap := (x[i] - x[i-1]) / h; math.Abs(gap-2) < 0.02 {
				wide = i
			} else if math.Abs(gap-1) < 0.02 {
				others++
			}
		}
		if wide > 0 && others == n-2 {
			return fmt.Sprintf("%c is evenly spaced except between %g and %g: are the rows for %.6g missing?", ("t" + coordinateKeys)[k], x[wide-1], x[wide], x[wide-1]+h)
		}
	}
	return ""
}
