package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/internal/journal"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// Read returns the data in a file as a source of velocity, initial or boundary
// data. The source gives the file's own values at its points, interpolates by
// cubics between them, and fails outside them. It depends on time if the file
// has several times.
//
// The file is a text table, a PIV export, NumPy, VTK, Tecplot, NetCDF, MATLAB or HDF5; or the path of a [Series].
// A pattern such as "u_*.npz" stands for a series of files. Where it is not certain what is meant, the error
// lists the candidates, and [Inspect] shows them.
func Read(path string) (field.Source, error) { return ReadWith(path, Options{}) }

// ReadWith is [Read] with options.
func ReadWith(path string, o Options) (field.Source, error) {
	o.check()
	c, err := o.readAny(path)
	var source field.Source
	if err == nil {
		source, err = o.source(path, c)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	for _, warning := range warningsOf(c) {
		host.Warnf("%s: %s", path, warning)
	}
	return source, nil
}

func warningsOf(c assemble.Contents) []string {
	if c.Filled == 0 {
		return c.Doubts
	}
	points := len(c.Frames) * len(c.Frames[0][0])
	return append(c.Doubts, fmt.Sprintf("filled %d of %d points (%.2g %%) from their neighbours", c.Filled, points, 100*float64(c.Filled)/float64(points)))
}

func (o Options) source(path string, c assemble.Contents) (field.Source, error) {
	for k, period := range o.Period {
		switch {
		case period == 0:
		case c.Mesh[0] != nil:
			return nil, errors.New("its grid is curvilinear, and cannot be given a Period")
		case k >= len(c.Axes):
			return nil, fmt.Errorf("it is %d-D, and cannot be given a Period along %c", len(c.Axes), coordinateKeys[k])
		default:
			c.Axes[k].Period = period
		}
	}
	c.Time.Period = o.TimePeriod
	settings := interp.Settings{Linear: o.Linear, Outside: interp.Extension(o.Outside), OutsideTime: interp.Extension(o.OutsideTime)}
	return interp.New(path, c.Data, settings)
}

// readAny reads a file or a series.
func (o Options) readAny(path string) (assemble.Contents, error) {
	path = located(path)
	s, err := o.listSeries(path)
	switch {
	case err != nil:
		return assemble.Contents{}, err
	case s != nil:
		return o.readSeries(s)
	}
	c, err := o.readFile(path)
	if exists(path + indexSuffix) {
		c.Doubts = append(c.Doubts, fmt.Sprintf("this single file is read, though a series has the same name: for that, read %s", path+indexSuffix))
	}
	if o.Interval > 0 && len(c.Frames) == 1 {
		c.Doubts = append(c.Doubts, "it holds one frame, so the Interval is not used: name numbered files by a pattern such as frame_*.txt")
	}
	return c, err
}

// listSeries returns the files that a path stands for, or nil if it is a single one.
func (o Options) listSeries(path string) (*listing, error) {
	absent := !exists(path)
	switch ext := extension(path); {
	case ext == ".pvd" || ext == indexSuffix:
		return o.listIndexed(path)
	case absent && exists(path+indexSuffix):
		return o.listIndexed(path + indexSuffix)
	case absent && strings.ContainsAny(path, "*?"):
		return o.listMatching(path)
	}
	return nil, nil
}

// located returns where a path leads. A case of a sweep runs in a folder of its own, away from the user's data.
func located(path string) string {
	if there := journal.Origin(path); there != "" && !readable(path) && readable(there) {
		return there
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func readable(path string) bool {
	matches, _ := filepath.Glob(path) // A bad pattern matches nothing.
	return matches != nil || exists(path) || exists(path+indexSuffix)
}
